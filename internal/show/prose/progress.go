package prose

import (
	"fmt"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/question"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Progress says in one line where a search stands.
func Progress(in *network.Instance, p question.Progress) string {
	c := p.Cost
	if c == nil && in.HasTraffic() { // pieces would say nothing of how much is left
		return fmt.Sprintf("%s: looking for a mapping that carries %s", p.Stage, text.Count(len(in.Demands), "demand"))
	}
	if c == nil {
		return fmt.Sprintf("%s: %s and %s left", p.Stage, text.Count(p.ResidualRouters, "piece"), text.Count(p.ResidualLinks, "link"))
	}
	d, amount := describer{in: in}, bare // an amount names nothing, so it needs no index
	if p.Stage != search.Repairing {
		amount = wordsFor(c).amount
	}
	return fmt.Sprintf("%s: best %s, bound %s, gap %.1f%%", p.Stage, amount(d, c.Objective), amount(d, c.LowerBound), gap(c))
}
