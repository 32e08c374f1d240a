package repair

import (
	"strconv"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// namer gives additions the names new1, new2 and so on, past any that are in use.
type namer struct {
	taken map[string]bool
	given []string
	tried int
}

func newNamer(in *network.Instance, offer *certificate.Offer) *namer {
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
	for _, choice := range offer.Choices {
		n.taken[choice.Name] = true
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
