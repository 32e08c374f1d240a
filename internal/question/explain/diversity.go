package explain

// Taking a link out of a diverse group only makes an instance easier. So does parting a 1+1 pair into two
// ordinary links, each with the pair's capacity.

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// membership is one link's place in one of [network.Instance.DiverseGroups].
type membership struct {
	group int
	link  network.LinkID
}

// membershipID is an index into a list of members.
type membershipID int32

func membershipsOf(in *network.Instance) (members []membership) {
	for i, group := range in.DiverseGroups() {
		for _, link := range group.Links {
			members = append(members, membership{i, link})
		}
	}
	return members
}

// withMembers returns the instance whose groups and pairs keep only some of their links.
func withMembers(in *network.Instance, isKept func(membership) bool) *network.Instance {
	easier := in.WithoutDiversity()
	for i, group := range in.DiverseGroups() {
		group.Links = slices.DeleteFunc(slices.Clone(group.Links), func(link network.LinkID) bool { return !isKept(membership{i, link}) })
		switch {
		case len(group.Links) < 2:
		case i < len(in.Diverse):
			easier.Diverse = append(easier.Diverse, group)
		default:
			standby := group.Links[1]
			easier.Links[standby] = in.Links[standby]
		}
	}
	return easier
}

// withDiversityAmong returns the instance in which only some sorted links must stay apart.
func withDiversityAmong(in *network.Instance, links []network.LinkID) *network.Instance {
	return withMembers(in, func(m membership) bool {
		_, isKept := slices.BinarySearch(links, m.link)
		return isKept
	})
}

// withNeededDiversity returns m with as little diversity as keeps it infeasible: with none if it can,
// since that is the plainer cause. With an error, it may keep more.
func (t *tester) withNeededDiversity(ctx context.Context, m *model.Model) (*model.Model, error) {
	if !m.HasDiversity() {
		return m, nil
	}
	all, links := membershipsOf(m.Instance), allLinks(m)
	with := func(ids []membershipID) *model.Model {
		isKept := map[membership]bool{}
		for _, id := range ids {
			isKept[all[id]] = true
		}
		return model.New(withMembers(m.Instance, func(m membership) bool { return isKept[m] }))
	}
	named := func() []membershipID {
		named := t.linksNamed(m)
		return slices.DeleteFunc(graph.AllIDs[membershipID](len(all)), func(id membershipID) bool { return !slices.Contains(named, all[id].link) })
	}
	free := with(nil)
	if !needsDiversity(ctx, m, t.refutation) {
		return free, nil
	}
	switch infeasible, err := insist(func(turns int) (bool, error) { return t.refutes(ctx, free, links, turns) }); {
	case infeasible:
		return free, nil
	case err != nil:
		return m, err
	}
	needed, err := shrink(ctx, graph.AllIDs[membershipID](len(all)), func(ctx context.Context, ids []membershipID, turns int) (bool, []membershipID, error) {
		infeasible, err := t.refutes(ctx, with(ids), links, turns)
		return infeasible, named(), err
	}, named())
	return with(needed), err
}

// needsDiversity reports whether a refutation is not known to hold without it. A bottleneck may count a pair's capacity once.
func needsDiversity(ctx context.Context, m *model.Model, r *certificate.Refutation) bool {
	return evidence.RestsOnDiversity(r) || evidence.RestsOnTraffic(r) && evidence.Check(ctx, m.WithoutDiversity(), r) != nil
}

// allLinks lists those that can be in a conflict. A self-loop can only if it is diverse: a risk group may hold it.
func allLinks(m *model.Model) []network.LinkID {
	return withDiverseLinks(m, m.Whole().LinkIDs())
}

// withDiverseLinks adds to some links all that are diverse, and sorts them.
func withDiverseLinks(m *model.Model, links []network.LinkID) []network.LinkID {
	for _, pair := range m.DiversePairs {
		links = append(links, pair.Links...)
	}
	slices.Sort(links)
	return slices.Compact(links)
}
