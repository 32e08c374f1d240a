package report

import (
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/network"
)

func (b *browser) aPairCarriesOnAndAnAcceptedRiskCanFail(t *testing.T) {
	in := scenario.WithTraffic(scenario.New(1, "C-D A-B B-C C-A", "C-D A-B A-B B-C"), 100, "A>B:60")
	in.Links[2].Protects, in.Accepted = new(network.LinkID(1)), [][]string{{"f0"}}
	v := b.open(t, Page{Instance: in, Mapping: network.Mapping{{0}, {1}, {3, 2}, {2}}})
	v.wantText("#lists", "Accepted (1)")
	fibers := v.shapes("#physical .fiber")
	v.wantText("#effects", "60%")
	v.click(fibers[1])
	v.wantNames("Covered by 1+1", "l1")
	v.wantText(`#outcome[data-outcome="connected"]`, "0 links down. The routers stay connected. Under ECMP the fullest link is at 60%")
	v.click(fibers[3])
	v.wantNames("Links down", "l1", "l2")
	v.wantText("#outcome", "60 Gbit/s of the traffic is lost.")

	v.do(chromedp.Click(chromedp.CSS("#restore")))
	v.click(fibers[0])
	v.wantNames("Cut off", "D")
	v.wantText("#outcome", "This failure is accepted.")
}
