package certificate

import (
	"context"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// refutationRule is one kind of refutation.
type refutationRule struct {
	reads keys
	// check returns nil only if the design has no survivable mapping.
	check func(context.Context, *design, *budget, *Refutation) error
}

// ruleOf is the table of kinds. It is a function since a tree of cases can hold refutations,
// and a variable may not refer to itself.
func ruleOf(kind Kind) (rule refutationRule, known bool) {
	rule, known = map[Kind]refutationRule{
		LinkCut:     {keys{"routers", "links"}, checkLinkCut},
		FiberCut:    {keys{"routers", "fibers"}, checkFiberCut},
		NoLightpath: {keys{"links"}, checkNoLightpath},
		Tolls:       {keys{"bundles"}, checkTolls},
		Clausal:     {keys{"risks", "stations", "drawing", "lemmas", "proof", "lives", "bottlenecks"}, checkClausal},
		Cases:       {keys{"bottlenecks", "limits", "cases"}, checkCases},
	}[kind]
	return rule, known
}

// checkRefutation returns nil only if the design has no survivable mapping.
func checkRefutation(ctx context.Context, d *design, b *budget, r *Refutation) error {
	rule, known := ruleOf(r.Kind)
	if !known {
		return fmt.Errorf("the certificate's kind %q is not known", r.Kind)
	}
	if !r.keys().within(rule.reads) {
		return fmt.Errorf("the certificate has a key that is no part of the kind %q", r.Kind)
	}
	if err := b.check(ctx); err != nil {
		return err
	}
	return rule.check(ctx, d, b, r)
}

// twoRouters resolves the two required routers that a cut is said to part.
func (d *design) twoRouters(names []string) (a, b network.NodeID, err error) {
	routers, err := d.requiredRoutersNamed(names)
	if err != nil {
		return 0, 0, err
	}
	if len(routers) != 2 {
		return 0, 0, errors.New("the certificate must name two routers")
	}
	return routers[0], routers[1], nil
}
