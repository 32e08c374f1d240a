package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Missing reports whether a cell is empty, or says so as spreadsheets and databases do.
func Missing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "–", "—", "n/a", "na", "nan", "null", "none", `\n`:
		return true
	}
	return false
}

// NotKnown reports whether a cell is [Missing], or says that its value is not known yet.
func NotKnown(cell string) bool {
	return Missing(cell) || slices.Contains([]string{"unknown", "tbd", "tbc", "?"}, strings.ToLower(cell))
}

// CouldBeName reports whether a [Missing] cell is a plain word, such as "NA".
func CouldBeName(cell string) bool { return cell != "" && text.Fold(cell) == strings.ToLower(cell) }

// Flag reads yes or no.
func Flag(cell string) (bool, error) {
	switch strings.ToLower(cell) {
	case "true", "t", "yes", "y", "1", "1.0", "x", "wahr", "vrai", "verdadero", "ja", "oui":
		return true, nil
	case "false", "f", "no", "n", "0", "0.0", "falsch", "faux", "falso", "nein", "non":
		return false, nil
	}
	if Missing(cell) {
		return false, nil
	}
	return false, fmt.Errorf("%s is neither true nor false", text.Quote(cell))
}

// List reads names that are separated by any of ";,|>", or written as a JSON list.
func List(cell string) ([]string, error) {
	if err := RefuseError(cell); err != nil {
		return nil, err
	}
	// Python and SQL write sets, tuples and arrays as {a,b} and ('a', 'b').
	if last := len(cell) - 1; last > 0 && slices.Contains([]string{"{}", "()"}, cell[:1]+cell[last:]) && !strings.ContainsAny(cell[1:last], "(){}") {
		cell = strings.TrimSuffix(cell[1:last], ",")
		if strings.HasPrefix(cell, "'") || strings.HasPrefix(cell, `"`) {
			cell = "[" + cell + "]"
		}
	}
	if strings.HasPrefix(cell, "[") {
		return fromJSON(cell, func(r *jsonread.Reader) []string { return r.Names("the cell") })
	}
	names := []string{}
	for name := range strings.FieldsFuncSeq(strings.ReplaceAll(cell, "->", ">"), func(r rune) bool { return strings.ContainsRune(";,|>\r\n", r) }) {
		name = text.Trim(name)
		if err := RefuseError(name); err != nil {
			return nil, err
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names, nil
}

// Lists reads lists that are separated by "|", or written as a JSON list of lists.
func Lists(cell string) ([][]string, error) {
	lists := [][]string{}
	if strings.HasPrefix(cell, "[") {
		return fromJSON(cell, func(r *jsonread.Reader) [][]string {
			for range r.List("the cell") {
				lists = append(lists, r.Names("an entry"))
			}
			return lists
		})
	}
	for part := range strings.SplitSeq(cell, "|") {
		list, err := List(text.Trim(part))
		if err != nil {
			return nil, err
		}
		if len(list) == 0 {
			return nil, errors.New(`there is nothing on one side of a "|"`)
		}
		lists = append(lists, list)
	}
	return lists, nil
}

func fromJSON[T any](cell string, read func(*jsonread.Reader) T) (T, error) {
	if !strings.Contains(cell, `"`) {
		cell = strings.ReplaceAll(cell, "'", `"`) // as pandas writes lists
	}
	r := jsonread.New(text.Origin{Text: cell})
	value := read(r)
	if r.Err() != nil {
		return value, fmt.Errorf("%s is not a JSON list of the right shape", text.Quote(cell))
	}
	return value, nil
}

// SplitSpaced splits at spaces each name that is unknown as it stands but made
// of known words.
func SplitSpaced(names []string, known func(string) bool) []string {
	split := make([]string, 0, len(names))
	for _, name := range names {
		if words := strings.Fields(name); !known(name) && len(words) > 1 && known(words[0]) {
			split = append(split, words...)
		} else {
			split = append(split, name)
		}
	}
	return split
}

// uncalculated stands in a cell whose formula was saved without its value.
const uncalculated = "#UNCALCULATED"

// spreadsheetError matches #REF! and its kin in any language, #N/A and its translations,
// LibreOffice's Err:502, and the #### of a column that is too narrow.
var spreadsheetError = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(#[¡¿]?\p{Lu}[\p{Lu}\d/._ ]*[!?]|(?i:#(N/[ABD]|NV|N\.A\.|Н/Д|GETTING_DATA))|Err:\d{3}|#{3,})$`)
})

// formula matches the text of one: a function call, or a reference to a cell.
var formula = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^=([\pL_.]+\(.*|(.+!)?\$?[A-Z]{1,3}\$?\d+)$`)
})

// RefuseError returns an error if a cell holds a spreadsheet's failure, not a value.
func RefuseError(cell string) error {
	switch {
	case cell == "" || cell[0] != '#' && cell[0] != '=' && !strings.HasPrefix(cell, "Err:"):
	case cell == uncalculated || formula().MatchString(cell):
		return errors.New("a formula has no saved value; open the workbook in a spreadsheet and save it")
	case spreadsheetError().MatchString(cell):
		return fmt.Errorf("%s is a spreadsheet's error, not a value", text.Quote(cell))
	}
	return nil
}

var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[[:xdigit:]]{4}_`) })

// unescape expands _x000A_ and its like, which stand for characters that XML cannot hold.
func unescape(cell string) string {
	if !strings.Contains(cell, "_x") {
		return cell
	}
	return escape().ReplaceAllStringFunc(cell, func(code string) string {
		character, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(character))
	})
}
