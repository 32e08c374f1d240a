package runner

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/bench/manifest"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// Problem is an instance as it is handed over: one JSON file with all its risks and rules.
type Problem struct {
	*network.Instance
	// Today is the mapping that moves are counted from, or nil.
	Today                   network.Mapping
	Digest                  string
	isLifted                bool
	instanceJSON, todayJSON []byte
}

// NewProblem prepares an instance for any number of runs. today may be nil.
func NewProblem(in *network.Instance, today network.Mapping) (Problem, error) {
	p := Problem{Instance: in, Today: today}
	var err error
	p.instanceJSON, err = format.MarshalInstance(in)
	if err != nil {
		return p, err
	}
	if today != nil {
		routes := []certificate.Route{}
		for link, path := range today {
			if nodes, err := in.Walk(network.LinkID(link), path); err == nil { // or else the link is new
				routes = append(routes, certificate.Route{Link: in.Links[link].Name, Fibers: in.FiberNames(path), Nodes: in.NodeNames(nodes)})
			}
		}
		p.todayJSON, err = json.Marshal(routes)
		if err != nil {
			return p, err
		}
	}
	sum := sha256.Sum256(slices.Concat(p.instanceJSON, p.todayJSON))
	p.Digest = hex.EncodeToString(sum[:digestLength])
	return p, nil
}

// LoadProblem reads a manifest's instance, and today's mapping if the goal needs it. Under a goal that
// lifts a limit the problem is another one, whose verdicts say nothing of the instance as it was.
func LoadProblem(entry manifest.Entry, g goal.Goal) (p Problem, notes []string, err error) {
	var in *network.Instance
	var today network.Mapping
	if g.NeedsToday() {
		in, today, notes, err = entry.LoadWithToday()
	} else {
		in, notes, err = entry.Load()
	}
	if err != nil {
		return p, nil, err
	}
	lifted := g.Lifted(in)
	p, err = NewProblem(lifted, today)
	p.isLifted = lifted != in
	return p, notes, err
}

// AddCosts adds up what a record's mapping costs, if it has a certified one.
func (p Problem) AddCosts(ctx context.Context, record *bench.Record, routes []certificate.Route) error {
	if !record.Certified || record.Verdict != certificate.Feasible {
		return nil
	}
	mapping, err := certificate.Resolve(p.Instance, routes)
	if err != nil {
		return err
	}
	channels, links := make(network.Channels, len(mapping)), p.Index().Links
	for _, route := range routes {
		channels[links[route.Link]] = route.Channels
	}
	costs := goal.Costs(ctx, p.Instance, goal.Answer{Mapping: mapping, Channels: channels, Today: p.Today})
	if record.Settings.Minimize == string(ksmart.Failures) {
		costs[ksmart.Failures] = 0
	}
	record.Costs, record.Hops = &bench.Costs{Mapping: costs}, new(int(costs[ksmart.Hops]))
	if length, known := costs[ksmart.Length]; known {
		record.Length = &length
	}
	return nil
}
