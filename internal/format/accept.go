package format

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/problem/outage"
)

// acceptedName matches one name, in quotes or not, and the sign that follows it.
var acceptedName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*(?:"((?:[^"]|"")+)"|([^"+,\s][^+,]*?))\s*([+,]|$)`)
})

// ParseAccept takes the text of that flag: failures between commas, each of which is the word
// unavoidable, or risks between plus signs. A name in quotes, as in CSV, is only a name.
func (src *Source) ParseAccept(list string) error {
	var failure []string
	for rest, sign := list, ","; sign != ""; {
		match := acceptedName().FindStringSubmatch(rest)
		if match == nil {
			return fmt.Errorf("--accept is %s, but must be such as f7,f1+f2 or unavoidable", text.Quote(list))
		}
		quoted, bare := match[1], match[2]
		rest, sign = rest[len(match[0]):], match[3]
		if strings.EqualFold(bare, "unavoidable") {
			if failure != nil || sign == "+" {
				return fmt.Errorf("--accept is %s, but unavoidable must stand alone between commas; put a risk of that name in double quotes", text.Quote(list))
			}
			src.AcceptUnavoidable = true
			continue
		}
		if failure = append(failure, bare+strings.ReplaceAll(quoted, `""`, `"`)); sign != "+" {
			src.Accept, failure = append(src.Accept, failure), nil
		}
	}
	return nil
}

// addAccepted gives the instance the file's accepted failures and then the user's, each once.
// Call it when the instance has all its risks.
func (l *loader) addAccepted(a *assembly, doc *layer.Document) error {
	a.AcceptUnavoidable = doc.AcceptUnavoidable || l.AcceptUnavoidable
	if len(doc.Accepted)+len(l.Accept) == 0 {
		return nil
	}
	// Flags may add risks, which take over names. The file's names keep their meaning.
	own := *a.Instance
	own.NodeFailures, own.RouterFailures = doc.NodeFailures, doc.RouterFailures
	f, inFile := newRiskFinder(a), outage.FullNames(&own)
	for _, failure := range doc.Accepted {
		if err := f.accept(failure.Risks, inFile); err != nil {
			return a.physical.Origin.Errorf(failure.At, "an accepted failure names %w", err)
		}
	}
	for _, failure := range l.Accept {
		if err := f.accept(failure, f.fullNames); err != nil {
			return fmt.Errorf("--accept names %w", err)
		}
	}
	if len(f.respelled) > 0 {
		a.physical.Guessf("matched accepted risks %s: %s", text.LooseRule, text.Some(layer.Distinct(f.respelled)))
	}
	return nil
}

// riskFinder finds the risks of accepted failures.
type riskFinder struct {
	*assembly
	fullNames map[string]string // by the name that answers give a risk
	names     map[string]string // the reverse
	respeller *text.Respeller
	respelled []string
	accepted  map[string]bool
}

func newRiskFinder(a *assembly) *riskFinder {
	f := &riskFinder{assembly: a, fullNames: outage.FullNames(a.Instance), names: map[string]string{}, accepted: map[string]bool{}}
	for name, full := range f.fullNames {
		f.names[full] = name
	}
	f.respeller = text.NewRespeller(slices.Collect(maps.Keys(f.fullNames)))
	return f
}

// errLeftOut is for a fiber that the file has and the instance does not, so that it cannot fail.
var errLeftOut = errors.New("a fiber that is left out")

// accept adds a failure. A name that has a full name in preferred means that risk.
func (f *riskFinder) accept(names []string, preferred map[string]string) error {
	if len(names) == 0 {
		return errors.New("a failure of no risks")
	}
	var risks []string
	for _, name := range names {
		risk, err := f.find(name, preferred)
		switch joined := strings.Join(names, "+"); {
		case errors.Is(err, errLeftOut):
			return nil
		case err != nil && f.fullNames[joined] != "":
			return fmt.Errorf("%s, which is no risk; for the risk %s, put its name in double quotes", text.Quote(name), text.Quote(joined))
		case err != nil:
			return err
		}
		risks = append(risks, risk)
	}
	risks = layer.Distinct(risks)
	if key := fmt.Sprintf("%q", slices.Sorted(slices.Values(risks))); !f.accepted[key] {
		f.accepted[key], f.Accepted = true, append(f.Accepted, risks)
	}
	return nil
}

// find returns a risk's name as answers give it.
func (f *riskFinder) find(name string, preferred map[string]string) (string, error) {
	for _, full := range [...]string{preferred[name], f.fullNames[name], name} {
		if risk, known := f.names[full]; known {
			return risk, nil
		}
	}
	if risk := f.respeller.Respell(name); risk != name && !f.nodes.exactNames {
		f.respelled = append(f.respelled, name)
		return risk, nil
	}
	switch fibers, err := f.fibersNamed([]string{name}, false); {
	case err != nil || len(fibers) > 1:
		return "", fmt.Errorf("%s, which is no risk%s", text.Quote(name), f.hint(name))
	case len(fibers) == 0:
		return "", errLeftOut
	case f.Fibers[fibers[0]].Protected:
		return "", fmt.Errorf("%s, which is protected, and so no risk", text.Quote(name))
	default: // by the id of its other direction
		return f.Fibers[fibers[0]].Name, nil
	}
}

func (f *riskFinder) hint(name string) string {
	bare, isRouter := strings.CutPrefix(strings.TrimPrefix(name, "node:"), "router:")
	switch node, known := f.Index().Nodes[bare]; {
	case !known:
	case !f.RouterFailures && slices.Contains(f.Routers, node) && (isRouter || f.Site(node) != node):
		return " without --router-failures"
	case !f.NodeFailures && !isRouter:
		return " without --node-failures"
	}
	return text.NewSpeller(slices.Sorted(maps.Keys(f.fullNames))).Hint(name)
}
