package manifest

import (
	"maps"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/geo"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// The columns that say how to read a row's files, besides the switches.
const (
	columnColumn      = "column"
	ignoreColumn      = "ignore"
	whereColumn       = "where"
	lengthUnitColumn  = "length_unit"
	wavelengthsColumn = "wavelengths"
	downColumn        = "down"
	acceptColumn      = "accept"
	optionalColumn    = "optional"
	demandsColumn     = "demands"
)

func switches(src *format.Source) map[string]*bool {
	return map[string]*bool{
		"keep_twins": &src.KeepTwins, "merge_twins": &src.MergeTwins, "drop_external": &src.DropExternal,
		"use_ids": &src.UseIDs, "exact_names": &src.ExactNames, "strict": &src.Strict, "continuity": &src.Continuity,
		"router_failures": &src.RouterFailures, "shared_crossings": &src.Map.SharedCrossings,
	}
}

// parsedColumns each parse their cell as the flag does.
func parsedColumns(src *format.Source) map[string]func(cell string) error {
	traffic := &src.Traffic
	return map[string]func(string) error{
		"cut_rate": src.Cuts.ParseRate, "repair_time": src.Cuts.ParseRepairTime,
		"capacity": traffic.ParseCapacity, "max_utilization": traffic.ParseMaxUtilization, "demand_direction": traffic.ParseDirection,
		"routing": func(cell string) error {
			traffic.Routing = new(network.Routing)
			return traffic.Routing.UnmarshalText([]byte(strings.ToLower(cell)))
		},
	}
}

// readingColumns lists folded headings.
func readingColumns() []string {
	headings := append(slices.Sorted(maps.Keys(switches(&format.Source{}))), columnColumn, ignoreColumn, whereColumn, lengthUnitColumn, wavelengthsColumn, downColumn, acceptColumn, optionalColumn, demandsColumn)
	headings = append(headings, slices.Sorted(maps.Keys(parsedColumns(&format.Source{})))...)
	headings = append(headings, geo.DistanceFlags[:]...)
	for i, heading := range headings {
		headings[i] = text.Fold(heading)
	}
	return headings
}

// setReadingOptions takes cells by their folded headings, and tells check of each fault.
func setReadingOptions(src *format.Source, cell func(string) string, check func(heading string, err error)) {
	flags := switches(src)
	for _, heading := range slices.Sorted(maps.Keys(flags)) {
		on, err := table.Flag(cell(text.Fold(heading)))
		*flags[heading] = on
		check(heading, err)
	}
	// A flag that may be repeated has its values between semicolons, or in a JSON list.
	repeated := func(heading string) (values []string) {
		if strings.HasPrefix(cell(heading), "[") {
			values, err := table.List(cell(heading))
			check(heading, err)
			return values
		}
		for value := range strings.SplitSeq(cell(heading), ";") {
			if !table.Missing(text.Trim(value)) {
				values = append(values, text.Trim(value))
			}
		}
		return values
	}
	src.Ignore = repeated(ignoreColumn)
	check(columnColumn, src.ParseChoices(repeated(columnColumn), nil))
	check(whereColumn, src.ParseChoices(nil, repeated(whereColumn)))
	names := func(heading string) []string {
		if strings.HasPrefix(cell(heading), "[") {
			return repeated(heading)
		}
		values, err := format.SplitNames(heading, repeated(heading)...)
		check(heading, err)
		return values
	}
	src.Down, src.Optional = names(downColumn), names(optionalColumn)
	for _, list := range repeated(acceptColumn) {
		check(acceptColumn, src.ParseAccept(list))
	}
	if limit := cell(wavelengthsColumn); !table.Missing(limit) {
		check(wavelengthsColumn, src.ParseWavelengths(text.Loose(limit)))
	}
	parsers := parsedColumns(src)
	for _, heading := range slices.Sorted(maps.Keys(parsers)) {
		if value := cell(text.Fold(heading)); !table.Missing(value) {
			check(heading, parsers[heading](value))
		}
	}
	for _, own := range geo.DistanceFlags {
		value := cell(text.Fold(own))
		check(strings.ReplaceAll(own, "-", "_"), src.Map.ParseDistances(func(flag string) (string, bool) { return value, flag == own && !table.Missing(value) }))
	}
	if unit := cell(text.Fold(lengthUnitColumn)); !table.Missing(unit) {
		src.LengthUnit = unit
	}
}
