package audit

import (
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// Sharing is two diverse links that one risk takes down together.
type Sharing struct {
	Group string   `json:"group"` // a diverse group, or the working link of a 1+1 pair
	Links []string `json:"links"`
	Risks []string `json:"risks"` // each does it by itself
	// Fibers are those of Risks that both links ride, and Length is theirs in all, unless one has none.
	Fibers []string `json:"fibers"`
	Length *float64 `json:"length,omitempty"`
}

// judgeDiversity lists the sharings, and returns the first.
func (j *Judgment) judgeDiversity(in *network.Instance) error {
	ridden := Ridden(j.Mapping, j.Returns)
	found := certificate.Sharings(in, ridden)
	if len(found) == 0 {
		return nil
	}
	links, fibersOf := in.Index().Links, map[string][]network.FiberID{}
	for _, risk := range in.Risks() {
		fibersOf[risk.Name] = risk.Fibers
	}
	for _, s := range found {
		var common []network.FiberID
		for _, fiber := range ridden[links[s.Links[0]]] {
			isAtRisk := slices.ContainsFunc(s.Risks, func(risk string) bool { return slices.Contains(fibersOf[risk], fiber) })
			if isAtRisk && slices.Contains(ridden[links[s.Links[1]]], fiber) {
				common = append(common, fiber)
			}
		}
		j.Sharings = append(j.Sharings, Sharing{s.Group, s.Links, s.Risks, in.FiberNames(common), lengthOf(in, common)})
	}
	return found[0]
}

func lengthOf(in *network.Instance, fibers []network.FiberID) *float64 {
	var total network.Distance
	for _, fiber := range fibers {
		if in.Fibers[fiber].Length == nil {
			return nil
		}
		total += in.Fibers[fiber].Distance()
	}
	return new(total.Length())
}

// partners has the other link of each that is in a 1+1 pair.
type partners map[string]string

func partnersIn(in *network.Instance) partners {
	p := partners{}
	for working, standby := range in.Standbys() {
		p[in.Links[working].Name], p[in.Links[standby].Name] = in.Links[standby].Name, in.Links[working].Name
	}
	return p
}

// outOfService returns those of some links that are down whose service is too: a 1+1 pair is up while either link is.
func (p partners) outOfService(down []string) []string {
	return slices.DeleteFunc(slices.Clone(down), func(link string) bool {
		partner, isPaired := p[link]
		return isPaired && !slices.Contains(down, partner)
	})
}
