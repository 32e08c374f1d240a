package ksmart_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format"
	"github.com/ksmart/ksmart/network"
)

// Users keep their results, so these files must pass in every later release: add
// to them, but never change one. result-NAME-*.json is about instance-NAME.json,
// and counts any moves from today-NAME.csv.
func TestSavedResultsStayValid(t *testing.T) {
	paths, err := filepath.Glob("testdata/saved/result-*.json")
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			name := strings.Split(filepath.Base(path), "-")[1]
			in, _, err := ksmart.ReadInstance("testdata/saved/instance-" + name + ".json")
			if err != nil {
				t.Fatal(err)
			}
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			all.Write(data)
			byCommand, err := format.ParseResult(path, data)
			if err != nil {
				t.Fatal(err)
			}
			var byLibrary ksmart.Result
			if err := json.Unmarshal(data, &byLibrary); err != nil {
				t.Fatal(err)
			}
			var today network.Mapping
			if byCommand.Metric() == string(ksmart.Moves) {
				_, today, _, err = ksmart.ReadOptions{}.ReadToday(ksmart.Files{Instance: "testdata/saved/instance-" + name + ".json", From: "testdata/saved/today-" + name + ".csv"})
				if err != nil {
					t.Fatal(err)
				}
			}
			if byCommand.Cost != nil {
				for _, cost := range []*certificate.Cost{byCommand.Cost, byLibrary.ClaimedCost()} {
					if err := certificate.CheckCost(t.Context(), in, &byCommand.Claim, cost, today); err != nil {
						t.Error(err)
					}
				}
			}
			for _, claim := range []*certificate.Claim{&byCommand.Claim, &byLibrary.Claim} {
				if err := certificate.Check(t.Context(), in, claim); err != nil {
					t.Error(err)
				}
			}
		})
	}
	for word := range strings.FieldsSeq(`mapping max_k any_k objective link-cut fiber-cut no-lightpath
		clausal splits failures spared needs tolls fiber around
		bound half round_up other apart together
		channels cases channel wavelengths moves moved core failure stations lives
		drawing uncrossed odd
		flows base routings down dead detours max_utilization utilization bottlenecks bottleneck lengths counts
		accepted diverse up_to tally cuts count folded`) {
		if !strings.Contains(all.String(), `"`+word+`"`) {
			t.Errorf("no saved result has %q", word)
		}
	}
}

// repair-NAME-KIND.json is a repair of instance-NAME.json, with no list of choices.
func TestSavedRepairsStayValid(t *testing.T) {
	paths, err := filepath.Glob("testdata/saved/repair-*.json")
	if err != nil {
		t.Fatal(err)
	}
	var all strings.Builder
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			in, _, err := ksmart.ReadInstance("testdata/saved/instance-" + strings.Split(filepath.Base(path), "-")[1] + ".json")
			data, readErr := os.ReadFile(path)
			var byLibrary ksmart.Repaired
			byCommand, parseErr := format.ParseResult(path, data)
			repair, repairErr := byCommand.Repair()
			if err := errors.Join(err, readErr, parseErr, repairErr, json.Unmarshal(data, &byLibrary)); err != nil {
				t.Fatal(err)
			}
			all.Write(data)
			if err := errors.Join(
				ksmart.CheckRepair(t.Context(), in, ksmart.Additions{Add: byLibrary.Add}, &byLibrary),
				certificate.CheckRepair(t.Context(), in, &certificate.Offer{Add: repair.Add}, &byCommand.Claim, repair),
			); err != nil {
				t.Error(err)
			}
		})
	}
	for word := range strings.FieldsSeq("item need with helpful parts spare crowded overflow bottleneck addition between blocked") {
		if !strings.Contains(all.String(), `"`+word+`"`) {
			t.Errorf("no saved repair has %q", word)
		}
	}
}

// A gate in CI may keep its baseline for years. This one has a fault of each kind that is compared.
func TestASavedCheckStaysABaseline(t *testing.T) {
	in, today, _, err := ksmart.ReadOptions{}.ReadToday(ksmart.Files{Instance: "testdata/saved/instance-faulty.json", From: "testdata/saved/today-faulty.csv"})
	if err != nil {
		t.Fatal(err)
	}
	routes, err := certificate.Routes(in, today)
	if err != nil {
		t.Fatal(err)
	}
	var baseline ksmart.Audited
	if isCheck, err := format.ReadCheck("testdata/saved/check-faulty.json", &baseline); !isCheck || err != nil {
		t.Fatal(isCheck, err)
	}
	audited, err := ksmart.Audit(t.Context(), in, routes, ksmart.AuditOptions{Baseline: &baseline})
	if err != nil {
		t.Fatal(err)
	}
	c := audited.Changes
	if kept := [...]int{len(c.Kept), len(c.Diversity.Kept), len(c.Traffic.Kept), len(c.Faults.Kept)}; !c.Passes() || !c.BaselineComplete || kept != [...]int{1, 1, 1, 1} {
		t.Errorf("got %+v", c)
	}
	if now, was := audited.Downtime.Network, baseline.Downtime.Network; now[0] > was[1] || was[0] > now[1] {
		t.Errorf("the downtime is %v, and was %v", now, was)
	}
}
