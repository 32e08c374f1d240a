package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestRate(t *testing.T) {
	for want, cells := range map[string]string{
		"100":             "100|100G|100 g|100GE|100 GbE|100GigE|100 Gbps|100 GBPS|100 Gb/s|100 GBit/s|100 gigabits per second|0.1T|100000 Mbps|1e11 bps|4x25G|4 × 25|１００Ｇ",
		"1600":            "1.6T|1,6 Tbit/s|1 600",
		"0.000512":        "512k|512 kbit/s",
		"<nil>":           "|-|n/a",
		"may count bytes": "100GB|100 GB/s|5 MBps|3 Gbyte/s",
		"is not a rate":   "STM-64|OTU4|100 km|fast|G",
		"is negative":     "-5|-5G|−5",
	} {
		for cell := range strings.SplitSeq(cells, "|") {
			rate, err := Numbers{}.Rate(cell, 0)
			got := fmt.Sprint(err)
			if rate != nil {
				got = fmt.Sprint(*rate)
			}
			if got != want && (err == nil || !strings.Contains(got, " "+want)) {
				t.Errorf("%q gives %s, want %s", cell, got, want)
			}
		}
	}
}

func TestNumberFormatsShowRates(t *testing.T) {
	for format, want := range map[string]string{`0 "Mbps"`: "2500 Mbps", `0.0,"Gbit/s"`: "2.5 Gbit/s", `0.0,"G"`: "2.5 G", `0.0,"k"`: "2500", `"G"000`: "2500"} {
		if got := unitOfFormat(format).show("2500"); got != want {
			t.Errorf("the format %s shows %q, want %q", format, got, want)
		}
	}
}

func TestRateUnitIn(t *testing.T) {
	for want, headings := range map[RateUnit]string{
		0:       "Traffic|Usage|Orbit|Plan G|GB backbone|Peak (2030)|Capacity (100G)",
		1:       "rate_bps|Rate (bit/s)",
		1e6:     "Peak (Mbps)|peakMbps|Traffic [M]|Traffic in Mb/s|MBITPERSEC",
		Gigabit: "Gbps|Capacity (Gbit/s)",
	} {
		for heading := range strings.SplitSeq(headings, "|") {
			if got, _, err := RateUnitIn(heading); got != want || err != nil {
				t.Errorf("%q gives %v and the error %v, want %v", heading, got, err, want)
			}
		}
	}
	for _, heading := range []string{"Volume (GB)", "Traffic in MB", "GB/day", "Peak (MBps)", "bytes per second"} {
		if _, _, err := RateUnitIn(heading); err == nil {
			t.Errorf("%q is not refused", heading)
		}
	}
}
