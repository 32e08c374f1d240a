package viprcheck

import (
	"strings"
	"testing"
)

// With 2x >= 1 and 2y >= x, the least x + y is 2. The proof rounds once and splits once.
const sample = `% a sample
VER 1.0
VAR 2 x y
INT 2 0 1
OBJ min 2 0 1 1 1
CON 2 1
half G 1 1 0 2
pair L 0 2 0 1 1 -2
RTP range 2 2
SOL 1 best 2 0 1 1 1
DER 6
x L -1 1 0 -1 { rnd 1 0 -1/2 } 6
low L 0 1 1 1 { asm } 7
high G 1 1 1 1 { asm } 7
absurd L -1 0 { lin 3 1 1 2 1 3 2 } 7
enough G 2 OBJ { lin 2 2 -1 4 1 } 7
end G 2 OBJ { uns 5 3 6 4 } -1
`

func TestItFollowsAProofAndRefusesEachDamageToIt(t *testing.T) {
	if proved, err := Follow(sample); err != nil || proved.Claim != "range 2 2" || len(proved.Rows) != 2 || proved.Unused != nil {
		t.Fatalf("%+v, %v", proved, err)
	}
	for _, damage := range [][2]string{
		{"range 2 2", "range 3 3"}, {"range 2 2", "range 1 1"}, {"best 2 0 1 1 1", "best 1 0 1"}, {"INT 2 0 1", "INT 1 0"}, {"INT 2 0 1", "INT 1 1"},
		{"half G 1", "half G 0"}, {"rnd", "lin"}, {"0 -1/2", "0 1/2"}, {"low L 0", "low L -1"}, {"3 2 }", "3 1 }"}, {"4 1 }", "4 -1 }"},
		{"uns 5 3 6 4", "lin 1 6 1"}, {"uns 5 3 6 4", "uns 6 3 6 4"}, {"-1/2 } 6", "-1/2 } 5"}, {"DER 6", "DER 5"},
	} {
		if _, err := Follow(strings.Replace(sample, damage[0], damage[1], 1)); err == nil {
			t.Errorf("it accepts %q for %q", damage[1], damage[0])
		}
	}
}
