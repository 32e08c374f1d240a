package text

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// LooseRule says, for notes, what [Loose] leaves out.
const LooseRule = "ignoring case, spacing, Unicode forms and the spelling of numbers"

// Loose is the one rule for names: two spellings with the same loose form are one
// name, unless a file declares both. It leaves out case, outer and repeated spaces,
// invisible marks, Unicode forms, the kind of dash, and the zeros of 007 and 7.0.
func Loose(name string) string {
	if !isPlain(name) {
		name = strings.Map(func(r rune) rune {
			switch {
			case unicode.Is(unicode.Cf, r):
				return -1
			case unicode.Is(unicode.Pd, r) || r == '−':
				return '-'
			}
			return unicode.ToUpper(r)
		}, norm.NFKC.String(name))
		name = strings.Join(strings.Fields(name), " ")
	}
	return wholeNumber(strings.ToLower(name))
}

// isPlain reports whether a name is ASCII without spaces, as nearly all are.
func isPlain(name string) bool {
	for i := range len(name) {
		if name[i] <= ' ' || name[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// IsNumber reports whether a name is a decimal number.
func IsNumber(name string) bool {
	if name == "" || name[0] > '9' || strings.Trim(name, "+-.0123456789eE") != "" {
		return false
	}
	_, err := strconv.ParseFloat(name, 64)
	return err == nil
}

// wholeNumber spells a whole number plainly, and leaves other names alone. A code
// such as 1e3 is no number unless it has a point or a sign.
func wholeNumber(name string) string {
	if name == "" || name[0] > '9' || name[0] != '0' && !strings.ContainsAny(name, ".+") || !IsNumber(name) {
		return name
	}
	if whole, fraction, _ := strings.Cut(name, "."); !strings.Contains(name, "e") && strings.Trim(fraction, "0") == "" {
		return cmp.Or(strings.TrimLeft(whole, "+0"), "0") // as text, since a float would round a long one
	}
	const largestExact = 1e15
	number, _ := strconv.ParseFloat(name, 64)
	if strings.Contains(name, "e") && strings.ContainsAny(name, ".+") && number == math.Trunc(number) && number < largestExact {
		return strconv.FormatFloat(number, 'f', 0, 64)
	}
	return name
}

// Skeleton is the same for names that a person might take for one, though [Loose]
// does not: "Duct-07" and "duct 7", "Rhône" and "Rhone", or 1.1 and 1.10.
func Skeleton(name string) string {
	name = Loose(name)
	if IsNumber(name) {
		number, _ := strconv.ParseFloat(name, 64)
		if strings.ContainsAny(name, ".e") {
			name = strconv.FormatFloat(number, 'f', -1, 64)
		}
		if strings.ContainsAny(name, ".-") {
			return name
		}
	}
	if !isPlain(name) {
		name = norm.NFD.String(name)
	}
	var kept strings.Builder
	kept.Grow(len(name))
	inNumber, significant := false, false
	for _, r := range name {
		isDigit, isAccent := '0' <= r && r <= '9', 0x300 <= r && r <= 0x36F
		if isDigit && !inNumber {
			kept.WriteByte('#') // so that 1-12 is not 11-2
		}
		inNumber, significant = isDigit, isDigit && (significant || r != '0')
		if significant || !isDigit && !isAccent && (unicode.IsLetter(r) || r >= utf8.RuneSelf && unicode.In(r, unicode.Mark, unicode.Digit)) {
			kept.WriteRune(r)
		}
	}
	return cmp.Or(kept.String(), name)
}

// Words splits a heading or a name into runs of letters and runs of digits, in lower
// case. A capital after a small letter starts a word too.
func Words(s string) (words []string) {
	start, previous := -1, ' '
	for at, r := range s + " " {
		inWord := unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
		if start >= 0 && (!inWord || unicode.IsDigit(r) != unicode.IsDigit(previous) || unicode.IsUpper(r) && unicode.IsLower(previous)) {
			words, start = append(words, strings.ToLower(s[start:at])), -1
		}
		if inWord && start < 0 {
			start = at
		}
		previous = r
	}
	return words
}

// MadeOf reports whether a folded heading is nothing but some of words, in any order.
func MadeOf(folded string, words []string) bool {
	if len(folded) > longestCompared {
		return false
	}
	var endsWord [longestCompared + 1]bool
	endsWord[0] = true
	for at := range len(folded) {
		for _, word := range words {
			if endsWord[at] && strings.HasPrefix(folded[at:], word) {
				endsWord[at+len(word)] = true
			}
		}
	}
	return endsWord[len(folded)]
}

// Respeller finds how a list of names spells one that another file refers to.
type Respeller struct {
	byLoose map[string]string // "" where several names fit
}

// NewRespeller returns a respeller that knows names.
func NewRespeller(names []string) *Respeller {
	r := &Respeller{make(map[string]string, len(names))}
	for _, name := range names {
		key := Loose(name)
		if other, taken := r.byLoose[key]; taken && other != name {
			name = ""
		}
		r.byLoose[key] = name
	}
	return r
}

// Respell returns the one known name with the same loose form, or else name.
func (r *Respeller) Respell(name string) string {
	if known := r.byLoose[Loose(name)]; known != "" {
		return known
	}
	return name
}

// Alike returns the first two names that differ but have the same key.
func Alike(names []string, key func(string) string) (first, second int, found bool) {
	if !slices.ContainsFunc(names, func(name string) bool { return key(name) != name }) {
		return 0, 0, false
	}
	seen := make(map[string]int, len(names))
	for i, name := range names {
		k := key(name)
		if earlier, taken := seen[k]; taken && names[earlier] != name {
			return earlier, i, true
		}
		seen[k] = i
	}
	return 0, 0, false
}
