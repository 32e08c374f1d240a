package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/ksmart/ksmart/internal/format/jsonread"
)

// MarshalJSON encodes a value as encoding/json does, laid out for people: one
// entry per line near the top, and each entry of a list on a single line.
func MarshalJSON[T any](value T) ([]byte, error) {
	compact, err := marshalCompact(value)
	if err != nil {
		return nil, err
	}
	return layOut(compact), nil
}

// MarshalAnswer is like [MarshalJSON] for an object that has keys, and adds the key "notes".
func MarshalAnswer[T any](object T, notes []string) ([]byte, error) {
	compact, err := marshalCompact(object)
	if err != nil {
		return nil, err
	}
	list, err := marshalCompact(append([]string{}, notes...))
	if err != nil {
		return nil, err
	}
	return layOut(fmt.Appendf(bytes.TrimSuffix(compact, []byte("}\n")), `,"notes":%s}`+"\n", bytes.TrimSpace(list))), nil
}

// marshalCompact returns one line, with its line end.
func marshalCompact[T any](value T) ([]byte, error) {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return compact.Bytes(), err
}

// layOut spreads compact JSON over lines. Objects and lists of objects or lists
// are spread, unless they are inside a list.
func layOut(compact []byte) []byte {
	type container struct{ list, spread bool }
	open := []container{{spread: true}}
	out := make([]byte, 0, len(compact)+len(compact)/3)
	newline := func() {
		out = append(out, '\n')
		for range len(open) - 1 {
			out = append(out, ' ', ' ')
		}
	}
	for i := 0; i < len(compact); i++ {
		inside := open[len(open)-1]
		switch b := compact[i]; b {
		case '"':
			end := jsonread.StringEnd(compact, i)
			out = appendEscapingControls(out, compact[i:end])
			i = end - 1
		case '{', '[':
			next := compact[i+1]
			worthLines := b == '{' && next != '}' || next == '{' || next == '['
			opened := container{list: b == '[', spread: worthLines && inside.spread && !inside.list}
			open = append(open, opened)
			out = append(out, b)
			if opened.spread {
				newline()
			}
		case '}', ']':
			open = open[:len(open)-1]
			if inside.spread {
				newline()
			}
			out = append(out, b)
		case ',':
			out = append(out, b)
			if inside.spread {
				newline()
			} else if next := compact[i+1]; next == '"' || next == '{' {
				out = append(out, ' ') // numbers stay tight, since proofs hold millions
			}
		case ':':
			out = append(out, ':', ' ')
		default:
			out = append(out, b)
		}
	}
	return out
}

// appendEscapingControls escapes the control characters that JSON allows raw
// but that a terminal would obey.
func appendEscapingControls(out, quoted []byte) []byte {
	for len(quoted) > 0 {
		r, size := utf8.DecodeRune(quoted)
		if unicode.IsControl(r) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = append(out, quoted[:size]...)
		}
		quoted = quoted[size:]
	}
	return out
}
