package report

import (
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/network"
)

// sceneTraffic is what web/ecmp.js routes, and what the audit found. Rates are in Gbit/s.
type sceneTraffic struct {
	IsOptimal bool           `json:"isOptimal"`
	Limit     float64        `json:"limit"`
	Links     []sceneCarrier `json:"links,omitempty"` // by link
	Sinks     []sceneSink    `json:"sinks,omitempty"`
	Failures  []sceneStrain  `json:"failures,omitempty"`
}

// sceneCarrier is what a link is to the traffic.
type sceneCarrier struct {
	Capacity float64     `json:"capacity"`
	Metric   int         `json:"metric"`
	Worst    *sceneWorst `json:"worst,omitempty"`
}

type sceneWorst struct {
	Utilization float64          `json:"utilization"`
	Risks       []network.RiskID `json:"risks"`
}

// sceneSink has the demands to one router, as two lists, which keeps a full matrix small.
type sceneSink struct {
	Router  network.NodeID   `json:"router"`
	Sources []network.NodeID `json:"sources"`
	Rates   []float64        `json:"rates"`
}

// sceneStrain is what one failure does to the traffic, under the instance's routing.
type sceneStrain struct {
	Risks       []network.RiskID `json:"risks"`
	Utilization float64          `json:"utilization"`
	Lost        float64          `json:"lost"`
	Overloads   []network.LinkID `json:"overloads,omitempty"` // once for each direction
	Longest     *scenePath       `json:"longest,omitempty"`
}

type scenePath struct {
	Ends   [2]network.NodeID `json:"ends"`
	Links  int               `json:"links"`
	Length *float64          `json:"length,omitempty"`
	Fibers *int              `json:"fibers,omitempty"`
}

func newTraffic(page *Page) *sceneTraffic {
	in := page.Instance
	t := &sceneTraffic{IsOptimal: in.Routing == network.OptimalRouting, Limit: model.LimitInPercent(in)}
	for id := range in.Links {
		t.Links = append(t.Links, sceneCarrier{Capacity: in.Links[id].Bandwidth().Gbps(), Metric: in.Links[id].IGPMetric()})
	}
	placeOf := map[network.NodeID]int{}
	for i := range in.Demands {
		d := &in.Demands[i]
		if _, isKnown := placeOf[d.Target]; !isKnown {
			placeOf[d.Target], t.Sinks = len(t.Sinks), append(t.Sinks, sceneSink{Router: d.Target})
		}
		sink := &t.Sinks[placeOf[d.Target]]
		sink.Sources, sink.Rates = append(sink.Sources, d.Source), append(sink.Rates, d.Bandwidth().Gbps())
	}
	if page.Traffic != nil {
		t.addAudit(in, page.Traffic)
	}
	return t
}

func (t *sceneTraffic) addAudit(in *network.Instance, a *audit.Traffic) {
	index, riskIDs := in.Index(), model.New(in).RiskIDs()
	for _, load := range a.Links {
		t.Links[index.Links[load.Link]].Worst = &sceneWorst{load.Utilization, model.IDsOf(load.Failure, riskIDs)}
	}
	for _, f := range a.Worst {
		strain := sceneStrain{Risks: model.IDsOf(f.Failure, riskIDs), Utilization: f.Utilization, Lost: f.Lost}
		for _, o := range f.Overloads {
			strain.Overloads = append(strain.Overloads, index.Links[o.Link])
		}
		if p := f.Longest; p != nil {
			strain.Longest = &scenePath{[2]network.NodeID{index.Nodes[p.Source], index.Nodes[p.Target]}, p.Links, p.Length, p.Fibers}
		}
		t.Failures = append(t.Failures, strain)
	}
}
