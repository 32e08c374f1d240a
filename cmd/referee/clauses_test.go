package main

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/method/exact"
	"github.com/ksmart/ksmart/internal/model"
	"github.com/ksmart/ksmart/internal/question/export"
	"github.com/ksmart/ksmart/internal/testkit/lrat"
	"github.com/ksmart/ksmart/internal/testkit/oracle"
	"github.com/ksmart/ksmart/internal/testkit/scenario"
	"github.com/ksmart/ksmart/internal/testkit/shared"
	"github.com/ksmart/ksmart/internal/testkit/sketches"
	"github.com/ksmart/ksmart/network"
	"github.com/ksmart/ksmart/solver"
)

// clausal is an instance, which names all that it accepts, with its exported refutation.
type clausal struct {
	seed       uint64
	in         *network.Instance
	cnf, proof string
}

func exportClausal(t *testing.T, in *network.Instance, claim *certificate.Claim) clausal {
	t.Helper()
	textOf := func(format export.Format) string {
		var text strings.Builder
		file, err := export.Proof(t.Context(), in, claim, format)
		if err == nil {
			err = file.Write(&text)
		}
		if err != nil {
			t.Fatal(err)
		}
		return text.String()
	}
	refuted, err := claim.Refuted(in)
	if err == nil {
		refuted, err = certificate.Accepting(t.Context(), refuted)
	}
	if err != nil {
		t.Fatal(err)
	}
	return clausal{in: refuted, cnf: textOf(export.CNF), proof: textOf(export.LRAT)}
}

// refuteByClauses asks the engine itself, since the search decides most tiny instances in other ways.
func refuteByClauses(t *testing.T, in *network.Instance, isDrawn bool, random *rand.Rand) (c clausal, isRefuted bool) {
	t.Helper()
	named, err := certificate.Accepting(t.Context(), in.WithoutLimits())
	start := oracle.AnyMapping(in, random)
	if err != nil || start == nil || len(start) == 0 {
		return c, false
	}
	var backend exact.Backend
	if random.IntN(4) == 0 {
		backend.SAT = func(f *solver.Formula) (solver.SAT, error) { return solver.Gophersat(f), nil }
	}
	m := model.New(named)
	engine := exact.NewLazy(exact.Fitting(m, start), backend, 1)
	if isDrawn {
		if sketch := sketches.Of(t, m); sketch != nil {
			engine.Draw(sketch)
		}
	}
	if isDrawn || random.IntN(2) == 0 {
		engine.Saturate()
	}
	outcome, err := engine.Run(t.Context(), math.MaxInt32)
	if err != nil {
		t.Fatal(err)
	}
	if outcome.Refutation == nil {
		return c, false
	}
	addNeeds(named, outcome.Refutation, random)
	return exportClausal(t, in, &certificate.Claim{Version: 3, Verdict: certificate.Infeasible, K: in.K, Certificate: outcome.Refutation}), true
}

// addNeeds appends lemmas of a form that the engine seldom asks for. The proof does not mind them.
func addNeeds(in *network.Instance, r *certificate.Refutation, random *rand.Rand) {
	var listed []string
	for _, risk := range in.Risks() {
		if slices.Contains(r.Risks, risk.Name) {
			listed = distinct(append(listed, in.FiberNames(risk.Fibers)...))
		}
	}
	link := network.LinkID(random.IntN(len(in.Links)))
	paths := each(oracle.Lightpaths(in, link), func(path network.Lightpath) []string { return in.FiberNames(path) })
	areNeeded := func(fibers []string) bool {
		return !slices.ContainsFunc(paths, func(path []string) bool { return !intersects(path, fibers) })
	}
	random.Shuffle(len(listed), func(i, j int) { listed[i], listed[j] = listed[j], listed[i] })
	for i := range slices.Backward(listed) {
		if fewer := slices.Delete(slices.Clone(listed), i, i+1); areNeeded(fewer) {
			listed = fewer
		}
	}
	if areNeeded(listed) {
		r.Lemmas = append(r.Lemmas, certificate.Lemma{Link: in.Links[link].Name, Needs: listed})
	}
}

