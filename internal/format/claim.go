package format

import (
	"bytes"
	"cmp"
	"encoding/json/v2"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// SavedResult is a result file, as far as it can be checked.
type SavedResult struct {
	certificate.Claim
	// Cost is nil unless the result has a metric and an objective.
	Cost *certificate.Cost
	// Keys lists all of the file's keys, in order.
	Keys []string
	// TooLarge, unless nil, says which limit on size kept the file from being read. It wraps
	// [certificate.ErrTooLarge], and the other fields are then empty.
	TooLarge error
	// repair is the file, if it has additions. They are read only where they are checked.
	repair *text.Origin
}

// Metric is what the result minimized, if anything.
func (r *SavedResult) Metric() string {
	if r.Cost == nil {
		return ""
	}
	return r.Cost.Metric
}

// ReadResult reads a saved result. One that is beyond a limit on size is not malformed, and
// may be true: it comes back with [SavedResult.TooLarge] set, and no error.
func ReadResult(path string, stdin io.Reader) (SavedResult, error) {
	var result SavedResult
	data, err := readFile(path, stdin, text.MaxResultSize)
	if err == nil {
		result, err = ParseResult(displayName(path), data)
	}
	if errors.Is(err, text.ErrOverLimit) || errors.Is(err, errHugeInteger) {
		return SavedResult{TooLarge: fmt.Errorf("%w: %w", certificate.ErrTooLarge, err)}, nil
	}
	return result, err
}

var errHugeInteger = errors.New("does not fit in 64 bits")

// ParseResult is [ReadResult] for a file's content.
func ParseResult(name string, data []byte) (SavedResult, error) {
	origin, _, err := text.Decode(name, data)
	if err != nil {
		return SavedResult{}, err
	}
	var result SavedResult
	result.Claim, result.Keys, err = parseClaim(origin)
	if err == nil && slices.Contains(result.Keys, "metric") && slices.Contains(result.Keys, "objective") {
		result.Cost, err = parseCost(origin)
	}
	if err != nil {
		return SavedResult{}, cmp.Or(jsonread.RequireVersion(origin, certificate.LatestVersion()), err)
	}
	if slices.Contains(result.Keys, "added") {
		result.repair = &origin
	}
	return result, nil
}

// IsRepair reports whether the result is the answer of a repair.
func (r *SavedResult) IsRepair() bool { return r.repair != nil && !slices.Contains(r.Keys, "metric") }

// Repair returns what the answer of a repair adds, and its bound. An error that wraps
// [certificate.ErrTooLarge] says that it may be true.
func (r *SavedResult) Repair() (*certificate.Repair, error) {
	if !r.IsRepair() {
		return nil, errors.New(`the result is not that of a repair, which has "added" and no "metric"`)
	}
	in, repair := jsonread.New(*r.repair), &certificate.Repair{}
	for key := range in.Object("a result") {
		switch key {
		case "add":
			repair.Add = certificate.Addable(in.String(`"add"`))
		case "added":
			repair.Added = *cmp.Or(readEvidence[[]certificate.Added](in, key), new([]certificate.Added))
		case "cost":
			repair.Cost = in.Number(`"cost"`)
		case "lower_bound":
			repair.LowerBound = in.Number(`"lower_bound"`)
		case "optimal":
			repair.Optimal = in.Bool(`"optimal"`)
		case "bound":
			repair.Bound = readEvidence[certificate.Bound](in, key)
		default:
			in.Skip()
		}
	}
	if errors.Is(in.Err(), errHugeInteger) {
		return nil, fmt.Errorf("%w: %w", certificate.ErrTooLarge, in.Err())
	}
	return repair, in.Err()
}

// ParseClaim returns just the verdict and its evidence.
func ParseClaim(name string, data []byte) (certificate.Claim, error) {
	result, err := ParseResult(name, data)
	return result.Claim, err
}

func parseCost(origin text.Origin) (*certificate.Cost, error) {
	r, cost := jsonread.New(origin), &certificate.Cost{}
	for key := range r.Object("a result") {
		switch key {
		case "metric":
			cost.Metric = r.String(`"metric"`)
		case "objective":
			cost.Objective = r.Number(`"objective"`)
		case "lower_bound":
			cost.LowerBound = r.Number(`"lower_bound"`)
		case "optimal":
			cost.Optimal = r.Bool(`"optimal"`)
		case "up_to":
			cost.UpTo = r.Int(key, 1, math.MaxInt32)
		case "moved":
			cost.Moved = r.Names(`"moved"`)
		case "bound":
			cost.Bound = readEvidence[certificate.Bound](r, key)
		default:
			r.Skip()
		}
	}
	return cost, r.Err()
}

// readEvidence decodes by tags, so that the checker's types alone define the format.
func readEvidence[T certificate.Refutation | certificate.Bound | certificate.Flows | []certificate.Added](r *jsonread.Reader, key string) (evidence *T) {
	at := r.Here()
	if err := json.Unmarshal([]byte(r.Raw()), &evidence, json.RejectUnknownMembers(true)); err != nil {
		failEvidence(r, key, at, err)
	}
	return evidence
}

func parseClaim(origin text.Origin) (claim certificate.Claim, keys []string, err error) {
	r := jsonread.New(origin)
	seen := map[string]bool{}
	for key := range r.Object("a result") {
		if !seen[key] {
			seen[key], keys = true, append(keys, key)
		}
		at := r.Here()
		switch key {
		case "version":
			claim.Version = r.Version(certificate.LatestVersion())
		case "verdict":
			if err := claim.Verdict.UnmarshalText([]byte(r.String(`"verdict"`))); err != nil {
				r.Failf(at, "%w", err)
			}
		case "k":
			claim.K = r.Int("k", 0, math.MaxInt32)
		case "max_k":
			claim.MaxK = new(r.Int("max_k", 0, math.MaxInt32))
		case "any_k":
			claim.AnyK = r.Bool(`"any_k"`)
		case "accepted":
			claim.Accepted = [][]string{}
			for range r.List(`"accepted"`) {
				claim.Accepted = append(claim.Accepted, r.Names("an accepted failure"))
			}
		case "max_utilization":
			claim.MaxUtilization = new(int64(r.Int(key, 0, network.MaxPercent)))
		case "flows":
			claim.Flows = readEvidence[certificate.Flows](r, key)
		case "mapping":
			claim.Mapping = readRoutes(r)
		case "certificate":
			claim.Certificate = readEvidence[certificate.Refutation](r, key)
		default:
			r.Skip()
		}
	}
	for _, key := range [...]string{"verdict", "version", "k"} {
		if !seen[key] {
			r.Failf(text.Nowhere, "this is not a saved result: it has no %q", key)
		}
	}
	return claim, keys, r.Err()
}

func failEvidence(r *jsonread.Reader, key string, start text.Place, err error) {
	semantic, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		r.Failf(start, "bad %s: %s", key, text.Printable(err.Error()))
		return
	}
	at := start + text.Place(semantic.ByteOffset)
	if errors.Is(err, json.ErrUnknownName) {
		r.Failf(at, "the %s has the unknown key %s", key, text.Quote(semantic.JSONPointer.LastToken()))
		return
	}
	path := text.Quote(key + string(semantic.JSONPointer))
	isMultiplier := semantic.GoType == reflect.TypeFor[int64]()
	if isMultiplier && errors.Is(err, strconv.ErrRange) && !bytes.HasPrefix(semantic.JSONValue, []byte("-")) {
		r.Failf(at, "the value at %s %w", path, errHugeInteger)
		return
	}
	r.Failf(at, "the value at %s has the wrong type or is out of range", path)
}
