package format

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encoded(in encoding.Encoding, content string) string {
	data, err := in.NewEncoder().String(content)
	if err != nil {
		panic(err)
	}
	return data
}

const (
	path     = "f0:A-B f1:B-C"
	accented = "source,target\nMálaga,Köln\n"
)

var tableCases = []layerCase{
	{name: "plain", file: "source,target\nA,B\nB,C\n", outcome: gives(path)},
	{name: "every fiber column", file: "id,source,target,length,protected,srlg\nx,A,B,1.5,yes,d1;d2\ny,B,C,,0,d1\n", outcome: gives("x:A-B=1.5! y:B-C d1[x y] d2[x]")},
	{name: "byte-order mark and CRLF", file: "\uFEFFsource,target\r\nA,B\r\nB,C\r\n", outcome: gives(path)},
	{name: "lone CR", file: "source,target\rA,B\rB,C", outcome: gives(path)},
	{name: "UTF-16", file: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), accented), outcome: gives("f0:Málaga-Köln")},
	{name: "UTF-16 with no mark", file: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), accented), outcome: gives("f0:Málaga-Köln")},
	{name: "UTF-32", file: encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), accented), outcome: gives("f0:Málaga-Köln")},
	{name: "Windows-1252", file: encoded(charmap.Windows1252, accented), outcome: noted("f0:Málaga-Köln", "Windows-1252")},
	{name: "UTF-8 with a stray byte", file: accented + "K\xf6ln,A\n", outcome: fails("line 3, column 2: the text is neither UTF-8 nor Windows-1252")},
	{name: "another code page", file: encoded(charmap.Windows1251, "Москва,Тверь\n"), outcome: fails("save the file as UTF-8")},
	{name: "Markdown fence", file: "```csv\nA,B\nB,C\n```\n", outcome: gives(path)},
	{name: "one name in two normal forms", file: "A,K\u00f6ln\nKo\u0308ln,B\n", outcome: gives("f0:A-Köln f1:Köln-B")},
	{name: "names that look alike", file: "A,Oslo\nOSLO,B\n", outcome: noted("f0:A-Oslo f1:Oslo-B", `"Oslo", "OSLO"; --exact-names`)},
	{name: "column with no heading", file: "source,target,\nA,B,old\nB,C,\n", outcome: noted(path, `ignored 1 column: "column 3"`)},
	{name: "another unit", file: "source,target,Length (mi)\nA,B,2\n", outcome: noted("f0:A-B=2", "lengths are in mi")},
	{name: "a word for no group", file: "source,target,srlg\nA,B,NA\nB,C,-\n", outcome: noted(path, `read "NA" as an empty cell`)},
	{name: "From and To", file: "TO,From\nB,A\nC,B\n", outcome: gives(path)},
	{name: "src and dst", file: "src\tdst\nA\tB\nB\tC\n", outcome: gives(path)},
	{name: "Node A and Node Z", file: "Node A,Node Z,Distance (km)\nA,B,3\n", outcome: gives("f0:A-B=3")},
	{name: "A-End and Z-End", file: "A-End|Z-End\nA|B\nB|C\n", outcome: gives(path)},
	{name: "from_node_id", file: "from_node_id,to_node_id\nA,B\nB,C\n", outcome: gives(path)},
	{name: "u and v", file: "u,v\nA,B\nB,C\n", outcome: noted(path, "took row 1 for the header")},
	{name: "nodes named A and Z", file: "A,Z\nZ,C\n", outcome: gives("f0:A-Z f1:Z-C")},
	{name: "titles and blank rows", file: "Fibers, 2024\n\n,,\nsource,target\n\nA,B\n,\nB,C\n", outcome: noted(path, `skipped 1 row above the table: "Fibers 2024"`)},
	{name: "title with no header", file: "Our fibers\nA,B\nB,C\n", outcome: noted(path, "skipped 1 row")},
	{name: "repeated header", file: "source,target\nA,B\nsource,target\nB,C\n", outcome: gives(path)},
	{name: "comments", file: "# it's \"ours, all\nsource,target\nA,B\n# A,C\nB,C\n", outcome: gives(path)},
	{name: "hash that may be a name", file: "source,target\nA,B\n#A,C\n", outcome: fails("row 3: \"#A\" may be a name or a comment")},
	{name: "ids with hashes", file: "id,source,target\n#1,A,B\n#2,B,C\n", outcome: gives("#1:A-B #2:B-C")},
	{name: "extra column", file: "owner,source,target\nus,A,B\nthem,B,C\n", outcome: noted(path, `ignored 1 column: "owner"`)},
	{name: "sep line", file: "sep=;\nsource;target\nA;B\nB;C\n", outcome: gives(path)},
	{name: "empty first column", file: ",A,B\n,B,C\n", outcome: gives(path)},
	{name: "quotes and spaces", file: "source, target\n \"A, \"\"x\"\"\" , B \n", outcome: gives(`f0:A, "x"-B`)},
	{name: "decimal commas", file: "source;target;length\nA;B;1.200\nB;C;12,5\n", outcome: gives("f0:A-B=1200 f1:B-C=12.5")},
	{name: "thousands", file: "source,target,km\nA,B,\"1,200.5\"\nB,C,2 000 km\n", outcome: gives("f0:A-B=1200.5 f1:B-C=2000")},
	{name: "ambiguous comma", file: "source,target,length\nA,B,\"1,200\"\n", outcome: fails("write it as 1200 or as 1,2000")},
	{name: "ambiguous point", file: "source;target;length\nA;B;1.200\n", outcome: fails("row 2: column \"length\": \"1.200\" may have a decimal mark")},
	{name: "mixed marks", file: "source;target;length\nA;B;1,5\nB;C;2.5\n", outcome: fails("row 3")},
	{name: "unquoted decimal comma", file: "source,target,length\nA,B,12,5\n", outcome: fails("row 2: the row has 4 cells but the header has 3")},
	{name: "negative length", file: "source,target,length\nA,B,-1\n", outcome: fails("is negative")},
	{name: "infinite length", file: "source,target,length\nA,B,inf\n", outcome: fails("not a finite number")},
	{name: "bad flag", file: "source,target,protected\nA,B,maybe\n", outcome: fails("neither true nor false")},
	{name: "misspelled column", file: "source,target,protcted\nA,B,1\n", outcome: fails(`row 1: the column "protcted" is not known; did you mean "protected"?`)},
	{name: "repeated column", file: "source,target,length,Length\nA,B,1,2\n", outcome: fails("two columns are headed")},
	{name: "numbered group columns", file: "source,target,SRLG 1,SRLG 2\nA,B,d,e\n", outcome: gives("f0:A-B d[f0] e[f0]")},
	{name: "group name with a space", file: "source,target,srlg\nA,B,Duct 7\n", outcome: noted("f0:A-B Duct 7[f0]", "is one risk group")},
	{name: "groups that may be two", file: "source,target,srlg\nA,B,d1 d2\nB,C,d2\n", outcome: fails("may be one risk group or several")},
	{name: "no header", file: "A,B\nB,C\n", outcome: gives(path)},
	{name: "no header, lengths", file: "A;B;1,5\nB;C;2\n", outcome: noted("f0:A-B=1.5 f1:B-C=2", "source, target, length")},
	{name: "no header, ids", file: "x,A,B\ny,B,C\n", outcome: noted("x:A-B y:B-C", "id, source, target")},
	{name: "no header, all numbers", file: "10,1,2\n11,2,3\n12,3,1\n", outcome: fails("add a header that says which")},
	{name: "unknown header", file: "Von,Nach\nA,B\nB,C\n", outcome: fails("look like a title or unknown headings")},
	{name: "whitespace", file: "# a comment\nA   B\nB\tC # another\n", outcome: gives(path)},
	{name: "whitespace under a commented header", file: "# source target length\nA B 2\n", outcome: gives("f0:A-B=2")},
	{name: "NetworkX edge list", file: "A B {}\nB C {'weight': 1, 'color': 2}\n", outcome: noted(path, "ignored the Python dictionaries")},
	{name: "NetworkX edge list with a rule", file: "A B {'protected': True}\nB C {}\n", outcome: fails("Python dictionary")},
	{name: "whitespace with spaced names", file: "A B\nB New York\n", outcome: fails("row 2: the row has more words")},
	{name: "opposite twins merge", file: "id,source,target,length\nx,A,B,1\nx,B,A,2\n", outcome: noted("x:A-B=2", "--keep-twins")},
	{name: "opposite twins kept", file: "A,B\nB,A\n", options: Source{KeepTwins: true}, outcome: gives("f0:A-B f1:B-A")},
	{name: "parallel twins pair by length", file: "source,target,length\nA,B,1\nA,B,2\nB,A,2\nB,A,1\n", outcome: noted("f0:A-B=1 f1:A-B=2", "2 pairs")},
	{name: "some twins stay", file: "A,B\nB,A\nB,C\n", outcome: noted("f0:A-B f1:B-A f2:B-C", "only 2 of the 3")},
	{name: "parallel rows stay", file: "A,B\nA,B\n", outcome: gives("f0:A-B f1:A-B")},
	{name: "twins that disagree", file: "source,target,protected\nA,B,1\nB,A,0\n", outcome: fails("only one of them is protected")},
	{name: "self-loop", file: "A,A\nA,B\n", outcome: noted("f1:A-B", `dropped 1 self-loop, at "A"`)},
	{name: "repeated id", file: "id,source,target\nx,A,B\nx,B,C\n", outcome: fails(`row 3: two edges have the id "x"; the first is at row 2`)},
	{name: "missing end", file: "source,target\nA,B\nTotal,\n", outcome: fails("row 3: an edge needs a source and a target")},
	{name: "spreadsheet error", file: "source,target\nA,#REF!\n", outcome: fails("spreadsheet's error")},
	{name: "cut off", file: "source,target,length\nA,B,1\nB,C", outcome: fails("may be cut off")},
	{name: "open quote", file: "source,target\nA,\"B\nB,C\n", outcome: fails("row 2: a quote is never closed")},
	{name: "empty", file: " \n", outcome: fails("the file is empty")},
	{name: "prose", file: "hello\n", outcome: fails("no known topology format")},
	{name: "binary", file: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + strings.Repeat("\xff", 99), outcome: fails("not text")},
	{name: "control characters", file: "id,source,target\n\x1b[2J,A,B\n\x1b[2J,B,C\n", outcome: fails(`"\x1b[2J"`)},
	{name: "too many columns", file: strings.Repeat("a,", 20_000), outcome: fails("limit of 16384 columns")},
}

