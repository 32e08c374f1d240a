package explain

import (
	"context"
	"slices"

	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// RuleKind is the key that a rule has in an instance file.
type RuleKind string

// The kinds of rule.
const (
	Candidates RuleKind = "candidates"
	Avoid      RuleKind = "avoid"
	MaxLength  RuleKind = "max_length"
	MaxHops    RuleKind = "max_hops"
)

// Rule is one rule of one link. Each fiber that it avoids is a rule of its own.
type Rule struct {
	Link  network.LinkID
	Kind  RuleKind
	Fiber network.FiberID // for Avoid
}

// ruleID is an index into a list of rules.
type ruleID int32

func rulesOf(in *network.Instance, links []network.LinkID) []Rule {
	var rules []Rule
	for _, id := range links {
		link := &in.Links[id]
		if link.Candidates != nil {
			rules = append(rules, Rule{Link: id, Kind: Candidates})
		}
		for _, fiber := range slices.Compact(slices.Sorted(slices.Values(link.Avoid))) {
			rules = append(rules, Rule{id, Avoid, fiber})
		}
		if link.MaxLength != nil {
			rules = append(rules, Rule{Link: id, Kind: MaxLength})
		}
		if link.MaxHops != nil {
			rules = append(rules, Rule{Link: id, Kind: MaxHops})
		}
	}
	return rules
}

// withRules returns the instance in which only some rules hold.
func withRules(in *network.Instance, rules []Rule) *network.Instance {
	easier := *in
	easier.Links = slices.Clone(in.Links)
	for id := range easier.Links {
		link := &easier.Links[id]
		link.Candidates, link.Avoid, link.MaxLength, link.MaxHops = nil, nil, nil, nil
	}
	for _, rule := range rules {
		switch link, own := &easier.Links[rule.Link], &in.Links[rule.Link]; rule.Kind {
		case Candidates:
			link.Candidates = own.Candidates
		case Avoid:
			link.Avoid = append(link.Avoid, rule.Fiber)
		case MaxLength:
			link.MaxLength = own.MaxLength
		case MaxHops:
			link.MaxHops = own.MaxHops
		}
	}
	return &easier
}

// shrinkRules returns the rules of some links without which refutes would not hold.
func shrinkRules(ctx context.Context, m *model.Model, links []network.LinkID, refutes func(context.Context, *model.Model, int) (bool, error)) ([]Rule, error) {
	all := rulesOf(m.Instance, links)
	rulesAt := func(ids []ruleID) (rules []Rule) {
		for _, id := range ids {
			rules = append(rules, all[id])
		}
		return rules
	}
	needed, err := shrink(ctx, graph.AllIDs[ruleID](len(all)), func(ctx context.Context, ids []ruleID, turns int) (bool, []ruleID, error) {
		infeasible, err := refutes(ctx, m.Like(withRules(m.Instance, rulesAt(ids))), turns)
		return infeasible, nil, err
	})
	return rulesAt(needed), err
}
