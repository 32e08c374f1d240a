package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/network"
)

// runPlanningCases compares diversity, acceptance and unavailability, and requires that saving keeps them.
func runPlanningCases(t *testing.T, cases []loadCase) {
	t.Helper()
	runSpelledCases(t, cases, func(in *network.Instance) string {
		requireRoundTrip(t, in)
		return strings.Join(append(spellPlanning(in), spellShares(in)...), " ")
	})
}

// planned is an instance with a second link, l1, from B to A.
func planned(version int, top, fiber, link string) Source {
	src := instanceWith(fmt.Sprintf(`"version":%d,%s`, version, top), fiber, link)
	src.Instance = strings.TrimSuffix(src.Instance, "]}}") + `,{"source":"B","target":"A"}]}}`
	return src
}

var planningInstanceCases = []loadCase{
	{"every key", planned(3, `"diverse":[{"id":"d","links":["l0","l1"]}],"accepted":[["f2"],["f0","f1"],["f1","f0"]],"accept_unavoidable":true,`+
		`"srlgs":[{"id":"g","fibers":["f1"],"unavailability":1}],`, `"unavailability":0.001,`, `"protects":"l1",`),
		gives("d{l0 l1} l0~l1 accept[f2] accept[f0 f1] accept-unavoidable f0=0.001 g=1")},
	{"older keys stay unread", planned(2, `"diverse":[{"id":"d"}],"accepted":[["f9"]],`, "", ""), noted("", `"accepted" is not read, since the file does not say "version": 3`)},
	{"an older pair", planned(2, "", "", `"protects":"l1",`), fails(`"protects" needs "version": 3`)},
	{"a share in any version", planned(1, "", `"unavailability":0.5,`, ""), gives("f0=0.5")},
	{"no share in an older version", planned(1, "", `"unavailability":5,`, ""), noted("", "at line 1, column 53 is not read")},
	{"no share", planned(3, "", `"unavailability":1.5,`, ""), fails(`line 1, column 53: "unavailability" is 1.5, but must be from 0 to 1`)},
	{"the reverse", planned(3, "", `"availability":0.9,`, ""), fails(`did you mean "unavailability"`)},
	{"a link's share", planned(3, "", "", `"unavailability":0.1,`), fails("no effect on a link")},
	{"one link", planned(3, `"diverse":[{"id":"d","links":["l0","l0"]}],`, "", ""), fails(`line 1, column 25: diverse group "d" holds only the link "l0"`)},
	{"no links", planned(3, `"diverse":[{"id":"d"}],`, "", ""), fails("holds no links")},
	{"an unknown link", planned(3, `"diverse":[{"id":"d","links":["l0","l11"]}],`, "", ""), fails(`holds the unknown link "l11" (nearest: "l1")`)},
	{"a misspelled key", planned(3, `"diversity":[],`, "", ""), fails(`did you mean "diverse"`)},
	{"its own standby", planned(3, "", "", `"protects":"l0",`), fails("they are one link")},
	{"an unknown risk", planned(3, `"accepted":[["f22"]],`, "", ""), fails(`line 1, column 26: an accepted failure names "f22", which is no risk (nearest: "f2")`)},
	{"an empty failure", planned(3, `"accepted":[[]],`, "", ""), fails("has no risks")},
	{"a flag takes a name", with(planned(3, `"router_failures":true,"accepted":[["A"]],`, "", ""), func(src *Source) { src.NodeFailures = true }), gives("accept[router:A]")},
}

func TestInstancesHoldAPlannersRequirements(t *testing.T) { runPlanningCases(t, planningInstanceCases) }

