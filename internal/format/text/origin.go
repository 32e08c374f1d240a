// Package text holds what every reader needs: decoding, limits, near names, and
// errors that say where in a file the fault is.
package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Place is a byte offset in a text, or a row number in a table.
type Place int

// Nowhere is the place of a fault that belongs to the whole file.
const Nowhere Place = -1

// Origin is a file as messages refer to it.
type Origin struct {
	Name   string
	Text   string // what offsets count into
	ByRows bool   // places are rows
}

// Where spells a place for people. It takes time linear in the text.
func (o Origin) Where(at Place) string {
	if o.ByRows {
		return "row " + strconv.Itoa(int(at))
	}
	before := o.Text[:min(int(at), len(o.Text))]
	line := 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	column := 1 + utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:])
	return fmt.Sprintf("line %d, column %d", line, column)
}

// Errorf returns a one-line error that names the file and the place.
func (o Origin) Errorf(at Place, format string, args ...any) error {
	prefix := Printable(o.Name)
	if at != Nowhere {
		prefix += ": " + o.Where(at)
	}
	return fmt.Errorf("%s: %w", prefix, fmt.Errorf(format, args...))
}

// Printable returns s as it is if a terminal can show it, and quoted if not.
func Printable(s string) string {
	if !utf8.ValidString(s) || strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.Quote(s)
	}
	return s
}

// Quote quotes a user's text, shortened if it would swamp a message.
func Quote(s string) string {
	const longest = 100
	if utf8.RuneCountInString(s) > longest {
		return fmt.Sprintf("%.*q...", longest, s)
	}
	return strconv.Quote(s)
}

// Some quotes the first few names and counts the rest.
func Some(names []string) string {
	const shown = 5
	quoted := make([]string, min(len(names), shown))
	for i := range quoted {
		quoted[i] = Quote(names[i])
	}
	list := strings.Join(quoted, ", ")
	if len(names) > shown {
		list += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return list
}

// Count spells "1 fiber" or "2 fibers".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
