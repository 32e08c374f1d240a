// Package format reads and writes the files that users have: instances, single
// layers in many formats, risk groups, mappings and saved results. A format is
// found from a file's content. Each error is one line that names the file, the
// place and the cause, and whatever is merged, dropped or guessed gets a note.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// MaxK is the largest k that [Load] accepts.
const MaxK = text.MaxK

// Source says where an instance is and how to adjust it. Give either Instance,
// or Physical and Logical. One path may be "-", which reads Stdin.
type Source struct {
	Instance, Physical, Logical string
	Stdin                       io.Reader

	K            *int // overrides the file's
	NodeFailures bool
	MaxLength    *float64 // for every link; a link's own tighter limit stays
	MaxHops      *int     // likewise

	Alias  string // a table that pairs routers with nodes
	Groups string // a table of risk groups

	KeepTwins    bool // opposite rows of a list are parallel edges
	DropExternal bool // leave out the nodes that stand for other networks
	UseIDs       bool // name nodes by id, even if they have labels
}

// Files lists the paths that [Load] reads.
func (src Source) Files() []string {
	paths := []string{src.Instance, src.Physical, src.Logical, src.Alias, src.Groups}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

func (src Source) cleaning() layer.Options {
	return layer.Options{KeepTwins: src.KeepTwins, DropExternal: src.DropExternal, UseIDs: src.UseIDs}
}

func (src Source) validate() error {
	files := src.Files()
	piped := slices.Index(files, standardInput)
	switch {
	case src.Instance != "" && (src.Physical != "" || src.Logical != ""):
		return fmt.Errorf("give either an instance file (%s) or --physical and --logical, not both", text.Quote(src.Instance))
	case src.Instance == "" && src.Physical == "" && src.Logical == "":
		return errors.New("no instance is given: name an instance file, or use --physical and --logical")
	case src.Instance == "" && src.Physical == "":
		return errors.New("--logical needs --physical too")
	case src.Instance == "" && src.Logical == "":
		return errors.New("--physical needs --logical too")
	case piped >= 0 && slices.Contains(files[piped+1:], standardInput):
		return errors.New(`only one file can be "-", standard input`)
	case src.K != nil && *src.K < 0:
		return fmt.Errorf("k is %d, but must be 0 or more", *src.K)
	case src.K != nil && *src.K > MaxK:
		return fmt.Errorf("k is %d, over the limit of %d", *src.K, MaxK)
	case src.MaxHops != nil && *src.MaxHops < 0:
		return fmt.Errorf("--max-hops is %d, but must be 0 or more", *src.MaxHops)
	case src.MaxLength != nil && (*src.MaxLength < 0 || math.IsNaN(*src.MaxLength) || math.IsInf(*src.MaxLength, 0)):
		return fmt.Errorf("--max-length is %v, but must be finite and 0 or more", *src.MaxLength)
	}
	return nil
}

// Load reads and validates an instance. The notes say what was merged, dropped or guessed.
func Load(src Source) (in *network.Instance, notes []string, err error) {
	if err := src.validate(); err != nil {
		return nil, nil, err
	}
	l := &loader{Source: src}
	in, err = l.load()
	return in, l.notes, err
}

// loader gathers the notes of one [Load].
type loader struct {
	Source
	notes       []string
	summarizing bool // there is one file, so notes need not name it
}

func (l *loader) note(file string, notes ...string) {
	if !l.summarizing {
		notes = notesOn(file, notes...)
	}
	l.notes = append(l.notes, notes...)
}

func (l *loader) load() (*network.Instance, error) {
	doc, err := l.readLayers()
	if err != nil {
		return nil, err
	}
	if err := l.clean(doc); err != nil {
		return nil, err
	}
	return l.assemble(doc)
}

func (l *loader) readLayers() (*layer.Document, error) {
	if l.Instance != "" {
		doc, err := l.readDocument(l.Instance, layer.Physical)
		if err == nil && doc.Logical == nil {
			err = doc.Physical.Origin.Errorf(text.Nowhere, "this is one layer (%s), not a whole instance; give two layers with --physical and --logical", doc.Format)
		}
		return doc, err
	}
	physical, err := l.readDocument(l.Physical, layer.Physical)
	if err != nil {
		return nil, err
	}
	logical, err := l.readDocument(l.Logical, layer.Logical)
	if err != nil {
		return nil, err
	}
	l.noteHalf(physical, "physical")
	l.noteHalf(logical, "logical")
	return &layer.Document{Name: physical.Name, Physical: physical.Physical, Logical: cmp.Or(logical.Logical, logical.Physical)}, nil
}

// noteHalf says what is lost when a whole instance serves as one layer.
func (l *loader) noteHalf(doc *layer.Document, role string) {
	if doc.Logical == nil {
		return
	}
	note := "the file holds two layers, and only the " + role + " one was read"
	if doc.K != nil || doc.NodeFailures {
		note += "; its k and node_failures do not apply"
	}
	l.note(doc.Physical.Origin.Name, note)
}

func (l *loader) open(path string) (*content, error) {
	data, err := readFile(path, l.Stdin, text.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return open(displayName(path), data)
}

func (l *loader) readDocument(path string, role layer.Role) (*layer.Document, error) {
	c, err := l.open(path)
	if err != nil {
		return nil, err
	}
	doc, err := c.document(role)
	if err != nil {
		return nil, err
	}
	l.note(c.origin.Name, slices.Concat(c.notes, doc.Notes)...)
	return doc, nil
}

// clean cleans the document's one or two layers.
func (l *loader) clean(doc *layer.Document) error {
	for role, g := range [...]*layer.Graph{layer.Physical: doc.Physical, layer.Logical: doc.Logical} {
		if g == nil {
			continue
		}
		if err := g.Clean(layer.Role(role), l.cleaning()); err != nil {
			return err
		}
		if g.Style == layer.Literal && len(g.Ignored) > 0 {
			g.Notef("ignored %s: %s", text.Count(len(g.Ignored), "unknown key"), text.Some(g.Ignored))
		}
		for _, note := range g.Notes {
			if doc.Logical != nil && doc.Logical.Origin.Name == doc.Physical.Origin.Name {
				note = [...]string{layer.Physical: "physical", layer.Logical: "logical"}[role] + " layer: " + note
			}
			l.note(g.Origin.Name, note)
		}
	}
	return nil
}
