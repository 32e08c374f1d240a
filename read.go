package ksmart

import (
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// ReadInstance reads a file that holds both layers. The notes say what was merged
// or dropped on the way, and are meant for the user.
func ReadInstance(path string) (instance *network.Instance, notes []string, err error) {
	return format.Load(format.Source{Instance: path})
}

// ReadLayers reads each layer from its own file, in any format of docs/formats.md.
// The instance has k=1.
func ReadLayers(physical, logical string) (instance *network.Instance, notes []string, err error) {
	return format.Load(format.Source{Physical: physical, Logical: logical})
}
