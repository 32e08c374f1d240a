package bruteforce

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"text/tabwriter"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// features are read off the instance, so that the tally counts only what a case really had.
var features = map[string]func(*network.Instance) bool{
	"groups":          func(in *network.Instance) bool { return len(in.Groups) > 0 },
	"node failures":   func(in *network.Instance) bool { return in.NodeFailures },
	"router failures": func(in *network.Instance) bool { return in.RouterFailures },
	"continuity":      func(in *network.Instance) bool { return in.Continuity },
	"demands":         (*network.Instance).HasTraffic,
	"wavelengths":     (*network.Instance).HasLimits,
	"protected fibers": func(in *network.Instance) bool {
		return slices.ContainsFunc(in.Fibers, func(f network.Fiber) bool { return f.Protected })
	},
	"diverse groups":   func(in *network.Instance) bool { return len(in.Diverse) > 0 },
	"1+1 pairs":        someLink(func(l network.Link) bool { return l.Protects != nil }),
	"accepted by name": func(in *network.Instance) bool { return len(in.Accepted) > 0 },
	"accepted unavoidable": func(in *network.Instance) bool {
		return in.AcceptUnavoidable && oracle.Ask(in).Unavoidable(in.K) != nil
	},
	"accepted of several risks": acceptsSeveral,
	"shared sites":              someNode(func(n network.Node) bool { return n.Site != nil }),
	"optional routers":          someNode(func(n network.Node) bool { return n.Optional }),
	"widths":                    someLink(func(l network.Link) bool { return l.Width() > 1 }),
	"rule avoid":                someLink(func(l network.Link) bool { return l.Avoid != nil }),
	"rule candidates":           someLink(func(l network.Link) bool { return l.Candidates != nil }),
	"rule max_hops":             someLink(func(l network.Link) bool { return l.MaxHops != nil }),
	"rule max_length":           someLink(func(l network.Link) bool { return l.MaxLength != nil }),
}

func someNode(has func(network.Node) bool) func(*network.Instance) bool {
	return func(in *network.Instance) bool { return slices.ContainsFunc(in.Nodes, has) }
}

func someLink(has func(network.Link) bool) func(*network.Instance) bool {
	return func(in *network.Instance) bool { return slices.ContainsFunc(in.Links, has) }
}

// trait is something that cases have in common, such as the back end cbc.
type trait struct{ aspect, value string }

func traitsOf(c soakCase, result *ksmart.Result) []trait {
	traits := []trait{
		{"question", c.question.name}, {"back end", string(c.options.Backend)}, {"reduction", string(c.options.Reduce)},
		{"workers", strconv.Itoa(c.options.Workers)}, {"k", strconv.Itoa(c.in.K)},
	}
	for name, isIn := range features {
		if isIn(c.in) {
			traits = append(traits, trait{"feature", name})
		}
	}
	if result != nil && result.Verdict != ksmart.Unknown { // a joined result has no stage of its own
		traits = append(traits, trait{"decided by", cmp.Or(result.Stats.DecidedBy, "join")})
	}
	return traits
}

type outcomes struct{ cases, feasible, infeasible, unknown, failed, byScreen, byBackend int }

// with adds a case, whose result is nil if it failed.
func (o outcomes) with(result *ksmart.Result) outcomes {
	o.cases++
	switch {
	case result == nil:
		o.failed++
		return o
	case result.Verdict == ksmart.Feasible:
		o.feasible++
	case result.Verdict == ksmart.Unknown:
		o.unknown++
	default:
		o.infeasible++
	}
	switch result.Stats.DecidedBy {
	case "screen":
		o.byScreen++
	case "solve":
		o.byBackend++
	}
	return o
}

// tally counts the soak test's cases. Several goroutines may add to it.
type tally struct {
	lock    sync.Mutex
	total   outcomes
	byTrait map[trait]outcomes
}

// add returns the total so far.
func (y *tally) add(c soakCase, result *ksmart.Result) outcomes {
	y.lock.Lock()
	defer y.lock.Unlock()
	for _, trait := range traitsOf(c, result) {
		y.byTrait[trait] = y.byTrait[trait].with(result)
	}
	y.total = y.total.with(result)
	return y.total
}

func (y *tally) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\t\tcases\tfeasible\tinfeasible\tunknown\tfailed\tby a screen\tby the back end\t")
	row := func(of trait, o outcomes) {
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t\n", of.aspect, of.value, o.cases, o.feasible, o.infeasible, o.unknown, o.failed, o.byScreen, o.byBackend)
	}
	inOrder := func(a, b trait) int { return cmp.Or(cmp.Compare(a.aspect, b.aspect), cmp.Compare(a.value, b.value)) }
	for _, trait := range slices.SortedFunc(maps.Keys(y.byTrait), inOrder) {
		row(trait, y.byTrait[trait])
	}
	row(trait{value: "total"}, y.total)
	_ = table.Flush() // a Builder takes every write
	return text.String()
}

// demandVariety fails if the draws have left something out, or have become too easy.
func (y *tally) demandVariety(t *testing.T, backends []ksmart.Backend) {
	t.Helper()
	demand := func(aspect string, values ...string) {
		for _, value := range values {
			if y.byTrait[trait{aspect, value}].cases == 0 {
				t.Errorf("no case had the %s %s", aspect, value)
			}
		}
	}
	for _, question := range soakQuestions {
		demand("question", question.name)
	}
	for _, backend := range backends {
		demand("back end", string(backend))
	}
	for _, reduction := range reductions {
		demand("reduction", string(reduction))
	}
	demand("k", "0", "1", "2", "3")
	demand("feature", slices.Collect(maps.Keys(features))...)
	if min(y.total.feasible, y.total.infeasible) < y.total.cases/4 {
		t.Errorf("a verdict is rare: %+v", y.total)
	}
	if smart := y.byTrait[trait{"reduction", string(ksmart.ReduceSmart)}]; smart.byScreen > smart.cases/2 {
		t.Errorf("the screens decide most of the cases that they see: %+v", smart)
	}
}
