package prose

import (
	"fmt"

	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/question/parts/folder"
	"github.com/ksmart/ksmart/network"
)

// Split words the answer of `verify split`.
func Split(in *network.Instance, written *folder.Written) *Text {
	t := &Text{Headline: fmt.Sprintf("split: %s, in %s.", text.Count(len(written.Parts), "part"), text.Printable(written.Folder))}
	newDescriber(in).accepted(t, written.Accepted)
	t.say("Solve each part-N.json with --out part-N.result.json beside it, and then join the folder.")
	return t
}