func TestOnlyWhatChangesVerdictsNeedsVersion3(t *testing.T) {
	for src, want := range map[*Source]int{
		new(planned(3, "", `"unavailability":0.5,`, "")):                       1,
		new(planned(3, `"accepted":[["f0"]],`, "", "")):                        3,
		new(planned(3, `"accept_unavoidable":true,`, "", "")):                  3,
		new(planned(3, "", "", `"protects":"l1",`)):                            3,
		new(planned(3, `"diverse":[{"id":"d","links":["l0","l1"]}],`, "", "")): 3,
	} {
		if in, _, err := loadContent(t, *src); err != nil || lowestVersion(in) != want {
			t.Errorf("%s: want version %d, with the error %v", src.Instance, want, err)
		}
	}
}

func TestAccept(t *testing.T) {
	const fibers = "id,from,to,protected\nf1,A,B,\nf2,B,C,\na+b,C,A,\n\"x, \"\"y\",A,B,\nunavoidable,B,C,\nsafe,A,B,yes\n"
	for list, want := range map[string]outcome{
		"f1, f1 + f2":          gives("accept[f1] accept[f1 f2]"),
		"f2,Unavoidable":       gives("accept[f2] accept-unavoidable"),
		`"unavoidable"+f1`:     gives("accept[unavoidable f1]"),
		"fiber:unavoidable":    gives("accept[unavoidable]"),
		`"a+b"+"x, ""y",f1+f1`: gives(`accept[a+b x, "y] accept[f1]`),
		"F1":                   noted("accept[f1]", "matched accepted risks"),
		"a+b":                  fails(`for the risk "a+b", put its name in double quotes`),
		"f11":                  fails(`--accept names "f11", which is no risk (nearest: "f1")`),
		"safe":                 fails("is protected"),
		"A":                    fails("no risk without --node-failures"),
		"router:A":             fails("no risk without --router-failures"),
		"f1+unavoidable":       fails("must stand alone"),
		"f1,":                  fails("must be such as"),
		"":                     fails("must be such as"),
		`"f1`:                  fails("must be such as"),
	} {
		src := Source{Physical: fibers, Logical: oneLink}
		if err := src.ParseAccept(list); err != nil {
			want.check(t, "", nil, err)
		} else {
			runPlanningCases(t, []loadCase{{list, src, want}})
		}
	}
}

// circuits has three links over the triangle, of which the first two join A and B, with one more column.
func circuits(heading string, cells ...string) Source {
	return Source{Physical: triangle, Logical: fmt.Sprintf("id,from,to,%s\nC1,A,B,%s\nC2,A,B,%s\nC3,B,C,%s\n", heading, cells[0], cells[1], cells[2])}
}

func taking(names ...string) func(*Source) { return func(src *Source) { src.Down = names } }

func filtering(where string) func(*Source) {
	return func(src *Source) { _ = src.ParseChoices(nil, []string{where}) }
}

