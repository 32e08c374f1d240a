package oracle

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ksmart/ksmart/network"
)

// Referee lists the mappings of one instance, and says what is true of each.
type Referee struct {
	in        *network.Instance
	layer     layer
	risks     []risk
	failures  []failure
	equipment []bool // by risk
}

// NewReferee takes an instance that does not change afterward. With demands, one goroutine may use
// the referee at a time.
func NewReferee(in *network.Instance) *Referee {
	r := &Referee{in: in, layer: Ask(in).layer(), risks: risksOf(in), failures: slices.Concat(Ask(in).failures(in.K)...)}
	for _, risk := range in.Risks() {
		r.equipment = append(r.equipment, risk.Equipment)
	}
	return r
}

// Survivable lists the k-survivable mappings that fit and keep the diverse links apart, in random order.
// It stops at most.
func (r *Referee) Survivable(most int, random *rand.Rand) []network.Mapping {
	return r.surviving(r.failures, most, random)
}

// Fitting is like [Referee.Survivable], but its mappings need not survive anything.
func (r *Referee) Fitting(most int, random *rand.Rand) []network.Mapping {
	return r.surviving(nil, most, random)
}

func (r *Referee) surviving(failures []failure, most int, random *rand.Rand) (found []network.Mapping) {
	choices := make([][]network.Lightpath, len(r.in.Links))
	for link := range choices {
		paths := Lightpaths(r.in, network.LinkID(link))
		if paths == nil {
			return nil
		}
		random.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		choices[link] = paths
	}
	mapping, uses := make(network.Mapping, len(choices)), make([]fiberSet, len(choices))
	if r.layer.isHopeless(failures) {
		return nil
	}
	dooms := func(f failure) bool { return r.layer.dooms(f.cutting(uses)) }
	var extend func(link int)
	extend = func(link int) {
		if len(found) == most || !r.layer.admits(uses) || slices.ContainsFunc(failures, dooms) {
			return
		}
		if link == len(choices) {
			if r.layer.survives(failures, uses) {
				found = append(found, slices.Clone(mapping))
			}
			return
		}
		for _, path := range choices[link] {
			mapping[link], uses[link] = path, setOf(path)
			extend(link + 1)
		}
		uses[link] = 0
	}
	extend(0)
	return found
}

// Judged lists the failures that a mapping has to survive.
func (r *Referee) Judged() (failures [][]network.RiskID) {
	q := Ask(r.in)
	q.eachFailure(q.K, q.AcceptedUpTo(q.K), func(_ failure, names []string) {
		ids := make([]network.RiskID, len(names))
		for i, name := range names {
			ids[i] = network.RiskID(slices.IndexFunc(r.risks, func(risk risk) bool { return risk.name == name }))
		}
		failures = append(failures, ids)
	})
	return failures
}

// TakesDown reports whether a risk takes down a link on a lightpath.
func (r *Referee) TakesDown(risk network.RiskID, link network.LinkID, path network.Lightpath) bool {
	return r.risks[risk].links>>link&1 == 1 || r.risks[risk].fibers&setOf(path) != 0
}

// Share reports whether one risk that holds no equipment takes down both links.
func (r *Referee) Share(mapping network.Mapping, a, b network.LinkID) bool {
	for risk := range network.RiskID(len(r.risks)) {
		if !r.equipment[risk] && r.TakesDown(risk, a, mapping[a]) && r.TakesDown(risk, b, mapping[b]) {
			return true
		}
	}
	return false
}

// Disconnects reports whether the failure of some risks parts the required routers that live.
func (r *Referee) Disconnects(mapping network.Mapping, risks []network.RiskID) bool {
	return r.layer.disconnects(r.failureOf(mapping, risks))
}

// Breaks reports whether the failure of some risks disconnects, or leaves traffic that does not fit.
func (r *Referee) Breaks(mapping network.Mapping, risks []network.RiskID) bool {
	return r.layer.breaks(r.failureOf(mapping, risks))
}

// Breaches counts the failures for which [Referee.Breaks] holds.
func (r *Referee) Breaches(mapping network.Mapping) int {
	return r.layer.breaches(r.failures, usesOf(mapping))
}

// Peak is [Question.Peak], and remembers what it has worked out.
func (r *Referee) Peak(mapping network.Mapping) *big.Rat {
	return r.layer.traffic.worstPeak(r.failures, usesOf(mapping))
}

// PeakAfter returns the peak of utilization after the failure of some risks.
func (r *Referee) PeakAfter(mapping network.Mapping, risks []network.RiskID) *big.Rat {
	return r.layer.traffic.peak(r.failureOf(mapping, risks), r.in.Routing)
}

func (r *Referee) failureOf(mapping network.Mapping, risks []network.RiskID) (all failure) {
	for _, risk := range risks {
		all = all.and(r.risks[risk].failure)
	}
	return all.cutting(usesOf(mapping))
}

// AnyChannels gives channels to a mapping that fits under continuity. It mostly takes low ones,
// so that links hold the same channel where they can.
func (r *Referee) AnyChannels(mapping network.Mapping, random *rand.Rand) network.Channels {
	var waves []network.LinkID // one for each channel to be chosen
	highest := make([]int, len(mapping))
	for link, path := range mapping {
		waves = append(waves, slices.Repeat([]network.LinkID{network.LinkID(link)}, r.in.Links[link].Width())...)
		highest[link] = 64
		for _, fiber := range path {
			if limit := r.in.Fibers[fiber].Wavelengths; limit != nil {
				highest[link] = min(highest[link], *limit)
			}
		}
	}
	random.Shuffle(len(waves), func(i, j int) { waves[i], waves[j] = waves[j], waves[i] })
	slices.SortStableFunc(waves, func(a, b network.LinkID) int { return highest[a] - highest[b] })
	uses, channels := usesOf(mapping), make(network.Channels, len(mapping))
	var taken [65]fiberSet // by channel
	var choose func(waves []network.LinkID) bool
	choose = func(waves []network.LinkID) bool {
		if len(waves) == 0 {
			return true
		}
		link, start := waves[0], random.IntN(4)/3
		for i := range highest[link] {
			channel := network.Channel(1 + (start+i)%highest[link])
			if taken[channel]&uses[link] != 0 || slices.Contains(channels[link], channel) {
				continue
			}
			taken[channel] |= uses[link]
			channels[link] = append(channels[link], channel)
			if choose(waves[1:]) {
				return true
			}
			taken[channel] &^= uses[link]
			channels[link] = channels[link][:len(channels[link])-1]
		}
		return false
	}
	if !choose(waves) {
		return nil
	}
	return channels
}
