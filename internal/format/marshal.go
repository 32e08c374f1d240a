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
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	return layOut(compact.Bytes()), nil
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
			if out = append(out, b); opened.spread {
				newline()
			}
		case '}', ']':
			if open = open[:len(open)-1]; inside.spread {
				newline()
			}
			out = append(out, b)
		case ',':
			if out = append(out, b); inside.spread {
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
