package report

import (
	"slices"

	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/network"
)

// scenePlanner is what web/planner.js reads: diversity, accepted failures, downtime and changes.
type scenePlanner struct {
	Accepted  [][]network.RiskID `json:"accepted,omitempty"`
	Diverse   []sceneDiverse     `json:"diverse,omitempty"`
	Sharings  []sceneSharing     `json:"sharings,omitempty"`
	Downtimes []sceneDowntime    `json:"downtimes,omitempty"` // the longest first
	Likeliest []sceneFailure     `json:"likeliest,omitempty"`
	Changes   []sceneChange      `json:"changes,omitempty"`
}

// sceneDiverse is a diverse group, or a working link and its standby.
type sceneDiverse struct {
	Name   string           `json:"name"`
	Links  []network.LinkID `json:"links"`
	IsPair bool             `json:"isPair,omitempty"`
}

type sceneSharing struct {
	Links  []network.LinkID  `json:"links"`
	Risks  []network.RiskID  `json:"risks"`
	Fibers []network.FiberID `json:"fibers"`
}

type sceneDowntime struct {
	Router  network.NodeID `json:"router"`
	Minutes string         `json:"minutes"`
}

type sceneChange struct {
	Status prose.Status     `json:"status"`
	Name   string           `json:"name"`
	What   string           `json:"what"`
	Harm   string           `json:"harm,omitempty"`
	Was    string           `json:"was,omitempty"`
	Risks  []network.RiskID `json:"risks,omitzero"` // if it is about a failure that can still happen
}

// risksOf lists all risks. Those that are judged come first, and so keep their ids.
func risksOf(in *network.Instance) (risks []network.Risk, ids map[string]network.RiskID) {
	ids = map[string]network.RiskID{}
	for _, risk := range slices.Concat(in.Risks(), in.AllRisks()) {
		if _, isListed := ids[risk.Name]; !isListed {
			ids[risk.Name], risks = network.RiskID(len(risks)), append(risks, risk)
		}
	}
	return risks, ids
}

func newPlanner(page *Page) (p scenePlanner) {
	in, index := page.Instance, page.Instance.Index()
	_, riskIDs := risksOf(in)
	for _, failure := range in.Accepted {
		p.Accepted = append(p.Accepted, model.IDsOf(failure, riskIDs))
	}
	for i, group := range in.DiverseGroups() {
		p.Diverse = append(p.Diverse, sceneDiverse{prose.Name(group.Name), group.Links, i >= len(in.Diverse)})
	}
	for _, s := range page.Sharings {
		p.Sharings = append(p.Sharings, sceneSharing{model.IDsOf(s.Links, index.Links), model.IDsOf(s.Risks, riskIDs), model.IDsOf(s.Fibers, index.Fibers)})
	}
	if d := page.Downtime; d != nil {
		for _, router := range d.Ranked() {
			p.Downtimes = append(p.Downtimes, sceneDowntime{index.Nodes[router], prose.Minutes(d.Routers[router])})
		}
	}
	if page.Audit != nil {
		p.Likeliest = newFailures(page.Audit.Likeliest, index, riskIDs)
	}
	isLost := func(risk string) bool {
		_, isRisk := riskIDs[risk]
		return !isRisk
	}
	for _, c := range prose.Changes(page.Changes) {
		drawn := sceneChange{Status: c.Status, Name: c.Kind, What: c.What, Harm: c.Harm, Was: c.Was}
		if c.Failure != nil && !slices.ContainsFunc(c.Failure, isLost) {
			drawn.Risks = model.IDsOf(c.Failure, riskIDs)
		}
		p.Changes = append(p.Changes, drawn)
	}
	return p
}
