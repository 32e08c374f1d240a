package main

import (
	"cmp"
	"math/big"
	"slices"
)

// flow is 1 if l's lightpath leaves a node by fiber f, when of the marks it has passed just those given.
// What no simple path does has no variable.
func (p *program) flow(l *link, f *edge, from string, marks, passed []string) sum {
	source, target := p.sites(l)
	if to := f.other(from); source == target || from == to || from == target || to == source || slices.Contains(passed, f.ID) {
		return sum{}
	}
	return sum{label("flow", []string{l.ID}, []string{f.ID}, []string{from}, marks, passed): 1}
}

// rides counts those of some fibers that l rides.
func (p *program) rides(l *link, fibers ...string) sum {
	count := sum{}
	for _, name := range some(p.fibers, fibers) {
		f := &p.fibers[name].edge
		count.plus(1, p.flow(l, f, f.Source, nil, nil)).plus(1, p.flow(l, f, f.Target, nil, nil))
	}
	return count
}

// cost counts l's hops, or its length in millionths.
func (p *program) cost(l *link, metric string) sum {
	total := sum{}
	for _, f := range p.fibers {
		total.plus(map[string]int64{"hops": 1, "length": millionths(f.Length)}[metric], p.rides(l, f.ID))
	}
	return total
}

// together returns what some risks hold.
func (p *program) together(risks []string) (all risk) {
	for _, name := range some(p.risks, risks) {
		r := p.risks[name]
		all = risk{fibers: distinct(append(all.fibers, r.fibers...)), links: append(all.links, r.links...), routers: append(all.routers, r.routers...)}
	}
	return all
}

// hit is 1 if l rides a fiber of some risks.
func (p *program) hit(l *link, risks []string) sum {
	if fibers := p.together(risks).fibers; len(fibers) <= 1 {
		return p.rides(l, fibers...)
	}
	return sum{label("hit", []string{l.ID}, risks): 1}
}

// moves is 1 if l rides a fiber that is not on its route of today.
func (p *program) moves(l *link) sum {
	some(p.fibers, l.Route)
	return sum{label("moves", []string{l.ID}): 1}
}

// share is 1 if one risk that kills no router takes down both of two links.
func share(links []string) sum { return sum{label("share", links): 1} }

// over is 1 if the demands need more than one percent less than the bound on utilization.
func (p *program) over() (variable sum, percent int64) {
	require(p.claim == "utilization", "the claim is not about utilization")
	percent = number(p.least.RatString(), 1e9+1) - 1
	return sum{label("over", []string{big.NewInt(percent).String()}): 1}, percent
}

// lightpathRow returns a row that holds for each allowed lightpath of l.
func (p *program) lightpathRow(kind string, l *link, f fields) (left sum, right int64) {
	source, target := p.sites(l)
	switch left = (sum{}); kind {
	case "path": // it leaves a node as often as it enters it, but for its ends
		node, marks, passed := one(p.nodes, f[1]).ID, some(p.fibers, f[2]), f[3]
		require(containsAll(marks, some(p.fibers, passed)) && (marks == nil || node != target), "there is no such layer")
		for _, e := range p.physical[node] {
			left.plus(1, p.flow(l, e, node, marks, passed))
			if slices.Contains(marks, e.ID) == slices.Contains(passed, e.ID) {
				left.plus(-1, p.flow(l, e, e.other(node), marks, without(passed, e.ID)))
			}
		}
		return left, oneIf(node == source && passed == nil) - oneIf(node == target)
	case "layers": // where it rides a fiber, it has passed just one set of the marks
		e, from, marks := &one(p.fibers, f[1]).edge, one(p.nodes, f[2]).ID, some(p.fibers, f[3])
		require(e.endsAmong(f[2]) && len(marks) <= 16, "the fiber does not leave the node, or the marks are too many")
		for _, passed := range subsets(marks) {
			left.plus(1, p.flow(l, e, from, marks, passed))
		}
		return left.plus(-1, p.flow(l, e, from, nil, nil)), 0
	case "once":
		return p.rides(l, one(p.fibers, f[1]).ID), 1
	case "rule": // it may not ride all of these fibers
		isOn := func(candidate []string) bool { return containsAll(candidate, f[1]) }
		require(intersects(l.Avoid, f[1]) || l.Candidates != nil && !slices.ContainsFunc(l.Candidates, isOn), "the link's rules allow those fibers")
		return p.rides(l, f[1]...), int64(len(f[1])) - 1
	case "max_hops":
		return p.cost(l, "hops"), int64(*l.MaxHops)
	case "max_length":
		return p.cost(l, "length"), millionths(*l.MaxLength)
	case "strays":
		require(!intersects(l.Route, f[1]), "the fiber is on the link's route of today")
		return p.rides(l, one(p.fibers, f[1]).ID).plus(-1, p.moves(l)), 0
	case "takes":
		require(containsAll(p.together(f[2]).fibers, f[1]), "the risks do not hold the fiber")
		return p.rides(l, one(p.fibers, f[1]).ID).plus(-1, p.hit(l, f[2])), 0
	case "enters": // it enters a node at most once
		for _, e := range p.physical[one(p.nodes, f[1]).ID] {
			require(slices.Contains(p.together(f[2]).fibers, e.ID), "the risks do not hold the node's fibers")
			left.plus(1, p.flow(l, e, e.other(f[1][0]), nil, nil))
		}
		return left.plus(-1, p.hit(l, f[2])), 0
	}
	// A half is the number of some fibers that it rides, plus 0 or 1, halved and rounded down. That leaves a rest of 0 or 1.
	require(kind == "half_above" || kind == "half_below", "there is no such kind of row")
	rest, offset := p.rides(l, f[1]...).plus(-2, sum{label("half", f[0], f[1], f[2][:1]): 1}), number(f[2][0], 1)
	if kind == "half_above" {
		return left.plus(-1, rest), offset
	}
	return rest, 1 - offset
}

