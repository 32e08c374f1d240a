package prose

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/question/moves"
	"github.com/ksmart/ksmart/internal/question/solve"
)

// plan lists the moves in the order to make them.
func (d describer) plan(t *Text, r *solve.Answer) {
	p := r.Plan
	if r.ClashesToday > 0 {
		t.sayf("Today's channels clash in %s already, which check lists.", text.Count(r.ClashesToday, "place"))
	}
	if p.ChannelsUnknown {
		t.say("Today's channels are not all given, so further links may need retuning, and clashes with them cannot be seen.")
	}
	if len(p.Moves) == 0 {
		return
	}
	switch {
	case p.Safe:
		t.sayf("In the order given, no move %s.", d.harms(r.K, !p.ChannelsUnknown))
	case p.Impossible:
		t.sayf("No safe order was found: in every order of these moves, one %s.", d.harms(r.K, true))
	default:
		t.say("No safe order was found before the search for one was stopped.")
	}
	if risk := riskOf(p); risk != "" {
		t.say(risk)
	}
	if p.Downtime != nil {
		t.say(saving(p.Downtime))
	}
	t.list(func(w io.Writer) { d.listMoves(w, p) })
}

// riskOf sums up the unsafe moves of a plan. It is empty if none is known to be unsafe.
func riskOf(p *moves.Plan) string {
	var numbers []string
	unchecked := 0
	for i, move := range p.Moves {
		if move.Effect == nil {
			unchecked++
		} else if !move.Effect.IsSafe() {
			numbers = append(numbers, fmt.Sprint("no. ", i+1))
		}
	}
	if len(numbers) == 0 {
		return ""
	}
	risk := fmt.Sprintf("The order given is the best that was found, and has %s: %s", text.Count(len(numbers), "unsafe move"), list(numbers, text.Printable))
	if unchecked > 0 {
		risk += fmt.Sprintf(", with %d not checked", unchecked)
	}
	return risk + "."
}

// saving calls a change a gain or a loss only if all of its interval is.
func saving(s *moves.Saving) string {
	both := fmt.Sprintf("Downtime: the network is disconnected for %s a year before the moves, and for %s after them", Minutes(s.Before), Minutes(s.After))
	switch {
	case s.Saved.Low() > 0:
		return fmt.Sprintf("%s, so they save %s.", both, Minutes(s.Saved))
	case s.Saved.High() < 0:
		return fmt.Sprintf("%s, so they cost %s.", both, Minutes(s.After.Less(s.Before)))
	}
	return both + "."
}

func (d describer) listMoves(w io.Writer, p *moves.Plan) {
	fmt.Fprintln(w, "Moves:")
	for i, move := range p.Moves {
		fmt.Fprintf(w, "%3d. %s, %s\n", i+1, d.link(move.Link), d.change(move))
		if move.Old != nil {
			fmt.Fprintln(w, "     Old:", route(*move.Old))
		}
		fmt.Fprintln(w, "     New:", route(move.New))
		d.effect(w, move)
	}
}

// harms names what each move was tried for, and nothing that the instance cannot show.
func (d describer) harms(k int, withChannels bool) string {
	var others []string
	if d.in.HasLimits() {
		others = append(others, "overloads a fiber")
	}
	if d.in.Continuity && withChannels {
		others = append(others, "takes a channel in use")
	}
	if d.in.HasDiversity() {
		others = append(others, "makes diverse links share another risk")
	}
	last := "adds a disconnecting failure of up to " + text.Count(k, "risk") + unaccepted(d.in, 1)
	if k == 0 {
		last = "disconnects the routers"
	}
	if d.in.HasTraffic() {
		others, last = append(others, last), "keeps the traffic from fitting where it did"
	}
	if len(others) == 0 {
		return last
	}
	return strings.Join(others, ", ") + " or " + last
}

func (d describer) change(move moves.Move) string {
	switch {
	case move.Old == nil:
		return "which is not up today"
	case move.IsRetune():
		return "retuned to other channels"
	case move.LengthChange == nil:
		return fmt.Sprintf("hops %+d", move.HopsChange)
	}
	length := d.length(*move.LengthChange)
	if *move.LengthChange >= 0 {
		length = "+" + length
	}
	return fmt.Sprintf("length %s, hops %+d", length, move.HopsChange)
}

func (d describer) effect(w io.Writer, move moves.Move) {
	e := move.Effect
	switch {
	case e == nil:
		fmt.Fprintln(w, "     Not checked: the search was stopped first.")
		return
	case e.Mended+e.Relieved+len(e.Separates) == 0 && !move.IsRetune():
		fmt.Fprintln(w, "     Mends no failure at this step.")
	}
	say := func(opening string, first [][]string, total int, name func([][]string, int, int) string) {
		if total > 0 {
			fmt.Fprintf(w, "     %s %s: %s.\n", opening, text.Count(total, "failure"), name(first, total, maxNamed))
		}
	}
	say("Mends", e.Mends, e.Mended, Failures)
	say("Lets the traffic fit after", e.Relieves, e.Relieved, Congestions)
	if len(e.Separates) > 0 {
		fmt.Fprintf(w, "     Makes it diverse from %s.\n", list(e.Separates, d.link))
	}
	if len(e.Shares) > 0 {
		fmt.Fprintf(w, "     Unsafe: it must be diverse from %s, and now shares %s.\n", list(e.Shares, d.link), list(e.SharedRisks, d.briefRisk))
	}
	say("Unsafe: it adds", e.Adds, e.Added, Failures)
	if len(e.CutsOff) > 0 {
		fmt.Fprintf(w, "     At risk of being cut off: %s%s.\n", list(e.CutsOff, text.Printable), until(e.MendedBy))
	}
	say("Unsafe: the traffic no longer fits after", e.Congests, e.Congested, Congestions)
	if e.CongestsWhileDown {
		fmt.Fprintln(w, "     Unsafe: the traffic does not fit while the link is down for the move.")
	}
	if len(e.Overloads) > 0 {
		fmt.Fprintf(w, "     Unsafe: it overloads %s.\n", list(e.Overloads, d.fiber))
	}
	if len(e.Clashes) > 0 {
		fmt.Fprintf(w, "     Unsafe: it takes a channel of %s.\n", list(e.Clashes, d.link))
	}
}

func until(mender string) string {
	if mender == "" {
		return ""
	}
	return ", until " + text.Printable(mender) + " has moved"
}

// Failures names at most so many of the first failures, and counts the rest of the total.
func Failures(first [][]string, total, most int) string {
	return nameFailures("the split while nothing fails", first, total, most)
}

// Congestions is like [Failures], for those after which the traffic does not fit.
func Congestions(first [][]string, total, most int) string {
	return nameFailures("no risk at all", first, total, most)
}

// nameFailures calls the failure of no risk none.
func nameFailures(none string, first [][]string, total, most int) string {
	var names []string
	for _, failure := range first[:min(len(first), most)] {
		names = append(names, cmp.Or(joined(failure, " + "), none))
	}
	if total > len(names) {
		names = append(names, fmt.Sprintf("and %d more", total-len(names)))
	}
	return strings.Join(names, "; ")
}
