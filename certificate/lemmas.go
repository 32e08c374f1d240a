package certificate

// The clauses are rebuilt from the instance and the lemmas, never read from the
// certificate. Each holds for every survivable mapping, so if they are
// contradictory there is none.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

type formula struct {
	*checker
	variables Literal
	clauses   []Clause

	listed []network.Risk    // the risks that may fail
	named  map[string]int    // their places in listed
	fibers []network.FiberID // their fibers, in order of first mention
	place  map[network.FiberID]int
	links  map[network.LinkID]*linkVariables
	shared map[string]Literal // by block and spared routers

	stations map[network.NodeID]int // the places of their risks in listed
	silent   []bool                 // by fiber: it joins two stations, and is in no other listed risk
	graphs   []*pathGraph
}

// Formula returns the clauses that a clausal refutation's proof starts from, and
// their number of variables. The proof's walls are among them. It checks those and the lemmas,
// but not the rest of the proof.
func Formula(ctx context.Context, in *network.Instance, r *Refutation) (variables int, clauses []Clause, err error) {
	if err := in.Validate(); err != nil {
		return 0, nil, err
	}
	if r == nil || r.Kind != Clausal {
		return 0, nil, errors.New("the certificate is not a clausal one")
	}
	f, err := newChecker(in).rebuild(ctx, r)
	if err != nil {
		return 0, nil, err
	}
	walls := slices.DeleteFunc(slices.Clone(r.Proof), func(step Clause) bool { return ctx.Err() != nil || !f.isWall(step) })
	return int(f.variables), append(f.clauses, walls...), ctx.Err()
}

func (c *checker) rebuild(ctx context.Context, r *Refutation) (*formula, error) {
	// The path clauses take any fiber to be usable, so no lemma may rest on one that is too narrow.
	c.in = c.in.WithoutLimits()
	f := &formula{checker: c, named: map[string]int{}, place: map[network.FiberID]int{}, shared: map[string]Literal{}}
	f.links = map[network.LinkID]*linkVariables{}
	risks, err := lookUp("risk", c.riskIDs, r.Risks)
	if err != nil {
		return nil, err
	}
	for place, id := range risks {
		f.named[c.risks[id].Name] = place
		f.listed = append(f.listed, c.risks[id])
		for _, fiber := range c.risks[id].Fibers {
			if _, known := f.place[fiber]; !known {
				f.place[fiber] = len(f.fibers)
				f.fibers = append(f.fibers, fiber)
			}
		}
	}
	if err := f.readStations(r.Stations); err != nil {
		return nil, err
	}
	for i, lemma := range r.Lemmas {
		if err := cmp.Or(f.addLemma(ctx, &lemma), f.exhausted(ctx)); err != nil {
			return nil, fmt.Errorf("lemma %d: %w", i+1, err)
		}
	}
	return f, nil
}

func (f *formula) addLemma(ctx context.Context, lemma *Lemma) error {
	switch {
	case lemma.Link == "" && len(lemma.Needs) == 0:
		return f.addCut(ctx, lemma)
	case len(lemma.Cut)+len(lemma.Spared)+len(lemma.Splits)+len(lemma.Failures) == 0:
		return f.addNeeds(ctx, lemma)
	default:
		return errors.New("it is about both a cut and a link's needs")
	}
}

func (f *formula) newVariable() Literal {
	f.room--
	f.variables++
	return f.variables
}

func (f *formula) add(literals ...Literal) {
	f.room -= len(literals)
	f.clauses = append(f.clauses, literals)
}

func (f *formula) addNeeds(ctx context.Context, lemma *Lemma) error {
	links, linkErr := lookUp("link", f.index.Links, []string{lemma.Link})
	fibers, fibersErr := lookUp("fiber", f.index.Fibers, lemma.Needs)
	if err := cmp.Or(linkErr, fibersErr); err != nil {
		return err
	}
	if err := f.checkNeeds(ctx, links[0], fibers); err != nil {
		return err
	}
	clause, uses := Clause{}, f.declare(links[0]).uses
	for i, fiber := range fibers {
		place, known := f.place[fiber]
		if !known {
			return fmt.Errorf("fiber %q belongs to none of the listed risks", lemma.Needs[i])
		}
		clause = append(clause, uses[place])
	}
	f.add(clause...)
	return nil
}

