package repair

import (
	"strconv"

	"github.com/ksmart/ksmart/network"
)

// namer gives additions the names new1, new2 and so on, past any that are in use.
type namer struct {
	taken map[string]bool
	given []string
	tried int
}

func newNamer(in *network.Instance) *namer {
	n := &namer{taken: map[string]bool{}}
	for i := range in.Links {
		n.taken[in.Links[i].Name] = true
	}
	for i := range in.Fibers {
		n.taken[in.Fibers[i].Name] = true
	}
	for _, risk := range in.AllRisks() {
		n.taken[risk.Name] = true
	}
	return n
}

func (n *namer) nth(i int) string {
	for len(n.given) <= i {
		n.tried++
		if name := "new" + strconv.Itoa(n.tried); !n.taken[name] {
			n.given = append(n.given, name)
		}
	}
	return n.given[i]
}

// matching maps each place in one plan to the place of the same addition in another, if it has one.
func matching(from, to plan) map[int]int {
	places := map[int]int{}
	for i, j := 0, 0; i < len(from) && j < len(to); {
		switch {
		case from[i] < to[j]:
			i++
		case from[i] > to[j]:
			j++
		default:
			places[i] = j
			i, j = i+1, j+1
		}
	}
	return places
}
