package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// AddPolicy adds what [AddDiversity] or [AddAccepted] does, or both. Call it before [AddTraffic].
func AddPolicy(in *network.Instance, random *rand.Rand) {
	which := random.IntN(3)
	if which != 0 {
		AddDiversity(in, random)
	}
	if which != 1 {
		AddAccepted(in, random)
	}
}

// AddDiversity adds diverse groups and 1+1 pairs, and may add a link as a standby. Half of the time it
// prefers links that some mapping keeps apart, or else few instances would stay feasible.
func AddDiversity(in *network.Instance, random *rand.Rand) {
	if len(in.Links) == 0 {
		return
	}
	if random.IntN(2) == 0 {
		addStandbys(in, random)
	}
	if len(in.Links) < 2 || (in.HasDiversity() && random.IntN(2) == 0) {
		return
	}
	model, tries := AnyMapping(in, random), 1+5*random.IntN(2)
	for range 1 + random.IntN(2) {
		group := network.DiverseGroup{Name: fmt.Sprint("d", len(in.Diverse))}
		for range tries {
			group.Links = nil
			for _, link := range random.Perm(len(in.Links))[:min(len(in.Links), 2+random.IntN(4)/3)] {
				group.Links = append(group.Links, network.LinkID(link))
			}
			alone := in.WithoutDiversity()
			if alone.Diverse = []network.DiverseGroup{group}; model == nil || Ask(alone).Sharings(model) == nil {
				break
			}
		}
		in.Diverse = append(in.Diverse, group)
	}
}

// addStandbys pairs some parallel links, or else gives one link a new standby.
func addStandbys(in *network.Instance, random *rand.Rand) {
	ends := func(link int) uint64 { return 1<<in.Links[link].Source | 1<<in.Links[link].Target }
	for unpaired := random.Perm(len(in.Links)); len(unpaired) > 0; unpaired = unpaired[1:] {
		working := unpaired[0]
		if i := 1 + slices.IndexFunc(unpaired[1:], func(link int) bool { return ends(link) == ends(working) }); i > 0 && random.IntN(3) > 0 {
			in.Links[unpaired[i]].Protects = new(network.LinkID(working))
			unpaired = slices.Delete(unpaired, i, i+1)
		}
	}
	if !in.HasDiversity() {
		working := network.LinkID(random.IntN(len(in.Links)))
		in.Links = append(in.Links, network.Link{Name: fmt.Sprint("l", len(in.Links)), Source: in.Links[working].Target, Target: in.Links[working].Source, Protects: &working})
	}
}

// AddAccepted accepts the unavoidable failures, or some at random, or those that disconnect some mapping,
// perhaps but for one. It often raises k, as far as 3, so that the verdict hangs on failures of several risks.
func AddAccepted(in *network.Instance, random *rand.Rand) {
	in.K = max(in.K, min(3, in.K+random.IntN(2)))
	way := random.IntN(6)
	in.AcceptUnavoidable = way < 2 || random.IntN(6) == 0
	if model := AnyMapping(in, random); way > 2 && model != nil {
		layer, uses := Ask(in).connectivity(), usesOf(model)
		fatal := Ask(in).leastFailures(in.K, func(f failure) bool { return layer.disconnects(f.cutting(uses)) })
		random.Shuffle(len(fatal), func(i, j int) { fatal[i], fatal[j] = fatal[j], fatal[i] })
		for _, names := range fatal[min(len(fatal), random.IntN(3)):] {
			if len(names) > 1 || (len(names) == 1 && random.IntN(2) == 0) {
				in.Accepted = append(in.Accepted, names)
			}
		}
	}
	for risks := in.AllRisks(); len(risks) > 0 && ((way == 2 && in.Accepted == nil) || random.IntN(3) == 0); {
		var names []string
		for _, id := range random.Perm(len(risks))[:min(len(risks), []int{1, 2, 2, 2, 3}[random.IntN(5)])] {
			names = append(names, risks[id].Name)
		}
		in.Accepted = append(in.Accepted, names)
	}
}
