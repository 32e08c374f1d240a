package format

import (
	"errors"
	"io"
	"math"

	"github.com/go-json-experiment/json"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/text"
)

// ReadClaim reads a saved result. It ignores the keys that are no part of a claim.
func ReadClaim(path string, stdin io.Reader) (certificate.Claim, error) {
	data, err := readFile(path, stdin, text.MaxResultSize)
	if err != nil {
		return certificate.Claim{}, err
	}
	return ParseClaim(displayName(path), data)
}

// ParseClaim is [ReadClaim] for a file's content.
func ParseClaim(name string, data []byte) (certificate.Claim, error) {
	origin, _, err := text.Decode(name, data)
	if err != nil {
		return certificate.Claim{}, err
	}
	claim, err := parseClaim(origin)
	if err == nil {
		return claim, nil
	}
	if newer := jsonread.RequireVersion(origin, certificate.Version); newer != nil {
		err = newer
	}
	return certificate.Claim{}, err
}

func parseClaim(origin text.Origin) (claim certificate.Claim, err error) {
	r := jsonread.New(origin)
	seen := map[string]bool{}
	for key := range r.Object("a result") {
		seen[key] = true
		at := r.Here()
		switch key {
		case "version":
			claim.Version = r.Version(certificate.Version)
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
		case "mapping":
			claim.Mapping = readRoutes(r)
		case "certificate":
			// Decoded by its tags, so that the checker's types alone define the format.
			if err := json.Unmarshal([]byte(r.Raw()), &claim.Certificate, json.RejectUnknownMembers(true)); err != nil {
				failCertificate(r, at, err)
			}
		default:
			r.Skip()
		}
	}
	for _, key := range [...]string{"verdict", "version", "k"} {
		if !seen[key] {
			r.Failf(text.Nowhere, "this is not a saved result: it has no %q", key)
		}
	}
	return claim, r.Err()
}

func failCertificate(r *jsonread.Reader, start text.Place, err error) {
	semantic, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		r.Failf(start, "bad certificate: %s", text.Printable(err.Error()))
		return
	}
	at := start + text.Place(semantic.ByteOffset)
	if errors.Is(err, json.ErrUnknownName) {
		r.Failf(at, "the certificate has the unknown key %s", text.Quote(semantic.JSONPointer.LastToken()))
		return
	}
	r.Failf(at, "the value at %s has the wrong type or is out of range", text.Quote("certificate"+string(semantic.JSONPointer)))
}
