package bench

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Writing the sample again shows that no key of version 1 was renamed or dropped.
func TestVersion1StillOpens(t *testing.T) {
	saved, err := os.ReadFile(filepath.Join("..", "testdata", "saved", "bench-v1.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := Read(bytes.NewReader(saved))
	if err != nil || len(records) != 8 {
		t.Fatalf("got %d records and the error %v", len(records), err)
	}
	var again bytes.Buffer
	for _, record := range records {
		if err := json.NewEncoder(&again).Encode(record); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(again.Bytes(), saved) {
		t.Errorf("the records became\n%s", &again)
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
