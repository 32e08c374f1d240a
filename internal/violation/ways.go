package violation

import (
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/network"
)

// hasMoreWays reports whether it finds, beside f.path, so many more paths from vertex that no
// two share a risk. One of them then outlasts that many failures, and no branch is needed.
func (f *Finder) hasMoreWays(vertex model.Vertex, more int) bool {
	blocked, found := f.blocked[:0], len(f.pathKillers) == 0 // those need not be on any link, so blocking misses them
	block := func(risks []network.RiskID) {
		for _, risk := range risks {
			if !f.excuses(risk, vertex) {
				blocked = append(blocked, f.linksOf[risk]...)
			}
		}
	}
	for ; found && more > 0; more-- {
		start := len(blocked)
		for _, link := range f.path {
			block(f.risksOf[link])
		}
		if len(blocked) == start { // nothing can take this path down
			break
		}
		for _, link := range blocked[start:] {
			f.hits[link]++
		}
		found = f.findPath(vertex) && len(f.pathKillers) == 0
	}
	for _, link := range blocked {
		f.hits[link]--
	}
	f.blocked = blocked
	return found
}

// excuses reports whether a risk leaves no required router in vertex, or none that is settled.
func (f *Finder) excuses(risk network.RiskID, vertex model.Vertex) bool {
	if len(f.model.Risks[risk].Routers) == 0 {
		return false
	}
	was := f.failed[risk]
	f.failed[risk] = true
	defer func() { f.failed[risk] = was }()
	return f.survivor(vertex) < 0 || f.survivor(f.order[:f.nSettled]...) < 0
}
