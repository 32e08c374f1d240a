package network

import (
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"unicode/utf8"
)

// Validate reports the first reason why in is not a well-formed instance. A
// disconnected layer is well formed: it only makes the instance infeasible.
func (in *Instance) Validate() error {
	if in == nil {
		return errors.New("the instance is nil")
	}
	if in.K < 0 {
		return fmt.Errorf("k is %d, but must be 0 or more", in.K)
	}
	return firstError(in.validateNodes, in.validateFibers, in.validateSites, in.validateLinks, in.validateGroups, in.validateMembers,
		in.validateRules, in.validateWavelengths, in.validateGeography, in.validateDiversity, in.validateTraffic,
		in.validateAccepted, in.validateUnavailability)
}

func firstError(checks ...func() error) error {
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) validateNodes() error {
	names := newNameSet("node", len(in.Nodes), func(i int) string { return in.Nodes[i].Name })
	for i, node := range in.Nodes {
		if err := names.add(i); err != nil {
			return err
		}
		if node.Pos != nil && (!finite(node.Pos.X) || !finite(node.Pos.Y)) {
			return fmt.Errorf("node %q has a position that is not finite", node.Name)
		}
	}
	return nil
}

func (in *Instance) validateFibers() error {
	names := newNameSet("fiber", len(in.Fibers), func(i int) string { return in.Fibers[i].Name })
	for i, fiber := range in.Fibers {
		if err := names.add(i); err != nil {
			return err
		}
		if !in.hasNode(fiber.Source) || !in.hasNode(fiber.Target) {
			return fmt.Errorf("fiber %q ends at a node that does not exist", fiber.Name)
		}
		if fiber.Length != nil && (!finite(*fiber.Length) || *fiber.Length < 0) {
			return fmt.Errorf("fiber %q has length %v, but lengths must be finite and 0 or more", fiber.Name, *fiber.Length)
		}
	}
	return nil
}

func (in *Instance) validateLinks() error {
	isRouter := make([]bool, len(in.Nodes))
	for _, router := range in.Routers {
		if !in.hasNode(router) {
			return fmt.Errorf("router %d is not a node", router)
		}
		if isRouter[router] {
			return fmt.Errorf("router %q is listed twice", in.Nodes[router].Name)
		}
		isRouter[router] = true
	}
	names := newNameSet("link", len(in.Links), func(i int) string { return in.Links[i].Name })
	for i, link := range in.Links {
		if err := names.add(i); err != nil {
			return err
		}
		for _, end := range [...]NodeID{link.Source, link.Target} {
			if !in.hasNode(end) {
				return fmt.Errorf("link %q ends at a node that does not exist", link.Name)
			}
			if !isRouter[end] {
				return fmt.Errorf("link %q ends at %q, which is not a router", link.Name, in.Nodes[end].Name)
			}
		}
	}
	return nil
}

func (in *Instance) validateGroups() error {
	names := newNameSet("risk group", len(in.Groups), func(i int) string { return in.Groups[i].Name })
	for i, group := range in.Groups {
		if err := names.add(i); err != nil {
			return err
		}
		if !in.hasFibers(group.Fibers) {
			return fmt.Errorf("risk group %q holds a fiber that does not exist", group.Name)
		}
	}
	return nil
}

func (in *Instance) validateRules() error {
	lengthsChecked := false
	for id := range in.Links {
		link := &in.Links[id]
		if !in.hasFibers(link.Avoid) {
			return fmt.Errorf("link %q avoids a fiber that does not exist", link.Name)
		}
		for i, candidate := range link.Candidates {
			if _, err := in.Walk(LinkID(id), candidate); err != nil {
				return fmt.Errorf("candidate %d is no lightpath: %w", i+1, err)
			}
		}
		if link.MaxHops != nil && *link.MaxHops < 0 {
			return fmt.Errorf("link %q has max_hops %d, but it must be 0 or more", link.Name, *link.MaxHops)
		}
		if link.MaxLength == nil {
			continue
		}
		if !finite(*link.MaxLength) || *link.MaxLength < 0 {
			return fmt.Errorf("link %q has max_length %v, but it must be finite and 0 or more", link.Name, *link.MaxLength)
		}
		if !lengthsChecked {
			if err := in.RequireLengths(); err != nil {
				return fmt.Errorf("link %q has a max_length, but %w", link.Name, err)
			}
			lengthsChecked = true
		}
	}
	return nil
}

func (in *Instance) hasFibers(ids []FiberID) bool {
	return !slices.ContainsFunc(ids, func(id FiberID) bool { return id < 0 || int(id) >= len(in.Fibers) })
}

func (in *Instance) hasNode(id NodeID) bool { return id >= 0 && int(id) < len(in.Nodes) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// nameSet keeps names fit for certificates, which refer to everything by name.
type nameSet struct {
	kind   string
	nameOf func(index int) string
	seed   maphash.Seed
	seen   indexSet
}

func newNameSet(kind string, size int, nameOf func(index int) string) nameSet {
	return nameSet{kind, nameOf, maphash.MakeSeed(), newIndexSet(size, nil)}
}

func (s *nameSet) add(index int) error {
	switch name := s.nameOf(index); {
	case name == "":
		return fmt.Errorf("%s %d has no name", s.kind, index)
	case !utf8.ValidString(name):
		return fmt.Errorf("the name of %s %q is not valid UTF-8", s.kind, name)
	case !s.seen.add(index, maphash.String(s.seed, name), func(earlier int) bool { return s.nameOf(earlier) == name }):
		return fmt.Errorf("two %ss are named %q", s.kind, name)
	}
	return nil
}
