// Package sndlib reads SNDlib's networks, in its native syntax and as XML.
// Modules, costs and admissible paths are skipped, and listed as not used.
package sndlib

import (
	"iter"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
)

// Detect reports whether a text starts as the native syntax does.
func Detect(origin text.Origin) bool {
	for _, words := range lines(origin.Text[:min(len(origin.Text), 16<<10)]) {
		return strings.HasPrefix(words[0], "?SNDlib") || len(words) > 1 && words[1] == "(" && (words[0] == "NODES" || words[0] == "META")
	}
	return false
}

// ReadNative reads the native syntax, which has one entry on each line.
func ReadNative(origin text.Origin, options layer.Options) (*layer.Document, error) {
	n := &network{Graph: options.NewGraph(origin, layer.Listed)}
	faults := text.Faults{Origin: origin}
	section, depth, hasLinks := "", 0, false
	for at, words := range lines(origin.Text) {
		switch {
		case faults.Err() != nil:
			return nil, faults.Err()
		case depth == 0 && strings.HasPrefix(words[0], "?"):
			continue
		case depth == 0:
			if len(words) < 2 || words[1] != "(" {
				faults.Failf(at, `expected a section such as "NODES (", not %s`, text.Quote(words[0]))
				continue
			}
			section, depth, words = words[0], 1, words[2:]
			hasLinks = hasLinks || section == "LINKS"
		}
		if depth == 1 && len(words) > 0 && words[0] != ")" {
			faults.Fail(n.addEntry(section, words, at))
		}
		for _, word := range words {
			switch word {
			case "(":
				depth++
			case ")":
				depth--
			}
		}
		if depth < 0 || depth > 1 && (section == "NODES" || section == "LINKS") {
			faults.Failf(at, "the brackets on this line do not match; the file may be cut off")
		}
	}
	if depth > 0 {
		faults.Failf(text.Place(len(origin.Text)), "the section %s is never closed; the file may be cut off", text.Quote(section))
	}
	if !hasLinks && !n.isOnlyForDemands() {
		faults.Failf(text.Nowhere, "this SNDlib file has no LINKS section, so it is no network")
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return n.document("SNDlib native")
}

var admissiblePaths = unused.Item{Kind: unused.Part, Name: "the admissible paths"}

func (n *network) addEntry(section string, words []string, at text.Place) error {
	hasPair := len(words) >= 5 && words[1] == "(" && words[4] == ")"
	switch section {
	case "NODES":
		node := layer.NodeDraft{Node: layer.Node{ID: words[0], At: at}}
		rest := words[1:]
		if hasPair {
			node.Describe("x", words[2])
			node.Describe("y", words[3])
			rest = words[5:]
		}
		if len(rest) > 0 && rest[0] != ")" {
			return n.Origin.Errorf(at, `a node is a line such as "Ash ( 10.0 50.0 )"`)
		}
		return n.AddNode(node.Done())
	case "LINKS":
		if !hasPair || slices.ContainsFunc(words[5:], isName) {
			return n.Origin.Errorf(at, `a link is a line that starts as "L1 ( Ash Birch )" does`)
		}
		err := n.AddWithAttributes(layer.Edge{ID: words[0], Source: words[2], Target: words[3], At: at}, nil)
		n.addCapacity(wordAt(words, 5))
		if slices.ContainsFunc(words[min(6, len(words)):], isNonzero) {
			n.leaveCosts()
		}
		return err
	case "DEMANDS":
		d := demand{Demand: layer.Demand{ID: words[0], At: at}}
		if hasPair {
			d.Source, d.Target, d.routingUnit, d.value, d.maxHops = words[2], words[3], wordAt(words, 5), wordAt(words, 6), wordAt(words, 7)
		}
		n.demands = append(n.demands, d)
	case "META":
		if key, value, _ := strings.Cut(strings.Join(words, ""), "="); key == "unit" {
			n.unit, n.unitAt = strings.TrimSuffix(value, ")"), at
		}
	case "ADMISSIBLE_PATHS":
		n.Leave(admissiblePaths)
	default:
		n.Leave(unused.Item{Kind: unused.Part, Name: "the section " + text.Quote(section)})
	}
	return nil
}

// wordAt returns "" where an entry has a bracket, or has ended.
func wordAt(words []string, index int) string {
	if index >= len(words) {
		return ""
	}
	return strings.Trim(words[index], "()")
}

func isName(word string) bool { return strings.Trim(word, "()+-.0123456789eE") != "" }

// lines yields the words of each line that has any. A bracket is a word.
func lines(content string) iter.Seq2[text.Place, []string] {
	return func(yield func(text.Place, []string) bool) {
		var words []string
		for at := 0; at < len(content); {
			line := content[at:]
			if end := strings.IndexAny(line, "\r\n"); end >= 0 {
				line = line[:end]
			}
			words = appendWords(words[:0], line)
			if len(words) > 0 && !yield(text.Place(at), words) {
				return
			}
			at += len(line) + 1
		}
	}
}

func appendWords(words []string, line string) []string {
	for {
		line = strings.TrimLeft(line, " \t")
		if line == "" || line[0] == '#' {
			return words
		}
		end := strings.IndexAny(line, " \t()")
		if end < 0 {
			end = len(line)
		}
		end = max(end, 1)
		words, line = append(words, line[:end]), line[end:]
	}
}
