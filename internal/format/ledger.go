package format

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/gnpy"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
)

// ledger records what was left unread. One file may serve twice, say as the links and as
// their mapping, so what was read is recorded too. The zero value is empty.
type ledger struct {
	left unused.List
	used map[part]bool
}

// part is a column, a sheet or a layer of a file.
type part struct{ file, name string }

func (l *ledger) leave(file string, items ...unused.Item) {
	for _, item := range items {
		item.File = file
		l.left = append(l.left, item)
	}
}

func (l *ledger) use(file string, names ...string) {
	if l.used == nil {
		l.used = map[part]bool{}
	}
	for _, name := range names {
		l.used[part{file, name}] = true
	}
}

func (l *ledger) add(other ledger) {
	l.left = append(l.left, other.left...)
	for used := range other.used {
		l.use(used.file, used.name)
	}
}

// unused lists what no reading used.
func (l *ledger) unused() unused.List {
	return slices.DeleteFunc(l.left.Tidy(), func(item unused.Item) bool { return l.used[part{item.File, item.Name}] })
}

// leave records what a reader left unread.
func (l *loader) leave(file string, items unused.List) {
	for _, item := range items {
		isTraffic := item.Kind == unused.Demands || item.Kind == unused.Services
		if !isTraffic || item.Count > 0 && !l.options.Choices.Ignores(item.Name) {
			l.ledger.leave(file, item)
		}
	}
}

// noteUnusedTraffic gives traffic a note too, since a user who has it in the file may well take
// it to be checked.
func (l *loader) noteUnusedTraffic() {
	for _, item := range l.ledger.unused() {
		var why string
		switch {
		case item.Kind == unused.Services:
			why = "they are not checked"
		case item.Kind != unused.Demands:
			continue
		case l.Traffic.asked():
			why = "those of another file are read"
		default:
			why = "traffic is not checked without --demands file"
		}
		l.take(item.File, "", &text.Notes{{Text: "left out " + text.Count(item.Count, item.Kind.Noun()) + ", since " + why}})
	}
}

// addSheets records which sheets of a workbook were read.
func (l *ledger) addSheets(c *content) {
	if !gnpy.IsWorkbook(c.sheets) { // whose reader takes all its own sheets, and lists those that it has no use for
		l.use(c.origin.Name, sheetNames(c.read)...)
	}
	for _, name := range append(sheetNames(c.unreadSheets()), c.hidden...) {
		l.leave(c.origin.Name, unused.Item{Kind: unused.Sheet, Name: name})
	}
}