var drawnClausals struct {
	sync.Once
	all []clausal
}

// clausals returns refutations of tiny instances with every feature. KSMART_TEST_SCALE multiplies their number.
func clausals(t *testing.T) []clausal {
	t.Helper()
	drawnClausals.Do(func() {
		scale, _ := strconv.Atoi(os.Getenv("KSMART_TEST_SCALE"))
		for seed := range uint64(600 * max(scale, 1)) {
			draw, isDrawn := oracle.Assorted, seed%12 == 0
			if isDrawn {
				draw = oracle.NearlyPlane
			}
			in, random := draw(seed + seed/6)
			if seed%6 == 1 || seed%6 == 2 {
				oracle.MakeFeasible(in, random)
			}
			if seed%6 >= 2 && seed%6 <= 3 {
				oracle.AddPolicy(in, random)
			}
			if seed%6 == 1 || seed%12 == 2 {
				oracle.AddTraffic(in, random)
			}
			if c, isRefuted := refuteByClauses(t, in, isDrawn, random); isRefuted {
				c.seed = seed
				drawnClausals.all = append(drawnClausals.all, c)
			}
		}
	})
	return drawnClausals.all
}

func instanceOf(t *testing.T, in *network.Instance) *instance {
	t.Helper()
	read, err := readInstance([]byte(fileOf(t, in)))
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func (c clausal) check(t *testing.T) error {
	t.Helper()
	_, err := confirmClauses(instanceOf(t, c.in), c.cnf)
	return errors.Join(err, lrat.Check(c.cnf, c.proof))
}

func TestEveryClausalRefutationExportsWhole(t *testing.T) {
	word, met := regexp.MustCompile(`"(?:is|because)":"\w+"|"lengths"|"spared"`), map[string]int{}
	for _, c := range clausals(t) {
		if err := c.check(t); err != nil {
			t.Fatalf("seed %d: %v", c.seed, err)
		}
		for _, found := range distinct(word.FindAllString(c.cnf, -1)) {
			met[found]++
		}
	}
	t.Log(len(clausals(t)), met)
	if len(met) != 10+10+2 {
		t.Errorf("some meaning or reason is never met: %v", met)
	}
}

func savedClausal(t *testing.T, result string) clausal {
	t.Helper()
	const folder = "../../testdata/saved/"
	name, _, _ := strings.Cut(result, "-")
	in, _, err := format.Load(format.Source{Instance: folder + "instance-" + name + ".json"})
	if err != nil {
		t.Fatal(err)
	}
	saved, err := format.ReadResult(folder+"result-"+result+".json", nil)
	if err != nil {
		t.Fatal(err)
	}
	return exportClausal(t, in, &saved.Claim)
}

func TestSavedResultsExportWhole(t *testing.T) {
	for _, result := range []string{
		"bowtie-spared", "congested-clausal", "crossed-splits", "entwined-clausal", "everything-max-k",
		"overpass-drawing", "prism-splits", "ring-walls",
	} {
		if err := savedClausal(t, result).check(t); err != nil {
			t.Errorf("%s: %v", result, err)
		}
	}
}

func TestEachDamageToAFormulaIsRefused(t *testing.T) {
	c, _ := refuteByClauses(t, scenario.CrossingLinks(), false, rand.New(rand.NewPCG(1, 1)))
	header := regexp.MustCompile(`p cnf \d+ (\d+)\n`).FindStringSubmatch(c.cnf)
	count, _ := strconv.Atoi(header[1])
	longer := strings.Replace(header[0], " "+header[1]+"\n", " "+strconv.Itoa(count+1)+"\n", 1)
	change := func(pattern, replacement string) string {
		at := regexp.MustCompile(pattern).FindStringSubmatchIndex(c.cnf)
		return c.cnf[:at[2]] + replacement + c.cnf[at[3]:]
	}
	for damage, test := range map[string]struct{ cnf, complaint string }{
		"a flipped literal":         {change(`p cnf .*\n()`, "-"), "does not follow"},
		"a lost literal":            {change(`p cnf .*\n(\d+ )`, ""), "does not follow"},
		"an added clause":           {strings.Replace(c.cnf, header[0], longer, 1) + "1 0\n", "has no reason"},
		"a clause past the header":  {c.cnf + "1 0\n", "not the header"},
		"a clause behind another":   {change(`p cnf .*\n.*()\n`, " 1 0"), "not one clause"},
		"a clause behind a comment": {change(`()\n`, "\r1 0"), "comment"},
		"another fiber":             {change(`"fibers":\["(\w+)"`, "f3"), "does not follow"},
		"another link":              {change(`"links":\["(\w+)"`, "l4"), "does not follow"},
		"a variable twice":          {change(`"variable":(2),`, "1"), "out of turn"},
		"a variable of itself":      {change(`"variable":1,(.*)}`, `"is":"any","of":[-1]`), "no meaning yet"},
		"an unknown meaning":        {change(`"is":"(rides)"`, "true"), "meaning is unknown"},
		"an unknown reason":         {change(`"because":"(region)"`, "axiom"), "reason is unknown"},
		"an unknown key":            {change(`"variable":1,()`, `"not":true,`), "unknown"},
		"a missing reason":          {change(`(c \{"clauses".*\n)`, ""), "out of turn"},
		"a side with no drawing":    {change(`"is":"(rides)"`, "side"), "no drawing"},
		"no legend":                 {change(`(?s)(c \{.*)p cnf`, ""), "has no reason"},
	} {
		if _, err := confirmClauses(instanceOf(t, c.in), test.cnf); err == nil || !strings.Contains(err.Error(), test.complaint) {
			t.Errorf("%s: got %v, want %q", damage, err, test.complaint)
		}
	}
}

func TestTheProofOfOneFormulaIsNoneOfAnEasierOne(t *testing.T) {
	c := savedClausal(t, "prism-splits")
	last := regexp.MustCompile(`\d+ 0\n$`)
	for damage, files := range map[string][2]string{
		"no last hint":           {c.cnf, last.ReplaceAllString(c.proof, "0\n")},
		"no first step":          {c.cnf, c.proof[strings.Index(c.proof, "\n")+1:]},
		"only positive literals": {strings.ReplaceAll(c.cnf, "-", ""), c.proof},
	} {
		if lrat.Check(files[0], files[1]) == nil {
			t.Errorf("a proof passes with %s", damage)
		}
	}
}

func TestTheProgramSaysWhatIsShownAndRefusesAForeignInstance(t *testing.T) {
	in := scenario.CrossingLinks()
	in.Name = "a cnf 1 1 --quiet\n1 0"
	for id := range in.Links {
		in.Links[id].Name += `--version=1 p cnf 1 1 "\` + "\n\r0 \x1cnf"
	}
	c, _ := refuteByClauses(t, in, false, rand.New(rand.NewPCG(1, 1)))
	write := func(name, text string) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	cnf := write("formula.cnf", c.cnf)
	var out strings.Builder
	if code := run([]string{write("own.json", fileOf(t, in)), cnf}, &out, &out); code != 0 || !strings.Contains(out.String(), "there is no such mapping") {
		t.Errorf("exit %d: %s", code, &out)
	}
	in.Fibers = append(in.Fibers, network.Fiber{Name: "chord", Source: 0, Target: 3})
	if code := run([]string{write("foreign.json", fileOf(t, in)), cnf}, &out, &out); code != 1 || !strings.Contains(out.String(), "REFUSED") {
		t.Errorf("exit %d: %s", code, &out)
	}
	if said, _ := exec.CommandContext(t.Context(), shared.Program(t, "cadical"), "-q", "--strict", cnf).CombinedOutput(); string(said) != "s UNSATISFIABLE\n" {
		t.Errorf("CaDiCaL says %q", said)
	}
}
