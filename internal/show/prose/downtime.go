package prose

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/downtime"
	"github.com/ksmart/ksmart/internal/question/audit"
)

// maxRanked is how many routers and failures the text on downtime lists.
const maxRanked = 5

// downtime says nothing of a nil one.
func (d describer) downtime(t *Text, down *downtime.Downtime) {
	if down == nil {
		return
	}
	closeness := ""
	switch {
	case !down.Precise && !down.Complete:
		closeness = " Time ran out before that was within 1%; a longer --timeout narrows it."
	case !down.Complete:
		closeness = " That is within 1%, but time ran out before each router's was."
	case down.Precise && down.Network.High() > 0:
		closeness = " That is within 1%."
	}
	t.sayf("Downtime: the network is disconnected for %s a year.%s", Minutes(down.Network), closeness)
	if down.Unrated > 0 {
		t.sayf("The downtime leaves out %s with no unavailability.", text.Count(down.Unrated, "risk"))
	}
	t.list(func(w io.Writer) {
		for i, router := range down.Ranked()[:min(len(down.Routers), maxRanked)] {
			if minutes := down.Routers[router]; minutes.Low() >= downtime.Negligible {
				if i == 0 {
					fmt.Fprintln(w, "Cut off longest:")
				}
				fmt.Fprintf(w, "  %s: %s a year.\n", d.router(router), Minutes(minutes))
			}
		}
	})
}

func (d describer) likeliest(w io.Writer, failures []audit.Failure) {
	if len(failures) > 0 {
		fmt.Fprintln(w, "Likeliest first:")
	}
	for i, f := range failures[:min(len(failures), maxRanked)] {
		fmt.Fprintf(w, "%3d. For %s minutes a year, %s.\n", i+1, fourDigits(*f.Minutes, math.Round), disconnection(f).What)
	}
}

// Minutes rounds outward, so that the words too hold the true value.
func Minutes(m downtime.Minutes) string {
	low, high := fourDigits(m.Low(), math.Floor), fourDigits(m.High(), math.Ceil)
	if low == high {
		return low + " minutes"
	}
	return low + " to " + high + " minutes"
}

func fourDigits(x float64, round func(float64) float64) string {
	if x == 0 {
		return "0"
	}
	decimals := max(0, 3-int(math.Floor(math.Log10(math.Abs(x)))))
	if x = round(x*math.Pow10(decimals)) / math.Pow10(decimals); decimals > 9 {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	return number(x)
}
