package linear

import (
	"math/big"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/graph"
	"github.com/ksmart/ksmart/network"
)

// lengthFields spells a bottleneck in a label: its links, their lengths forth, and their lengths back.
func lengthFields(b *certificate.Bottleneck) [][]string {
	var links []string
	var forth, back []int64
	for _, length := range b.Lengths {
		links, forth, back = append(links, length.Link), append(forth, length.Forth), append(back, length.Back)
	}
	return [][]string{links, numerals(forth...), numerals(back...)}
}

// mostDownForTraffic returns the most that the bundle's links can count, if they are down and the rest
// still offer the capacity times length that the demands need. It is -1 if not even all of them do.
func (p *program) mostDownForTraffic(b bundle, lost loss) int64 {
	lengths := make([]certificate.Length, len(p.Links))
	for _, length := range b.lengths.Lengths {
		lengths[p.index.Links[length.Link]] = length
	}
	offered := p.offered(lengths, lost)
	slack := new(big.Int).Sub(offered, p.needed(lengths, lost))
	if slack.Sign() < 0 {
		return -1
	}
	// This is a knapsack. The links of a 1+1 pair lose nothing one by one, which only weakens it.
	lightest := map[int64]*big.Int{0: new(big.Int)} // by count
	var most int64
	for i, link := range b.links {
		weight := new(big.Int).Sub(offered, p.offered(lengths, lost.and(link)))
		for count := most; count >= 0; count-- {
			if lightest[count] == nil {
				continue
			}
			more, heavier := count+b.counts[i], new(big.Int).Add(lightest[count], weight)
			if heavier.Cmp(slack) <= 0 && (lightest[more] == nil || heavier.Cmp(lightest[more]) < 0) {
				lightest[more], most = heavier, max(most, more)
			}
		}
	}
	if all := new(big.Int).Sub(offered, p.offered(lengths, lost.and(b.links...))); all.Cmp(slack) > 0 {
		return min(most, b.total()-1)
	}
	return most
}

// offered adds up capacity times length over the links that are up, times the limit on utilization.
func (p *program) offered(lengths []certificate.Length, lost loss) *big.Int {
	isUp := make([]bool, len(p.Links))
	for id := range p.Links {
		if working := p.Links[id].Protects; working != nil {
			isUp[*working] = isUp[*working] || !lost.down[id]
		} else {
			isUp[id] = isUp[id] || !lost.down[id]
		}
	}
	total := new(big.Int)
	for id, length := range lengths {
		if both := length.Forth + length.Back; isUp[id] && both > 0 {
			total.Add(total, product(both, int64(p.Links[id].Bandwidth())))
		}
	}
	return total.Mul(total, big.NewInt(int64(p.UtilizationLimit())))
}

// needed adds up rate times distance over the demands whose ends live, times 100 percent. A demand
// with no path is never carried, so any distance will do for it.
func (p *program) needed(lengths []certificate.Length, lost loss) *big.Int {
	type step struct {
		to     network.NodeID
		length int64
	}
	steps := graph.Group(len(p.Nodes), func(put func(network.NodeID, step)) {
		for id := range p.Links {
			if link := &p.Links[id]; link.Protects == nil {
				put(link.Source, step{link.Target, lengths[id].Forth})
				put(link.Target, step{link.Source, lengths[id].Back})
			}
		}
	})
	total, distancesFrom := new(big.Int), make([][]int64, len(p.Nodes))
	for _, demand := range p.Demands {
		if lost.dead[demand.Source] || lost.dead[demand.Target] {
			continue
		}
		if distancesFrom[demand.Source] == nil {
			distancesFrom[demand.Source] = distances(len(p.Nodes), int(demand.Source), func(at int, reach func(int, int64)) {
				for _, s := range steps[at] {
					reach(int(s.to), s.length)
				}
			}).to
		}
		total.Add(total, product(distancesFrom[demand.Source][demand.Target], int64(demand.Bandwidth())))
	}
	return total.Mul(total, big.NewInt(int64(network.Full)))
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
