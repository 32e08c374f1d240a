package audit

import (
	"fmt"
	"slices"
)

// Finding is something that is wrong with a mapping.
type Finding interface {
	// Names tell it from any other of its kind, however bad it is. Their order means nothing.
	Names() []string
}

// KeyOf is the same for the same names in any order.
func KeyOf(names []string) string { return fmt.Sprintf("%q", slices.Sorted(slices.Values(names))) }

// Lists sorts the findings of one kind by how they stand to a baseline's.
type Lists[F Finding] struct {
	// New has those that the baseline does not have, and those that are worse than there.
	New []F `json:"new"`
	// Fixed has those of the baseline that were tried again, and are gone.
	Fixed []F `json:"fixed"`
	// Kept has those that are no worse than in the baseline, as they are now.
	Kept []F `json:"kept"`
	// Was has, for each of New that is worse, the baseline's.
	Was []F `json:"was,omitempty"`
	// Untried has those of the baseline that were not tried again, and so may not be fixed.
	Untried []F `json:"untried,omitempty"`
}

// comparison says how findings of one kind are compared.
type comparison[F Finding] struct {
	isWorse func(now, was F) bool
	// wasTried reports whether a finding of the baseline would have been listed if it were still there.
	wasTried func(was F) bool
	// A repeat is a failure that does no more than it does with one risk fewer. If the audits omit those, a
	// listed part of a failure stands in for it. If they have them, the comparison leaves them out.
	omitsRepeats, hasRepeats bool
}

func (c comparison[F]) sort(now, earlier []F) Lists[F] {
	lists, nowByKey, earlierByKey := Lists[F]{New: []F{}, Fixed: []F{}, Kept: []F{}}, byKey(now), byKey(earlier)
	for _, f := range now {
		switch was, wasListed := earlierByKey[KeyOf(f.Names())]; {
		case c.isRepeat(f, nowByKey):
		case slices.ContainsFunc(c.standIns(f.Names(), earlierByKey), func(was F) bool { return !c.isWorse(f, was) }):
			lists.Kept = append(lists.Kept, f)
		case wasListed:
			lists.New, lists.Was = append(lists.New, f), append(lists.Was, was)
		default:
			lists.New = append(lists.New, f)
		}
	}
	for _, was := range earlier {
		switch {
		case c.isRepeat(was, earlierByKey) || len(c.standIns(was.Names(), nowByKey)) > 0:
		case c.wasTried(was):
			lists.Fixed = append(lists.Fixed, was)
		default:
			lists.Untried = append(lists.Untried, was)
		}
	}
	return lists
}

func byKey[F Finding](findings []F) map[string]F {
	all := make(map[string]F, len(findings))
	for _, f := range findings {
		all[KeyOf(f.Names())] = f
	}
	return all
}

func without(names []string, i int) []string { return slices.Concat(names[:i], names[i+1:]) }

func (c comparison[F]) isRepeat(f F, listed map[string]F) bool {
	for i := range f.Names() {
		if smaller, isListed := listed[KeyOf(without(f.Names(), i))]; c.hasRepeats && isListed && !c.isWorse(f, smaller) {
			return true
		}
	}
	return false
}

// standIns returns the listed finding with some names or, failing that, those that it may be a repeat of.
func (c comparison[F]) standIns(names []string, listed map[string]F) (found []F) {
	seen := map[string]bool{}
	for queue := [][]string{names}; len(queue) > 0; queue = queue[1:] {
		key := KeyOf(queue[0])
		switch f, isListed := listed[key]; {
		case seen[key]:
		case isListed:
			found = append(found, f)
		case c.omitsRepeats && len(queue[0]) <= mostRisksToSplit:
			for i := range queue[0] {
				queue = append(queue, without(queue[0], i))
			}
		}
		seen[key] = true
	}
	return found
}

// mostRisksToSplit bounds the work on one failure. A larger one has no stand-in, and so counts as new.
const mostRisksToSplit = 16

func isSubset(some, all []string) bool {
	return !slices.ContainsFunc(some, func(name string) bool { return !slices.Contains(all, name) })
}