func (f *formula) addCut(ctx context.Context, lemma *Lemma) error {
	links, spared, err := f.checkCut(lemma.Cut, lemma.Spared)
	if err != nil {
		return err
	}
	for _, link := range links {
		if err := f.exhausted(ctx); err != nil {
			return err
		}
		f.declare(link)
	}
	for _, split := range lemma.Splits {
		if err := cmp.Or(f.addSplit(links, spared, split), f.exhausted(ctx)); err != nil {
			return err
		}
	}
	for _, failure := range lemma.Failures {
		if err := cmp.Or(f.addFailure(ctx, links, spared, failure), f.exhausted(ctx)); err != nil {
			return err
		}
	}
	return nil
}

// addSplit says that some block of the split shares no risk.
func (f *formula) addSplit(links []network.LinkID, spared []network.NodeID, split Split) error {
	if len(split) != len(links) {
		return fmt.Errorf("a split has %d entries for a cut of %d links", len(split), len(links))
	}
	blocks := make([][]network.LinkID, min(f.in.K, len(links)))
	for i, block := range split {
		if block < 0 || block >= len(blocks) {
			return fmt.Errorf("a split uses block %d, but may have only %d blocks", block, len(blocks))
		}
		blocks[block] = append(blocks[block], links[i])
	}
	var clause Clause
	for _, block := range blocks {
		// An exposed link always shares a risk with itself.
		if len(block) > 1 || (len(block) == 1 && !f.exposed(block[0])) {
			clause = append(clause, -f.sharedBy(block, spared))
		}
	}
	f.add(clause...)
	return nil
}

// addFailure says that some link of the cut stays up when the named risks fail.
func (f *formula) addFailure(ctx context.Context, links []network.LinkID, spared []network.NodeID, names []string) error {
	if len(names) > f.in.K {
		return fmt.Errorf("a failure has %d risks, more than k=%d", len(names), f.in.K)
	}
	var places []int
	for _, name := range names {
		place, listed := f.named[name]
		if !listed || kills(f.listed[place], spared) {
			return fmt.Errorf("risk %q is not listed, or is a spared router", name)
		}
		places = append(places, place)
	}
	var someUp Clause
	for _, link := range links {
		if err := f.exhausted(ctx); err != nil {
			return err
		}
		up := f.newVariable()
		someUp = append(someUp, up)
		for _, place := range places {
			f.add(-up, -f.links[link].down[place])
		}
	}
	f.add(someUp...)
	return nil
}

func kills(risk network.Risk, routers []network.NodeID) bool {
	return slices.ContainsFunc(risk.Routers, func(router network.NodeID) bool { return slices.Contains(routers, router) })
}

// checkCut confirms that losing the links leaves two components that each keep a
// required router under any failure that leaves the spared routers alone.
func (c *checker) checkCut(linkNames, sparedNames []string) ([]network.LinkID, []network.NodeID, error) {
	links, linksErr := lookUp("link", c.index.Links, linkNames)
	spared, sparedErr := c.routers(sparedNames)
	if err := cmp.Or(linksErr, sparedErr); err != nil {
		return nil, nil, err
	}
	components := joinedByLinks(c.in, links)
	size, lasting := make([]int, len(c.in.Nodes)), map[network.NodeID]bool{}
	for _, router := range c.in.Required() {
		root := components.find(router)
		size[root]++
		if c.deadliest == 0 || (size[root]-1)/c.deadliest >= c.in.K || slices.Contains(spared, router) {
			lasting[root] = true
		}
	}
	if len(lasting) < 2 {
		return nil, nil, fmt.Errorf("the links %q are no cut: the routers can stay connected without them", linkNames)
	}
	return links, spared, nil
}

// sharedBy returns a variable that must be true if one listed risk, other than a
// spared router, takes down every link of block.
func (f *formula) sharedBy(block []network.LinkID, spared []network.NodeID) Literal {
	key := fmt.Sprint(slices.Sorted(slices.Values(block)), slices.Sorted(slices.Values(spared)))
	if variable, known := f.shared[key]; known {
		return variable
	}
	variable := f.newVariable()
	f.shared[key] = variable
	for i, risk := range f.listed {
		if kills(risk, spared) {
			continue
		}
		clause := Clause{variable}
		for _, link := range block {
			clause = append(clause, -f.links[link].down[i])
		}
		f.add(clause...)
	}
	return variable
}
