package jsonread

import (
	"math"

	"github.com/ksmart/ksmart/internal/format/text"
)

const newerVersion = "the file has version %v, but this program reads only up to version %d; use a newer release"

// Version reads a version number, and refuses one above newest.
func (r *Reader) Version(newest int) int {
	at := r.Here()
	version := r.Int(`"version"`, 1, math.MaxInt32)
	if version > newest {
		r.Failf(at, newerVersion, version, newest)
	}
	return version
}

// RequireVersion returns an error only if the text states a version above newest.
func RequireVersion(origin text.Origin, newest int) error {
	r := New(origin)
	for key := range r.Object("the file") {
		if key != "version" {
			r.Skip()
			continue
		}
		if at, version := r.Here(), r.Number(key); version >= float64(newest+1) {
			return origin.Errorf(at, newerVersion, version, newest)
		}
	}
	return nil
}
