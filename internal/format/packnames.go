package format

import (
	"strings"

	"github.com/ksmart/ksmart/network"
)

// packNames copies an instance's names side by side. As parts of the files' text they would
// keep all of that in memory, and lie too far apart for the processor's cache.
func packNames(in *network.Instance) {
	size := 0
	forEachName(in, func(name *string) { size += len(*name) })
	var packed strings.Builder
	packed.Grow(size)
	forEachName(in, func(name *string) {
		start := packed.Len()
		packed.WriteString(*name)
		*name = packed.String()[start:]
	})
}

func forEachName(in *network.Instance, visit func(*string)) {
	visit(&in.Name)
	for i := range in.Nodes {
		visit(&in.Nodes[i].Name)
	}
	for i := range in.Fibers {
		visit(&in.Fibers[i].Name)
	}
	for i := range in.Links {
		visit(&in.Links[i].Name)
	}
	for i := range in.Demands {
		visit(&in.Demands[i].Name)
	}
	for i := range in.Diverse {
		visit(&in.Diverse[i].Name)
	}
	for _, failure := range in.Accepted {
		for i := range failure {
			visit(&failure[i])
		}
	}
	for i := range in.Groups {
		visit(&in.Groups[i].Name)
	}
}
