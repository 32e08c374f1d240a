// Package linear turns screens, tolls, trees of cases and bounds into proofs about the textbook integer
// program: a unit flow for each link, and the cutset rows of Modiano and Narula-Tam.
//
// A toll is a multiplier of a row, parity and halves are roundings, a split is a split, and a shortest path's
// distances are the multipliers of the flow rows. Only evidence that the checker has accepted may come here.
package linear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/vipr"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// The reasons why evidence has no such proof.
var (
	ErrClausal  = errors.New("a part of it is clausal")
	ErrChannels = errors.New("it argues about channels, or about how links of several widths pack")
)

// goal is what the rows need to know of a bound.
type goal struct {
	today network.Mapping
	// narrowed, for wavelengths, assumes that the highest load is below the bound.
	narrowed *vipr.Row
	// uncongested, for utilization, says that the traffic fits under the limit of the program's instance.
	uncongested *vipr.Row
}

func newProgram(ctx context.Context, in *network.Instance) *program {
	m := model.New(in)
	return &program{
		Model: m, Proof: vipr.NewProof(), ctx: ctx, index: in.Index(), riskIDs: m.RiskIDs(),
		charges: map[vipr.Variable]charge{}, splits: map[string]vipr.Split{},
	}
}

// halted returns why the work cannot go on, or nil. Rows that are derived after that mean nothing.
func (p *program) halted() error {
	if err := p.ctx.Err(); err != nil {
		p.Fail(err)
	}
	return p.Err()
}

// Refutation proves that an instance has no survivable mapping. The instance names all that it accepts.
func Refutation(ctx context.Context, in *network.Instance, r *certificate.Refutation) (*vipr.File, error) {
	if err := obstacleTo(r); err != nil {
		return nil, err
	}
	p := newProgram(ctx, in)
	absurdity, err := p.refute(r, nil)
	if err != nil {
		return nil, err
	}
	return p.File(vipr.Claim{Conclusion: absurdity, Comments: p.comments("infeasible", "No mapping of the instance %+q is %d-survivable.")})
}

func (p *program) comments(claim, sentence string) []string {
	return []string{"claim " + claim, fmt.Sprintf(sentence, p.Name, p.K), "Each row holds for every such mapping. ksmart's docs/referee.md says what the names mean."}
}

// obstacleTo returns what keeps a refutation out of the model, or nil.
func obstacleTo(r *certificate.Refutation) error {
	if r.Kind == certificate.Clausal {
		return ErrClausal
	}
	return obstacleIn(&r.Argument)
}

func obstacleIn(a *certificate.Argument) error {
	if slices.ContainsFunc(a.Limits, func(l certificate.Limit) bool {
		return l.Channel != 0 || len(l.Fibers) > 1 || (len(l.Fibers) > 0 && len(l.Counts) > 0)
	}) {
		return ErrChannels
	}
	for _, c := range a.Cases {
		if c.Channel != 0 {
			return ErrChannels
		}
		if c.Certificate != nil {
			if err := obstacleTo(c.Certificate); err != nil {
				return err
			}
		}
	}
	return nil
}

// HasObjective reports whether the program can count a metric.
func HasObjective(metric string) bool {
	return slices.Contains([]string{"hops", "length", "moves", "wavelengths", "utilization"}, metric)
}

// Bound proves the lower bound of a cost that the program can count, and gives its mapping as the solution. Only moves need today's mapping.
func Bound(ctx context.Context, in *network.Instance, cost *certificate.Cost, mapping, today network.Mapping) (*vipr.File, error) {
	least := cost.Bound.Least
	if cost.Metric == "utilization" {
		in = in.WithUtilization(float64(max(0, least-1)))
	}
	p := newProgram(ctx, in)
	p.mapping, p.today = mapping, today
	objective, unit := p.objective(cost)
	if err := obstacleIn(&cost.Bound.Argument); err != nil {
		return nil, err
	}
	split := p.Split(label("cost", numerals(least)), objective, least)
	absurdity, err := p.refuteCheaper(cost, split.Below)
	if err != nil {
		return nil, err
	}
	comments := p.comments(cost.Metric, "No mapping of the instance %+q that is %d-survivable costs less than the lower end of the range.")
	return p.File(vipr.Claim{Conclusion: p.Conclude(split, absurdity), Unit: unit, Comments: comments})
}

// objective returns a cost in its units, and what a result shows for one.
func (p *program) objective(cost *certificate.Cost) (sum vipr.Sum, unit *big.Rat) {
	unit = big.NewRat(1, 1)
	var ofLink func(network.LinkID) vipr.Sum
	switch cost.Metric {
	case "hops":
		ofLink = func(link network.LinkID) vipr.Sum { return p.costOf(link, p.hops()) }
	case "length":
		distance, _ := p.LengthUnit()
		unit.SetFrac64(int64(distance), int64(network.DistanceOf(1)))
		ofLink = func(link network.LinkID) vipr.Sum { return p.costOf(link, p.lengths(distance)) }
	case "moves":
		ofLink = func(link network.LinkID) vipr.Sum { return p.happens(p.moving(link)) }
	default:
		return p.constant(label(cost.Metric), int64(math.Round(cost.Objective))), unit
	}
	for link := network.LinkID(0); int(link) < len(p.Links) && p.halted() == nil; link++ {
		sum = append(sum, ofLink(link)...)
	}
	return sum, unit
}

// constant returns a variable about the whole mapping, given its value.
func (p *program) constant(name string, value int64) vipr.Sum {
	v, _ := p.Variable(name)
	p.Set(v, value)
	return vipr.Sum{{Variable: v, Times: 1}}
}

// refuteCheaper derives an absurdity from the assumption that a mapping costs less than the bound.
func (p *program) refuteCheaper(cost *certificate.Cost, cheaper *vipr.Row) (*vipr.Row, error) {
	least := cost.Bound.Least
	switch {
	case p.halted() != nil:
		return nil, p.halted()
	case least == 0:
		return p.Refute("negative", once(cheaper)), nil
	case cost.Metric == "wavelengths":
		p.narrowed, cheaper = cheaper, nil
	case cost.Metric == "utilization":
		congested := p.constant(label("over", numerals(least-1)), 1)
		row := p.AtMost(label("percent"), func() (vipr.Sum, int64) { return minus(congested.Times(least), cheaper.Sum), 0 })
		p.uncongested, cheaper = p.Round(label("fits", numerals(least-1)), least, once(row), once(cheaper)), nil
	}
	return p.argue(&cost.Bound.Argument, cheaper, nil)
}
