// Package folder keeps the parts of an instance, and their results, as files:
//
//	manifest.json
//	instance.json        the whole
//	unused.json          what the files of the whole hold and it does not, if anything
//	part-1.json
//	part-1.result.json
//	part-2.json
//	part-2/              the parts of part 2, if it was split again
package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/internal/question/parts"
	"github.com/ksmart/ksmart/network"
)

const (
	manifestFile = "manifest.json"
	instanceFile = "instance.json"
	unusedFile   = "unused.json"
	outageFile   = "outage.json"
	partPrefix   = "part-"
	partSuffix   = ".json"
	resultSuffix = ".result.json"
)

// partNote travels with a part's answer, lest that be taken for the design's.
const partNote = "this is one part of a larger instance, and its refutation says nothing of the other parts; see verify join"

// stem is the name of the part at an index, without a suffix.
func stem(index int) string { return fmt.Sprint(partPrefix, index+1) }

// Written is the answer of `verify split`: the files that it wrote.
type Written struct {
	Version  int      `json:"version"`
	Folder   string   `json:"-"`
	Manifest string   `json:"manifest"`
	Parts    []string `json:"parts"`
	// Accepted is the failures that the whole and each part leave unjudged.
	Accepted [][]string `json:"accepted,omitempty"`
}

// Design is a valid instance, with what the reading of its files has to tell an answer about it.
type Design struct {
	Whole  *network.Instance
	Notes  []string
	Unused unused.List
	// Outage names what is out already, and so is missing from Whole.
	Outage []string
}

// Split cuts a design into at most n parts, in a folder that is new or empty. The seed reproduces the cut.
func Split(ctx context.Context, folder string, design Design, n int, seed uint64) (*Written, error) {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, folderError(folder, err)
	}
	if len(entries) > 0 {
		return nil, folderError(folder, errors.New("the folder is not empty, and parts of two splits must not mix"))
	}
	whole, err := certificate.Accepting(ctx, design.Whole)
	if err != nil {
		return nil, err
	}
	notes := design.Notes
	manifest, err := parts.Split(ctx, whole, n, seed)
	if err != nil {
		return nil, err
	}
	instances, err := manifest.Instances(ctx, whole)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, folderError(folder, err)
	}
	if err := writeInstance(filepath.Join(folder, instanceFile), whole, notes); err != nil {
		return nil, err
	}
	if err := design.writeOmissions(folder); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(notes, isPartNote) {
		notes = append(slices.Clip(notes), partNote)
	}
	written := &Written{Version: 1, Folder: folder, Manifest: filepath.Join(folder, manifestFile), Accepted: whole.Accepted}
	for i, part := range instances {
		written.Parts = append(written.Parts, filepath.Join(folder, stem(i)+partSuffix))
		if err := cmp.Or(ctx.Err(), writeInstance(written.Parts[i], part, notes)); err != nil {
			return nil, err
		}
	}
	data, err := format.MarshalJSON(manifest)
	if err != nil {
		return nil, err
	}
	return written, format.WriteFile(written.Manifest, data) // last, so that it marks a folder as complete
}

// isPartNote allows for the names of files that reading puts before a note.
func isPartNote(note string) bool { return strings.HasSuffix(note, partNote) }

func writeInstance(path string, in *network.Instance, notes []string) error {
	data, err := format.MarshalInstance(in, notes...)
	if err != nil {
		return err
	}
	return format.WriteFile(path, data)
}

func folderError(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return text.Origin{Name: path}.Errorf(text.Nowhere, "%w", err)
}
