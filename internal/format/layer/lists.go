package layer

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ksmart/ksmart/internal/format/text"
)

// A cell such as "101/102" may name one group or two. That only matters if splitting
// it would give two groups a risk in common, so only then is it doubted.

// split is a way to cut a name into parts. Its rules say whether the parts look like a
// list, where one is a group by itself, and where one is also a part of another name.
type split struct {
	parts             []string
	ifAlone, ifShared func(parts []string) bool
}

// joiners usually stand inside one name. Any other sign may be a separator.
const joiners = " -_.:#'()"

// splits returns the ways to cut a name that is in its loose form.
func splits(name string) (all []split) {
	isSeparator := func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && !strings.ContainsRune(joiners, r)
	}
	name = strings.ReplaceAll(name, " and ", ";")
	if at := strings.IndexFunc(name, isSeparator); at >= 0 {
		ifShared := always
		switch {
		case name[at] == '/' || name[at] == '\\':
			ifShared = notNumbered
		case name[at] == '&' && !strings.Contains(name, " & "):
			ifShared = builtAlike
		}
		all = append(all, split{strings.FieldsFunc(name, isSeparator), always, ifShared})
		// One part may hold a sign of its own.
		for _, sign := range Distinct([]rune(name)) {
			if isSeparator(sign) {
				all = append(all, split{strings.Split(name, string(sign)), always, never})
			}
		}
	}
	all = append(all, split{strings.Split(name, " "), always, codesAlike})
	for _, joiner := range [...]string{"-", "_", ".", ":"} {
		all = append(all, split{strings.Split(name, joiner), builtAlike, never})
	}
	return slices.DeleteFunc(all, func(s split) bool { return len(s.parts) < 2 })
}

func always([]string) bool { return true }
func never([]string) bool  { return false }

// builtAlike holds for "d1" and "d2", but not for "AT" and "T 1".
func builtAlike(parts []string) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return shape(part) != shape(parts[0]) })
}

// codesAlike leaves out the plain words of a name such as "North Bridge".
func codesAlike(parts []string) bool {
	return builtAlike(parts) && strings.ContainsFunc(parts[0], unicode.IsDigit)
}

// notNumbered leaves out a prefix with a serial number, such as "duct/7" or "2024/17".
func notNumbered(parts []string) bool {
	first, last := text.Loose(parts[0]), text.Loose(parts[len(parts)-1])
	return len(parts) > 2 || !text.IsNumber(last) || text.IsNumber(first) && len(first) <= len(last)
}

// shape spells "D-12" as "a9": each run of letters, and each run of digits.
func shape(name string) string {
	var runs strings.Builder
	for _, word := range text.Words(text.Loose(name)) {
		if text.IsNumber(word) {
			runs.WriteByte('9')
		} else {
			runs.WriteByte('a')
		}
	}
	return runs.String()
}

// findList returns a group whose name looks like a list, and the part that shows it.
func (g *Graph) findList() (*Group, string) {
	alone := make(map[string]bool, len(g.Groups))
	for _, group := range g.Groups {
		alone[text.Loose(group.Name)] = true
	}
	partOf := map[string]*Group{}
	for i := range g.Groups {
		group := &g.Groups[i]
		if !group.FreeText || text.IsNumber(group.Name) {
			continue
		}
		for _, s := range splits(text.Loose(group.Name)) {
			ifAlone, ifShared := s.ifAlone(s.parts), s.ifShared(s.parts)
			for _, part := range s.parts {
				key := text.Loose(part)
				if other := partOf[key]; ifAlone && alone[key] || ifShared && other != nil && other != group {
					return group, text.Trim(part)
				}
				if ifShared && key != "" {
					partOf[key] = group
				}
			}
		}
	}
	return nil, ""
}
