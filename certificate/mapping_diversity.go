package certificate

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Sharing is two diverse links that one risk takes down together.
type Sharing struct {
	Group string   `json:"group"` // a diverse group, or the working link of a 1+1 pair
	Links []string `json:"links"`
	Risks []string `json:"risks"` // each does it by itself
	_     struct{}
}

func (s *Sharing) Error() string {
	return fmt.Sprintf("the links %q must be diverse, but share the risks %q", s.Links, s.Risks)
}

// Sharings lists each two links of each diverse group that share a risk, under a mapping of lightpaths
// for a valid instance. A risk that kills an end of both does not count. Returns are as for [CheckMapping].
func Sharings(in *network.Instance, mapping network.Mapping, returns ...network.Mapping) (sharings []*Sharing) {
	if !in.HasDiversity() {
		return nil
	}
	o := newOutage(in, allDirections(mapping, returns))
	for _, group := range in.DiverseGroups() {
		for i, a := range group.Links {
			for _, b := range group.Links[i+1:] {
				if risks := o.sharedBy(a, b); risks != nil {
					sharings = append(sharings, &Sharing{Group: group.Name, Links: in.LinkNames([]network.LinkID{a, b}), Risks: risks})
				}
			}
		}
	}
	return sharings
}

func (o *outage) sharedBy(a, b network.LinkID) (names []string) {
	for _, id := range o.risksOf[a] {
		risk := &o.risks[id]
		if _, isShared := slices.BinarySearch(o.risksOf[b], id); isShared && mustKeepApart(o.in, risk, a, b) {
			names = append(names, risk.Name)
		}
	}
	return names
}

// mustKeepApart reports whether a risk may take down at most one of some diverse links. It may not if it
// kills an end of at most one of them.
func mustKeepApart(in *network.Instance, risk *network.Risk, links ...network.LinkID) bool {
	killed := 0
	for _, link := range links {
		if risk.KillsEndOf(&in.Links[link]) {
			killed++
		}
	}
	return killed < 2
}

// diverseLinksNamed resolves two or more links that are all in one diverse group.
func (d *design) diverseLinksNamed(names []string) ([]network.LinkID, error) {
	links, err := d.linksNamed(names)
	if err != nil {
		return nil, err
	}
	hasAll := func(group network.DiverseGroup) bool {
		return !slices.ContainsFunc(links, func(link network.LinkID) bool { return !slices.Contains(group.Links, link) })
	}
	if len(links) < 2 || !slices.ContainsFunc(d.diverse, hasAll) {
		return nil, fmt.Errorf("the links %q are not two or more of one diverse group", names)
	}
	return links, nil
}
