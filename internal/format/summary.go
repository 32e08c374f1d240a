package format

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Summary is what was read from one file. For a file of two layers, the
// embedded figures are those of the physical one.
type Summary struct {
	Format string `json:"format"`
	Name   string `json:"name,omitzero"`
	LayerSummary
	Logical           *LayerSummary   `json:"logical,omitzero"`
	RouterFailures    bool            `json:"router_failures,omitzero"`
	Continuity        bool            `json:"continuity,omitzero"`
	Traffic           *TrafficSummary `json:"traffic,omitzero"`
	Diverse           int             `json:"diverse_groups,omitzero"`
	Pairs             int             `json:"protected_pairs,omitzero"` // 1+1
	Accepted          int             `json:"accepted_failures,omitzero"`
	AcceptUnavoidable bool            `json:"accept_unavoidable,omitzero"`
	Notes             []string        `json:"notes"`
}

// LayerSummary describes a layer after cleaning.
type LayerSummary struct {
	Nodes            int `json:"nodes"`
	Edges            int `json:"edges"`
	Components       int `json:"components"`
	EdgeConnectivity int `json:"edge_connectivity"`
	ParallelEdges    int `json:"parallel_edges"` // beyond the first between two nodes
	Lengths          int `json:"edges_with_length"`
	Positions        int `json:"nodes_with_position"`
	External         int `json:"external_nodes"`
	Protected        int `json:"protected_edges"`
	Restricted       int `json:"edges_with_rules"`
	Sited            int `json:"nodes_with_site,omitzero"`
	Optional         int `json:"optional_nodes,omitzero"`
	Equipment        int `json:"srlgs_with_equipment,omitzero"` // that hold nodes, routers or links
	Wavelengths      int `json:"edges_with_wavelengths,omitzero"`
	Routes           int `json:"edges_with_route,omitzero"`
	Capacities       int `json:"edges_with_capacity,omitzero"`
	Metrics          int `json:"edges_with_metric,omitzero"`
	RatedEdges       int `json:"edges_with_unavailability,omitzero"`
	RatedNodes       int `json:"nodes_with_unavailability,omitzero"`
	RatedGroups      int `json:"srlgs_with_unavailability,omitzero"`
	Groups           int `json:"srlgs"`
	layer.Tally
	Ignored []string `json:"ignored"` // attributes and columns
}

// TrafficSummary describes the demands of an instance, and what must carry them. Rates are in Gbit/s.
type TrafficSummary struct {
	Demands        int             `json:"demands"`
	Total          float64         `json:"total"`
	LeastCapacity  float64         `json:"least_capacity"`
	MostCapacity   float64         `json:"most_capacity"`
	TotalCapacity  float64         `json:"total_capacity"` // in one direction
	Routing        network.Routing `json:"routing"`
	MaxUtilization float64         `json:"max_utilization"` // in percent
}

// Summarize reads the file at src.Instance, which may hold one layer or two. One layer is the links
// if there are demands, or if it keeps some edges apart.
func Summarize(ctx context.Context, src Source) (Summary, error) {
	src.OwnRoutes = true
	// Links are read a second time, since their columns mean other things.
	links := src
	links.Instance, links.Logical = "", src.Instance
	if src.Stdin != nil {
		var piped bytes.Buffer
		src.Stdin, links.Stdin = io.TeeReader(src.Stdin, &piped), io.MultiReader(&piped, src.Stdin)
	}
	if src.Traffic.asked() {
		return summarizeWithDemands(ctx, src, links)
	}
	summary, err := summarizeLayers(ctx, src)
	if summary.Logical != nil || err == nil && !slices.ContainsFunc(summary.Ignored, keepsApart) {
		return summary, err
	}
	switch asLinks, linksErr := summarizeFile(ctx, links, (*loader).readAlone); {
	case linksErr == nil && asLinks.Diverse+asLinks.Pairs > 0:
		return asLinks, nil
	case linksErr != nil && err == nil:
		summary.Notes = append(summary.Notes, "this is no valid layer of links: "+linksErr.Error())
	}
	return summary, err
}

func keepsApart(heading string) bool {
	return slices.Contains(column.DiversityFields, column.Classify(heading).Field)
}

func summarizeLayers(ctx context.Context, src Source) (Summary, error) {
	summary, err := summarizeFile(ctx, src, (*loader).readWhole)
	if err == nil || src.Instance == standardInput {
		return summary, err
	}
	// The fibers of a workbook can be shown even if its other sheets make no instance.
	fibers, fibersErr := summarizeFile(ctx, src, func(l *loader) (*layer.Document, error) { return l.readDocument(src.Instance, layer.Physical) })
	if fibersErr != nil {
		return Summary{}, fibersErr
	}
	fibers.Notes = append(fibers.Notes, "this is no whole instance: "+err.Error())
	return fibers, nil
}

