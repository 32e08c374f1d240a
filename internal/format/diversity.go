package format

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// addDiversity gives the instance its diverse groups and its 1+1 pairs. A link that was left out
// of the layer leaves them too.
func (a *assembly) addDiversity() error {
	taken := map[string]bool{}
	for _, group := range a.logical.Diverse {
		taken[group.Name] = true
	}
	paired := map[[2]network.LinkID]bool{}
	for _, from := range a.logical.Diverse {
		links, err := a.diverseLinks(from)
		if err != nil {
			return a.logical.Errorf(from.Mention, "%w", err)
		}
		if len(links) < 2 {
			continue
		}
		if from.Name == "" { // each of the two may name the other
			pair := [2]network.LinkID{slices.Min(links), slices.Max(links)}
			if paired[pair] {
				continue
			}
			from.Name = a.Links[pair[0]].Name + "/" + a.Links[pair[1]].Name
			for taken[from.Name] {
				from.Name += "'"
			}
			paired[pair], taken[from.Name] = true, true
		}
		a.Diverse = append(a.Diverse, network.DiverseGroup{Name: from.Name, Links: links})
	}
	return a.addPairs()
}

func (a *assembly) diverseLinks(group layer.DiverseGroup) ([]network.LinkID, error) {
	subject := "diverse group " + text.Quote(group.Name) + " holds"
	if group.Name == "" {
		subject = "link " + text.Quote(group.Links[0]) + " is diverse from"
	}
	named, err := a.linksNamed(group.Links...)
	links := layer.Distinct(slices.Clone(named))
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s %w", subject, err)
	case len(links) > 1 || group.Shrunk || len(named) < len(group.Links):
		return links, nil
	case len(links) == 0:
		return nil, fmt.Errorf("%s no links, but needs two or more", subject)
	case slices.ContainsFunc(group.Links, func(name string) bool { return a.logical.Renamed[name] != "" }):
		return nil, fmt.Errorf("%s only the two directions of link %s; add --keep-twins if they are two links", subject, text.Quote(a.Links[links[0]].Name))
	case group.Name == "":
		return nil, fmt.Errorf("%s itself", subject)
	}
	var others []string
	for _, other := range a.logical.Diverse {
		if other.Name != "" && other.Name != group.Name {
			others = append(others, other.Name)
		}
	}
	return nil, fmt.Errorf("diverse group %s%s holds only the link %s, but needs two or more", text.Quote(group.Name), text.NewSpeller(others).Hint(group.Name), text.Quote(a.Links[links[0]].Name))
}

func (a *assembly) linksNamed(names ...string) (ids []network.LinkID, err error) {
	edges, err := a.logical.EdgesNamed(names, false)
	for _, edge := range edges {
		ids = append(ids, network.LinkID(edge))
	}
	return ids, err
}

func (a *assembly) addPairs() error {
	partners := map[network.LinkID]network.LinkID{}
	for _, pair := range a.logical.Pairs {
		links, err := a.linksNamed(pair.Working, pair.Standby)
		if err != nil {
			return a.logical.Errorf(pair.Mention, "a 1+1 pair holds %w", err)
		}
		if len(links) < 2 {
			continue
		}
		working, standby := links[0], links[1]
		if fault := a.faultOfPair(working, standby, partners); fault != "" {
			return a.logical.Errorf(pair.Mention, "link %s cannot protect %s: %s", text.Quote(pair.Standby), text.Quote(pair.Working), fault)
		}
		a.Links[standby].Protects, partners[working], partners[standby] = &working, standby, working
	}
	return nil
}

// faultOfPair returns "" if two links can be a pair, or are that pair already.
func (a *assembly) faultOfPair(working, standby network.LinkID, partners map[network.LinkID]network.LinkID) string {
	w, s := &a.Links[working], &a.Links[standby]
	switch {
	case s.Protects != nil && *s.Protects == working:
		return ""
	case working == standby && a.logical.Tally.MergedPairs > 0:
		return "they are one link; add --keep-twins if opposite rows are two"
	case working == standby:
		return "they are one link"
	case min(w.Source, w.Target) != min(s.Source, s.Target) || max(w.Source, w.Target) != max(s.Source, s.Target):
		return "they join different routers"
	}
	for _, link := range [...]network.LinkID{working, standby} {
		if partner, isPaired := partners[link]; isPaired {
			return fmt.Sprintf("%s is in a 1+1 pair with %s already", text.Quote(a.Links[link].Name), text.Quote(a.Links[partner].Name))
		}
	}
	return ""
}
