package nodelink

import (
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
	"strings"
)

// trafficVersion is the first in which an instance has traffic without being asked for it.
const trafficVersion = 3

// trafficKey reads a key at the top of an instance that says how demands are carried.
func (r *reader) trafficKey(key string) {
	switch at := r.Here(); {
	case !r.g.Columns.Asks(column.Capacity) || r.g.Columns.Ignores(key):
		r.ignore(key, layer.OnInstance)
	case key == "routing":
		r.doc.Routing = new(network.Routing)
		if name := r.String(`"routing"`); r.doc.Routing.UnmarshalText([]byte(strings.ToLower(name))) != nil {
			r.Failf(at, `"routing" is %s, but must be "optimal" or "ecmp"`, text.Quote(name))
		}
	default:
		r.doc.MaxUtilization = new(r.Amount(`"max_utilization"`))
		if *r.doc.MaxUtilization > network.MaxPercent {
			r.Failf(at, `"max_utilization" is over the limit of %g`, network.MaxPercent)
		}
	}
}

// linkKey reads a link's capacity or metric in an instance, and reports whether it did.
func (r *reader) linkKey(edge *layer.Edge, key string) bool {
	switch {
	case !r.g.Columns.Reads(column.Capacity):
		if r.g.Version >= trafficVersion {
			r.Failf(r.KeyPlace(), "%q has no effect on a fiber; it belongs on a link (--ignore %q leaves it out)", key, "physical:"+key)
		}
		return false
	case key == "capacity":
		edge.Capacity = new(r.Amount(`"capacity"`))
	default:
		edge.Metric = new(r.Int(`"metric"`, 1, network.MaxMetric))
	}
	return true
}

// demands counts those under a key, and reads them if traffic is asked for. They are a list, or
// TopoHub's object of sources that each hold their targets.
func (r *reader) demands(key string, on layer.Scope) {
	counter, ahead := *r.Reader, *r.Reader
	r.g.LeaveDemands(key, countDemands(&counter))
	if !r.g.WantsDemands() {
		r.ignore(key, on)
		return
	}
	if r.doc.Traffic != nil {
		r.Failf(r.KeyPlace(), "the file has demands in two places; keep one list")
	}
	t := r.g.NewTraffic()
	if r.g.Style != layer.Literal {
		t.Style = layer.Listed
	}
	if r.Peek() == '{' && r.g.Version < trafficVersion {
		for source := range ahead.Object("the demands") {
			for target := range ahead.Object("the demands from " + text.Quote(source)) {
				t.Add(layer.Demand{Source: source, Target: target, At: ahead.KeyPlace(), Rate: ahead.Amount("a rate")})
			}
		}
	} else {
		for at := range ahead.List(text.Quote(key)) {
			t.Add(r.demand(&ahead, at))
		}
	}
	if ahead.Err() != nil { // it came first, or else it caused the other
		t.Faults = ahead.Faults
	}
	r.doc.Traffic = t
	r.Skip()
}

func (r *reader) demand(json *jsonread.Reader, at text.Place) layer.Demand {
	d, hasRate := layer.Demand{At: at}, false
	for key := range json.Object("a demand") {
		switch key {
		case "id":
			d.ID = json.Name(`"id"`)
		case "source":
			d.Source = json.Name(`"source"`)
		case "target":
			d.Target = json.Name(`"target"`)
		case "rate":
			d.Rate, hasRate = json.Amount(`"rate"`), true
		default:
			if err := r.g.Ignore(key, layer.OnDemand); err != nil {
				json.Failf(json.KeyPlace(), "the key %w", err)
			}
			json.Skip()
		}
	}
	if !hasRate || d.Source == "" || d.Target == "" {
		json.Failf(at, `a demand needs a "source", a "target" and a "rate"`)
	}
	return d
}

func countDemands(r *jsonread.Reader) (count int) {
	switch r.Peek() {
	case '[':
		for range r.List("the demands") {
			r.Skip()
			count++
		}
	case '{':
		for range r.Object("the demands") {
			if r.Peek() != '{' {
				r.Skip()
				count++
				continue
			}
			for range r.Object("the demands") {
				r.Skip()
				count++
			}
		}
	}
	return count
}
