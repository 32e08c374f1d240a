package format

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/network"
)

// outcome is what a test expects: a value with notes, or a fault. The note and
// the fault need only be part of what is said, but no note means silence.
type outcome struct{ want, note, fault string }

func (o outcome) check(t *testing.T, got string, notes []string, err error) {
	t.Helper()
	said := strings.Join(notes, " / ")
	switch {
	case err != nil && (o.fault == "" || !strings.Contains(err.Error(), o.fault)):
		t.Errorf("error: %v\nwant: %s%s", err, o.want, o.fault)
	case err != nil:
		requirePrintable(t, err.Error())
	case o.fault != "" || got != o.want:
		t.Errorf("got: %s\nwant: %s%s", got, o.want, o.fault)
	case !strings.Contains(said, o.note) || o.note == "" && said != "":
		t.Errorf("notes: %s\nwant: %s", said, o.note)
	}
}

func requirePrintable(t *testing.T, messages ...string) {
	t.Helper()
	for _, message := range messages {
		if strings.ContainsFunc(message, unicode.IsControl) || strings.Contains(message, "%!") && !strings.Contains(message, `"`) {
			t.Errorf("not one printable line: %q", message)
		}
	}
}

// layerCase is one topology file.
type layerCase struct {
	name, file string
	options    Source
	outcome
}

func gives(want string) outcome       { return outcome{want: want} }
func noted(want, note string) outcome { return outcome{want: want, note: note} }
func fails(fault string) outcome      { return outcome{fault: fault} }

func runLayerCases(t *testing.T, cases []layerCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			c.options.Stdin = strings.NewReader(c.file)
			l, err := newLoader(c.options)
			if err != nil {
				t.Fatal(err)
			}
			doc, err := l.readDocument("-", layer.Physical)
			if err == nil {
				err = l.clean(doc)
			}
			if err == nil {
				err = l.finish()
			}
			got := ""
			if err == nil {
				got = spellLayer(doc.Physical)
			}
			c.check(t, got, l.notes, err)
		})
	}
}

// spellLayer writes "id:A-B=length!" for each edge, where ! is protected, then
// the nodes that have a position or no edge, then the groups.
func spellLayer(g *layer.Graph) string {
	var words []string
	linked := map[int32]bool{}
	for _, edge := range g.Edges {
		words = append(words, spellFiber(edge.ID, g.Nodes[edge.Ends[0]].Name, g.Nodes[edge.Ends[1]].Name, edge.Length, edge.Protected))
		linked[edge.Ends[0]], linked[edge.Ends[1]] = true, true
	}
	for i, node := range g.Nodes {
		if node.Pos != nil {
			words = append(words, fmt.Sprintf("%s@%v,%v", node.Name, node.Pos.X, node.Pos.Y))
		} else if !linked[int32(i)] {
			words = append(words, node.Name)
		}
	}
	for _, group := range g.Groups {
		words = append(words, fmt.Sprint(group.Name, group.Fibers))
	}
	return strings.Join(words, " ")
}

func spellFiber(id, source, target string, length *float64, protected bool) string {
	word := id + ":" + source + "-" + target
	if length != nil {
		word += fmt.Sprint("=", *length)
	}
	if protected {
		word += "!"
	}
	return word
}

// spellInstance writes k, the fibers, the links with their rules, and the groups. Wavelengths
// follow a *, a site an @, and an optional router has a ?.
func spellInstance(in *network.Instance) string {
	words := []string{"k=" + strconv.Itoa(in.K)}
	if in.NodeFailures {
		words = append(words, "nodes-fail")
	}
	if in.RouterFailures {
		words = append(words, "routers-fail")
	}
	if in.Continuity {
		words = append(words, "continuity")
	}
	for _, f := range in.Fibers {
		word := spellFiber(f.Name, in.Nodes[f.Source].Name, in.Nodes[f.Target].Name, f.Length, f.Protected)
		if f.Wavelengths != nil {
			word += fmt.Sprint("*", *f.Wavelengths)
		}
		words = append(words, word)
	}
	words = append(words, "|")
	linked := map[network.NodeID]bool{}
	for _, link := range in.Links {
		words = append(words, spellLink(in, link))
		linked[link.Source], linked[link.Target] = true, true
	}
	for _, router := range in.Routers {
		word := in.Nodes[router].Name
		if site := in.Site(router); site != router {
			word += "@" + in.Nodes[site].Name
		}
		if in.Nodes[router].Optional {
			word += "?"
		}
		if !linked[router] || word != in.Nodes[router].Name {
			words = append(words, word)
		}
	}
	for _, group := range in.Groups {
		word := fmt.Sprint(group.Name, in.FiberNames(group.Fibers))
		for i, names := range [...][]string{in.NodeNames(group.Nodes), in.NodeNames(group.Routers), in.LinkNames(group.Links)} {
			if len(names) > 0 {
				word += fmt.Sprint(equipmentHeadings[i], "s", names)
			}
		}
		words = append(words, word)
	}
	return strings.Join(slices.Concat(words, spellTraffic(in), spellPlanning(in), spellShares(in)), " ")
}

// spellPlanning writes "id{links}" for each diverse group, "standby~working" for each pair, and then what is accepted.
func spellPlanning(in *network.Instance) (words []string) {
	for _, group := range in.Diverse {
		words = append(words, group.Name+"{"+strings.Join(in.LinkNames(group.Links), " ")+"}")
	}
	for _, link := range in.Links {
		if link.Protects != nil {
			words = append(words, link.Name+"~"+in.Links[*link.Protects].Name)
		}
	}
	for _, failure := range in.Accepted {
		words = append(words, fmt.Sprint("accept", failure))
	}
	if in.AcceptUnavoidable {
		words = append(words, "accept-unavoidable")
	}
	return words
}

