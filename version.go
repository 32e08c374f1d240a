package ksmart

import "runtime/debug"

const modulePath = "github.com/ksmart/ksmart"

// version is set by the Makefile, through the linker.
var version string

// Version names this build of ksmart. It is not the version of any file format.
func Version() string {
	if version != "" {
		return version
	}
	if build, known := debug.ReadBuildInfo(); known {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == modulePath && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
