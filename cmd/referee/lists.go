package main

import "slices"

func distinct(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func intersects(list, other []string) bool {
	return slices.ContainsFunc(other, func(name string) bool { return slices.Contains(list, name) })
}

func containsAll(list, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(list, name) })
}

func each[From, To any](list []From, convert func(From) To) (converted []To) {
	for _, one := range list {
		converted = append(converted, convert(one))
	}
	return converted
}
