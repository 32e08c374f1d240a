package certificate

import (
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Breach is a failure that disconnects the routers under some mapping.
type Breach struct {
	Failure  []string `json:"failure"`  // the risks that fail
	Down     []string `json:"down"`     // the links that go down with them
	Isolated []string `json:"isolated"` // the required routers that remain, outside the largest component
	_        struct{}
}

func (b *Breach) Error() string {
	if len(b.Failure) == 0 {
		return fmt.Sprintf("even with no failure, the routers %q are cut off", b.Isolated)
	}
	return fmt.Sprintf("the failure of %q takes down the links %q and cuts off the routers %q", b.Failure, b.Down, b.Isolated)
}

func (s *survival) breach() *Breach {
	down, isolated := s.aftermath()
	b := &Breach{Failure: []string{}, Down: s.in.LinkNames(down), Isolated: s.in.NodeNames(isolated)}
	for _, id := range slices.Sorted(slices.Values(s.failure)) {
		b.Failure = append(b.Failure, s.risks[id].Name)
	}
	return b
}

// aftermath returns what the present failure does.
func (s *survival) aftermath() (down []network.LinkID, isolated []network.NodeID) {
	for link, hits := range s.hits {
		if hits > 0 {
			down = append(down, network.LinkID(link))
		}
	}
	alive := slices.DeleteFunc(s.in.Required(), func(router network.NodeID) bool { return s.deaths[router] > 0 })
	components, size, largest := joinedByLinks(s.in, down), make([]int, len(s.in.Nodes)), network.NodeID(-1)
	for _, router := range alive {
		size[components.find(router)]++
	}
	for _, router := range alive {
		if largest < 0 || size[components.find(router)] > size[largest] {
			largest = components.find(router)
		}
	}
	return down, slices.DeleteFunc(alive, func(router network.NodeID) bool { return components.together(router, largest) })
}
