package format

import (
	"strings"

	"github.com/ksmart/ksmart/internal/format/edgelist"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/nodelink"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

type syntax uint8

const (
	tableSyntax syntax = iota
	jsonSyntax
)

// content is a file whose syntax is known.
type content struct {
	syntax syntax
	origin text.Origin
	notes  []string
}

func open(name string, data []byte) (c content, err error) {
	if c.origin, c.notes, err = text.Decode(name, data); err != nil {
		return c, err
	}
	if start := strings.TrimSpace(c.origin.Text); start[0] == '{' || start[0] == '[' {
		c.syntax = jsonSyntax
	}
	return c, nil
}

func (c content) table(isHeader func([]string) bool) (t *table.Table, header int, notes []string, err error) {
	if t, err = table.Parse(c.origin, isHeader); err != nil {
		return nil, 0, nil, err
	}
	return t, t.FindHeader(isHeader), nil, nil
}

func (c content) document() (*layer.Document, error) {
	if c.syntax == jsonSyntax {
		r := jsonread.New(c.origin)
		for key := range r.Object("the file") {
			switch key {
			case "nodes", "edges", "links":
				return nodelink.Read(c.origin)
			case "physical", "logical":
				return nodelink.ReadInstance(c.origin)
			}
			r.Skip()
		}
		return nodelink.ReadInstance(c.origin)
	}
	t, _, _, err := c.table(edgelist.IsHeader)
	if err != nil {
		return nil, err
	}
	return edgelist.Read(t)
}
