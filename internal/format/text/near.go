package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Fold reduces a key or heading to its letters and digits, in lower case.
func Fold(key string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, key)
}

// Trim drops outer spaces, and the invisible marks that come with pasted text.
func Trim(s string) string {
	if s == "" || s[0] > ' ' && s[0] < utf8.RuneSelf && s[len(s)-1] > ' ' && s[len(s)-1] < utf8.RuneSelf {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// longestCompared bounds the cost of comparing two names.
const longestCompared = 48

// Distance counts the insertions, deletions, changes and swaps between the first
// bytes of a and b.
func Distance(a, b string) int {
	a, b = a[:min(len(a), longestCompared)], b[:min(len(b), longestCompared)]
	var rows [3][longestCompared + 1]uint8
	older, old, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		row[j] = uint8(j)
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = uint8(i)
		for j := 1; j <= len(b); j++ {
			change := old[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return int(row[len(b)])
}

// Speller suggests known names for unknown ones. It falls silent after a fixed
// amount of work, so that many unknown names cannot take quadratic time.
type Speller struct {
	names, loose []string
	budget       int
}

// NewSpeller returns a speller that knows names.
func NewSpeller(names []string) *Speller {
	loose := make([]string, len(names))
	for i, name := range names {
		loose[i] = Loose(name)
	}
	return &Speller{names: names, loose: loose, budget: 1_000_000}
}

// Nearest returns up to three of the known names that are closest to name.
func (s *Speller) Nearest(name string) []string {
	if s.budget < 0 {
		return nil
	}
	s.budget -= len(s.names)
	name = Loose(name)
	var nearest []string
	best := longestCompared + 1
	for i, known := range s.loose {
		distance := Distance(name, known)
		if min(len(name), len(known)) >= 4 && (strings.Contains(name, known) || strings.Contains(known, name)) {
			distance = min(distance, 2)
		}
		if distance < best {
			best, nearest = distance, nil
		}
		if distance == best && len(nearest) < 3 {
			nearest = append(nearest, s.names[i])
		}
	}
	return nearest
}

// Hint returns ` (nearest: "a", "b")`, or nothing if there is no suggestion.
func (s *Speller) Hint(name string) string {
	nearest := s.Nearest(name)
	if len(nearest) == 0 {
		return ""
	}
	return " (nearest: " + Some(nearest) + ")"
}