func TestTables(t *testing.T) { runLayerCases(t, tableCases) }

const sharedHeader = `<row r="3"><c r="B3" t="str"><v>From</v></c><c r="C3" t="str"><v>To</v></c><c r="E3" t="str"><v>SRLG</v></c></row>`

var workbookCases = []layerCase{
	{name: "edge list", file: workbookOf("Sheet1", "Title\n\nFrom,To,km\nA,B,1.234"), outcome: noted("f0:A-B=1.234", "skipped 1 row")},
	{name: "shared strings, numbers and merged cells", file: workbookOf("S", sharedHeader+
		`<row r="4"><c r="B4" t="s"><v>0</v></c><c r="C4" t="s"><v>1</v></c><c r="E4" t="str"><v>d</v></c></row>`+
		`<row r="5"><c r="B5" t="s"><v>1</v></c><c r="C5"><f>3+4</f><v>7.0</v></c></row><mergeCell ref="E4:E5"/>`), outcome: gives("f0:A-B f1:B-7 d[f0 f1]")},
	{name: "formula with no value", file: workbookOf("S", sharedHeader+`<row r="9"><c r="B9" t="s"><v>0</v></c><c r="C9"><f>X1</f></c></row>`), outcome: fails(`sheet "S": row 9: column "To": a formula has no saved value`)},
	{name: "missing string", file: workbookOf("S", `<row><c t="s"><v>2</v></c></row>`), outcome: fails("damaged")},
	{name: "the sheet with a header", file: workbookOf("About", "hello", "Data", "from,to\nA,B", "Old:hidden", "from,to\nA,C"), outcome: noted("f0:A-B", `read the sheet "Data", not "About"`)},
	{name: "two fitting sheets", file: workbookOf("One", "from,to\nA,B", "Two", "from,to\nA,C"), outcome: fails(`name the right one "physical"`)},
	{name: "old binary workbook", file: "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", outcome: fails("save it as xlsx")},
	{name: "other archive", file: zipOf("a.txt", "A,B"), outcome: fails("not an xlsx workbook")},
	{name: "cut off", file: workbookOf("S", "A,B")[:200], outcome: fails("damaged or cut off")},
	{name: "GNPy", file: workbookOf("Nodes", "City,Latitude,Longitude,Type\nA,1,2,ROADM\namp,,,\nB,,,ROADM",
		"Links", ",,east,west\nNode A,Node Z,Distance (km),Distance (km)\namp,A,10,12\namp,B,\nA,B,5"), outcome: noted("f0:B-A=92 f2:A-B=5 A@2,1", `"amp"`)},
	{name: "GNPy with an unknown city", file: workbookOf("Nodes", "City\nA", "Links", "Node A,Node Z\nA,B"), outcome: fails(`row 2: the city "B" is not on`)},
	{name: "GNPy with no ROADM", file: workbookOf("Nodes", "City\nA\nB", "Links", "Node A,Node Z\nA,B\nA,B"), outcome: fails("no ROADM")},
}

func TestWorkbooks(t *testing.T) { runLayerCases(t, workbookCases) }

func TestWorkbookIsRefusedBeforeItUnpacksTooMuch(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} {
		if _, err := archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: 1 << 30}); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	runLayerCases(t, []layerCase{{name: "1 GiB", file: packed.String(), outcome: fails("unpacks to more than the limit of 256 MiB")}})
}
