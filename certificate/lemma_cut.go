package certificate

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// cut is some links of which one stays up under every survivable mapping, after any failure that
// kills no spared router.
type cut struct {
	links  []network.LinkID
	spared []network.NodeID
	// bottleneck, if set, is the one which shows that the traffic needs them.
	bottleneck *int
}

// readCut confirms that losing the links leaves two components that each keep a required router.
//
// A component keeps one if it has a spared router, or more of them than k risks can kill. If all
// of the links were down, those two routers would live and be apart.
func readCut(d *design, linkNames, sparedNames []string) (cut, error) {
	links, err := d.linksNamed(linkNames)
	if err != nil {
		return cut{}, err
	}
	spared, err := d.requiredRoutersNamed(sparedNames)
	if err != nil {
		return cut{}, err
	}
	components := d.joinedWithout(setOf(len(d.Links), links))
	size := make([]int64, len(d.Nodes))
	mostDead := cappedProduct(int64(d.K), int64(d.mostKilled))
	lasting := map[network.NodeID]bool{}
	for _, router := range d.Required() {
		root := components.find(router)
		size[root]++
		if size[root] > mostDead || slices.Contains(spared, router) {
			lasting[root] = true
		}
	}
	if len(lasting) < 2 {
		return cut{}, fmt.Errorf("the links %q are no cut: the routers can stay connected without them", linkNames)
	}
	return cut{links: links, spared: spared}, nil
}

// readCover confirms that the links weigh more than a bottleneck's slack, and that a failure which
// kills no spared router kills none of the bottleneck's. So the traffic does not fit without them.
func readCover(f *formula, lemma *Lemma) (cut, error) {
	d := f.design
	b, err := bottleneckAt(f.bottlenecks, *lemma.Bottleneck)
	if err != nil {
		return cut{}, err
	}
	links, err := d.linksNamed(lemma.Cut)
	if err != nil {
		return cut{}, err
	}
	spared, err := d.routersNamed(lemma.Spared)
	if err != nil {
		return cut{}, err
	}
	c := cut{links, spared, lemma.Bottleneck}
	if b.slackWithout(links).Sign() >= 0 {
		return cut{}, fmt.Errorf("the bottleneck does not show that the traffic needs one of the links %q", lemma.Cut)
	}
	for i := range d.risks {
		if risk := &d.risks[i]; !b.holdsWithout(risk.Routers) && !c.isExcusedBy(risk) {
			return cut{}, fmt.Errorf("risk %q kills a router whose demands the bottleneck counts, and none that is spared", risk.Name)
		}
	}
	return c, nil
}

func (f *formula) cutOf(lemma *Lemma) (cut, error) {
	if lemma.Bottleneck != nil {
		return readCover(f, lemma)
	}
	return readCut(f.design, lemma.Cut, lemma.Spared)
}

// isExcusedBy reports whether risk kills a spared router, so that it may take the whole cut down.
func (c cut) isExcusedBy(risk *network.Risk) bool {
	return slices.ContainsFunc(risk.Routers, func(router network.NodeID) bool { return slices.Contains(c.spared, router) })
}

// addCutLemma declares a cut's links, and forbids the ways of taking them all down that the lemma lists.
func addCutLemma(ctx context.Context, f *formula, lemma *Lemma) error {
	c, err := f.cutOf(lemma)
	if err != nil {
		return err
	}
	for _, link := range c.links {
		if err := f.budget.check(ctx); err != nil {
			return err
		}
		f.declare(link)
	}
	for _, split := range lemma.Splits {
		if err := f.forbidSplit(ctx, c, split); err != nil {
			return err
		}
	}
	for _, failure := range lemma.Failures {
		if err := f.forbidFailure(ctx, c, failure); err != nil {
			return err
		}
	}
	return nil
}
