package certificate

import "slices"

// keys lists the keys that an object of the file has. Each rule says which keys it reads.
// An object with any other is refused, lest that be shown as if it had been checked.
type keys []string

// with adds a key, if the object has it.
func (k keys) with(key string, isPresent bool) keys {
	if isPresent {
		return append(k, key)
	}
	return k
}

// within reports whether each of k is among others.
func (k keys) within(others keys) bool {
	for _, key := range k {
		if !slices.Contains(others, key) {
			return false
		}
	}
	return true
}

func (r *Refutation) keys() keys {
	return keys{}.
		with("routers", len(r.Routers) > 0).
		with("links", len(r.Links) > 0).
		with("fibers", len(r.Fibers) > 0).
		with("risks", len(r.Risks) > 0).
		with("stations", len(r.Stations) > 0).
		with("drawing", r.Drawing != nil).
		with("lemmas", len(r.Lemmas) > 0).
		with("proof", len(r.Proof) > 0).
		with("lives", len(r.Lives) > 0).
		with("bundles", len(r.Bundles) > 0).
		with("bottlenecks", len(r.Bottlenecks) > 0).
		with("limits", len(r.Limits) > 0).
		with("cases", len(r.Cases) > 0)
}

func (l *Lemma) keys() keys {
	return keys{}.
		with("cut", len(l.Cut) > 0).
		with("spared", len(l.Spared) > 0).
		with("splits", len(l.Splits) > 0).
		with("failures", len(l.Failures) > 0).
		with("bottleneck", l.Bottleneck != nil).
		with("link", l.Link != "").
		with("needs", len(l.Needs) > 0).
		with("diverse", len(l.Diverse) > 0).
		with("uncrossed", len(l.Uncrossed) > 0).
		with("odd", l.Odd)
}

func (l *Limit) keys() keys {
	return keys{}.
		with("links", len(l.Links) > 0).
		with("risks", len(l.Risks) > 0).
		with("around", len(l.Around) > 0).
		with("together", len(l.Together) > 0).
		with("bottleneck", l.Bottleneck != nil).
		with("counts", len(l.Counts) > 0).
		with("diverse", l.Diverse).
		with("apart", l.Apart).
		with("fibers", len(l.Fibers) > 0).
		with("channel", l.Channel != 0).
		with("need", l.Need != nil).
		with("half", len(l.Half) > 0).
		with("round_up", len(l.RoundUp) > 0).
		with("core", l.Core != nil).
		with("tally", l.Tally != nil).
		with("count", l.Count != nil)
}

func (c *Case) keys() keys {
	return keys{}.
		with("link", c.Link != "").
		with("fiber", c.Fiber != "").
		with("risk", c.Risk != "").
		with("other", c.Other != "").
		with("channel", c.Channel != 0).
		with("moves", c.Moves).
		with("failure", c.Failure != nil). // the failure of no risks is one too
		with("addition", c.Addition != nil).
		with("weight", c.Weight != 0).
		with("limits", len(c.Limits) > 0).
		with("tolls", len(c.Tolls) > 0).
		with("certificate", c.Certificate != nil)
}

func (n *Need) keys() keys {
	return keys{}.
		with("certificate", n.Certificate != nil).
		with("with", len(n.With) > 0).
		with("helpful", len(n.Helpful) > 0).
		with("parts", len(n.Parts) > 0).
		with("spare", n.Spare != 0).
		with("crowded", n.Crowded).
		with("overflow", n.Overflow != nil).
		with("links", len(n.Links) > 0).
		with("count", n.Count != 0).
		with("bottleneck", n.Bottleneck != nil).
		with("risks", len(n.Risks) > 0).
		with("down", len(n.Down) > 0).
		with("routers", len(n.Routers) > 0).
		with("blocked", len(n.Blocked) > 0)
}
