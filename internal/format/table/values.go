package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Missing reports whether a cell is empty, or says so as spreadsheets and databases do.
func Missing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "–", "—", "n/a", "#n/a", "na", "nan", "null", "none", `\n`:
		return true
	}
	return false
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
	if strings.HasPrefix(cell, "[") {
		return fromJSON(cell, func(r *jsonread.Reader) []string { return r.Names("the cell") })
	}
	names := []string{}
	for name := range strings.FieldsFuncSeq(strings.ReplaceAll(cell, "->", ">"), func(r rune) bool { return strings.ContainsRune(";,|>\r\n", r) }) {
		if name = text.Trim(name); name != "" {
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

// RefuseError returns an error if a cell holds a spreadsheet's error, not a value.
func RefuseError(cell string) error {
	switch cell {
	case uncalculated:
		return errors.New("a formula has no saved value; open the workbook in a spreadsheet and save it")
	case "#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!":
		return fmt.Errorf("%q is a spreadsheet's error, not a value", cell)
	}
	return nil
}
