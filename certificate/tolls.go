package certificate

// A fiber can carry only so many links of a bundle, which bounds what a survivable
// mapping pays in tolls. If the links' cheapest paths already cost more, there is
// no such mapping.

import (
	"container/heap"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/ksmart/ksmart/network"
)

// maxTollSum bounds the tolls that one link could pay, so that no path's cost overflows.
const maxTollSum = 1 << 60

type charge struct {
	fiber  network.FiberID
	amount int64
}

func (c *checker) checkTolls(ctx context.Context, r *Refutation) error {
	if c.in.K < 1 {
		return errors.New("tolls prove nothing for k=0")
	}
	fibersAt := c.in.FibersAt()
	chargesOf := make([][][]charge, len(c.in.Links))
	var most, least big.Int
	for i, bundle := range r.Bundles {
		if err := ctx.Err(); err != nil {
			return err
		}
		links, charges, err := c.readBundle(ctx, &bundle, fibersAt, &most)
		if err != nil {
			return fmt.Errorf("bundle %d: %w", i+1, err)
		}
		for _, link := range links {
			chargesOf[link] = append(chargesOf[link], charges)
		}
	}
	for link, lists := range chargesOf {
		if err := ctx.Err(); err != nil {
			return err
		}
		if lists == nil {
			continue
		}
		tolls, sum := make([]int64, len(c.in.Fibers)), int64(0)
		for _, charges := range lists {
			for _, ch := range charges {
				sum += ch.amount
				if sum > maxTollSum {
					return errors.New("the tolls are too large to add up")
				}
				tolls[ch.fiber] += ch.amount
			}
		}
		least.Add(&least, big.NewInt(c.leastToll(network.LinkID(link), tolls, fibersAt)))
	}
	if least.Cmp(&most) <= 0 {
		return fmt.Errorf("the cheapest paths pay %v in tolls, and a survivable mapping may pay up to %v", &least, &most)
	}
	return nil
}

// readBundle resolves a bundle, and adds to most what its links can pay at most.
func (c *checker) readBundle(ctx context.Context, bundle *Bundle, fibersAt [][]network.FiberID, most *big.Int) ([]network.LinkID, []charge, error) {
	links, err := lookUp("link", c.index.Links, bundle.Links)
	if err != nil {
		return nil, nil, err
	}
	capacity := c.capacity(links)
	var charges []charge
	for _, toll := range bundle.Tolls {
		if toll.Amount < 0 || toll.Amount > maxTollSum {
			return nil, nil, fmt.Errorf("the amount %d is out of range", toll.Amount)
		}
		fibers, uses, err := c.gate(&toll, links, capacity, fibersAt)
		if err != nil {
			return nil, nil, err
		}
		c.room -= len(fibers)
		if err := c.exhausted(ctx); err != nil {
			return nil, nil, err
		}
		for _, fiber := range fibers {
			if !c.breakable[fiber] {
				return nil, nil, fmt.Errorf("fiber %q cannot fail", c.in.Fibers[fiber].Name)
			}
			charges = append(charges, charge{fiber, toll.Amount})
		}
		most.Add(most, new(big.Int).Mul(big.NewInt(toll.Amount), big.NewInt(uses)))
	}
	return links, charges, nil
}

// capacity returns how many of links one fiber can carry. Without them the routers
// fall into parts, and it takes a tree of them to join the parts again.
func (c *checker) capacity(links []network.LinkID) int64 {
	components, spare := joinedByLinks(c.in, links), int64(0)
	for _, link := range links {
		if !components.join(c.in.Links[link].Source, c.in.Links[link].Target) {
			spare++
		}
	}
	return spare
}

// gate returns the fibers that a toll is on, and how often links can use them in all.
func (c *checker) gate(toll *Toll, links []network.LinkID, capacity int64, fibersAt [][]network.FiberID) (fibers []network.FiberID, uses int64, err error) {
	if toll.Fiber != "" {
		if len(toll.Around) > 0 {
			return nil, 0, errors.New("a toll is both on a fiber and around nodes")
		}
		fibers, err = lookUp("fiber", c.index.Fibers, []string{toll.Fiber})
		return fibers, capacity, err
	}
	nodes, err := lookUp("node", c.index.Nodes, toll.Around)
	if err != nil {
		return nil, 0, err
	}
	inside := setOf(len(c.in.Nodes), nodes)
	for _, node := range nodes {
		for _, fiber := range fibersAt[node] {
			if !inside[c.in.Fibers[fiber].Other(node)] {
				fibers = append(fibers, fiber)
			}
		}
	}
	// A path crosses the border an odd number of times if just one end is inside, and
	// an even number if not. So the total's parity is known.
	odd := int64(0)
	for _, link := range links {
		if inside[c.in.Links[link].Source] != inside[c.in.Links[link].Target] {
			odd++
		}
	}
	uses = capacity * int64(len(fibers))
	return fibers, uses - ((uses - odd) & 1), nil
}

// leastToll returns a lower bound on what link pays: it heeds candidates and
// avoided fibers, but not the reach of other paths.
func (c *checker) leastToll(link network.LinkID, tolls []int64, fibersAt [][]network.FiberID) int64 {
	l, least := &c.in.Links[link], int64(math.MaxInt64)
	if l.Candidates != nil {
		for _, path := range c.candidates(link) {
			paid := int64(0)
			for _, fiber := range path {
				paid += tolls[fiber]
			}
			least = min(least, paid)
		}
		return least
	}
	avoided, done := setOf(len(c.in.Fibers), l.Avoid), make([]bool, len(c.in.Nodes))
	for queue := (&arrivals{{l.Source, 0}}); queue.Len() > 0; {
		at := (*queue)[0]
		if at.node == l.Target {
			return at.paid
		}
		heap.Pop(queue)
		if done[at.node] {
			continue
		}
		done[at.node] = true
		for _, fiber := range fibersAt[at.node] {
			if next := c.in.Fibers[fiber].Other(at.node); !avoided[fiber] && !done[next] {
				heap.Push(queue, arrival{next, at.paid + tolls[fiber]})
			}
		}
	}
	return least
}

type arrival struct {
	node network.NodeID
	paid int64
}

// arrivals is the queue of Dijkstra's algorithm, as container/heap wants it.
type arrivals []arrival

func (a arrivals) Len() int           { return len(a) }
func (a arrivals) Less(i, j int) bool { return a[i].paid < a[j].paid }
func (a arrivals) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *arrivals) Push(x any)        { *a = append(*a, x.(arrival)) }
func (a *arrivals) Pop() any          { *a = (*a)[:len(*a)-1]; return nil }
