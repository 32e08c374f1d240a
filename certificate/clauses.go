package certificate

import "github.com/ksmart/ksmart/network"

// formula is the growing set of clauses of a clausal refutation. Its variables are numbered
// in the order in which they are made, which docs/certificates.md fixes.
//
// Every survivable mapping must give the formula a solution. Call that the mapping's solution.
// It starts from one path for each link, which [formula.declare] chooses, and has this property:
//
//	If down[l, r] is true, then risk r takes link l down under the mapping.
//
// Each function that makes a variable says what value it has in that solution, and each that
// adds a clause says why the solution satisfies it.
type formula struct {
	design   *design
	budget   *budget
	listed   *listing
	stations *stations
	// bottlenecks are those that lemmas refer to.
	bottlenecks []*bottleneck
	// drawing and its tree are nil unless the refutation has a drawing.
	drawing *drawing
	tree    *spanningTree

	variables Literal
	clauses   []Clause
	legend    *legend // nil unless the formula is for export

	links  map[network.LinkID]*linkVariables
	shared map[blockKey]Literal
	graphs []*pathGraph // in the order of their variables
}

func newFormula(d *design, b *budget, listed *listing, s *stations, l *legend) *formula {
	return &formula{
		design:   d,
		budget:   b,
		listed:   listed,
		stations: s,
		legend:   l,
		links:    map[network.LinkID]*linkVariables{},
		shared:   map[blockKey]Literal{},
	}
}

func (f *formula) newVariable(meaning note) Literal {
	f.budget.spend(1)
	f.variables++
	f.legend.define(f.variables, meaning)
	return f.variables
}

// newVariablePerFiber makes a variable for each listed fiber.
func (f *formula) newVariablePerFiber(is string, link network.LinkID) []Literal {
	variables, links := make([]Literal, len(f.listed.fibers)), []network.LinkID{link}
	for i := range variables {
		variables[i] = f.newVariable(note{is: is, links: links, fibers: f.listed.fibers[i : i+1]})
	}
	return variables
}

// add keeps the slice that it is given.
func (f *formula) add(literals ...Literal) {
	f.budget.spend(len(literals))
	f.clauses = append(f.clauses, literals)
}

// addFor adds a clause that has a reason of its own.
func (f *formula) addFor(reason note, literals ...Literal) {
	f.add(literals...)
	f.explain(len(f.clauses)-1, reason)
}

// listing holds the risks that can fail in a formula. Leaving the others out only makes the
// instance easier, and only the fibers of these need variables.
type listing struct {
	risks      []network.Risk
	riskPlace  map[string]int    // in risks, by name
	fibers     []network.FiberID // in order of first mention
	fiberPlace map[network.FiberID]int
	hasNode    map[network.NodeID]bool // that its own risk is among them
}

func readListing(d *design, names []string) (*listing, error) {
	ids, err := d.risksNamed(names)
	if err != nil {
		return nil, err
	}
	l := &listing{riskPlace: map[string]int{}, fiberPlace: map[network.FiberID]int{}, hasNode: map[network.NodeID]bool{}}
	for place, id := range ids {
		risk := d.risks[id]
		l.risks = append(l.risks, risk)
		l.riskPlace[risk.Name] = place
		if risk.Kind == network.NodeRisk {
			l.hasNode[risk.Node] = true
		}
		for _, fiber := range risk.Fibers {
			if _, known := l.fiberPlace[fiber]; !known {
				l.fiberPlace[fiber] = len(l.fibers)
				l.fibers = append(l.fibers, fiber)
			}
		}
	}
	return l, nil
}
