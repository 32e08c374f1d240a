package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/internal/format/text"
)

// ReadCheck reads the JSON that `verify check` wrote into answer. If the file is anything else, it only says so.
func ReadCheck[Answer any](path string, answer *Answer) (isCheck bool, err error) {
	data, err := readFile(path, nil, text.MaxResultSize)
	if err != nil {
		return false, err
	}
	origin, _, err := text.Decode(path, data)
	var keys struct{ Valid, Reason json.RawMessage }
	if err != nil || json.Unmarshal([]byte(origin.Text), &keys) != nil || keys.Valid == nil || keys.Reason == nil {
		return false, nil //nolint:nilerr // the reader of networks names the fault
	}
	if err := json.Unmarshal([]byte(origin.Text), answer); err != nil {
		return true, origin.Errorf(text.Nowhere, "this answer of check is malformed: %w", err)
	}
	return true, nil
}

// OpenEarlier is [Open] for an earlier state of the network, with its own routes. It is read with the same
// flags, and has the same k and kinds of risk. A file of just one layer holds the links, over the same fibers.
func (in *Input) OpenEarlier(path string) (earlier *Input, notes []string, err error) {
	src := in.source
	src.K, src.NodeFailures, src.RouterFailures = new(in.K), in.NodeFailures, in.RouterFailures
	fibers := cmp.Or(src.Physical, src.Instance)
	src.Instance, src.Physical, src.Logical, src.OwnRoutes = "", "", "", true
	for _, file := range append(src.Files(), fibers) {
		if file == standardInput {
			return nil, nil, fmt.Errorf("%s cannot be read a second time, for the earlier network", displayName(file))
		}
	}
	whole := src
	whole.Instance = path
	if earlier, notes, err = Open(whole); !errors.Is(err, errOneLayer) {
		return earlier, notes, err
	}
	src.Physical, src.Logical = fibers, path
	return Open(src)
}
