package certificate_test

import (
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
)

func TestAWallHasALiteralOfEveryWay(t *testing.T) {
	// Variables 1 to 3 say that l0 rides C-D, E-F and A-C, and 4 to 6 that l1 does.
	in := scenario.New(1, "A-C C-D D-B A-E E-F F-B", "A-B B-C C-A")
	const cuts = `"risks": ["f1", "f4", "f0"], "lemmas": [{"cut": ["l0", "l1"], "splits": [[0, 0]]}]`
	for steps, walls := range map[string]int{
		`[[1, 2]]`: 1, `[[2, 3]]`: 1, `[[2, 1, 3]]`: 1,
		`[[1]]`: 0, `[[1, 3]]`: 0, `[[1, -2]]`: 0, `[[1, 5]]`: 0, `[[7]]`: 0, `[[1, 2, 99]]`: 0, `[[]]`: 0,
	} {
		_, plain, err := certificate.Formula(t.Context(), in, parse[certificate.Refutation](t, `{"kind": "clausal", `+cuts+`}`))
		expect(t, err, "")
		_, all, err := certificate.Formula(t.Context(), in, parse[certificate.Refutation](t, `{"kind": "clausal", `+cuts+`, "proof": `+steps+`}`))
		if err != nil || len(all)-len(plain) != walls {
			t.Errorf("%s has %d walls, want %d; %v", steps, len(all)-len(plain), walls, err)
		}
	}
}

func TestOnlyAListedNodeWithFewFibersIsAStation(t *testing.T) {
	in := changed(scenario.New(1, triangle+" A-D A-D A-D A-D A-D A-D A-D", triangle), nodesFail)
	for station, want := range map[string]string{"B": "", "A": "up to 8 fibers", "C": "not the listed risk", "f0": "of a node", "Z": "not the listed"} {
		r := &certificate.Refutation{Kind: certificate.Clausal, Risks: []string{"A", "B", "f0"}, Stations: []string{station}}
		_, _, err := certificate.Formula(t.Context(), in, r)
		expect(t, err, want)
	}
}

func TestTwoStationsOnOneFiberAreNoTriangle(t *testing.T) {
	refuse(t, changed(scenario.New(1, "A-B", "A-B"), nodesFail, protect(0)), certificate.Refutation{
		Kind: certificate.Clausal, Risks: []string{"A", "B"}, Stations: []string{"A", "B"},
		Lemmas: []certificate.Lemma{{Link: "l0", Needs: []string{"f0"}}}, Proof: []certificate.Clause{{}},
	})
}
