package explain

import (
	"context"
	"slices"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Answer is that of `verify explain`. Unless it is feasible, its Mapping routes only the links
// inside the pieces.
type Answer struct {
	*verdict.Result
	// FeasibleIfAccepted is set if the instance is infeasible only through unavoidable failures, and lists them.
	FeasibleIfAccepted [][]string `json:"feasible_if_accepted,omitempty"`
	// Conflict is set if the verdict is infeasible.
	Conflict *NamedConflict `json:"conflict,omitempty"`
	// Pieces are sets of routers that survive on their own links, largest first.
	Pieces        [][]string `json:"pieces"`
	PiecesMaximal bool       `json:"pieces_maximal"`
}

// NamedConflict is a [Conflict] by name.
type NamedConflict struct {
	Links   []string `json:"links"`
	Fibers  []string `json:"fibers"`
	Groups  []string `json:"srlgs,omitempty"`
	Nodes   []string `json:"nodes,omitempty"`
	Routers []string `json:"routers,omitempty"`
	// Risks is those four lists together, among the risks that the answer judges.
	Risks []network.RiskID `json:"-"`
	// Parts are the groups of routers that only the links join, smallest first.
	Parts      [][]string    `json:"parts,omitempty"`
	Rules      []NamedRule   `json:"rules,omitempty"`
	FullFibers []string      `json:"full_fibers,omitempty"`
	Continuity bool          `json:"continuity,omitempty"`
	Diverse    []NamedGroup  `json:"diverse,omitempty"`
	Demands    []NamedDemand `json:"demands,omitempty"`
	// Cut is set if there are demands, and two parts.
	Cut     *NamedCut `json:"cut,omitempty"`
	Minimal bool      `json:"minimal"`

	// The rest is for the words and the page.
	LinksMinimal       bool `json:"-"`
	IsOfDiversityAlone bool `json:"-"`
	// KeepsAllRisks says that the risks were not narrowed down, so that their lists point at nothing.
	KeepsAllRisks bool                 `json:"-"`
	Crossing      *evidence.Crossing   `json:"-"`
	Drawing       *certificate.Drawing `json:"-"`
}

// NamedRule is a [Rule] by name.
type NamedRule struct {
	Link  string   `json:"link"`
	Key   RuleKind `json:"key"`
	Fiber string   `json:"fiber,omitempty"`
}

// NamedGroup is some links of a diverse group, or a 1+1 pair under the name of its working link.
type NamedGroup struct {
	Group string   `json:"group"`
	Links []string `json:"links"`
}

// NamedDemand is a demand by the names of its ends.
type NamedDemand struct {
	ID     string  `json:"id,omitempty"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Rate   float64 `json:"rate"`
}

// NamedCut is an [evidence.Squeeze] by name, in Gbit/s.
type NamedCut struct {
	From     []string `json:"from"`
	Traffic  float64  `json:"traffic"`
	Capacity float64  `json:"capacity"`
}

// Ask decides an instance, and then finds its conflict and its pieces. If ctx ends first, it
// returns what is known.
func Ask(ctx context.Context, in *network.Instance, options question.Options) (*Answer, error) {
	start := time.Now()
	settings, err := options.Settings(in)
	if err != nil {
		return nil, err
	}
	s := decide(ctx, in, settings)
	decision, err := verdict.Certify(ctx, s)
	if err != nil {
		return nil, err
	}
	d, err := Diagnose(ctx, s, decision.Verdict, settings)
	if err != nil {
		return nil, err
	}
	a := &Answer{Result: decision.Result(in, start), Pieces: [][]string{}, PiecesMaximal: d.PiecesMaximal}
	for _, routers := range d.Pieces {
		a.Pieces = append(a.Pieces, in.NodeNames(routers))
	}
	if a.Verdict != certificate.Feasible {
		a.Mapping = d.Routes
	}
	if d.Conflict != nil {
		a.Conflict, a.FeasibleIfAccepted = named(s.Residual.Instance, d.Conflict), solve.FeasibleIfAccepted(ctx, in, a.Result, solve.Options{Options: options})
	}
	return a, nil
}

// decide names the unavoidable failures first, so that every part of the instance accepts the same ones.
func decide(ctx context.Context, in *network.Instance, settings search.Settings) *search.Search {
	judged, err := certificate.Accepting(ctx, in)
	if err != nil {
		strict := *in
		strict.AcceptUnavoidable = false
		return search.Stopped(model.New(&strict).Whole(), err)
	}
	return search.DecideWhole(ctx, model.New(judged), settings)
}

func named(in *network.Instance, found *Conflict) *NamedConflict {
	c := &NamedConflict{Links: in.LinkNames(found.Links), Fibers: []string{}, Risks: found.Risks, Minimal: found.Minimal}
	risks := in.Risks()
	c.LinksMinimal, c.Crossing, c.Drawing = found.LinksMinimal, found.Crossing, found.Drawing
	c.IsOfDiversityAlone = found.IsOfDiversityAlone
	c.KeepsAllRisks = !found.Minimal && len(risks) > 0 && len(found.Risks) == len(risks)
	for _, id := range found.Risks {
		switch risk := &risks[id]; risk.Kind {
		case network.FiberRisk:
			c.Fibers = append(c.Fibers, risk.Name)
		case network.GroupRisk:
			c.Groups = append(c.Groups, in.Groups[risk.Group].Name)
		case network.NodeRisk:
			c.Nodes = append(c.Nodes, in.Nodes[risk.Node].Name)
		case network.RouterRisk:
			c.Routers = append(c.Routers, in.Nodes[risk.Node].Name)
		}
	}
	for _, routers := range model.New(in).Keeping(found.Links).Members {
		c.Parts = append(c.Parts, in.NodeNames(routers))
	}
	slices.SortStableFunc(c.Parts, func(a, b []string) int { return len(a) - len(b) })
	for _, rule := range found.Rules {
		byName := NamedRule{Link: in.Links[rule.Link].Name, Key: rule.Kind}
		if rule.Kind == Avoid {
			byName.Fiber = in.Fibers[rule.Fiber].Name
		}
		c.Rules = append(c.Rules, byName)
	}
	if len(found.Full) > 0 {
		c.FullFibers, c.Continuity = in.FiberNames(found.Full), found.Continuity
	}
	for _, group := range found.Diverse {
		c.Diverse = append(c.Diverse, NamedGroup{group.Name, in.LinkNames(group.Links)})
	}
	for _, id := range found.Demands {
		d := &in.Demands[id]
		c.Demands = append(c.Demands, NamedDemand{d.Name, in.Nodes[d.Source].Name, in.Nodes[d.Target].Name, d.Rate})
	}
	if cut := c.TrafficCut(in); cut != nil {
		c.Cut = &NamedCut{in.NodeNames(cut.From), cut.Traffic.Gbps(), cut.Capacity.Gbps()}
	}
	return c
}

// TrafficCut returns nil unless the conflict has demands, and its links are one cut.
func (c *NamedConflict) TrafficCut(in *network.Instance) *evidence.Squeeze {
	if len(c.Demands) == 0 {
		return nil
	}
	return evidence.CutOf(model.New(in).Keeping(model.IDsOf(c.Links, in.Index().Links)))
}

// HasTooFewLinks reports whether each link between two parts can have one of k failures to itself.
func (c *NamedConflict) HasTooFewLinks(k int) bool {
	return len(c.Parts) == 2 && len(c.Links) <= k && len(c.Diverse) == 0
}

// Count returns the count that shows why this is a conflict, or nil if it has or needs none.
func (c *NamedConflict) Count(in *network.Instance) *evidence.Count {
	if len(c.Demands)+len(c.Diverse) > 0 || len(c.FullFibers) == 0 && c.HasTooFewLinks(in.K) {
		return nil
	}
	index := in.Index()
	return evidence.CountOf(in, model.IDsOf(c.Links, index.Links), c.Risks, model.IDsOf(c.FullFibers, index.Fibers))
}
