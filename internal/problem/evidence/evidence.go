// Package evidence reads off a refutation what it is about.
package evidence

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Check has the trusted checker confirm one of our own refutations.
func Check(ctx context.Context, in *network.Instance, r *certificate.Refutation) error {
	return Ours(certificate.Check(ctx, in, &certificate.Claim{Version: certificate.Version, Verdict: certificate.Infeasible, K: in.K, Certificate: r}))
}

// Ours marks the checker's refusal of our own answer as the fault that it is. Evidence that is too
// large to check was not refused.
func Ours(refusal error) error {
	if refusal == nil || errors.Is(refusal, certificate.ErrTooLarge) || work.IsOutOfReach(refusal) {
		return refusal
	}
	return fmt.Errorf("internal fault: the checker refused our own answer: %w", refusal)
}

// Links returns links such that r still holds with all others contracted, unless it
// rests on limits: then the links that it does not name take room too. A contracted link has ample capacity.
func Links(in *network.Instance, r *certificate.Refutation) []network.LinkID {
	index := in.Index()
	if r.Kind == certificate.FiberCut {
		return linksAcross(in, idsOf(r.Fibers, index.Fibers))
	}
	names := slices.Clone(r.Links)
	for _, bundle := range r.Bundles {
		names = append(names, bundle.Links...)
	}
	for _, squeeze := range Squeezes(in, r) {
		names = append(names, in.LinkNames(squeeze.Links)...)
	}
	for _, limit := range r.Limits {
		names = slices.Concat(names, limit.Links, slices.Concat(limit.Together...))
	}
	for _, c := range r.Cases {
		names = append(names, slices.DeleteFunc([]string{c.Link, c.Other}, func(name string) bool { return name == "" })...)
		if c.Certificate != nil {
			names = append(names, in.LinkNames(Links(in, c.Certificate))...)
		}
	}
	for _, lemma := range r.Lemmas {
		names = append(append(names, lemma.Cut...), slices.Concat(lemma.Uncrossed, lemma.Diverse)...)
		if lemma.Link != "" {
			names = append(names, lemma.Link)
		}
	}
	return idsOf(names, index.Links)
}

// linksAcross returns the links whose ends some fibers separate.
func linksAcross(in *network.Instance, fibers []network.FiberID) []network.LinkID {
	sides := graph.NewSets[network.NodeID](len(in.Nodes))
	for id := range in.Fibers {
		if !slices.Contains(fibers, network.FiberID(id)) {
			sides.Join(in.Fibers[id].Source, in.Fibers[id].Target)
		}
	}
	var links []network.LinkID
	for id := range in.Links {
		if !sides.Together(in.Ends(network.LinkID(id))) {
			links = append(links, network.LinkID(id))
		}
	}
	return links
}

// Borders returns the sets of nodes around which r counts crossings.
func Borders(r *certificate.Refutation) [][]string {
	var borders [][]string
	for _, bundle := range r.Bundles {
		for _, toll := range bundle.Tolls {
			borders = append(borders, toll.Around)
		}
	}
	for _, limit := range r.Limits {
		borders = append(borders, limit.Around)
	}
	return slices.DeleteFunc(borders, func(around []string) bool { return len(around) == 0 })
}

// Fibers returns the fibers of a fiber cut, or those that carry a toll.
func Fibers(in *network.Instance, r *certificate.Refutation) []network.FiberID {
	index, at := in.Index(), in.FibersAt()
	names := slices.Clone(r.Fibers)
	for _, c := range r.Cases {
		if c.Certificate != nil {
			names = append(names, in.FiberNames(Fibers(in, c.Certificate))...)
		}
	}
	for _, around := range Borders(r) {
		inside := idsOf(around, index.Nodes)
		for _, node := range inside {
			for _, fiber := range at[node] {
				if _, within := slices.BinarySearch(inside, in.Fibers[fiber].Other(node)); !within {
					names = append(names, in.Fibers[fiber].Name)
				}
			}
		}
	}
	for _, bundle := range r.Bundles {
		for _, toll := range bundle.Tolls {
			if toll.Fiber != "" {
				names = append(names, toll.Fiber)
			}
		}
	}
	for _, limit := range r.Limits {
		for _, name := range slices.Concat(limit.Fibers, limit.Risks) {
			if _, isFiber := index.Fibers[name]; isFiber { // no other risk has a fiber's name
				names = append(names, name)
			}
		}
	}
	return idsOf(names, index.Fibers)
}

// Risks returns the risks that r names, or whose fibers it names. It may also rely
// on others to take down single links.
func Risks(in *network.Instance, r *certificate.Refutation) []network.RiskID {
	fibers := Fibers(in, r)
	named := func(fiber network.FiberID) bool {
		_, found := slices.BinarySearch(fibers, fiber)
		return found
	}
	listed := map[string]bool{}
	for _, proof := range append(Parts(r), r) {
		for _, name := range proof.Risks {
			listed[name] = true
		}
		for _, limit := range proof.Limits {
			for _, name := range limit.Risks {
				listed[name] = true
			}
		}
	}
	var risks []network.RiskID
	for id, risk := range in.Risks() {
		if listed[risk.Name] || (!risk.Equipment && slices.ContainsFunc(risk.Fibers, named)) {
			risks = append(risks, network.RiskID(id))
		}
	}
	return risks
}

// idsOf resolves names, in the instance's order and each once.
func idsOf[ID ~int32](names []string, index map[string]ID) []ID {
	ids := model.IDsOf(names, index)
	slices.Sort(ids)
	return slices.Compact(ids)
}
