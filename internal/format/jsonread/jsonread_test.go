package jsonread

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/ksmart/ksmart/internal/format/text"
)

// count walks a value and returns how many strings it holds, without keys.
func count(r *Reader) (found int) {
	switch r.Peek() {
	case '{':
		for range r.Object("") {
			found += count(r)
		}
	case '[':
		for range r.List("") {
			found += count(r)
		}
	case '"':
		r.String("")
		return 1
	default:
		r.Skip()
	}
	return found
}

// FuzzWalk compares the walk with encoding/json's reading of the same text.
func FuzzWalk(f *testing.F) {
	f.Add(` {"a\"]":[1,-2e3,"\\",{"b":null,"c":"}"},[]] , "d":true} `)
	f.Add(`7`)
	f.Add(`["a",]`)
	f.Fuzz(func(t *testing.T, content string) {
		r := New(text.Origin{Text: content})
		if r.Err() != nil {
			return
		}
		if whole := r.Raw(); whole != strings.TrimSpace(content) {
			t.Errorf("skipped only %q", whole)
		}
		got := count(r.Restart())
		want := reference(t, json.RawMessage(strings.TrimSpace(content)))
		if got != want || r.Err() != nil || int(r.Here()) != len(content) {
			t.Errorf("found %d strings up to offset %d (%v), want %d", got, r.Here(), r.Err(), want)
		}
	})
}

func reference(t *testing.T, value json.RawMessage) (found int) {
	var list []json.RawMessage
	var object map[string]json.RawMessage
	var err error
	switch value[0] {
	case '"':
		return 1
	case '[':
		err = json.Unmarshal(value, &list)
	case '{':
		err = json.Unmarshal(value, &object)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range object {
		list = append(list, entry)
	}
	for _, entry := range list {
		found += reference(t, entry)
	}
	return found
}
