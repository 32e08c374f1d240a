package text

import "fmt"

// Note is something that the user should know about how a file was read.
type Note struct {
	Text string
	// Guess says that the file could have meant something else, or holds more than
	// was read. Strict reading makes such a note an error.
	Guess bool
}

// Notes are kept in the order in which they arose.
type Notes []Note

// Notef records what a rule of the format, or the user's own choice, did.
func (n *Notes) Notef(format string, args ...any) {
	*n = append(*n, Note{Text: fmt.Sprintf(format, args...)})
}

// Guessf records a guess.
func (n *Notes) Guessf(format string, args ...any) { n.Guessed(fmt.Sprintf(format, args...)) }

// Guessed records guesses that are already worded.
func (n *Notes) Guessed(guesses ...string) {
	for _, guess := range guesses {
		*n = append(*n, Note{Text: guess, Guess: true})
	}
}
