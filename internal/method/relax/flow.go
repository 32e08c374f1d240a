package relax

import (
	"iter"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/base/simplex"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// negligible is an amount of flow that counts as none.
const negligible = 1e-6

// strand is a column with some of its link's flow.
type strand struct {
	*column
	at   simplex.Column
	flow float64
}

// flow is the program's last solution.
type flow struct {
	strands [][]strand // by link
	// clock numbers the solutions. changed has, by link, the number of the last that moved its flow.
	clock   int64
	changed []int64
	scratch []strand
	// If any fiber has a limit, these have by fiber the wavelengths that it carries, and whose they are.
	loads    []float64
	ridersOn [][]fiberRider
	visited  graph.Marks[network.LinkID]
}

// fiberRider is one link's flow on a fiber.
type fiberRider struct {
	link network.LinkID
	flow float64
}

func newFlow(m *model.Model) flow {
	return flow{
		strands: make([][]strand, len(m.Links)), changed: make([]int64, len(m.Links)),
		loads: make([]float64, len(m.Fibers)), ridersOn: make([][]fiberRider, len(m.Fibers)), visited: graph.NewMarks[network.LinkID](len(m.Links)),
	}
}

func (r *Relaxation) readFlow() {
	r.clock++
	for link, columns := range r.columnsOf {
		strands := r.scratch[:0]
		for _, c := range columns {
			if flow := r.program.Value(c.at); flow > negligible {
				strands = append(strands, strand{c.column, c.at, flow})
			}
		}
		same := func(a, b strand) bool { return a.column == b.column && math.Abs(a.flow-b.flow) < negligible }
		if !slices.EqualFunc(strands, r.strands[link], same) {
			r.changed[link] = r.clock
		}
		r.strands[link], r.scratch = strands, r.strands[link]
	}
	if r.limited {
		r.readLoads()
	}
}

func (r *Relaxation) readLoads() {
	for fiber := range r.loads {
		r.loads[fiber], r.ridersOn[fiber] = 0, r.ridersOn[fiber][:0]
	}
	for link := range network.LinkID(len(r.strands)) {
		for _, s := range r.strands[link] {
			for _, fiber := range s.path {
				r.loads[fiber] += s.flow * float64(r.graph.Links[link].Width())
				riders := r.ridersOn[fiber]
				if len(riders) == 0 || riders[len(riders)-1].link != link {
					riders = append(riders, fiberRider{link: link})
				}
				riders[len(riders)-1].flow += s.flow
				r.ridersOn[fiber] = riders
			}
			r.steps += work.Steps(1 + len(s.path)/16)
		}
	}
}

// isIntegral reports whether no link's flow is split.
func (f *flow) isIntegral() bool {
	return !slices.ContainsFunc(f.strands, func(strands []strand) bool { return len(strands) > 1 })
}

// flowingTerms yields, each once, the links whose flow may add to a limit, with their terms.
func (r *Relaxation) flowingTerms(l *limit) iter.Seq2[network.LinkID, *term] {
	return func(yield func(network.LinkID, *term) bool) {
		for i := range l.terms {
			if !yield(l.terms[i].link, &l.terms[i]) {
				return
			}
		}
		r.visited.Clear()
		for _, fiber := range l.commonFibers() {
			for _, rd := range r.ridersOn[fiber] {
				if t := r.commonTerm(l, rd.link); t != nil && r.visited.Add(rd.link) && !yield(rd.link, t) {
					return
				}
			}
		}
	}
}

// load returns the left side of a limit under the flow.
func (r *Relaxation) load(l *limit) (load float64) {
	for link, t := range r.flowingTerms(l) {
		for _, s := range r.strands[link] {
			load += s.flow * float64(t.of(s.column))
		}
	}
	return load
}

// Rounded gives each link its strand with the most flow, or one drawn by flow. A link
// with no flow yet takes its shortest lightpath.
func (r *Relaxation) Rounded(atRandom bool) network.Mapping {
	mapping := slices.Clone(r.shortest)
	for link, strands := range r.strands {
		most, left := 0.0, r.random.Float64()
		for _, s := range strands {
			if (atRandom && left >= 0) || (!atRandom && s.flow > most) {
				mapping[link], most, left = s.path, s.flow, left-s.flow
			}
		}
		mapping[link] = r.withoutLoops(network.LinkID(link), mapping[link])
	}
	if r.frozen == nil {
		return mapping
	}
	lifted := slices.Clone(r.frozen)
	for _, edge := range r.graph.Edges {
		lifted[edge.Link] = mapping[edge.Link]
	}
	return lifted
}

// withoutLoops returns the lightpath inside a walk.
func (r *Relaxation) withoutLoops(link network.LinkID, walk network.Lightpath) network.Lightpath {
	nodes := append(make([]network.NodeID, 0, 32), r.graph.Site(r.graph.Links[link].Source))
	path := make(network.Lightpath, 0, len(walk))
	for _, fiber := range walk {
		next := r.graph.Fibers[fiber].Other(nodes[len(nodes)-1])
		if at := slices.Index(nodes, next); at >= 0 {
			nodes, path = nodes[:at+1], path[:at]
		} else {
			nodes, path = append(nodes, next), append(path, fiber)
		}
	}
	return path
}
