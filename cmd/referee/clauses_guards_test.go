package main

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

// square is a ring of four fibers, whose diagonals f4 and f5 cross without meeting.
func square() *network.Instance { return scenario.New(1, "A-B B-C C-D D-A A-C B-D", "A-C B-D A-B") }

const (
	squareListed  = `"listed":["f0","f1","f2","f3","f4","f5"]`
	squareDrawing = `"drawing":{"segments":["f0","f1","f2","f3","f4","f4","f5","f5"],"points":[{"node":"A","around":[0,8,6]},` +
		`{"node":"B","around":[2,12,1]},{"node":"C","around":[4,10,3]},{"node":"D","around":[7,14,5]},{"around":[9,13,11,15]}],` +
		`"references":{"l0":[4,5],"l1":[6,7],"l2":[0]}}`
)

func edited(in *network.Instance, edit func(*network.Instance)) *network.Instance {
	edit(in)
	return in
}

// countCases reads a legend's first line and one reason. It returns -1 if either is refused.
func countCases(t *testing.T, in *network.Instance, head, reason string) int {
	t.Helper()
	f, count := &formula{instance: instanceOf(t, in)}, -1
	passes(func() {
		f.list(f.readEntry("{" + head + "}"))
		count = len(f.cases(f.readEntry("{" + reason + "}")))
	})
	return count
}

// These are the conditions on which random forgeries seldom turn. Each row has a reason that holds, with its
// number of cases, and a change after which it is refused or must have more of them.
func TestEachRareGuardOfAReason(t *testing.T) {
	lengthy := edited(square(), func(in *network.Instance) {
		for id := range in.Fibers {
			in.Fibers[id].Length = new(0.1 * float64(1+id))
		}
		in.Links[0].MaxLength, in.Links[1].MaxHops = new(0.3), new(1)
	})
	nodesFail := edited(square(), func(in *network.Instance) { in.NodeFailures, in.Links[0].Avoid = true, []network.FiberID{1} })
	pair := edited(scenario.WithTraffic(scenario.New(1, "A-B A-B A-C", "A-B A-B A-C"), 10, "A>B:5"), func(in *network.Instance) {
		in.Links[1].Protects = new(network.LinkID(0))
	})
	const uncrossed, refused = `"because":"uncrossed","links":["l0","l1"]`, -1
	for name, c := range map[string]struct {
		in                     *network.Instance
		head, reason, old, new string
		before, after          int
	}{
		"a length just within reach": {lengthy, squareListed, `"because":"needs","links":["l0"],"fibers":["f0"]`, `["f0"]`, `["f4"]`, 1, refused},
		"hops just within reach":     {lengthy, squareListed, `"because":"needs","links":["l1"],"fibers":["f5"]`, `["f5"]`, `["f4"]`, 1, refused},
		"a wall on unlisted fibers":  {lengthy, squareListed, `"because":"wall","links":["l0"],"fibers":["f0","f3","f4"]`, `"f0","f1"`, `"f1"`, 3, refused},
		"an avoided shortcut":        {nodesFail, `"listed":["B","C","D"]`, `"because":"region","links":["l1"],"node":"A"`, `l1"],"node":"A`, `l0"],"node":"D`, 1, 4},
		"an unlisted risk":           {nodesFail, `"listed":["A","B"]`, `"because":"failure","links":["l1"],"risks":["A"],"spared":["B","D"]`, `"A","B"`, `"B"`, 1, refused},
		"a spared router that dies":  {nodesFail, `"listed":["A","B"]`, `"because":"failure","links":["l1"],"risks":["A"],"spared":["B","D"]`, `["A"]`, `["B"]`, 1, refused},
		"a link diverse from itself": {edited(square(), func(in *network.Instance) {
			in.Diverse = []network.DiverseGroup{{Name: "d", Links: []network.LinkID{0, 1}}}
		}),
			squareListed, `"because":"diverse","links":["l0","l1"]`, `"l1"`, `"l0"`, 1, refused},
		"half of a 1+1 pair":       {pair, `"listed":["f0"]`, `"because":"split","blocks":[["l0","l1"]],"lengths":{"l0":[1,0]}`, `,"l1"`, ``, 1, refused},
		"a shared end":             {square(), squareListed + "," + squareDrawing, uncrossed, `["l0","l1"]`, `["l0","l2"]`, 5 + 3, refused},
		"nodes that are no risks":  {nodesFail, `"listed":["A","B","C","D"],` + squareDrawing, uncrossed, `"A","B",`, ``, 1 + 3, 3 + 3},
		"an unlisted narrow node":  {scenario.New(1, "A-B B-C C-D D-A", "A-C B-D"), `"listed":["f0","f1","f2","f3"],` + ringDrawing, uncrossed, `"listed":["f0",`, `"listed":[`, 3, 2 + 3},
		"a fiber with a loose end": {square(), squareListed + "," + squareDrawing, `"because":"definitions"`, squareDrawing, looseEnd, 1, refused},
		"a torus beside a sphere":  {square(), squareListed + "," + squareDrawing, `"because":"definitions"`, squareDrawing, torusAndSphere, 1, refused},
	} {
		before := countCases(t, c.in, c.head, c.reason)
		after := countCases(t, c.in, strings.Replace(c.head, c.old, c.new, 1), strings.Replace(c.reason, c.old, c.new, 1))
		if before != c.before || after != c.after {
			t.Errorf("%s: got %d and then %d cases, want %d and %d", name, before, after, c.before, c.after)
		}
	}
}

const (
	ringDrawing = `"drawing":{"segments":["f0","f1","f2","f3"],"points":[{"node":"A","around":[7,0]},{"node":"B","around":[1,2]},` +
		`{"node":"C","around":[3,4]},{"node":"D","around":[5,6]}],"references":{"l0":[0,1],"l1":[1,2]}}`
	looseEnd       = `"drawing":{"segments":["f0","f1"],"points":[{"around":[0,2]},{"around":[1,3]}]}`
	torusAndSphere = `"drawing":{"segments":["f0","f1","f2"],"points":[{"around":[0,2,1,3]},{"around":[4,5]}]}`
)
