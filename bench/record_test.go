package bench

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Writing the samples again shows that no key of version 1 was renamed or dropped.
func TestVersion1StillOpens(t *testing.T) {
	for sample, want := range map[string]int{"bench-v1.jsonl": 8, "bench-v1-optima.jsonl": 2} {
		saved, err := os.ReadFile(filepath.Join("..", "testdata", "saved", sample))
		if err != nil {
			t.Fatal(err)
		}
		records, err := Read(bytes.NewReader(saved))
		if err != nil || len(records) != want {
			t.Fatalf("%s gives %d records and the error %v", sample, len(records), err)
		}
		var again bytes.Buffer
		for _, record := range records {
			if err := json.NewEncoder(&again).Encode(record); err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(again.Bytes(), saved) {
			t.Errorf("the records of %s became\n%s", sample, &again)
		}
	}
}

func TestReadNamesTheLineAndTheCause(t *testing.T) {
	const good = `{"version":1,"name":"a","ending":"finished","later_key":true}` + "\n"
	for line, want := range map[string]string{
		`{"version":2,"name":[]}`:                  "line 2: the record has version 2",
		`{"version":1,"name":"a","verdict":"yes"}`: `line 2: this is no record of a run: the verdict "yes"`,
		`{"name":"a","ending":"finished"}`:         `line 2: this is no record of a run: it needs "version"`,
		`{"version":1,`:                            "line 2: this is no record of a run",
	} {
		if _, err := Read(strings.NewReader(good + line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", line, err, want)
		}
	}
}
