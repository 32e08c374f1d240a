package ksmart

import "github.com/ksmart/ksmart/internal/problem/downtime"

// Minutes is a low and a high between which a true number of minutes in a year of 365 days lies.
type Minutes [2]float64

// Downtime is what failures of any size cost a mapping, accepted ones too, if each risk is failed for its
// unavailability, independently of the others.
type Downtime struct {
	// Network is the time for which some required routers that live are apart.
	Network Minutes `json:"network"`
	// Routers has, for each required router, the time for which it lives and is outside the part that has
	// most of them. The time for which it is dead does not count.
	Routers map[string]Minutes `json:"routers"`
	// Precise says that the high of Network is within 1% of its low.
	Precise bool `json:"precise"`
	// Complete says that time did not run out. Each interval is then within 1%, or narrower than 0.001 minutes.
	Complete bool `json:"complete"`
	// Unrated counts the risks that have no unavailability, and so are taken never to fail.
	Unrated int `json:"unrated,omitempty"`
	_       struct{}
}

func newDowntime(d *downtime.Downtime) *Downtime {
	if d == nil {
		return nil
	}
	routers := make(map[string]Minutes, len(d.Routers))
	for name, minutes := range d.Routers {
		routers[name] = Minutes(minutes)
	}
	return &Downtime{Network: Minutes(d.Network), Routers: routers, Precise: d.Precise, Complete: d.Complete, Unrated: d.Unrated}
}
