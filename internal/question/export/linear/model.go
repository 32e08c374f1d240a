package linear

import (
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// program is the integer program of an instance, as far as a proof has asked for it. This file has
// its variables. docs/referee.md defines them and the rows, and cmd/referee confirms them by their names.
type program struct {
	*model.Model
	*vipr.Proof
	ctx     context.Context
	index   network.Index
	riskIDs map[string]network.RiskID

	// mapping gives the variables their values in the solution. A refutation has none.
	mapping network.Mapping
	// charges has, for each variable that a toll can fall on, what it counts.
	charges map[vipr.Variable]charge
	splits  map[string]vipr.Split
	goal
}

// charge is what a variable counts on a link's lightpath: an event, or else a half.
type charge struct {
	link  network.LinkID
	event *event
	half  *half
}

// label names a variable or a row, as in cutset(f0,f1;l0,l2;0). Names are escaped as in a URL's query,
// so that none has a space or a mark of the label's own.
func label(kind string, fields ...[]string) string {
	var text strings.Builder
	for _, names := range fields {
		for i, name := range names {
			if i > 0 {
				text.WriteByte(',')
			}
			text.WriteString(url.QueryEscape(name))
		}
		text.WriteByte(';')
	}
	return kind + "(" + strings.TrimRight(text.String(), ";") + ")"
}

func (p *program) linkName(id network.LinkID) []string   { return []string{p.Links[id].Name} }
func (p *program) fiberName(id network.FiberID) []string { return []string{p.Fibers[id].Name} }
func (p *program) nodeName(id network.NodeID) []string   { return []string{p.Nodes[id].Name} }

func numerals(numbers ...int64) []string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = strconv.FormatInt(n, 10)
	}
	return texts
}

// variable returns the variable of that name. If that is new, it gets its charge, and its value on the link's lightpath.
func (p *program) variable(name string, c charge, valueOn func(network.Lightpath) int64) vipr.Sum {
	v, isNew := p.Variable(name)
	if isNew && (c.event != nil || c.half != nil) {
		p.charges[v] = c
	}
	if isNew && p.mapping != nil {
		p.Set(v, valueOn(p.mapping[c.link]))
	}
	return vipr.Sum{{Variable: v, Times: 1}}
}

func oneIf(isTrue bool) int64 {
	if isTrue {
		return 1
	}
	return 0
}

// ridden counts those of some fibers that are on a path.
func ridden(path network.Lightpath, fibers []network.FiberID) (count int64) {
	for _, fiber := range path {
		count += oneIf(slices.Contains(fibers, fiber))
	}
	return count
}

// layer is the part of a lightpath on which it has passed just some of a few marked fibers. With
// no marks, that is all of it.
type layer struct {
	marks  []network.FiberID
	passed markSet
}

// markSet has a bit for each of a layer's marks.
type markSet int

func (l layer) bitOf(fiber network.FiberID) markSet {
	if place := slices.Index(l.marks, fiber); place >= 0 {
		return 1 << place
	}
	return 0
}

func (l layer) passedFibers() (fibers []network.FiberID) {
	for place, fiber := range l.marks {
		if l.passed>>place&1 != 0 {
			fibers = append(fibers, fiber)
		}
	}
	return fibers
}

// mayStep reports whether a simple path between a link's ends could go from one node to another.
func (p *program) mayStep(link network.LinkID, from, to network.NodeID) bool {
	source, target := p.Ends(link)
	return source != target && from != to && from != target && to != source
}

// flow is 1 if, within a layer, a link's lightpath leaves a node by a fiber. It is empty if none can.
func (p *program) flow(link network.LinkID, fiber network.FiberID, from network.NodeID, in layer) vipr.Sum {
	if !p.mayStep(link, from, p.Fibers[fiber].Other(from)) || in.passed&in.bitOf(fiber) != 0 {
		return nil
	}
	c := charge{link: link}
	if in.marks == nil {
		c.event = &event{link: link, fibers: []network.FiberID{fiber}}
	}
	name := label("flow", p.linkName(link), p.fiberName(fiber), p.nodeName(from), p.FiberNames(in.marks), p.FiberNames(in.passedFibers()))
	return p.variable(name, c, func(path network.Lightpath) int64 {
		at, passed := p.Site(p.Links[link].Source), markSet(0)
		for _, next := range path {
			if next == fiber {
				return oneIf(at == from && passed == in.passed)
			}
			at, passed = p.Fibers[next].Other(at), passed|in.bitOf(next)
		}
		return 0
	})
}

