package violation

import (
	"slices"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// Where some failures of several risks are accepted, two risks that take down the same links of a cut
// no longer stand for each other. So the gauge tries risks one by one.

// completed returns a failure that is judged, holds some risks, and takes down some links of the loaded
// cut. It returns nil if it finds none.
func (g *Gauge) completed(failure []network.RiskID, links linkSet) []network.RiskID {
	if links == 0 {
		return failure
	}
	first := links & -links
	for _, risk := range g.touched {
		if len(failure) == g.model.K || g.triesLeft < 0 {
			break
		}
		if g.downBy[risk]&first == 0 || g.model.Acceptance.AcceptsWith(failure, risk) {
			continue
		}
		g.triesLeft--
		if whole := g.completed(append(failure, risk), links&^g.downBy[risk]); whole != nil {
			return whole
		}
	}
	return nil
}

// severing is like [Gauge.completed], from just some risks and with fresh patience.
func (g *Gauge) severing(links linkSet, from ...network.RiskID) []network.RiskID {
	g.triesLeft = tuning.NamedCoverTries
	for _, risk := range from {
		links &^= g.downBy[risk]
	}
	failure := g.completed(append(make([]network.RiskID, 0, 4), from...), links)
	g.Steps += work.Steps(1 + (tuning.NamedCoverTries-g.triesLeft)*len(g.touched)/32)
	return failure
}

// judgedFatal lists those of some risks that are in a judged failure which takes down the loaded links.
func (g *Gauge) judgedFatal(cut model.Cut, links linkSet, risks []network.RiskID) []network.RiskID {
	g.answer = g.answer[:0]
	for _, risk := range risks {
		if g.model.K > 0 && !g.model.Spares(cut, risk) && g.severing(links, risk) != nil {
			g.answer = append(g.answer, risk)
		}
	}
	return g.answer
}

// judgedDangers is [Gauge.Dangers], once the cut's other links are loaded. Unless fewer than k risks
// take those down, only their own risks can be fatal.
func (g *Gauge) judgedDangers(cut model.Cut, others linkSet) []network.RiskID {
	if g.coverable(others, g.model.K-1) {
		return g.judgedFatal(cut, others, g.allRisks)
	}
	return g.judgedFatal(cut, others, slices.Clone(g.fatalRisks(cut, others)))
}
