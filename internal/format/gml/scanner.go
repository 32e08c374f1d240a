package gml

import (
	"html"
	"iter"
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// scanner splits GML into keys with values. A value is a word, a string or a list.
type scanner struct {
	text.Faults
	at    int
	depth int
}

type entry struct {
	layer.Attribute
	isList bool // the scanner now stands inside it
}

// entries yields the rest of the present list. The loop may read into each inner
// list or leave it alone.
func (s *scanner) entries() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for depth := s.depth; ; {
			e, found := s.next()
			if !found || !yield(e) {
				return
			}
			for s.depth > depth && s.Err() == nil {
				s.next()
			}
		}
	}
}

// next finds nothing at the end of a list or of the file, and after a fault.
func (s *scanner) next() (e entry, found bool) {
	if s.Err() != nil {
		return e, false
	}
	first, more := s.peek()
	e.At = text.Place(s.at)
	switch {
	case !more && s.depth == 0:
		return e, false
	case !more:
		s.failCutOff()
	case first == ']' && s.depth > 0:
		s.at++
		s.depth--
		return e, false
	case !isLetter(first):
		s.Failf(e.At, "bad GML: a key must start with a letter, not with %s", text.Quote(s.Origin.Text[s.at:s.at+1]))
	default:
		e.Key = s.word()
		e.Value, e.isList = s.value(e.Key)
	}
	return e, s.Err() == nil
}

func (s *scanner) value(key string) (value string, isList bool) {
	switch first, more := s.peek(); {
	case !more:
		s.failCutOff()
	case first == ']':
		s.Failf(text.Place(s.at), "bad GML: the key %s has no value", text.Quote(key))
	case first == '[':
		s.at++
		s.depth++
		if s.depth > text.MaxDepth {
			s.FailDepth(text.Place(s.at))
		}
		return "", true
	case first == '"':
		quoted, _, closed := strings.Cut(s.Origin.Text[s.at+1:], `"`)
		if !closed {
			s.Failf(text.Place(s.at), "a quote is never closed; the file may be cut off")
			break
		}
		s.at += len(quoted) + 2
		return unescape(quoted), false
	default:
		return s.word(), false
	}
	return "", false
}

func (s *scanner) failCutOff() {
	s.Failf(text.Place(s.at), "the GML ends too early; the file may be cut off")
}

// peek passes over spaces and comments.
func (s *scanner) peek() (first byte, more bool) {
	inComment := false
	for ; s.at < len(s.Origin.Text); s.at++ {
		switch b := s.Origin.Text[s.at]; {
		case b == '\n' || b == '\r':
			inComment = false
		case b == '#':
			inComment = true
		case b > ' ' && !inComment:
			return b, true
		}
	}
	return 0, false
}

func (s *scanner) word() string {
	start := s.at
	for ; s.at < len(s.Origin.Text); s.at++ {
		if b := s.Origin.Text[s.at]; b <= ' ' || b == '[' || b == ']' || b == '"' {
			break
		}
	}
	return s.Origin.Text[start:s.at]
}

func isLetter(b byte) bool { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || b == '_' }

// unescape expands only whole entities, since real files also hold a bare "&".
func unescape(quoted string) string {
	if !strings.Contains(quoted, "&") {
		return quoted
	}
	parts := strings.Split(quoted, "&")
	for i := 1; i < len(parts); i++ {
		part := "&" + parts[i]
		if end := strings.IndexByte(part, ';'); end > 0 {
			if plain := html.UnescapeString(part[:end+1]); plain == ";" || !strings.HasSuffix(plain, ";") {
				part = plain + part[end+1:]
			}
		}
		parts[i] = part
	}
	return strings.Join(parts, "")
}