// riding counts those of some fibers that a link rides.
func (p *program) riding(link network.LinkID, fibers ...network.FiberID) (sum vipr.Sum) {
	for _, fiber := range fibers {
		sum = append(sum, p.flow(link, fiber, p.Fibers[fiber].Source, layer{})...)
		sum = append(sum, p.flow(link, fiber, p.Fibers[fiber].Target, layer{})...)
	}
	return sum
}

// event is that a link rides at least one of some fibers. They are one fiber, or those of a failure, or
// those that are not on its lightpath of today.
type event struct {
	link    network.LinkID
	fibers  []network.FiberID
	failure []network.RiskID
	isMove  bool
}

func ridingFiber(link network.LinkID, fiber network.FiberID) *event {
	return &event{link: link, fibers: []network.FiberID{fiber}}
}

func (e *event) isOfOneFiber() bool { return e.failure == nil && !e.isMove }

// hitBy returns the event that a link rides a fiber of a failure.
func (p *program) hitBy(link network.LinkID, failure []network.RiskID) *event {
	e := &event{link: link}
	for _, risk := range failure {
		e.fibers = append(e.fibers, p.Risks[risk].Fibers...)
	}
	slices.Sort(e.fibers)
	if e.fibers = slices.Compact(e.fibers); len(e.fibers) > 1 {
		e.failure = failure
	}
	return e
}

// moving returns the event that a link leaves its lightpath of today. A simple path within those fibers is that lightpath.
func (p *program) moving(link network.LinkID) *event {
	e := &event{link: link, isMove: true}
	for fiber := range network.FiberID(len(p.Fibers)) {
		if !slices.Contains(p.today[link], fiber) {
			e.fibers = append(e.fibers, fiber)
		}
	}
	return e
}

func (p *program) nameOf(e *event) string {
	switch {
	case e.isMove:
		return label("moves", p.linkName(e.link))
	case e.failure != nil:
		return label("hit", p.linkName(e.link), p.RiskNames(e.failure))
	default:
		return label("rides", p.linkName(e.link), p.FiberNames(e.fibers))
	}
}

// happens is 1 if an event does.
func (p *program) happens(e *event) vipr.Sum {
	if e.isOfOneFiber() {
		return p.riding(e.link, e.fibers...)
	}
	return p.variable(p.nameOf(e), charge{link: e.link, event: e}, func(path network.Lightpath) int64 { return min(1, ridden(path, e.fibers)) })
}

// half is the number of some fibers that a link rides, plus an offset of 0 or 1, halved and rounded down.
type half struct {
	link   network.LinkID
	fibers []network.FiberID
	offset int64
}

func (h *half) on(fibers []network.FiberID) int64 { return (ridden(fibers, h.fibers) + h.offset) / 2 }

func (p *program) halfLabel(kind string, h *half) string {
	return label(kind, p.linkName(h.link), p.FiberNames(h.fibers), numerals(h.offset))
}

func (p *program) halved(h *half) vipr.Sum {
	return p.variable(p.halfLabel("half", h), charge{link: h.link, half: h}, func(path network.Lightpath) int64 { return h.on(path) })
}

// pair is two links, in order.
type pair [2]network.LinkID

func pairOf(a, b network.LinkID) pair { return pair{min(a, b), max(a, b)} }

// share is 1 if one risk that holds no equipment takes down both links.
func (p *program) share(links pair) vipr.Sum {
	return p.variable(label("share", p.LinkNames(links[:])), charge{link: links[0]}, func(path network.Lightpath) int64 {
		for risk := range network.RiskID(len(p.Risks)) {
			if !p.Risks[risk].Equipment && p.TakesDown(risk, links[0], path) && p.TakesDown(risk, links[1], p.mapping[links[1]]) {
				return 1
			}
		}
		return 0
	})
}

// whether returns the one split on a fact, so that what is derived from it serves every case that assumes it.
func (p *program) whether(name string, fact func() vipr.Sum) vipr.Split {
	if _, isKnown := p.splits[name]; !isKnown {
		p.splits[name] = p.Split(name, fact(), 1)
	}
	return p.splits[name]
}

func (p *program) whetherHappens(e *event) vipr.Split {
	return p.whether(p.nameOf(e), func() vipr.Sum { return p.happens(e) })
}

func (p *program) whetherShare(links pair) vipr.Split {
	return p.whether(label("share", p.LinkNames(links[:])), func() vipr.Sum { return p.share(links) })
}