var diversityCases = []loadCase{
	{"groups", circuits("Diversity Group", "g;h", "g", "h"), gives("g{C1 C2} h{C1 C3}")},
	{"none", circuits("Diversity Group", "g", "No", "g"), gives("g{C1 C3}")},
	{"respelled", circuits("Diversity Group", "dg 1", "DG 1", ""), noted("dg 1{C1 C2}", "joined diverse groups")},
	{"alike", circuits("Diversity Group", "DG-1", "DG-1", "DG1"), fails(`row 4: "DG-1" and "DG1" may be one diverse group or two`)},
	{"one link", circuits("Diversity Group", "gold", "gold", "gald"), fails(`row 4: diverse group "gald" (nearest: "gold") holds only the link "C3"`)},
	{"a flag", circuits("Diversity Group", "yes", "yes", ""), fails(`row 2: column "Diversity Group": "yes" names no link, group or route`)},
	{"a spreadsheet's error", circuits("Diverse From", "#N/A", "", ""), fails("a spreadsheet's error")},
	{"chosen", with(circuits("Paar", "g", "g", ""), choosing("diversity_group=Paar", "")), gives("g{C1 C2}")},
	{"filtered", with(circuits("Diversity Group", "g", "g;h", "h"), filtering("id=C2,C3")), noted("h{C2 C3}", "--where left out 1 edge")},
	{"shrunk by an outage", with(circuits("Diversity Group", "g;h", "g", "g;h"), taking("C1")), noted("g{C2 C3}", "takes out 1 link")},
	{"each other", circuits("Diverse From", "C2;C3", "C1", ""), gives("C1/C2{C1 C2} C1/C3{C1 C3}")},
	{"a typo", circuits("Diverse From", "C22", "", ""), fails(`row 2: link "C1" is diverse from the unknown link "C22" (nearest: "C2")`)},
	{"itself", circuits("Diverse From", "", "C2", ""), fails(`row 3: link "C2" is diverse from itself`)},
	{"twins", Source{Physical: triangle, Logical: "from,to,Diversity Group\nA,B,g\nB,A,g\n"}, fails("--keep-twins")},
	{"protects", circuits("Protects", "", "C1", ""), gives("C2~C1")},
	{"both say so", circuits("Protects,Protected By", ",C2", "C1,", ","), gives("C2~C1")},
	{"in a circle", circuits("Protects", "C2", "C1", ""), fails(`row 3: link "C2" cannot protect "C1": "C1" is in a 1+1 pair with "C2" already`)},
	{"other ends", circuits("Protects", "", "", "C1"), fails("they join different routers")},
	{"a standby takes over", with(circuits("Protects", "", "C1", ""), taking("C1")), noted("", "takes out 1 link")},
	{"a protect route", circuits("Protect Route", "A > C > B", "unprotected", "f2 f0"), noted("C1-protect~C1 C3-protect~C3", `"C1-protect", "C3-protect"`)},
	{"a backup", circuits("Backup Path", "A-C-B", "", ""), noted("C1-protect~C1", "as 1+1 protection")},
	{"no route", circuits("Protect Route", "A > CC > B", "", ""), fails(`row 2: in the route of link "C1-protect"`)},
	{"alone", with(circuits("Protect Route,Diverse From", "A > X > B,", ",C3", ","), func(src *Source) { src.Physical = "" }), noted("C2/C3{C2 C3} C1-protect~C1", "not followed")},
	{"attributes", Source{Physical: triangle, Logical: `{"edges":[{"source":"A","target":"B","diverse_from":["l1"]},{"source":"A","target":"B","protects":"l0"}]}`}, gives("l0/l1{l0 l1} l1~l0")},
}

func TestTablesKeepLinksApart(t *testing.T) { runPlanningCases(t, diversityCases) }

func TestAStandbyHasTheWidthAndReachButNotThePinsOrCapacity(t *testing.T) {
	src := carrying("from,to,capacity,wavelengths,candidates,max_hops,Protect Route\nA,B,10,2,f0,3,A>C>B\n", withCapacity(7), func(src *Source) { src.ReadWavelengths = true })
	runLoadCases(t, []loadCase{{"all", src, noted(spelledTriangle+"l0:A-B*2,10G,only[[f0]],hops<=3 l0-protect:A-B*2,hops<=3 A>B=5 l0-protect~l0", "each link has its own")}})
}

func TestAProtectRouteIsTodaysRouteOfItsStandby(t *testing.T) {
	src := saveContent(t, Source{Physical: triangle + "A,B,9\n", Logical: "id,from,to,Working Route,Protect Route\nC1,A,B,f0,B > C > A\n"})
	save(t, "silent", "link,fibers\nC1,f3\n")
	save(t, "other", "link,route,Protect Route\nC1,f0,f3\n")
	for from, want := range map[string]string{"": "[[0] [2 1]]", "silent": "[[3] [2 1]]", "other": "[[0] [3]]"} {
		if _, today, _, err := OpenWithToday(src, from); err != nil || fmt.Sprint(today.Mapping) != want {
			t.Errorf("from %q: got %v and the error %v, want %s", from, today.Mapping, err, want)
		}
	}
}
