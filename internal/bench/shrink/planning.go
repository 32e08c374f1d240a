package shrink

import (
	"slices"

	"github.com/ksmart/ksmart/internal/problem/outage"
	"github.com/ksmart/ksmart/network"
)

// keepDiversity gives the groups and the pairs the links that remain. A standby without its
// working link takes that link's capacity and metric.
func (r *remains) keepDiversity(out *network.Instance) {
	for id, group := range r.in.Diverse {
		if group.Links = renumbered(group.Links, r.links); len(group.Links) > 1 && !r.droppedDiverse[id] {
			out.Diverse = append(out.Diverse, group)
		}
	}
	for old, id := range r.links {
		standby := &out.Links[id]
		if standby.Protects == nil {
			continue
		}
		if working, remains := r.links[*standby.Protects]; remains && !r.unpairedLinks[int(old)] {
			standby.Protects = &working
		} else {
			was := &r.in.Links[*standby.Protects]
			standby.Capacity, standby.Metric, standby.Protects = was.Capacity, was.Metric, nil
		}
	}
}

// keepAccepted gives out the accepted failures whose risks all remain.
func (e *edit) keepAccepted(out *network.Instance) {
	var kept [][]string
	for id, failure := range e.in.Accepted {
		if !e.droppedAccepted[id] {
			kept = append(kept, failure)
		}
	}
	out.Accepted, out.AcceptUnavoidable = outage.Rename(kept, e.in, out), e.in.AcceptUnavoidable && !e.judgesUnavoidable
}

// unavailabilities points to each that the instance has.
func unavailabilities(in *network.Instance) (shares []**float64) {
	for i := range in.Fibers {
		shares = append(shares, &in.Fibers[i].Unavailability)
	}
	for i := range in.Groups {
		shares = append(shares, &in.Groups[i].Unavailability)
	}
	for i := range in.Nodes {
		shares = append(shares, &in.Nodes[i].Unavailability, &in.Nodes[i].RouterUnavailability)
	}
	return slices.DeleteFunc(shares, func(share **float64) bool { return *share == nil })
}

// planningMoves each drop a requirement, an acceptance or all the unavailabilities.
func planningMoves() []move {
	once := func(holds bool) int {
		if holds {
			return 1
		}
		return 0
	}
	return []move{
		{func(in *network.Instance) int { return len(in.Diverse) }, func(e *edit, group int) { e.droppedDiverse[group] = true }},
		{func(in *network.Instance) int { return len(in.Standbys()) }, func(e *edit, pair int) {
			e.unpairedLinks[int(e.in.DiverseGroups()[len(e.in.Diverse)+pair].Links[1])] = true
		}},
		{func(in *network.Instance) int { return len(in.Accepted) }, func(e *edit, failure int) { e.droppedAccepted[failure] = true }},
		{func(in *network.Instance) int { return once(in.AcceptUnavoidable) }, func(e *edit, _ int) { e.judgesUnavoidable = true }},
		{func(in *network.Instance) int { return once(len(unavailabilities(in)) > 0) }, func(e *edit, _ int) { e.forgetsUnavailability = true }},
	}
}
