package show

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/explain"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/show/prose"
	"github.com/ksmart/ksmart/internal/show/report"
	"github.com/ksmart/ksmart/network"
)

func drawSolution(page *report.Page, a *solve.Answer) {
	page.Instance = evidence.Judged(page.Instance, &a.Claim)
	drawRoutes(page, a.Mapping)
	page.Plan, page.Audit, page.Traffic = a.Plan, a.Audit, a.Traffic
	if a.Audit != nil { // the page is about this mapping, and not about why there is no better one
		return
	}
	page.Pieces = a.Residual
	if a.Verdict == certificate.Infeasible {
		drawRefutation(page, a.Certificate)
	}
}

func drawJudgment(page *report.Page, j *audit.Judgment) {
	page.Instance = evidence.Judged(page.Instance, &certificate.Claim{K: j.K, Accepted: j.Accepted})
	page.Sharings, page.Downtime, page.Changes = j.Sharings, j.Downtime, j.Changes
	page.Mapping, page.Returns, page.Channels = j.Mapping, j.Returns, j.Channels
	page.Audit, page.Traffic = j.Audit, j.Traffic
	if j.Refutation != nil && j.Audit == nil {
		drawRefutation(page, j.Refutation)
	}
	if len(j.Added) > 0 {
		drawAdded(page, j.Added)
	}
	if j.Breach != nil {
		page.Failure = model.IDsOf(j.Failure, model.New(page.Instance).RiskIDs())
	}
}

func drawExplanation(page *report.Page, a *explain.Answer) {
	page.Instance = evidence.Judged(page.Instance, &a.Claim)
	index := page.Instance.Index()
	drawRoutes(page, a.Mapping)
	page.Pieces = routerSets(a.Pieces, index)
	c := a.Conflict
	if c == nil {
		return
	}
	page.ConflictLinks = model.IDsOf(c.Links, index.Links)
	if !c.KeepsAllRisks {
		page.ConflictRisks = c.Risks
	}
	page.ConflictFull, page.ConflictParts = model.IDsOf(c.FullFibers, index.Fibers), routerSets(c.Parts, index)
	if count := c.Count(page.Instance); count != nil {
		page.ConflictSide = count.Side
	} else if !c.HasTooFewLinks(page.Instance.K) {
		page.Crossing = c.Crossing
	}
}

func drawRepair(page *report.Page, a *repair.Answer) {
	page.Instance = evidence.Judged(page.Instance, &a.Claim)
	if a.Certificate != nil {
		drawRefutation(page, a.Certificate)
	}
	if a.Instance == nil {
		return
	}
	page.Instance, page.Plan = a.Instance, a.Plan
	drawRoutes(page, a.Mapping)
	if len(a.Added) > 0 {
		page.Summary = slices.Insert(page.Summary, 0, prose.Additions(a))
	}
	drawAdded(page, a.Added)
}

// drawAdded marks additions that the page's instance has.
func drawAdded(page *report.Page, all []repair.Added) {
	index := page.Instance.Index()
	page.AddedWavelengths, page.AddedCapacity = map[network.FiberID]int{}, map[network.LinkID]float64{}
	for _, added := range all {
		switch added.Kind {
		case repair.AddCapacity:
			page.AddedCapacity[index.Links[added.ID]] = added.Capacity
		case repair.AddLinks:
			page.AddedLinks = append(page.AddedLinks, index.Links[added.ID])
		case repair.AddWavelengths:
			page.AddedWavelengths[index.Fibers[added.ID]] = added.Wavelengths
		default:
			page.AddedFibers = append(page.AddedFibers, index.Fibers[added.ID])
		}
	}
}

// drawRoutes takes our own routes, which may cover only some links.
func drawRoutes(page *report.Page, routes []certificate.Route) {
	in, index := page.Instance, page.Instance.Index()
	page.Mapping, page.Channels = make(network.Mapping, len(in.Links)), channel.Of(in, routes)
	for _, route := range routes {
		page.Mapping[index.Links[route.Link]] = model.IDsOf(route.Fibers, index.Fibers)
	}
}

func drawRefutation(page *report.Page, r *certificate.Refutation) {
	page.ConflictLinks, page.ConflictFull = evidence.Links(page.Instance, r), evidence.Full(page.Instance, r)
	if !evidence.HasDrawing(r) { // such a proof lists every place of the map
		page.ConflictRisks = evidence.Risks(page.Instance, r)
	}
}

func routerSets(named [][]string, index network.Index) (sets [][]network.NodeID) {
	for _, routers := range named {
		sets = append(sets, model.IDsOf(routers, index.Nodes))
	}
	return sets
}
