package evidence

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/route"
	"github.com/ksmart/ksmart/network"
)

// RestsOnDiversity reports whether a refutation, or that of one of its cases, keeps diverse links apart.
func RestsOnDiversity(r *certificate.Refutation) bool { return len(keptApart(r)) > 0 }

// keptApart lists the sets of diverse links that a refutation names, with repeats.
func keptApart(r *certificate.Refutation) (sets [][]string) {
	if r == nil {
		return nil
	}
	for _, lemma := range r.Lemmas {
		if lemma.Diverse != nil {
			sets = append(sets, lemma.Diverse)
		}
	}
	return append(sets, keptApartIn(&r.Argument)...)
}

func keptApartIn(a *certificate.Argument) (sets [][]string) {
	for _, limit := range a.Limits {
		if limit.Diverse {
			sets = append(sets, limit.Links)
		}
		if limit.Core != nil {
			sets = append(sets, keptApartIn(limit.Core)...)
		}
	}
	for _, c := range a.Cases {
		sets = append(sets, keptApart(c.Certificate)...)
	}
	return sets
}

// Diverse returns the sets of diverse links that a refutation keeps apart, in order and each once.
func Diverse(in *network.Instance, r *certificate.Refutation) (sets [][]network.LinkID) {
	links := in.Index().Links
	for _, names := range keptApart(r) {
		sets = append(sets, idsOf(names, links))
	}
	slices.SortFunc(sets, slices.Compare)
	return slices.CompactFunc(sets, slices.Equal)
}

// Bond is two diverse links, and the risks that they share whatever lightpaths they take.
type Bond struct {
	Links, Risks []string
}

// BondAmong returns the first bond within one of some sets of diverse links, or nil.
func BondAmong(ctx context.Context, in *network.Instance, sets [][]network.LinkID) *Bond {
	m := model.New(in)
	paths, bound := route.NewFinder(m), map[network.LinkID][]network.RiskID{}
	for _, links := range sets {
		for i, b := range links {
			if _, isKnown := bound[b]; !isKnown {
				bound[b] = inescapable(ctx, m, paths, b)
			}
			for _, a := range links[:i] {
				pair := model.Cut{Links: []network.LinkID{a, b}, Diverse: true}
				isHarmless := func(risk network.RiskID) bool { return !slices.Contains(bound[b], risk) || m.Spares(pair, risk) }
				if shared := slices.DeleteFunc(slices.Clone(bound[a]), isHarmless); len(shared) > 0 && ctx.Err() == nil {
					return &Bond{Links: m.LinkNames(pair.Links), Risks: m.RiskNames(shared)}
				}
			}
		}
	}
	return nil
}

// inescapable lists the risks that take a link down on each of its allowed lightpaths. It means nothing if ctx ends.
func inescapable(ctx context.Context, m *model.Model, paths *route.Finder, link network.LinkID) []network.RiskID {
	hops, seen := route.Uniform(m, 1), graph.NewMarks[network.RiskID](len(m.Risks))
	canEscape := func(risk network.RiskID) bool {
		unblock := hops.Block(m.Risks[risk].Fibers)
		defer unblock()
		return !m.Unavoidable(link, risk) && paths.Cheapest(ctx, link, hops) != nil
	}
	return slices.DeleteFunc(m.RisksOn(link, paths.Cheapest(ctx, link, hops), nil, &seen), canEscape)
}
