package column

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// diversityHeading is made of one word of each part, and any of the others, in any order.
type diversityHeading struct {
	field  Field
	parts  []string
	others string
}

const (
	ofName     = " s id name no nr number ref code"
	ofStandbys = "protect protection protecting standby backup"
)

var diversityHeadings = [...]diversityHeading{
	{Diverse, []string{"diversity diverse disjoint", "group set pair"}, "route path circuit link srlg risk" + ofName},
	{DiverseFrom, []string{"diversity diverse disjoint", "from to with"}, "must be route path circuit link srlg risk" + ofName},
	{Diverse, []string{"diversity", "id"}, ""},
	{ProtectRoute, []string{ofStandbys + " secondary", "route path lightpath"}, "current fiber site node s id"},
	{Protects, []string{"protects"}, "working circuit link" + ofName},
	{Protects, []string{ofStandbys, "for of"}, "working circuit link" + ofName},
	{ProtectedBy, []string{"protectedby"}, "circuit link" + ofName},
	{ProtectedBy, []string{ofStandbys, "circuit link"}, "id name ref"},
}

// DiversityFields keep links apart.
var DiversityFields = []Field{Diverse, DiverseFrom, Protects, ProtectedBy, ProtectRoute}

// classifyDiversity knows "Diversity Group 2", "Diverse From" and "Route (protect)".
func classifyDiversity(heading string) (m Meaning, found bool) {
	folded := strings.TrimRight(text.Fold(heading), "0123456789")
	if !isAboutDiversity(folded) && !strings.Contains(folded, "backup") && !strings.Contains(folded, "secondary") {
		return m, false
	}
	holds := func(word string) bool { return strings.Contains(folded, word) }
	for _, h := range diversityHeadings {
		lacksPart := slices.ContainsFunc(h.parts, func(part string) bool { return !slices.ContainsFunc(strings.Fields(part), holds) })
		if !lacksPart && text.MadeOf(folded, strings.Fields(strings.Join(h.parts, " ")+" "+h.others)) {
			// A backup may only be lit after a failure, and is then no 1+1 pair.
			return Meaning{Field: h.field, Vague: holds("backup") || holds("secondary")}, true
		}
	}
	return m, false
}
