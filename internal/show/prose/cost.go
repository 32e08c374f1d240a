package prose

import (
	"fmt"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/solve"
	"github.com/ksmart/ksmart/internal/search/objective"
)

// costWords is how one metric is spoken of.
type costWords struct {
	// state says what an answer's mapping costs, and whether that is the least.
	state func(describer, *solve.Answer) string
	// amount spells a cost or a bound, with its unit if it has one.
	amount func(describer, float64) string
	// isOfLoads says that the answer names the fullest fiber even where there are no limits.
	isOfLoads bool
}

// costs has a row for each objective. There is no default, so that none can borrow the words of another.
var costs = map[objective.Metric]costWords{
	objective.Hops:        {state: describer.hopsCost, amount: bare},
	objective.Length:      {state: describer.lengthCost, amount: describer.length},
	objective.Wavelengths: {state: describer.wavelengthsCost, amount: bare, isOfLoads: true},
	objective.Moves:       {state: describer.movesCost, amount: bare},
	objective.Failures:    {state: describer.failuresCost, amount: bare},
	objective.Utilization: {state: describer.utilizationCost, amount: inPercent},
}

func wordsFor(c *certificate.Cost) costWords {
	words, known := costs[objective.Metric(c.Metric)]
	if !known {
		panic(fmt.Sprintf("the metric %q has no words", c.Metric))
	}
	return words
}

func bare(_ describer, amount float64) string { return number(amount) }

func inPercent(_ describer, amount float64) string { return percent(amount) }

// utilizationCost says so if the instance's own limit, which played no part in the search, is lower.
func (d describer) utilizationCost(a *solve.Answer) string {
	cost := "Worst utilization: " + percent(a.Objective) + standing(a.Cost, "the least possible", percent(a.LowerBound))
	switch limit := model.LimitInPercent(d.in); {
	case limit <= a.LowerBound-1: // the bound refutes one percent less than itself
		return fmt.Sprintf("%s So no mapping keeps within the instance's limit of %s.", cost, percent(limit))
	case limit < a.Objective:
		return fmt.Sprintf("%s That is above the instance's limit of %s.", cost, percent(limit))
	}
	return cost
}

func (describer) hopsCost(a *solve.Answer) string {
	return "Total hops: " + number(a.Objective) + standing(a.Cost, "optimal", number(a.LowerBound))
}

func (d describer) lengthCost(a *solve.Answer) string {
	return "Total length: " + d.length(a.Objective) + standing(a.Cost, "optimal", d.length(a.LowerBound))
}

func (d describer) wavelengthsCost(a *solve.Answer) string {
	if d.in.Continuity {
		return counted("This mapping uses %s", "channel", a.Cost)
	}
	return counted("This mapping needs %s on a fiber", "wavelength", a.Cost)
}

func (d describer) failuresCost(a *solve.Answer) string {
	switch {
	case a.UpTo > 0:
		return d.costBeyond(a)
	case d.in.HasTraffic() && a.Objective == 0:
		return "This mapping stays connected, and carries the traffic, " + judgedFailures(d.in, a.K) + "."
	case d.in.HasTraffic():
		return counted("The best mapping found is disconnected or congested by %s", "failure", a.Cost)
	case a.Objective == 0:
		return "This mapping stays connected " + judgedFailures(d.in, a.K) + "."
	}
	return counted("The best mapping found is disconnected by %s", "failure", a.Cost)
}

// costBeyond is that of --up-to. The unavoidable failures beyond k are accepted too, and no list has them.
func (d describer) costBeyond(a *solve.Answer) string {
	cost := "This mapping even stays connected " + judgedFailures(d.in, a.UpTo) + "."
	if a.Objective > 0 {
		cost = fmt.Sprintf("This mapping is disconnected by %s of up to %s", text.Count(int(a.Objective), "failure"), text.Count(a.UpTo, "risk")) +
			standing(a.Cost, fmt.Sprintf("the fewest of any %d-survivable mapping", a.K), number(a.LowerBound))
	}
	if d.in.AcceptUnavoidable {
		cost += fmt.Sprintf(" Each unavoidable failure of up to %s is accepted, and so not counted.", text.Count(a.UpTo, "risk"))
	}
	return cost
}

func (describer) movesCost(a *solve.Answer) string {
	switch {
	case len(a.Retuned) > 0:
		return movesAndRetunes(a.Cost, len(a.Retuned))
	case a.Objective > 0:
		return counted("This mapping moves %s", "link", a.Cost)
	case a.Plan != nil && a.Plan.ChannelsUnknown:
		return "No link has to move: today's routes will do."
	}
	return "No link has to move: today's mapping will do."
}

// movesAndRetunes keeps the two apart, since only the moves have a bound.
func movesAndRetunes(c *certificate.Cost, retuned int) string {
	if c.Objective == 0 {
		return fmt.Sprintf("No link has to move, but this mapping retunes %s, which is not proved the fewest.", text.Count(retuned, "link"))
	}
	both := fmt.Sprintf("This mapping moves %s and retunes %s.", text.Count(int(c.Objective), "link"), text.Count(retuned, "other"))
	if c.Optimal {
		return both + " The moves are the fewest possible; the retunes are not proved so."
	}
	return fmt.Sprintf("%s Neither is proved the fewest. The certified lower bound on moves is %s, a gap of %.1f%%.", both, number(c.LowerBound), gap(c))
}

// counted states a cost that is a number of things, in a clause that has a %s for them.
func counted(clause, noun string, c *certificate.Cost) string {
	return fmt.Sprintf(clause, text.Count(int(c.Objective), noun)) + standing(c, "the fewest possible", number(c.LowerBound))
}

// standing ends the sentence on a cost: it is the best, or how far from that it may be.
func standing(c *certificate.Cost, best, bound string) string {
	if c.Optimal {
		return ", which is " + best + "."
	}
	return fmt.Sprintf(", not proved optimal. The certified lower bound is %s, a gap of %.1f%%.", bound, gap(c))
}

// gap is in percent of the objective.
func gap(c *certificate.Cost) float64 {
	if c.Objective == 0 {
		return 0
	}
	return 100 * (1 - c.LowerBound/c.Objective)
}