func without(names []string, name string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(other string) bool { return other == name })
}

func subsets(names []string) [][]string {
	all := [][]string{nil}
	for _, name := range names {
		all = append(all, each(all, func(subset []string) []string { return append(slices.Clip(subset), name) })...)
	}
	return all
}

// sharingRow returns a row about what links may share.
func (p *program) sharingRow(kind string, f fields) (left sum, right int64) {
	switch left = (sum{}); kind {
	case "apart": // if a risk hits both, they share it
		require(len(one(p.risks, f[0]).routers) == 0 && len(some(p.links, f[1])) == 2, "it needs two links, and a risk that kills no router")
		return left.plus(1, p.hit(p.links[f[1][0]], f[0])).plus(1, p.hit(p.links[f[1][1]], f[0])).plus(-1, share(f[1])), 1
	case "diverse": // a risk takes down at most one of them
		r := one(p.risks, f[0])
		right = 1
		for i, name := range some(p.links, f[1]) {
			for _, other := range f[1][:i] {
				a, b := p.links[name], p.links[other]
				require(p.areDiverse(a, b) && (!a.endsAmong(r.routers) || !b.endsAmong(r.routers)), "two of the links may share the risk")
			}
			if slices.Contains(r.links, name) {
				right--
			} else {
				left.plus(1, p.hit(p.links[name], f[0]))
			}
		}
		return left, right
	case "percent":
		over, percent := p.over()
		return sum{label("utilization"): -1}.plus(percent+1, over), 0
	}
	for _, l := range p.links {
		left.plus(int64(valueOr(l.Wavelengths, 1)), p.rides(l, one(p.fibers, f[0]).ID))
	}
	if kind == "peak" { // a mapping needs as many wavelengths as any fiber carries
		return left.plus(-1, sum{label("wavelengths"): 1}), 0
	}
	return left, int64(*one(p.fibers, f[0]).Wavelengths)
}

// survivalRow bounds what some links count that a failure hits.
//
// Risks that the failure leaves of the k can do more harm. Some take down a pair of links each, if the pair shares. Spare ones
// take down one more of the links each, whichever is still up. None of those kills a router. The mapping survives it all.
func (p *program) survivalRow(kind string, f fields) (left sum, right int64) {
	failure, links, spares, paired := f[0], some(p.links, f[1]), number(f[2][0], 1<<20), some(p.links, f[3])
	further := int(spares) + len(paired)/2
	require(p.isFailure(failure) && len(paired)%2 == 0 && len(failure)+further <= p.K, "it takes more than k=%d risks, or an accepted failure", p.K)
	require(further == 0 || !p.acceptsSeveral(), "the further risks could make an accepted failure")
	lost, counts := p.together(failure), slices.Repeat([]int64{1}, len(links))
	lost.links = append(lost.links, paired...)
	if kind == "traffic" {
		counts = each(f[4], func(text string) int64 { return number(text, 1<<20) })
	}
	left, total := sum{}, int64(0)
	for i, name := range links {
		require(len(counts) == len(links) && counts[i] > 0 && (spares == 0 || p.isExposed(name)), "link %q has no count, or no risk is sure to hit it", name)
		left, total = left.plus(counts[i], p.hit(p.links[name], failure)), total+counts[i]
	}
	if kind == "traffic" {
		right = p.mostDownForTraffic(lost, links, counts, f)
	} else {
		right = total - max(0, int64(len(p.parts(slices.Concat(lost.links, links), lost.routers)))-1) // a tree of the links must join the parts
	}
	require(spares == 0 || right < total, "all of the links may be down")
	right -= spares
	waived := total - right // which makes the row ask nothing
	for pair := range slices.Chunk(paired, 2) {
		left, right = left.plus(waived, share(pair)), right+waived
	}
	if kind == "traffic" && p.claim == "utilization" {
		over, _ := p.over()
		left.plus(-waived, over)
	}
	return left, right
}

// mostDownForTraffic bounds what some links count that are down too. It is -1 if the traffic does not fit even with none.
func (p *program) mostDownForTraffic(lost risk, links []string, counts []int64, f fields) (most int64) {
	limit, lengths := millionths(valueOr(p.MaxUtilization, 100)), map[string][2]int64{}
	if p.claim == "utilization" {
		_, percent := p.over()
		limit = 1e6 * percent
	}
	for i, name := range some(p.links, f[5]) {
		lengths[name] = [2]int64{number(f[6][i], 1<<60), number(f[7][i], 1<<60)}
	}
	weightUp := func(down ...string) *big.Int { return p.offered(lengths, limit, slices.Concat(lost.links, down)) }
	needed, all := p.needed(lengths, lost.routers), weightUp()
	if all.Cmp(needed) < 0 {
		return -1
	}
	// This is a knapsack. The table has, for each count that the links which are down can have, the most weight that is left.
	heaviest, total := map[int64]*big.Int{0: all}, int64(0)
	for i, name := range links {
		weight := new(big.Int).Sub(all, weightUp(name))
		for count := most; count >= 0; count-- {
			if more := count + counts[i]; heaviest[count] != nil {
				if rest := new(big.Int).Sub(heaviest[count], weight); rest.Cmp(cmp.Or(heaviest[more], needed)) >= 0 {
					heaviest[more], most = rest, max(most, more)
				}
			}
		}
		total += counts[i]
	}
	return min(most, total-oneIf(weightUp(links...).Cmp(needed) < 0))
}
