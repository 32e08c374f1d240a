package lrat_test

import (
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/testkit/lrat"
)

func TestItFollowsAProofAndRefusesEachDamage(t *testing.T) {
	const formula, proof = "c a comment\np cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n", "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"
	if err := lrat.Check(formula, proof); err != nil {
		t.Fatal(err)
	}
	for damage, change := range map[string][2]string{
		"a flipped step":      {"5 1 0", "5 -1 0"},
		"a missing hint":      {"5 3 4", "5 4"},
		"hints out of order":  {"5 3 4", "3 5 4"},
		"a deleted hint":      {"d 1 2", "d 1 3"},
		"no empty clause":     {"6 0 5 3 4 0\n", ""},
		"a number used twice": {"6 0", "5 0"},
		"an open list":        {"3 4 0", "3 4"},
	} {
		if lrat.Check(formula, strings.Replace(proof, change[0], change[1], 1)) == nil {
			t.Errorf("it accepts %s", damage)
		}
	}
	if lrat.Check(strings.Replace(formula, "1 2 0", "1 2 2 0", 1), proof) == nil {
		t.Error("it takes a literal that comes twice for one")
	}
}
