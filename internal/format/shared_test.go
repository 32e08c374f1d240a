package format

import (
	"encoding/csv"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/shared"
)

// sharedRows returns the rows below the header of a CSV file outside the repository.
func sharedRows(t *testing.T, path ...string) [][]string {
	t.Helper()
	data, err := os.ReadFile(shared.Path(t, path...))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func TestBenchmarkInstancesLoadWholeAndRoundTrip(t *testing.T) {
	for _, row := range sharedRows(t, "benchmark", "standard.csv") {
		in, _, err := Load(Source{Physical: shared.Path(t, "benchmark", row[1]), Logical: shared.Path(t, "benchmark", row[2])})
		if err != nil {
			t.Fatal(err)
		}
		if want := len(sharedRows(t, "benchmark", row[2])); len(in.Links) != want {
			t.Errorf("%s: %d links, want %d", row[0], len(in.Links), want)
		}
		data, err := MarshalInstance(in)
		if err != nil {
			t.Fatal(err)
		}
		again, _, err := Load(Source{Instance: "-", Stdin: strings.NewReader(string(data))})
		if err != nil || !reflect.DeepEqual(in, again) {
			t.Errorf("%s does not round-trip: %v", row[0], err)
		}
	}
}

func TestPublicFilesHaveTheExpectedCounts(t *testing.T) {
	for _, row := range sharedRows(t, "files", "expected.csv") {
		summary, err := Summarize(t.Context(), Source{Instance: shared.Path(t, "files", row[0])})
		if err != nil {
			t.Error(err)
		} else if got := []string{row[0], strconv.Itoa(summary.Nodes), strconv.Itoa(summary.Edges)}; !slices.Equal(got, row) {
			t.Errorf("got %v, want %v", got, row)
		}
	}
}
