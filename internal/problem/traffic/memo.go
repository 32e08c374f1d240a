package traffic

import (
	"slices"
	"sync"

	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/network"
)

// memo holds what has been learned of a layer. It serves every limit on utilization.
type memo struct {
	lock sync.Mutex
	// base has the trees of the state with nothing down, which all others start from.
	base []arc

	findings map[StateKey]*finding
	withDown [][]*finding // by link

	// underECMP has the limit that ECMP needs in some states.
	underECMP map[StateKey]network.Utilization

	inequalities []*inequality
	byLengths    map[string]*inequality
	onLink       [][]weighted
}

// finding is what is known of one state.
type finding struct {
	State
	signature uint64 // has a bit for each link that is down, modulo 64
	// fitsAt is a limit under which its traffic fits, or Never.
	fitsAt network.Utilization
	// tightest, if set, shows that it does not fit under any lower one.
	tightest *inequality
}

// weighted is a link's weight in an inequality.
type weighted struct {
	id     int32
	weight Weight
}

func newMemo(links int) memo {
	return memo{
		findings: map[StateKey]*finding{}, withDown: make([][]*finding, links),
		underECMP: map[StateKey]network.Utilization{}, byLengths: map[string]*inequality{}, onLink: make([][]weighted, links),
	}
}

func signatureOf(s State) (signature uint64) {
	for _, link := range s.Down {
		signature |= 1 << (link % 64)
	}
	return signature
}

// note records a finding, unless all is known of its state already.
func (m *memo) note(s State, fitsAt network.Utilization, tightest *inequality) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if len(m.findings) >= tuning.MostFindings {
		m.findings, m.withDown = map[StateKey]*finding{}, make([][]*finding, len(m.withDown))
	}
	f := m.findings[s.Key()]
	if f == nil {
		f = &finding{State: s, signature: signatureOf(s), fitsAt: Never}
		m.findings[s.Key()] = f
		for _, link := range s.Down {
			m.withDown[link] = append(m.withDown[link], f)
		}
	}
	if f.tightest == nil {
		f.fitsAt, f.tightest = min(f.fitsAt, fitsAt), tightest
	}
}

// hasHarder reports whether a recent state that s is within fits under a limit. It also returns how
// many it looked at. The caller holds the lock.
func (m *memo) hasHarder(s State, limit network.Utilization) (found bool, tried int) {
	if len(s.Down) == 0 {
		return false, 0
	}
	rarest := slices.MinFunc(s.Down, func(a, b network.LinkID) int { return len(m.withDown[a]) - len(m.withDown[b]) })
	signature := signatureOf(s)
	for _, f := range slices.Backward(m.withDown[rarest]) {
		if signature&^f.signature == 0 && f.fitsAt <= limit && s.IsWithin(f.State) {
			return true, tried
		}
		if tried++; tried > tuning.RecentFindings {
			break
		}
	}
	return false, tried
}

// inequalityOf returns the inequality of some lengths, in the state that a balancer is in.
func (m *memo) inequalityOf(b *balancer, lengths []int64, dead []network.NodeID) *inequality {
	key := keyOfLengths(lengths, dead)
	m.lock.Lock()
	defer m.lock.Unlock()
	q := m.byLengths[key]
	if q == nil {
		q = b.newInequality(lengths, dead)
		q.id, m.byLengths[key], m.inequalities = len(m.inequalities), q, append(m.inequalities, q)
		for i, link := range q.Links {
			m.onLink[link] = append(m.onLink[link], weighted{int32(q.id), q.Weights[i]})
		}
	}
	return q
}
