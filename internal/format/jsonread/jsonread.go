// Package jsonread walks a JSON text and reports faults by line and column.
package jsonread

import (
	"bytes"
	"encoding/json/jsontext"
	"errors"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Reader reads one JSON value piece by piece. After the first fault all reads
// return zero values and all loops end, so callers check only Err, at the end.
// Each "what" names the expected value in messages.
//
// The JSON library judges the whole text first. Walking a text known to be valid
// is then simple, and faster than asking the library for each token.
type Reader struct {
	text.Faults
	at  int // the start of the next token
	key text.Place
}

// New returns a reader at the start of the text.
func New(origin text.Origin) *Reader {
	r := &Reader{Faults: text.Faults{Origin: origin}}
	decoder := jsontext.NewDecoder(bytes.NewBufferString(origin.Text))
	if _, err := decoder.ReadValue(); err != nil {
		r.failSyntax(err)
	} else if rest := strings.TrimLeft(origin.Text[decoder.InputOffset():], " \t\r\n"); rest != "" {
		r.Failf(text.Place(len(origin.Text)-len(rest)), "there is more data after the end of the JSON value")
	}
	r.advanceTo(0)
	return r
}

// Restart returns to the start of the text, without judging it again.
func (r *Reader) Restart() *Reader {
	r.advanceTo(0)
	return r
}

// advanceTo moves to the first token at or after an offset.
func (r *Reader) advanceTo(at int) {
	s := r.Origin.Text
	for at < len(s) && (s[at] <= ' ' || s[at] == ',' || s[at] == ':') {
		at++
	}
	r.at = at
}

// Here is the place of the next value.
func (r *Reader) Here() text.Place { return text.Place(r.at) }

// KeyPlace is the place of the key that [Reader.Object] yielded last.
func (r *Reader) KeyPlace() text.Place { return r.key }

// Peek returns the first byte of the next value, with '0' for any number, or 0 after a fault.
func (r *Reader) Peek() byte {
	if r.Err() != nil || r.at == len(r.Origin.Text) {
		return 0
	}
	first := r.Origin.Text[r.at]
	if first == '-' || '0' <= first && first <= '9' {
		return '0'
	}
	return first
}

// Object yields each key of an object, and the loop must read or skip its value.
// A key whose value is null counts as absent.
func (r *Reader) Object(what string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for r.open('{', what, "an object"); r.more('}'); {
			r.key = r.Here()
			key := r.unquote(r.Raw())
			if r.Peek() == 'n' {
				r.Skip()
			} else if r.Err() != nil || !yield(key) {
				return
			}
		}
	}
}

// List yields the place of each entry of a list, and the loop must read or skip it.
func (r *Reader) List(what string) iter.Seq[text.Place] {
	return func(yield func(text.Place) bool) {
		for r.open('[', what, "a list"); r.more(']'); {
			if !yield(r.Here()) {
				return
			}
		}
	}
}

func (r *Reader) open(bracket byte, what, want string) {
	if r.Peek() != bracket {
		r.Mismatch(what, want)
		return
	}
	r.advanceTo(r.at + 1)
}

func (r *Reader) more(end byte) bool {
	next := r.Peek()
	if next == end {
		r.advanceTo(r.at + 1)
	}
	return next != end && next != 0
}

// Skip passes over a value.
func (r *Reader) Skip() { r.Raw() }

// Raw returns a value as it is written.
func (r *Reader) Raw() string {
	s, end := r.Origin.Text, r.at
	switch r.Peek() {
	case 0:
		return ""
	case '"':
		end = StringEnd(s, end)
	case '{', '[':
		end = containerEnd(s, end)
	default:
		for end < len(s) && s[end] > ' ' && s[end] != ',' && s[end] != ']' && s[end] != '}' {
			end++
		}
	}
	raw := s[r.at:end]
	r.advanceTo(end)
	return raw
}

// StringEnd returns the offset after the string that opens at start in valid JSON.
func StringEnd[Text string | []byte](valid Text, start int) int {
	i := start + 1
	for ; valid[i] != '"'; i++ {
		if valid[i] == '\\' {
			i++
		}
	}
	return i + 1
}

