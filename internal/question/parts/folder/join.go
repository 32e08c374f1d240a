package folder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/internal/question/parts"
	"github.com/ksmart/ksmart/internal/question/verdict"
	"github.com/ksmart/ksmart/network"
)

// Folder is a split as it was read, with the results that have come in.
type Folder struct {
	Design

	path     string
	manifest *parts.Manifest
	parts    []part
}

type part struct {
	stem  string // its path, without a suffix
	claim *certificate.Claim
	again *Folder // nil unless it has no verdict and was split again
}

// Read reads a folder, given its path or its manifest's. It refuses any result, or folder
// of parts, that the manifest has no part for. A result that is too large to read is unknown, with a note.
func Read(ctx context.Context, path string) (*Folder, error) {
	if filepath.Base(path) == manifestFile {
		path = filepath.Dir(path)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, folderError(path, err)
	}
	f := &Folder{path: path}
	instances, err := f.readManifest(ctx)
	if err != nil {
		return nil, err
	}
	indexOf := map[string]int{}
	for i := range instances {
		indexOf[stem(i)] = i
		f.parts = append(f.parts, part{stem: filepath.Join(path, stem(i))})
	}
	for _, entry := range entries {
		name, isResult := strings.CutSuffix(entry.Name(), resultSuffix)
		if !strings.HasPrefix(name, partPrefix) || (!isResult && !isSplit(filepath.Join(path, name))) {
			continue
		}
		i, known := indexOf[name]
		if !known {
			return nil, folderError(filepath.Join(path, entry.Name()), fmt.Errorf("this is foreign or repeated: the manifest has only %s to %s", stem(0), stem(len(instances)-1)))
		}
		if isResult {
			saved, err := format.ReadResult(f.parts[i].stem+resultSuffix, nil)
			if err != nil {
				return nil, err
			}
			if saved.TooLarge != nil {
				saved.Claim = verdict.Unknown(instances[i])
				f.Notes = append(f.Notes, saved.TooLarge.Error())
			}
			f.parts[i].claim = &saved.Claim
		}
	}
	for i := range f.parts {
		if err := f.parts[i].readAgain(ctx, instances[i]); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func isSplit(path string) bool {
	_, err := os.Stat(filepath.Join(path, manifestFile))
	return err == nil
}

// readManifest returns the parts as the manifest has them. Their own files are not trusted.
func (f *Folder) readManifest(ctx context.Context) ([]*network.Instance, error) {
	path := filepath.Join(f.path, manifestFile)
	data, err := format.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if f.manifest, err = parts.ParseManifest(path, data); err != nil {
		return nil, err
	}
	if f.Whole, f.Notes, err = format.Load(format.Source{Instance: filepath.Join(f.path, instanceFile)}); err != nil {
		return nil, err
	}
	if err := f.readOmissions(f.path); err != nil {
		return nil, err
	}
	instances, err := f.manifest.Instances(ctx, f.Whole)
	if err != nil {
		return nil, folderError(path, err)
	}
	return instances, nil
}

func (p *part) readAgain(ctx context.Context, in *network.Instance) (err error) {
	if (p.claim != nil && p.claim.Verdict != certificate.Unknown) || !isSplit(p.stem) {
		return nil
	}
	p.again, err = Read(ctx, p.stem)
	if err != nil {
		return err
	}
	want, wantErr := format.MarshalInstance(in)
	got, gotErr := format.MarshalInstance(p.again.Whole)
	if !bytes.Equal(got, want) {
		return folderError(p.stem, errors.New("these parts are foreign: they are of another instance than "+filepath.Base(p.stem)))
	}
	return errors.Join(wantErr, gotErr)
}

// Files lists what a join rests on, which its output must not replace.
func (f *Folder) Files() []string {
	var files []string
	for _, name := range [...]string{manifestFile, instanceFile, unusedFile, outageFile} {
		files = append(files, filepath.Join(f.path, name))
	}
	for _, p := range f.parts {
		files = append(files, p.stem+partSuffix, p.stem+resultSuffix)
		if p.again != nil {
			files = append(files, p.again.Files()...)
		}
	}
	return files
}

// Joined is the answer of `verify join`: a result, with the files of the parts that keep it unknown.
type Joined struct {
	*verdict.Result
	Lost      []string `json:"lost,omitempty"`      // those with no result
	Undecided []string `json:"undecided,omitempty"` // those whose result is unknown
}

// Join makes one result of those of the parts, and of their parts in turn.
func (f *Folder) Join(ctx context.Context) (*Joined, error) {
	var lost, undecided []string
	claims := make([]*certificate.Claim, len(f.parts))
	for i, p := range f.parts {
		claims[i] = p.claim
		switch {
		case p.again != nil:
			inner, err := p.again.Join(ctx)
			if err != nil {
				return nil, err
			}
			claims[i] = &inner.Claim
			lost, undecided = append(lost, inner.Lost...), append(undecided, inner.Undecided...)
		case p.claim == nil:
			lost = append(lost, p.stem+partSuffix)
		case p.claim.Verdict == certificate.Unknown:
			undecided = append(undecided, p.stem+partSuffix)
		}
	}
	result, err := parts.Join(ctx, f.Whole, f.manifest, claims)
	if refusal, ok := errors.AsType[*parts.Refusal](err); ok {
		return nil, folderError(f.parts[refusal.Part-1].stem+resultSuffix, err)
	}
	if err != nil {
		return nil, folderError(filepath.Join(f.path, manifestFile), err)
	}
	if result.Verdict != certificate.Unknown || len(lost)+len(undecided) == 0 {
		return &Joined{Result: result}, nil
	}
	result.Reason = parts.WhatIsOpen(someFiles(lost), someFiles(undecided))
	return &Joined{result, lost, undecided}, nil
}

// someFiles names the first few files in full, since they differ only at the end.
func someFiles(files []string) string {
	const shown = 5
	var names []string
	for _, file := range files[:min(shown, len(files))] {
		names = append(names, strconv.Quote(file))
	}
	if len(files) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(files)-shown)
	}
	return strings.Join(names, ", ")
}
