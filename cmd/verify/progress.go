package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/ksmart/ksmart/internal/base/work"
)

const (
	progressDelay    = time.Second
	progressInterval = 250 * time.Millisecond
	longestSilence   = 10 * time.Minute
	eraseLine        = "\r\x1b[K"
)

// progressLine keeps one line up to date on a terminal, once work has gone on for a while. Elsewhere it
// is silent, unless it is asked to remind.
type progressLine struct {
	text    atomic.Pointer[string]
	stop    chan struct{} // nil if nothing is drawn
	drawing work.Group
}

func startProgress(w io.Writer) *progressLine {
	p := &progressLine{}
	if file, isFile := w.(*os.File); isFile && canRedraw(file) {
		p.start(w, progressDelay)
	}
	return p
}

// canRedraw reports whether file is a terminal that obeys escape codes.
func canRedraw(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (p *progressLine) set(text string) { p.text.Store(&text) }

func (p *progressLine) start(w io.Writer, delay time.Duration) {
	p.stop = make(chan struct{})
	p.drawing.Go(func() error {
		p.draw(w, delay)
		return nil
	})
}

func (p *progressLine) draw(w io.Writer, delay time.Duration) {
	start := time.Now()
	for wait, drawn := delay, false; ; wait = progressInterval {
		select {
		case <-p.stop:
			if drawn {
				fmt.Fprint(w, eraseLine)
			}
			return
		case <-time.After(wait):
			if text := p.text.Load(); text != nil {
				fmt.Fprintf(w, "%s%v  %s", eraseLine, time.Since(start).Truncate(time.Second), oneLine(*text))
				drawn = true
			}
		}
	}
}

// remind writes the line as a message now and then, unless it is being drawn.
func (p *progressLine) remind(w io.Writer, first time.Duration) {
	if p.stop != nil {
		return
	}
	p.stop = make(chan struct{})
	p.drawing.Go(func() error {
		start := time.Now()
		for wait := first; ; wait = min(2*wait, longestSilence) {
			select {
			case <-p.stop:
				return nil
			case <-time.After(wait):
				text := cmp.Or(p.text.Load(), new("starting"))
				fmt.Fprintf(w, "verify: after %v, %s. %s\n", time.Since(start).Truncate(time.Second), oneLine(*text), howToStop())
			}
		}
	})
}

// howToStop names a signal to this process alone, since Ctrl-C also ends whatever reads the answer from a pipe.
func howToStop() string {
	way := fmt.Sprintf("`kill %d`", os.Getpid())
	if runtime.GOOS == "windows" {
		way = "Ctrl-C"
	}
	return way + " stops it with the best answer so far, and --timeout would set a limit."
}

// end erases the line. Its only error is a panic in the drawing.
func (p *progressLine) end() error {
	if p.stop != nil {
		close(p.stop)
	}
	return p.drawing.Wait()
}
