package parts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/base/work"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/network"
)

// Refusal says that a result is none of the part for which it was given.
type Refusal struct {
	Part Number
	// Repeats, unless 0, is another part that was given the same evidence.
	Repeats Number
	Cause   error
}

func (r *Refusal) Error() string {
	if r.Repeats != 0 {
		return fmt.Sprintf("the result for part %d repeats that of part %d, and does not hold for its own part: %v", r.Part, r.Repeats, r.Cause)
	}
	return fmt.Sprintf("the result for part %d is foreign or damaged: %v", r.Part, r.Cause)
}

// Join makes one result of the claims of the parts, in order, where nil stands for a lost one.
// Evidence that does not hold for its part ends in a [*Refusal]. Evidence that is too large
// to check leaves the verdict unknown.
func Join(ctx context.Context, whole *network.Instance, m *Manifest, claims []*certificate.Claim) (*verdict.Result, error) {
	start := time.Now()
	j := &joining{whole: whole, manifest: m, claims: claims}
	joined, err := j.join(ctx)
	switch {
	case err == nil:
	case work.EndedBy(ctx, err):
		joined = j.unknown(work.WhyEnded(ctx))
	case errors.Is(err, certificate.ErrTooLarge):
		joined = j.unknown(err.Error())
	default:
		return nil, err
	}
	joined.Residual, joined.Spent = model.New(whole).Whole(), map[search.Stage]time.Duration{search.Checking: time.Since(start)}
	return joined.Result(whole, start), nil
}

type joining struct {
	whole     *network.Instance
	manifest  *Manifest
	instances []*network.Instance
	claims    []*certificate.Claim
}

// prepare names the failures that the whole accepts, and makes its parts.
func (j *joining) prepare(ctx context.Context) error {
	named, err := certificate.Accepting(ctx, j.whole)
	if err != nil {
		return err
	}
	j.whole = named
	if j.instances, err = j.manifest.Instances(ctx, named); err != nil {
		return err
	}
	if len(j.claims) != j.manifest.Parts {
		return fmt.Errorf("the manifest has %s, but the list of results has %d", text.Count(j.manifest.Parts, "part"), len(j.claims))
	}
	return nil
}

func (j *joining) join(ctx context.Context) (*verdict.Decision, error) {
	if err := j.prepare(ctx); err != nil {
		return nil, err
	}
	for i, claim := range j.claims {
		if err := j.checkQuestion(claim); err != nil {
			return nil, &Refusal{Part: Number(i + 1), Cause: err}
		}
	}
	mapped, refuted := j.partsThatAre(certificate.Feasible), j.partsThatAre(certificate.Infeasible)
	claim := verdict.Unknown(j.whole)
	switch {
	case len(mapped) > 0:
		if err := j.checkEach(ctx, mapped); err != nil {
			return nil, err
		}
		first := j.claims[mapped[0]-1]
		claim.Verdict, claim.Mapping, claim.Flows = certificate.Feasible, first.Mapping, first.Flows
	case len(refuted) == len(j.claims):
		claim.Verdict, claim.Certificate = certificate.Infeasible, j.refutation()
	default:
		return j.unknown(j.whatIsOpen()), j.checkEach(ctx, refuted)
	}
	claim.Version = evidence.LowestVersion(&claim)
	// This checks each part's proof, which is slow, so they are checked singly only to lay blame.
	if err := certificate.Check(ctx, j.whole, &claim); err != nil {
		if !errors.Is(err, certificate.ErrTooLarge) {
			err = fmt.Errorf("the manifest leaves out some mappings of this instance: %w", err)
		}
		return nil, cmp.Or(j.checkEach(ctx, refuted), err)
	}
	return &verdict.Decision{Claim: claim}, nil
}

// checkQuestion refuses a claim whose verdict, however true, is not about the instance as it is.
func (j *joining) checkQuestion(claim *certificate.Claim) error {
	switch {
	case claim == nil:
		return nil
	case claim.K != j.whole.K || claim.MaxK != nil || claim.AnyK:
		return fmt.Errorf("it answers another question than whether k=%d is feasible", j.whole.K)
	case claim.MaxUtilization != nil && *claim.MaxUtilization > int64(j.whole.UtilizationLimit()/network.Percent):
		return fmt.Errorf("it lets links be %d%% full, which is above the instance's limit; solve the part without --minimize", *claim.MaxUtilization)
	}
	return nil
}

func (j *joining) unknown(reason string) *verdict.Decision {
	return &verdict.Decision{Claim: verdict.Unknown(j.whole), Reason: reason}
}

func (j *joining) partsThatAre(wanted certificate.Verdict) (parts []Number) {
	for i, claim := range j.claims {
		if claim != nil && claim.Verdict == wanted {
			parts = append(parts, Number(i+1))
		}
	}
	return parts
}

// checkEach returns the first refusal, or else the first evidence that is too large to check.
func (j *joining) checkEach(ctx context.Context, parts []Number) error {
	var tooLarge error
	for _, part := range parts {
		claim := j.claims[part-1]
		switch err := certificate.Check(ctx, j.instances[part-1], claim); {
		case err == nil:
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, certificate.ErrTooLarge):
			tooLarge = cmp.Or(tooLarge, fmt.Errorf("part %d: %w", part, err))
		default:
			refusal := &Refusal{Part: part, Cause: err}
			isCopy := func(other Number) bool { return other != part && reflect.DeepEqual(j.claims[other-1], claim) }
			if at := slices.IndexFunc(parts, isCopy); at >= 0 {
				refusal.Repeats = parts[at]
			}
			return refusal
		}
	}
	return tooLarge
}

// refutation puts each part's refutation at its leaf.
func (j *joining) refutation() *certificate.Refutation {
	r := &certificate.Refutation{Kind: certificate.Cases}
	for _, c := range j.manifest.Cases {
		var joined certificate.Case
		switch {
		case c.isSplit():
			joined.Link, joined.Fiber, joined.Risk = c.Link, c.Fiber, c.Risk
		case c.isClash(): // The toll is even, since a link pays half on each side of a node.
			joined.Limits, joined.Tolls = []int{len(r.Limits)}, []int64{2}
			r.Limits = append(r.Limits, certificate.Limit{Links: c.Cut, Risks: []string{c.Risk}})
		case c.Part != 0:
			joined.Certificate = j.claims[c.Part-1].Certificate
		}
		r.Cases = append(r.Cases, joined)
	}
	return r
}

func (j *joining) whatIsOpen() string {
	var lost []Number
	for i, claim := range j.claims {
		if claim == nil {
			lost = append(lost, Number(i+1))
		}
	}
	return WhatIsOpen(spell(lost), spell(j.partsThatAre(certificate.Unknown)))
}

func spell(parts []Number) string {
	numbers := make([]string, len(parts))
	for i, part := range parts {
		numbers[i] = strconv.Itoa(int(part))
	}
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return "part " + numbers[0]
	default:
		return "parts " + strings.Join(numbers, ", ")
	}
}

// WhatIsOpen says why a verdict is unknown, given two lists of parts, of which one may be empty.
func WhatIsOpen(lost, undecided string) string {
	var clauses []string
	if lost != "" {
		clauses = append(clauses, "there is no result for "+lost)
	}
	if undecided != "" {
		clauses = append(clauses, "there is no verdict on "+undecided)
	}
	return strings.Join(clauses, ", and ")
}
