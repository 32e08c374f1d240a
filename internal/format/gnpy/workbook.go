package gnpy

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
)

// defaultLength is what GNPy takes an empty distance for, in km.
const defaultLength = 80.0

// sheet is a table and the index of its header.
type sheet struct {
	*table.Table
	header int
}

func findSheet(tables []*table.Table, name string, headings ...string) (sheet, bool) {
	for _, t := range tables {
		if strings.EqualFold(t.Sheet, name) {
			header := t.FindHeader(func(found []string) bool {
				return !slices.ContainsFunc(headings, func(heading string) bool { return !slices.Contains(found, heading) })
			})
			return sheet{t, header}, header >= 0
		}
	}
	return sheet{}, false
}

func (s sheet) headings() []string { return s.Rows[s.header].Headings() }
func (s sheet) body() []table.Row  { return s.Rows[s.header+1:] }

// ReadWorkbook returns nil if the sheets are not GNPy's.
func ReadWorkbook(tables []*table.Table) (*layer.Document, error) {
	nodes, hasNodes := findSheet(tables, "Nodes", "city")
	links, hasLinks := findSheet(tables, "Links", "nodea", "nodez")
	if !hasNodes || !hasLinks {
		return nil, nil
	}
	w := &workbook{g: &layer.Graph{Origin: links.Origin, Renamed: map[string]string{}}, byCity: map[string]*site{}}
	if err := w.readSites(nodes); err != nil {
		return nil, err
	}
	if err := w.readSpans(links); err != nil {
		return nil, err
	}
	return &layer.Document{Format: "GNPy workbook", Physical: w.g}, w.joinSpans()
}

type workbook struct {
	g      *layer.Graph
	sites  []*site
	byCity map[string]*site
	spans  []*span
}

type site struct {
	layer.Node
	kind  string
	spans []*span
}

// isROADM follows GNPy: a site of degree two is an amplifier unless it says otherwise.
func (s *site) isROADM() bool { return s.kind == "ROADM" || len(s.spans) != 2 }

type span struct {
	id     string
	ends   [2]*site
	length float64
	at     text.Place
	joined bool
}

func (w *workbook) readSites(nodes sheet) error {
	headings := nodes.headings()
	city, kind := slices.Index(headings, "city"), slices.Index(headings, "type")
	latitude, longitude := slices.Index(headings, "latitude"), slices.Index(headings, "longitude")
	for _, row := range nodes.body() {
		draft := layer.NodeDraft{Node: layer.Node{ID: row.Cell(city), At: row.At}}
		if draft.ID == "" {
			return nodes.Origin.Errorf(row.At, "the row has no city")
		}
		if w.byCity[draft.ID] != nil {
			return nodes.Origin.Errorf(row.At, "the city %s is listed twice", text.Quote(draft.ID))
		}
		draft.Describe("latitude", row.Cell(latitude))
		draft.Describe("longitude", row.Cell(longitude))
		s := &site{Node: draft.Done(), kind: strings.ToUpper(row.Cell(kind))}
		w.sites, w.byCity[s.ID] = append(w.sites, s), s
	}
	return nil
}

func (w *workbook) readSpans(links sheet) error {
	headings := links.headings()
	ends := [2]int{slices.Index(headings, "nodea"), slices.Index(headings, "nodez")}
	var distances []int // eastward, then westward
	for column, heading := range headings {
		field, ours := layer.FieldNamed(heading)
		if ours && field != layer.Length {
			return links.Origin.Errorf(links.Rows[links.header].At, "the column %s is not read in a GNPy workbook; give risk groups with --srlgs, or save this sheet alone as an edge list", text.Quote(links.Rows[links.header].Cells[column]))
		}
		if ours && len(distances) < 2 {
			distances = append(distances, column)
		}
	}
	defaulted := 0
	for i, row := range links.body() {
		s := &span{id: "f" + strconv.Itoa(i), length: -1, at: row.At}
		for side, column := range ends {
			end := w.byCity[row.Cell(column)]
			if end == nil {
				return links.Origin.Errorf(row.At, `the city %s is not on the sheet "Nodes"`, text.Quote(row.Cell(column)))
			}
			s.ends[side], end.spans = end, append(end.spans, s)
		}
		for _, column := range distances {
			length, err := table.Numbers{}.Amount(row.Cell(column))
			if err != nil {
				return links.Origin.Errorf(row.At, "the distance %w", err)
			}
			if length != nil {
				s.length = max(s.length, *length)
			}
		}
		if s.length < 0 {
			s.length = defaultLength
			defaulted++
		}
		w.spans = append(w.spans, s)
	}
	if defaulted > 0 {
		w.g.Notef("gave GNPy's default of %v km to %s with no distance", defaultLength, text.Count(defaulted, "row"))
	}
	return nil
}

// joinSpans makes one fiber of each run of spans between two ROADMs.
func (w *workbook) joinSpans() error {
	faults := text.Faults{Origin: w.g.Origin}
	var passed []string
	for _, s := range w.sites {
		if s.isROADM() {
			faults.Fail(w.g.AddNode(s.Node))
		} else {
			passed = append(passed, s.ID)
		}
	}
	if len(w.g.Nodes) == 0 {
		faults.Failf(text.Nowhere, `%s; a city of degree two is an amplifier unless its type is "ROADM"`, noROADM)
	}
	for _, s := range w.spans {
		if s.joined {
			continue
		}
		s.joined = true
		edge := layer.Edge{ID: s.id, Length: new(s.length), At: s.at}
		source, target := w.extend(&edge, s, s.ends[0]), w.extend(&edge, s, s.ends[1])
		if source.isROADM() { // or else it is a ring of amplifiers alone
			edge.Source, edge.Target = source.ID, target.ID
			faults.Fail(w.g.AddEdge(edge))
		}
	}
	if len(passed) > 0 {
		w.g.Notef(`joined the spans at %s of degree two and not of type "ROADM": %s`, text.Count(len(passed), "site"), text.Some(passed))
	}
	return faults.Err()
}

// extend adds to edge the spans beyond one end of from, and returns where they stop.
func (w *workbook) extend(edge *layer.Edge, from *span, end *site) *site {
	for !end.isROADM() {
		next := end.spans[0]
		if next == from {
			next = end.spans[1]
		}
		if next.joined {
			break
		}
		next.joined = true
		*edge.Length += next.length
		w.g.Renamed[next.id] = edge.ID
		if from = next; next.ends[0] == end {
			end = next.ends[1]
		} else {
			end = next.ends[0]
		}
	}
	return end
}