func summarizeWithDemands(ctx context.Context, src, links Source) (Summary, error) {
	if err := src.validate(); err != nil {
		return Summary{}, err
	}
	summary, err := summarizeFile(ctx, src, (*loader).readLayers)
	if !errors.Is(err, errOneLayer) {
		return summary, err
	}
	return summarizeFile(ctx, links, (*loader).readAlone)
}

func summarizeFile(ctx context.Context, src Source, read func(*loader) (*layer.Document, error)) (Summary, error) {
	l, err := newLoader(src)
	if err != nil {
		return Summary{}, err
	}
	l.summarizing, l.notes = true, []string{}
	doc, err := read(l)
	if err == nil {
		err = l.clean(doc)
	}
	if err != nil {
		return Summary{}, err
	}
	summary := Summary{Format: doc.Format, Name: doc.Name, Continuity: doc.Continuity, RouterFailures: doc.RouterFailures, LayerSummary: summarize(ctx, cmp.Or(doc.Physical, doc.Logical))}
	if doc.Logical == nil {
		l.noteIdleOptions(doc.Physical)
		if len(l.Accept) > 0 || l.AcceptUnavoidable {
			doc.Physical.Guessf("--accept has no effect on one layer")
		}
		l.take(doc.Physical.Origin.Name, "", &doc.Physical.Notes)
	} else {
		in, err := l.assemble(doc)
		if err != nil {
			return Summary{}, err
		}
		if _, err := l.protectRoutes(doc.Logical, in); err != nil {
			return Summary{}, err
		}
		summary.Traffic, summary.Diverse, summary.Pairs = summarizeTraffic(in), len(in.Diverse), len(in.Standbys())
		summary.Accepted, summary.AcceptUnavoidable = len(in.Accepted), in.AcceptUnavoidable
	}
	if doc.Logical != nil && !l.logicalAlone() {
		summary.Logical = new(summarize(ctx, doc.Logical))
	}
	err = cmp.Or(l.options.Choices.RequireFound(), l.finish(), ctx.Err())
	summary.Notes = l.notes
	return summary, err
}

// summarizeTraffic returns nil without demands.
func summarizeTraffic(in *network.Instance) *TrafficSummary {
	if !in.HasTraffic() {
		return nil
	}
	var total, least, most, capacity network.Bandwidth
	for _, demand := range in.Demands {
		total += demand.Bandwidth()
	}
	for _, link := range keep(in.Links, func(link network.Link) bool { return link.Protects == nil }) {
		own := link.Bandwidth()
		least, most, capacity = min(cmp.Or(least, own), own), max(most, own), capacity+own
	}
	return &TrafficSummary{
		Demands: len(in.Demands), Total: total.Gbps(), LeastCapacity: least.Gbps(), MostCapacity: most.Gbps(), TotalCapacity: capacity.Gbps(),
		Routing: in.Routing, MaxUtilization: model.LimitInPercent(in),
	}
}

func summarize(ctx context.Context, g *layer.Graph) LayerSummary {
	s := LayerSummary{Nodes: len(g.Nodes), Edges: len(g.Edges), Components: len(g.Nodes), Groups: len(g.Groups), Tally: g.Tally}
	s.Ignored = append([]string{}, g.Ignored...)
	slices.Sort(s.Ignored)
	s.Ignored = slices.Compact(s.Ignored)
	count := func(counter *int, holds bool) {
		if holds {
			*counter++
		}
	}
	for _, node := range g.Nodes {
		count(&s.Positions, node.Pos != nil)
		count(&s.External, node.External)
		count(&s.Sited, node.Site != "")
		count(&s.Optional, node.Optional)
		count(&s.RatedNodes, node.Reliability.Share() != nil)
	}
	for _, group := range g.Groups {
		count(&s.Equipment, len(group.Equipment) > 0)
		count(&s.RatedGroups, group.Reliability.Share() != nil)
	}
	sets := graph.NewSets[int32](len(g.Nodes))
	joined := make(map[[2]int32]bool, len(g.Edges))
	edges := make([]bundle, 0, len(g.Edges))
	for _, edge := range g.Edges {
		a, b := min(edge.Ends[0], edge.Ends[1]), max(edge.Ends[0], edge.Ends[1])
		count(&s.Lengths, edge.Length != nil)
		count(&s.Protected, edge.Protected)
		count(&s.Wavelengths, edge.Wavelengths != nil)
		count(&s.Capacities, edge.Capacity != nil)
		count(&s.Metrics, edge.Metric != nil)
		count(&s.Routes, edge.Today != nil || edge.ProtectRoute != nil)
		count(&s.RatedEdges, edge.Reliability.Share() != nil)
		count(&s.Restricted, edge.Rules != nil)
		count(&s.ParallelEdges, joined[[2]int32{a, b}])
		joined[[2]int32{a, b}] = true
		if sets.Join(a, b) {
			s.Components--
		}
		edges = append(edges, bundle{edge.Ends, 1})
	}
	if s.Components == 1 {
		s.EdgeConnectivity = edgeConnectivity(ctx, len(g.Nodes), edges)
	}
	return s
}
