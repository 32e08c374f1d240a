package layer

import (
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Field is a property of an edge that a table, GML or GraphML gives as text.
type Field uint8

// The fields.
const (
	Length Field = iota
	Protected
	Groups
	Candidates
	Avoid
	MaxLength
	MaxHops
	fieldCount
)

// Spellings lists the folded names of each field, best first.
var Spellings = [fieldCount][]string{
	Length:     {"length", "lengthkm", "lengthinkm", "fiberlength", "distance", "distancekm", "dist", "distkm", "km", "len"},
	Protected:  {"protected"},
	Groups:     {"srlgs", "srlg", "srlgid", "srlgids", "srg", "srgs", "riskgroup", "riskgroups", "sharedriskgroup", "sharedriskgroups"},
	Candidates: {"candidates"},
	Avoid:      {"avoid"},
	MaxLength:  {"maxlength", "maxlengthkm"},
	MaxHops:    {"maxhops"},
}

// FieldNamed finds a field by its folded name.
func FieldNamed(name string) (Field, bool) {
	index := slices.IndexFunc(Spellings[:], func(names []string) bool { return slices.Contains(names, name) })
	return Field(index), index >= 0
}

// Set gives a field of the edge that will be added next its value.
func (g *Graph) Set(edge *Edge, field Field, value string, numbers table.Numbers) (err error) {
	if table.Missing(value) {
		if (field == Groups || field == Candidates || field == Avoid) && table.CouldBeName(value) && !slices.Contains(g.placeholders, value) {
			g.placeholders = append(g.placeholders, value)
			g.Notef("read %q as an empty cell; if it is a name, write it as a JSON list", value)
		}
		return nil
	}
	if err := table.RefuseError(value); err != nil {
		return err
	}
	var names []string
	switch field {
	case Length:
		edge.Length, err = numbers.Amount(value)
	case Protected:
		edge.Protected, err = table.Flag(value)
	case Groups:
		names, err = table.List(value)
		for _, name := range names {
			g.JoinGroup(name, edge.At)
			g.typedGroups = g.typedGroups || !strings.HasPrefix(value, "[")
		}
	case Candidates:
		var paths [][]string
		if paths, err = table.Lists(value); edge.Restrict().Candidates != nil {
			paths = append(edge.Rules.Candidates, paths...)
		}
		edge.Rules.Candidates, edge.Rules.Spaced = paths, true
	case Avoid:
		names, err = table.List(value)
		edge.Restrict().Spaced = true
		edge.Rules.Avoid = append(edge.Rules.Avoid, names...)
	case MaxLength:
		edge.Restrict().MaxLength, err = numbers.Amount(value)
	case MaxHops:
		edge.Restrict().MaxHops, err = numbers.Count(value)
	}
	return err
}

// checkTypedGroups guards against "d1 d2" being taken for one group, which would
// hide a shared risk, without splitting a name such as "Duct 7".
func (g *Graph) checkTypedGroups() error {
	if !g.typedGroups {
		return nil
	}
	var spaced []string
	for _, group := range g.Groups {
		words := strings.Fields(group.Name)
		if len(words) < 2 {
			continue
		}
		for _, word := range words {
			if _, alone := g.groupIndex[word]; alone {
				return g.Origin.Errorf(group.At, `%s may be one risk group or several, since %s is one too; separate groups with ";", or write a JSON list`, text.Quote(group.Name), text.Quote(word))
			}
		}
		spaced = append(spaced, group.Name)
	}
	if len(spaced) > 0 {
		g.Notef(`a name with spaces is one risk group, as in %s; separate several with ";"`, text.Some(spaced))
	}
	return nil
}