func containerEnd(valid string, start int) int {
	for depth, i := 0, start; ; i++ {
		switch valid[i] {
		case '"':
			i = StringEnd(valid, i) - 1
		case '{', '[':
			depth++
		case '}', ']':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
}

// String reads a string.
func (r *Reader) String(what string) string {
	if r.Peek() != '"' {
		r.Mismatch(what, "a string")
	}
	return r.unquote(r.Raw())
}

// Name reads a string that is not empty, or a number. 7, 7.0 and "7" are one name.
func (r *Reader) Name(what string) string {
	switch r.Peek() {
	case '"':
		at := r.Here()
		name := r.unquote(r.Raw())
		if name == "" {
			r.Failf(at, "%s is empty", what)
		}
		return name
	case '0':
		number := r.Raw()
		if whole, fraction, _ := strings.Cut(number, "."); strings.Trim(fraction, "0") == "" {
			return whole
		}
		return number
	}
	r.Mismatch(what, "a string or a number")
	return ""
}

// Names reads a list of names. An empty list is not nil.
func (r *Reader) Names(what string) []string {
	names, entry := []string{}, "an entry of "+what
	for range r.List(what) {
		names = append(names, r.Name(entry))
	}
	return names
}

// Number reads a finite number.
func (r *Reader) Number(what string) float64 {
	if r.Peek() != '0' {
		r.Mismatch(what, "a number")
	}
	at := r.Here()
	number, err := strconv.ParseFloat(r.Raw(), 64)
	if err != nil {
		r.Failf(at, "%s is too large a number", what)
		return 0
	}
	return number
}

// Amount reads a number that is 0 or more.
func (r *Reader) Amount(what string) float64 {
	at := r.Here()
	number := r.Number(what)
	if number < 0 {
		r.Failf(at, "%s is %v, but must be 0 or more", what, number)
	}
	return number
}

// Int reads a whole number from low to high.
func (r *Reader) Int(what string, low, high int) int {
	at := r.Here()
	switch number := r.Number(what); {
	case number != math.Trunc(number):
		r.Failf(at, "%s is %v, but must be a whole number", what, number)
	case number < float64(low):
		r.Failf(at, "%s is %v, but must be %d or more", what, number, low)
	case number > float64(high):
		r.Failf(at, "%s is %v, over the limit of %d", what, number, high)
	default:
		return int(number)
	}
	return 0
}

// Bool reads true or false.
func (r *Reader) Bool(what string) bool {
	kind := r.Peek()
	if kind != 't' && kind != 'f' {
		r.Mismatch(what, "true or false")
	}
	r.Skip()
	return kind == 't'
}

// Mismatch records that the next value is not of the kind wanted.
func (r *Reader) Mismatch(what, want string) {
	at, kind := r.Here(), r.Peek()
	found := r.Raw()
	switch kind {
	case '{':
		found = "an object"
	case '[':
		found = "a list"
	case '"':
		found = "the string " + text.Quote(r.unquote(found))
	case '0':
		found = "a number"
	}
	r.Failf(at, "%s must be %s, not %s", what, want, found)
}

func (r *Reader) unquote(raw string) string {
	if r.Err() != nil {
		return ""
	}
	if strings.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	unquoted, err := jsontext.AppendUnquote(nil, raw)
	if err != nil {
		r.failSyntax(err)
	}
	return string(unquoted)
}

// failSyntax rewords an error of the JSON library.
func (r *Reader) failSyntax(err error) {
	content := r.Origin.Text
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		r.Failf(text.Place(len(content)), "the JSON ends too early; the file may be cut off")
		return
	}
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok {
		r.Failf(text.Nowhere, "bad JSON: %s", text.Printable(err.Error()))
		return
	}
	at := text.Place(syntax.ByteOffset)
	switch rest := content[min(int(at), len(content)):]; {
	case errors.Is(err, jsontext.ErrDuplicateName):
		r.Failf(at, "the key %s appears twice in one object", text.Quote(syntax.JSONPointer.LastToken()))
	case strings.Contains(syntax.Err.Error(), "max depth"):
		r.FailDepth(at)
	case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"):
		r.Failf(at, "JSON allows no comments")
	case strings.HasPrefix(rest, "NaN"), strings.HasPrefix(rest, "Infinity"):
		r.Failf(at, "NaN and Infinity are not JSON; write null, or leave the key out")
	default:
		r.Failf(at, "bad JSON: %s", text.Printable(syntax.Err.Error()))
	}
}

// Label reads text that is only a description, so any other value is no fault.
func (r *Reader) Label() string {
	switch r.Peek() {
	case '"':
		return r.String("a label")
	case '0':
		return r.Name("a label")
	case 't', 'f':
		return r.Raw()
	}
	r.Skip()
	return ""
}
