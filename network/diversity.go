package network

import (
	"fmt"
	"slices"
)

// DiverseGroup is links of which no one risk may take down two, whatever k is, unless it kills an end of both.
type DiverseGroup struct {
	_     extensible
	Name  string
	Links []LinkID
}

// HasDiversity reports whether any links must stay apart.
func (in *Instance) HasDiversity() bool {
	return len(in.Diverse) > 0 || slices.ContainsFunc(in.Links, func(l Link) bool { return l.Protects != nil })
}

// DiverseGroups lists the instance's groups, and then each 1+1 pair as one more, under the name of its working link.
func (in *Instance) DiverseGroups() []DiverseGroup {
	groups := slices.Clone(in.Diverse)
	for id := range in.Links {
		if working := in.Links[id].Protects; working != nil {
			groups = append(groups, DiverseGroup{Name: in.Links[*working].Name, Links: []LinkID{*working, LinkID(id)}})
		}
	}
	return groups
}

// Standbys returns the standby of each working link of a 1+1 pair.
func (in *Instance) Standbys() map[LinkID]LinkID {
	standbys := map[LinkID]LinkID{}
	for id := range in.Links {
		if working := in.Links[id].Protects; working != nil {
			standbys[*working] = LinkID(id)
		}
	}
	return standbys
}

// KillsEndOf reports whether the risk kills either router of a link.
func (r *Risk) KillsEndOf(link *Link) bool {
	return slices.Contains(r.Routers, link.Source) || slices.Contains(r.Routers, link.Target)
}

// WithoutDiversity returns the easier instance in which any links may share a risk. The links of a 1+1
// pair become two ordinary ones, each with the pair's capacity and metric, so it is easier for optimal routing too.
func (in *Instance) WithoutDiversity() *Instance {
	free := *in
	free.Diverse, free.Links = nil, slices.Clone(in.Links)
	for id := range free.Links {
		free.Links[id].takeOver(in)
	}
	return &free
}

// takeOver makes a standby an ordinary link that carries what its working link does.
func (l *Link) takeOver(in *Instance) {
	if l.Protects != nil {
		working := &in.Links[*l.Protects]
		l.Capacity, l.Metric, l.Protects = working.Capacity, working.Metric, nil
	}
}

func (in *Instance) validateDiversity() error {
	names := newNameSet("diverse group", len(in.Diverse), func(i int) string { return in.Diverse[i].Name })
	for i, group := range in.Diverse {
		if err := names.add(i); err != nil {
			return err
		}
		switch sorted := slices.Sorted(slices.Values(group.Links)); {
		case len(sorted) < 2:
			return fmt.Errorf("diverse group %q must have two links or more", group.Name)
		case !in.hasLink(sorted[0]) || !in.hasLink(sorted[len(sorted)-1]):
			return fmt.Errorf("diverse group %q holds a link that does not exist", group.Name)
		case len(slices.Compact(sorted)) < len(group.Links):
			return fmt.Errorf("diverse group %q holds a link twice", group.Name)
		}
	}
	return in.validateStandbys()
}

func (in *Instance) validateStandbys() error {
	isProtected := map[LinkID]bool{}
	for id := range in.Links {
		standby := &in.Links[id]
		if standby.Protects == nil {
			continue
		}
		if !in.hasLink(*standby.Protects) {
			return fmt.Errorf("link %q protects a link that does not exist", standby.Name)
		}
		switch working := &in.Links[*standby.Protects]; {
		case working.Protects != nil:
			return fmt.Errorf("link %q protects %q, which is a standby itself", standby.Name, working.Name)
		case isProtected[*standby.Protects]:
			return fmt.Errorf("link %q protects %q, which has a standby already", standby.Name, working.Name)
		case min(working.Source, working.Target) != min(standby.Source, standby.Target) || max(working.Source, working.Target) != max(standby.Source, standby.Target):
			return fmt.Errorf("link %q protects %q, which joins other routers", standby.Name, working.Name)
		}
		isProtected[*standby.Protects] = true
	}
	return nil
}

func (in *Instance) hasLink(id LinkID) bool { return id >= 0 && int(id) < len(in.Links) }