// spellShares writes "name=share" for each unavailability, where a router's name follows "router:".
func spellShares(in *network.Instance) (words []string) {
	add := func(name string, share *float64) {
		if share != nil {
			words = append(words, fmt.Sprintf("%s=%.6g", name, *share))
		}
	}
	for _, fiber := range in.Fibers {
		add(fiber.Name, fiber.Unavailability)
	}
	for _, group := range in.Groups {
		add(group.Name, group.Unavailability)
	}
	for _, node := range in.Nodes {
		add(node.Name, node.Unavailability)
	}
	for _, router := range in.Routers {
		add("router:"+in.Nodes[router].Name, in.Nodes[router].RouterUnavailability)
	}
	return words
}

// spellTraffic writes "id:A>B=rate" for each demand, then the routing and the limit.
func spellTraffic(in *network.Instance) (words []string) {
	for _, d := range in.Demands {
		words = append(words, strings.TrimPrefix(fmt.Sprintf("%s:%s>%s=%v", d.Name, in.Nodes[d.Source].Name, in.Nodes[d.Target].Name, d.Rate), ":"))
	}
	if in.Routing != network.OptimalRouting {
		words = append(words, in.Routing.String())
	}
	if in.MaxUtilization != nil {
		words = append(words, fmt.Sprint(*in.MaxUtilization, "%"))
	}
	return words
}

func spellLink(in *network.Instance, link network.Link) string {
	word := link.Name + ":" + in.Nodes[link.Source].Name + "-" + in.Nodes[link.Target].Name
	if link.Width() > 1 {
		word += fmt.Sprint("*", link.Width())
	}
	if link.Capacity != nil {
		word += fmt.Sprint(",", *link.Capacity, "G")
	}
	if link.Metric != nil {
		word += fmt.Sprint(",metric=", *link.Metric)
	}
	if link.Candidates != nil {
		var paths [][]string
		for _, path := range link.Candidates {
			paths = append(paths, in.FiberNames(path))
		}
		word += fmt.Sprint(",only", paths)
	}
	if link.Avoid != nil {
		word += fmt.Sprint(",avoid", in.FiberNames(link.Avoid))
	}
	if link.MaxLength != nil {
		word += fmt.Sprint(",length<=", *link.MaxLength)
	}
	if link.MaxHops != nil {
		word += fmt.Sprint(",hops<=", *link.MaxHops)
	}
	return word
}

// loadCase is a Source whose paths hold the files' content instead.
type loadCase struct {
	name  string
	files Source
	outcome
}

func loadContent(t *testing.T, src Source) (*network.Instance, []string, error) {
	t.Helper()
	return Load(saveContent(t, src))
}

// saveContent puts each content in a file of a new folder, and returns the source of those files.
func saveContent(t *testing.T, src Source) Source {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, path := range map[string]*string{"instance": &src.Instance, "physical": &src.Physical, "logical": &src.Logical, "alias": &src.Alias, "srlgs": &src.Groups, "demands": &src.Traffic.Demands} {
		if *path != "" {
			save(t, name, *path)
			*path = name
		}
	}
	return src
}

func save(t testing.TB, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func runLoadCases(t *testing.T, cases []loadCase) {
	t.Helper()
	runSpelledCases(t, cases, spellInstance)
}

// runSpelledCases compares the part of each instance that spell writes.
func runSpelledCases(t *testing.T, cases []loadCase, spell func(*network.Instance) string) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			in, notes, err := loadContent(t, c.files)
			got := ""
			if err == nil {
				got = spell(in)
			}
			c.check(t, got, notes, err)
		})
	}
}

// zipOf packs names and contents, given in turn.
func zipOf(parts ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(parts); i += 2 {
		part, err := archive.Create(parts[i])
		if err != nil {
			panic(err)
		}
		fmt.Fprint(part, parts[i+1])
	}
	if err := archive.Close(); err != nil {
		panic(err)
	}
	return packed.String()
}

// workbookOf takes sheet names and contents in turn. A content is lines of cells
// between commas, or else the sheet's own XML. The shared strings are A and B.
func workbookOf(sheets ...string) string {
	list, relations := "", `<Relationship Id="s" Type="x/sharedStrings" Target="/xl/strings.xml"/>`
	parts := []string{"xl/strings.xml", `<sst><si><t>A</t><rPh><t>ay</t></rPh></si><si><r><t></t></r><r><t>B</t></r></si></sst>`}
	for i := 0; i < len(sheets); i += 2 {
		name, state, _ := strings.Cut(sheets[i], ":")
		list += fmt.Sprintf(`<sheet name=%q state=%q r:id="r%d"/>`, name, state, i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Target="sheet%[1]d.xml"/>`, i)
		parts = append(parts, fmt.Sprintf("xl/sheet%d.xml", i), "<worksheet>"+sheetXML(sheets[i+1])+"</worksheet>")
	}
	return zipOf(append(parts, "xl/workbook.xml", `<workbook xmlns:r="r"><sheets>`+list+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+relations+"</Relationships>")...)
}

func sheetXML(content string) string {
	if strings.HasPrefix(content, "<") {
		return content
	}
	var rows strings.Builder
	for line := range strings.SplitSeq(content, "\n") {
		rows.WriteString("<row>")
		for cell := range strings.SplitSeq(line, ",") {
			rows.WriteString(`<c t="inlineStr"><is><t>` + html.EscapeString(cell) + "</t></is></c>")
		}
		rows.WriteString("</row>")
	}
	return rows.String()
}
