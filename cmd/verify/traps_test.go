package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestTraps runs ordinary files that are easy to misread. cases.csv gives each
// command and its right outcomes.
func TestTraps(t *testing.T) {
	t.Chdir(filepath.Join("testdata", "traps"))
	data, err := os.ReadFile("cases.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal("no cases:", err)
	}
	for _, row := range rows[1:] {
		got, said := outcomeOf(t, strings.Fields(row[0])...)
		if !slices.Contains(strings.Split(row[1], " or "), got) {
			t.Errorf("%s: %s, want %s, since %s\n%s", row[0], got, row[1], row[2], said)
		}
		// Where a flag could settle the file, its refusal must name one.
		if got == "refused" && (strings.Count(said, "\n") != 1 || row[1] != "refused" && !strings.Contains(said, " --") && !strings.Contains(said, "save it") && !strings.Contains(said, "of its own")) {
			t.Errorf("%s: the refusal is not one line with a way past it: %s", row[0], said)
		}
	}
}

func TestFlagsSettleTheTraps(t *testing.T) {
	t.Chdir(filepath.Join("testdata", "traps"))
	for line, want := range map[string]string{
		"solve --physical decommissioned.csv --logical triangle.csv --where Status=Active":                                     "infeasible",
		"solve --physical decommissioned.csv --logical triangle.csv --ignore Status":                                           "feasible",
		"solve --physical nearly-all-twins.txt --logical two-links.csv --merge-twins":                                          "infeasible",
		"solve --physical nearly-all-twins.txt --logical two-links.csv --keep-twins":                                           "feasible",
		"solve --physical duct-column.csv --logical routed-links.csv --ignore Duct":                                            "feasible",
		"solve --physical duct-column.csv --logical routed-links.csv --strict":                                                 "refused",
		"solve --physical duct-column.csv --logical routed-links.csv --strict --ignore Route":                                  "infeasible",
		"solve --physical group-slash.csv --logical routed-links.csv --exact-names":                                            "feasible",
		"solve --physical group-sheet.xlsx --logical routed-links.csv --ignore SRLGs":                                          "feasible",
		"solve --physical numbered-fibers.csv --logical triangle.csv --srlgs groups-unnamed.txt --column fibers=srlgs:column1": "infeasible",
		"solve --physical numbered-fibers.csv --logical triangle.csv --srlgs groups-unnamed.txt --column srlg=srlgs:column1":   "feasible",
		"info one-ended-circuit.csv --where SideZ=*":                                                                           "2 nodes and 1 edges",
		"info ports-and-devices.csv --column source=side_a_name --column target=side_b_name":                                   "2 nodes and 1 edges",
	} {
		if got, said := outcomeOf(t, strings.Fields(line)...); got != want {
			t.Errorf("%s: %s, want %s\n%s", line, got, want, said)
		}
	}
}

func TestPlannersFilesSolveAsTheyAre(t *testing.T) {
	t.Chdir(filepath.Join("..", "..", "examples", "planner"))
	const want = "Instance: 25 nodes, 35 fibers, 4 risk groups, 15 routers and 24 links."
	for _, files := range [][2]string{{"fibers.csv", "circuits-core.csv"}, {"network.xlsx", "network.xlsx"}} {
		var out, notes bytes.Buffer
		code := run([]string{"verify", "solve", "--physical", files[0], "--logical", files[1]}, nil, &out, &notes)
		if code != exitYes || !strings.Contains(out.String(), want) {
			t.Errorf("%s: want %s\n%s%s", files, want, &out, &notes)
		}
	}
}

// outcomeOf words a command's answer as cases.csv does.
func outcomeOf(t *testing.T, args ...string) (outcome, stderr string) {
	t.Helper()
	var out, said bytes.Buffer
	if run(append(append([]string{"verify"}, args...), "--json"), nil, &out, &said) == exitFault {
		return "refused", said.String()
	}
	var answer struct {
		Verdict      string
		Valid        bool
		Nodes, Edges int
	}
	if err := json.Unmarshal(out.Bytes(), &answer); err != nil {
		t.Fatalf("%s: %v", args, err)
	}
	switch {
	case args[0] == "info":
		outcome = fmt.Sprintf("%d nodes and %d edges", answer.Nodes, answer.Edges)
	case args[0] == "solve":
		outcome = answer.Verdict
	case answer.Valid:
		outcome = "valid"
	default:
		outcome = "invalid"
	}
	return outcome, said.String()
}
