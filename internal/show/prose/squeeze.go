package prose

import (
	"fmt"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/problem/evidence"
	"github.com/ksmart/ksmart/network"
)

// lackOfCapacity retells a refutation that has bottlenecks. It may use cuts and wavelength limits too.
func (d describer) lackOfCapacity(r *certificate.Refutation) reason {
	const maxDetailed = 3
	within, full := "", d.in.FiberNames(evidence.Full(d.in, r))
	if len(full) > 0 || d.in.Continuity {
		within = " within the wavelengths"
	}
	why := reason{sentence: fmt.Sprintf("however the links are routed%s, some failure leaves too little capacity or severs a cut (%s).", within, sizeOf(r))}
	switch squeezes := evidence.Squeezes(d.in, r); len(squeezes) {
	case 0:
	case 1:
		why.sentence += " The bottleneck: " + d.squeeze(&squeezes[0])
	default:
		why.sentence += fmt.Sprintf(" One of its %d bottlenecks: %s", len(squeezes), d.squeeze(&squeezes[0]))
		for _, s := range squeezes[1:min(len(squeezes), maxDetailed)] {
			why.details = append(why.details, "Another: "+d.squeeze(&s))
		}
	}
	if len(full) > 0 {
		why.details = append(why.details, "Fibers that limit it: "+list(full, d.limitedFiber)+".")
	}
	return why
}

func (d describer) squeeze(s *evidence.Squeeze) string {
	links := list(d.in.LinkNames(s.Links), d.link)
	if s.From == nil {
		return fmt.Sprintf("the traffic needs enough capacity on %s together.", links)
	}
	way := "leave " + list(d.in.NodeNames(s.From), Name)
	if len(s.To) < len(s.From) {
		way = "reach " + list(d.in.NodeNames(s.To), Name)
	}
	limit := model.LimitInPercent(d.in)
	usable := network.BandwidthOf(min(s.Capacity.Gbps()*limit/100, network.MaxTraffic))
	return fmt.Sprintf("%s must %s over %s, which may carry %s while %s up: %s.", gbps(s.Traffic.Gbps()), way,
		text.Count(len(s.Links), "link"), gbps(usable.Gbps()), plural(len(s.Links), "it is", "all are"), links)
}
