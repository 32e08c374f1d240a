package column

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// RateKey is the key of a demand's rate in --column.
const RateKey = "rate"

// TrafficFields are what links need to carry demands.
var TrafficFields = []Field{Capacity, CapacityUnit, Metric}

// A heading of capacities or metrics may have any of these before its word.
var trafficPrefixes = map[Field][]string{
	Capacity: strings.Fields("link circuit port interface line ip lag total installed max bit data"),
	Metric:   strings.Fields("link igp ospf isis routing"),
}

// classifyTraffic knows "Link Capacity (Gbps)", "bandwidth_mbps", "Gbps" and "OSPF Cost". Any other
// remark makes it something else, as in "Capacity (used)" and "Cost (EUR)".
func classifyTraffic(heading string) (m Meaning, found bool) {
	unit, rest, err := table.RateUnitIn(heading)
	if err != nil {
		return m, false
	}
	if unit != 0 {
		rest = strings.TrimSuffix(rest, "in")
	}
	for _, field := range [...]Field{Capacity, Metric} {
		for rank, word := range spellings[field] {
			before, found := strings.CutSuffix(rest, word)
			if !found || !text.MadeOf(before, trafficPrefixes[field]) || field == Metric && unit != 0 {
				continue
			}
			// By itself a weight is anything, and a cost may be money.
			isVague := field == Metric && word != "metric" && (before == "" || before == "link")
			if isVague {
				rank += len(spellings[field])
			}
			return Meaning{Field: field, Rank: rank, Vague: isVague}, !isVague || word != "weight"
		}
	}
	return Meaning{Field: Capacity, Rank: len(spellings[Capacity])}, unit != 0 && rest == ""
}

// SpeaksOfDemands reports whether a sheet's name says that it holds them.
func SpeaksOfDemands(name string) bool {
	words := text.Words(name)
	return table.HasAny(words, []string{"demand", "demands", "traffic", "flows"}) || slices.Equal(words, []string{"matrix"})
}
