package solver

import (
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// printer buffers lines of text. Long loops should stop once err is set.
type printer struct {
	out     io.Writer
	pending []byte
	err     error
}

func (p *printer) text(s string) *printer {
	p.pending = append(p.pending, s...)
	return p
}

func (p *printer) number(n int64) *printer {
	p.pending = strconv.AppendInt(p.pending, n, 10)
	return p
}

// endLine reports whether all is well so far.
func (p *printer) endLine() bool {
	p.text("\n")
	if len(p.pending) >= 1<<16 {
		return p.flush() == nil
	}
	return p.err == nil
}

func (p *printer) flush() error {
	if p.err == nil {
		_, p.err = p.out.Write(p.pending)
	}
	p.pending = p.pending[:0]
	return p.err
}

// commentWidth, in bytes, keeps a line within the 255 that LP readers must accept.
const commentWidth = 240

// commentLines turns any text into short lines of printable UTF-8, none of them blank.
func commentLines(comments []string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, comment := range comments {
			for line := range strings.Lines(comment) {
				for rest := strings.Map(printable, line); rest != ""; {
					cut := min(len(rest), commentWidth)
					for cut < len(rest) && !utf8.RuneStart(rest[cut]) {
						cut--
					}
					if piece := strings.TrimRight(rest[:cut], " "); piece != "" && !yield(piece) {
						return
					}
					rest = rest[cut:]
				}
			}
		}
	}
}

func printable(r rune) rune {
	if unicode.IsControl(r) || unicode.IsSpace(r) {
		return ' '
	}
	return r
}
