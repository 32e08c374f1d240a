package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	progressDelay    = time.Second
	progressInterval = 250 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

// progressLine keeps one line up to date on a terminal, once work has gone on for a while.
type progressLine struct {
	text          atomic.Pointer[string]
	stop, stopped chan struct{}
}

func startProgress(w io.Writer) *progressLine {
	p := &progressLine{}
	if file, isFile := w.(*os.File); isFile && canRedraw(file) {
		p.stop, p.stopped = make(chan struct{}), make(chan struct{})
		go p.draw(w, time.Now())
	}
	return p
}

// canRedraw reports whether file is a terminal that obeys escape codes.
func canRedraw(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func (p *progressLine) set(text string) { p.text.Store(&text) }

func (p *progressLine) draw(w io.Writer, start time.Time) {
	defer close(p.stopped)
	for wait, drawn := progressDelay, false; ; wait = progressInterval {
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

// end erases the line.
func (p *progressLine) end() {
	if p.stop != nil {
		close(p.stop)
		<-p.stopped
	}
}
