package main

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/network"
)

// rowNames makes up names of rows, right or wrong.
type rowNames struct {
	in     *network.Instance
	random *rand.Rand
}

// rowFields gives each field of each kind: a link, fiber, node or risk, in capitals for several, or numbers.
var rowFields = map[string]string{
	"path": "lnFF", "layers": "lfnF", "once": "lf", "rule": "lF", "max_hops": "l", "max_length": "l", "strays": "lf", "takes": "lfR", "enters": "lnR",
	"half_above": "lF0", "half_below": "lF0", "apart": "rL", "diverse": "rL", "load": "f", "peak": "f", "percent": "", "cutset": "RL0L", "traffic": "RL0L#L##",
}

func (n rowNames) draw(kind string) string {
	names := map[rune][]string{
		'l': each(n.in.Links, func(l network.Link) string { return l.Name }), 'f': each(n.in.Fibers, func(f network.Fiber) string { return f.Name }),
		'n': each(n.in.Nodes, func(v network.Node) string { return v.Name }), 'r': each(n.in.AllRisks(), func(r network.Risk) string { return r.Name }),
	}
	var all [][]string
	for i, letter := range rowFields[kind] {
		field := slices.Clone(names[letter|' '])
		n.random.Shuffle(len(field), func(i, j int) { field[i], field[j] = field[j], field[i] })
		switch size := 1; letter {
		case '0':
			field = []string{fmt.Sprint(n.random.IntN(5) / 3)}
		case '#':
			for range all[map[int]int{4: 1, 6: 5, 7: 5}[i]] {
				field = append(field, fmt.Sprint(n.random.IntN(2)+int(oneIf(i == 4))))
			}
		case 'L':
			if size = n.random.IntN(len(field) + 1); i == 3 { // pairs
				size = 2 * (n.random.IntN(4) / 3)
			}
			field = field[:min(size, len(field))]
		default:
			if letter < 'a' {
				size = n.random.IntN(3)
			}
			field = field[:min(size, len(field))]
		}
		all = append(all, field)
	}
	return label(kind, all...)
}

// values gives each variable its meaning under a mapping, by brute force.
type values struct {
	in             *network.Instance
	brute          *oracle.Referee
	mapping, today network.Mapping
}

func (v values) of(variable string) int64 {
	kind, f := fieldsOf(variable)
	switch kind {
	case "wavelengths":
		return int64(slices.Max(append(v.in.Loads(v.mapping), 0)))
	case "utilization":
		return int64(oracle.RoundUp(v.brute.Peak(v.mapping), network.Percent) / network.Percent)
	case "over":
		return oneIf(v.of("utilization()") > number(f[0][0], 1e9))
	}
	links := v.in.Index().Links
	link, risks := links[f[0][0]], v.in.Risks()
	path := v.in.FiberNames(v.mapping[link])
	among := func(names []string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(path, name) })
	}
	switch kind {
	case "moves":
		return oneIf(!slices.Equal(v.mapping[link], v.today[link]))
	case "half":
		return (int64(len(among(f[1]))) + number(f[2][0], 1)) / 2
	case "hit":
		return oneIf(slices.ContainsFunc(risks, func(r network.Risk) bool {
			return slices.Contains(f[1], r.Name) && intersects(path, v.in.FiberNames(r.Fibers))
		}))
	case "share":
		for id := range network.RiskID(len(risks)) {
			if other := links[f[0][1]]; len(risks[id].Routers) == 0 && v.brute.TakesDown(id, link, v.mapping[link]) && v.brute.TakesDown(id, other, v.mapping[other]) {
				return 1
			}
		}
		return 0
	}
	nodes, _ := v.in.Walk(link, v.mapping[link])
	at := slices.Index(path, f[1][0])
	path = path[:max(0, at)]
	return oneIf(at >= 0 && v.in.Nodes[nodes[at]].Name == f[2][0] && slices.Equal(distinct(among(f[3])), distinct(f[4])))
}

func TestEachRowThatItWouldConfirmHoldsForEverySurvivableMapping(t *testing.T) {
	confirmed := map[string]int{}
	eachAssorted(t, 150, func(t *testing.T, in *network.Instance, random *rand.Rand) {
		in, err := certificate.Accepting(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		today := oracle.AnyMapping(in, random)
		p := &program{instance: forReferee(t, in, today), claim: "hops"}
		if in.HasTraffic() && random.IntN(2) == 0 {
			p.claim, p.least = "utilization", big.NewRat(int64(in.UtilizationLimit()/network.Percent)+random.Int64N(3), 1)
			in = in.WithUtilization(network.MaxPercent)
		}
		brute := oracle.NewReferee(in)
		mappings := brute.Survivable(6, random)
		for _, kind := range slices.Sorted(maps.Keys(rowFields)) {
			for range (1 + 3*len(rowFields[kind])) * min(1, len(mappings)) {
				name := rowNames{in, random}.draw(kind)
				left, sense, right := rowOrNothing(p, name)
				confirmed[kind] += int(oneIf(left != nil))
				for _, mapping := range mappings {
					var total int64
					for variable, coefficient := range left {
						total += coefficient * values{in, brute, mapping, today}.of(variable)
					}
					if total > right || (sense == "E" && total < right) {
						t.Fatalf("%s has %d for %d, under the mapping %v", name, total, right, mapping)
					}
				}
			}
		}
	})
	for kind := range rowFields {
		if confirmed[kind] == 0 {
			t.Errorf("no row of the kind %s was drawn", kind)
		}
	}
}

func rowOrNothing(p *program, name string) (left sum, sense string, right int64) {
	defer func() { _ = recover() }() // which is how it refuses
	return p.row(name)
}
