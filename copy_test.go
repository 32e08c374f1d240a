package ksmart

import (
	"bytes"
	"encoding/json"
	"errors"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/question/audit"
	"github.com/ksmart/ksmart/internal/question/repair"
	"github.com/ksmart/ksmart/internal/search"
	"github.com/ksmart/ksmart/internal/search/objective"
	"github.com/ksmart/ksmart/network"
)

// fill gives every exported field a value of its own. The certificate's types are shared and not
// copied, so it leaves what they point to empty, which ends their recursion.
func fill(v reflect.Value, next *int) {
	*next++
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.String:
		v.SetString(strconv.Itoa(*next))
	case reflect.Int, reflect.Int32, reflect.Int64:
		v.SetInt(int64(*next))
	case reflect.Uint8:
		v.SetUint(1)
	case reflect.Float64:
		v.SetFloat(float64(*next))
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		switch v.Interface().(type) {
		case *certificate.Refutation, *certificate.Bound, *certificate.Route, *network.Instance:
		default:
			fill(v.Elem(), next)
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			if field.CanSet() && field.Type() != reflect.TypeFor[Verdict]() {
				fill(field, next)
			}
		}
	}
}

// copiesWhole fails if a key of a full answer is missing from its copy, or has another value or place there.
func copiesWhole[Answer, Public any](t *testing.T, copyOf func(*Answer) *Public, adjust ...func(*Answer)) {
	t.Helper()
	var answer Answer
	fill(reflect.ValueOf(&answer).Elem(), new(0))
	for _, change := range adjust {
		change(&answer)
	}
	want, wantErr := json.Marshal(&answer)
	got, gotErr := json.Marshal(copyOf(&answer))
	if err := errors.Join(wantErr, gotErr); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the copy of a %T is\n%s, not\n%s; the error is %v", answer, got, want, err)
	}
}

func TestThePublicTypesLoseNothingOfTheAnswers(t *testing.T) {
	copiesWhole(t, newResult)
	copiesWhole(t, newExplanation)
	copiesWhole(t, newRepaired, func(a *repair.Answer) { a.Retuned = nil }) // only the command has today's channels
	copiesWhole(t, newPlan)
	// Only the command checks a saved result, or judges routes that were read before an outage.
	copiesWhole(t, newAudited, func(j *audit.Judgment) { j.Checked, j.Unchecked, j.Outage = nil, nil, nil })
}

func wantNames[Name ~string](t *testing.T, names []string, constants ...Name) {
	t.Helper()
	if !slices.Equal(copyEach(constants, func(name Name) string { return string(name) }), names) {
		t.Errorf("the constants are %v, and the names %v", constants, names)
	}
}

func TestEveryNameHasItsConstant(t *testing.T) {
	wantNames(t, search.ReductionNames(), ReduceSmart, ReducePatterns, ReduceNone)
	wantNames(t, search.BackendNames(), BackendAuto, BackendLearner, BackendGophersat, BackendCadical, BackendLPSolve, BackendCBC)
	wantNames(t, objective.Names(), Hops, Length, Wavelengths, Moves, Failures, Utilization)
}

// The root can offer a question only as long as that does not import it.
func TestNoQuestionOrViewImportsTheRoot(t *testing.T) {
	files := 0
	visit := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		files++
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, imported := range file.Imports {
			if imported.Path.Value == strconv.Quote(modulePath) {
				t.Errorf("%s imports the root", path)
			}
		}
		return nil
	}
	if err := errors.Join(filepath.WalkDir("internal/question", visit), filepath.WalkDir("internal/show", visit)); err != nil || files == 0 {
		t.Errorf("after %d files, the error is %v", files, err)
	}
}
