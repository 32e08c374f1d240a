// Package jsonread walks a JSON text and reports faults by line and column.
package jsonread

import (
	"errors"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ksmart/ksmart/internal/format/text"
)

// Reader reads one JSON value piece by piece. After the first fault all reads
// return zero values and all loops end, so callers check only [Reader.Finish].
// Each "what" names the expected value in messages.
type Reader struct {
	text.Faults
	decoder *jsontext.Decoder
	key     text.Place
}

// New returns a reader at the start of the text.
func New(origin text.Origin) *Reader {
	return &Reader{Faults: text.Faults{Origin: origin}, decoder: jsontext.NewDecoder(strings.NewReader(origin.Text))}
}

// Finish returns the first fault, which may be data after the value.
func (r *Reader) Finish() error {
	if r.Err() == nil {
		rest := strings.TrimLeft(r.Origin.Text[r.decoder.InputOffset():], " \t\r\n")
		if rest != "" {
			r.Failf(text.Place(len(r.Origin.Text)-len(rest)), "there is more data after the end of the JSON value")
		}
	}
	return r.Err()
}

// Here is the place of the next value.
func (r *Reader) Here() text.Place {
	at, s := int(r.decoder.InputOffset()), r.Origin.Text
	for at < len(s) && (s[at] <= ' ' || s[at] == ',' || s[at] == ':') {
		at++
	}
	return text.Place(at)
}

// KeyPlace is the place of the key that [Reader.Object] yielded last.
func (r *Reader) KeyPlace() text.Place { return r.key }

// Peek returns the kind of the next value, or 0 after a fault.
func (r *Reader) Peek() jsontext.Kind {
	if r.Err() != nil {
		return 0
	}
	kind := r.decoder.PeekKind()
	if kind == 0 {
		r.token()
	}
	return kind
}

// Object yields each key of an object, and the loop must read or skip its value.
// A key whose value is null counts as absent.
func (r *Reader) Object(what string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for r.open('{', what, "an object"); r.more('}'); {
			r.key = r.Here()
			key := r.unquote(r.Raw())
			if r.Peek() == 'n' {
				r.token()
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

func (r *Reader) open(kind jsontext.Kind, what, want string) {
	if r.Peek() != kind {
		r.Mismatch(what, want)
		return
	}
	r.token()
}

func (r *Reader) more(end jsontext.Kind) bool {
	if r.Peek() == end {
		r.token()
		return false
	}
	return r.Err() == nil
}

// Skip passes over a value.
func (r *Reader) Skip() { r.Raw() }

// Raw returns a value as it is written.
func (r *Reader) Raw() string {
	if r.Err() != nil {
		return ""
	}
	value, err := r.decoder.ReadValue()
	if err != nil {
		r.failSyntax(err)
		return ""
	}
	end := int(r.decoder.InputOffset())
	return r.Origin.Text[end-len(value) : end]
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
		name := r.unquote(r.Raw())
		if name == "" {
			r.Failf(text.Place(r.decoder.InputOffset()-2), "%s is empty", what)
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
	raw := r.Raw()
	number, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		r.Failf(text.Place(int(r.decoder.InputOffset())-len(raw)), "%s is too large a number", what)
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

func (r *Reader) token() {
	if _, err := r.decoder.ReadToken(); err != nil {
		r.failSyntax(err)
	}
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
	}
	r.Skip()
	return ""
}
