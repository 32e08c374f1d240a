package network

import (
	"errors"
	"fmt"
	"slices"
)

// Risks lists those of [Instance.AllRisks] that are judged: all but each that is accepted by itself.
func (in *Instance) Risks() []Risk {
	risks := in.AllRisks()
	if len(in.Accepted) == 0 {
		return risks
	}
	isAccepted := map[string]bool{}
	for _, failure := range in.Accepted {
		if len(failure) == 1 {
			isAccepted[failure[0]] = true
		}
	}
	return slices.DeleteFunc(risks, func(risk Risk) bool { return isAccepted[risk.Name] })
}

// Acceptance tells which failures of [Instance.Risks] are not judged, since they hold an accepted
// failure of several risks. The zero value accepts none.
type Acceptance struct {
	with map[RiskID][][]RiskID // the accepted failures that have a risk
}

// Acceptance returns that of the failures of at most K risks.
func (in *Instance) Acceptance() Acceptance {
	matters := func(failure []string) bool { return 1 < len(failure) && len(failure) <= in.K }
	if !slices.ContainsFunc(in.Accepted, matters) {
		return Acceptance{}
	}
	a, ids := Acceptance{map[RiskID][][]RiskID{}}, riskIDs(in.Risks())
	for _, names := range in.Accepted {
		if !matters(names) || !knowsAll(ids, names) {
			continue
		}
		failure := make([]RiskID, len(names))
		for i, name := range names {
			failure[i] = ids[name]
			a.with[failure[i]] = append(a.with[failure[i]], failure)
		}
	}
	return a
}

func riskIDs(risks []Risk) map[string]RiskID {
	ids := make(map[string]RiskID, len(risks))
	for id := range risks {
		ids[risks[id].Name] = RiskID(id)
	}
	return ids
}

func knowsAll(ids map[string]RiskID, names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool {
		_, isKnown := ids[name]
		return !isKnown
	})
}

// IsEmpty reports whether any K risks make a failure that is judged.
func (a Acceptance) IsEmpty() bool { return len(a.with) == 0 }

// Involves reports whether a risk is in an accepted failure. If not, adding it to a failure that is
// judged gives another.
func (a Acceptance) Involves(risk RiskID) bool { return len(a.with[risk]) > 0 }

// Accepts reports whether some risks, in any order, hold an accepted failure.
func (a Acceptance) Accepts(failure []RiskID) bool {
	return slices.ContainsFunc(failure, func(risk RiskID) bool { return a.AcceptsWith(failure, risk) })
}

// AcceptsWith reports whether some risks and one more hold an accepted failure that has that one.
func (a Acceptance) AcceptsWith(failure []RiskID, risk RiskID) bool {
	return a.with != nil && a.completes(failure, risk)
}

func (a Acceptance) completes(failure []RiskID, risk RiskID) bool {
	return slices.ContainsFunc(a.with[risk], func(accepted []RiskID) bool {
		return !slices.ContainsFunc(accepted, func(other RiskID) bool { return other != risk && !slices.Contains(failure, other) })
	})
}

// ForgetLostRisks drops each accepted failure that names a risk which the instance does not have.
// It is for an instance that was made from another by taking things away.
func (in *Instance) ForgetLostRisks() {
	if len(in.Accepted) > 0 {
		ids := riskIDs(in.AllRisks())
		in.Accepted = slices.DeleteFunc(slices.Clone(in.Accepted), func(failure []string) bool { return !knowsAll(ids, failure) })
	}
}

func (in *Instance) validateAccepted() error {
	if len(in.Accepted) == 0 {
		return nil
	}
	ids := riskIDs(in.AllRisks())
	for _, failure := range in.Accepted {
		if len(failure) == 0 {
			return errors.New("an accepted failure has no risks")
		}
		for i, name := range failure {
			if _, isKnown := ids[name]; !isKnown {
				return fmt.Errorf("the accepted failure %q names %q, which is no risk", failure, name)
			}
			if slices.Contains(failure[:i], name) {
				return fmt.Errorf("the accepted failure %q names %q twice", failure, name)
			}
		}
	}
	return nil
}
