// Package parts cuts one instance into parts that can be decided apart, and joins their
// results. A part is the instance with more fibers for its links to avoid. The cases that
// lead to the parts become the top of a refutation, so the checker sees that none is left out.
package parts

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/network"
)

// Version is that of the manifest's format.
const Version = 1

// MaxParts is beyond the job arrays of most clusters, so a larger number is a slip.
const MaxParts = 10_000

// Number names a part. Parts are counted from 1.
type Number int

// Manifest says how an instance was cut.
type Manifest struct {
	Version int `json:"version"`
	Parts   int `json:"parts"`
	// Cases is a tree in the order of [certificate.Argument].
	Cases []Case `json:"cases"`
}

// Case is a split on whether Link rides Fiber, or some fiber of Risk, or else it is a leaf.
// A leaf with no Part assumes what no lightpath does or, with a Cut, that two of its links ride Risk.
type Case struct {
	Link  string   `json:"link,omitzero"`
	Fiber string   `json:"fiber,omitzero"`
	Cut   []string `json:"cut,omitzero"`
	Risk  string   `json:"risk,omitzero"`
	Part  Number   `json:"part,omitzero"`
}

func (c Case) isSplit() bool { return c.Link != "" || c.Fiber != "" }

func (c Case) isClash() bool { return len(c.Cut) > 0 }

// hasOneForm reports whether the case has the keys of a split, of a clash or of another leaf.
func (c Case) hasOneForm() bool {
	if c.isSplit() {
		return !c.isClash() && (c.Fiber == "") != (c.Risk == "")
	}
	return c.isClash() == (c.Risk != "") && (!c.isClash() || c.Part == 0)
}

// validate refuses a manifest that is not one tree with each part at one leaf.
func (m *Manifest) validate() error {
	if m.Parts < 1 || m.Parts > MaxParts {
		return fmt.Errorf("the manifest has %d parts, but must have from 1 to %d", m.Parts, MaxParts)
	}
	listed, awaited := make([]bool, m.Parts), 1
	for i, c := range m.Cases {
		switch {
		case awaited == 0:
			return fmt.Errorf("case %d of the manifest belongs to no split", i)
		case c.isSplit() && c.Part != 0:
			return fmt.Errorf("case %d of the manifest is both a split and a part", i)
		case !c.hasOneForm():
			return fmt.Errorf("case %d of the manifest needs a link with a fiber or a risk, a cut with a risk, a part, or nothing", i)
		case c.isSplit():
			awaited++
		case c.Part == 0:
			awaited--
		case c.Part < 0 || int(c.Part) > m.Parts:
			return fmt.Errorf("part %d is foreign: the manifest has parts 1 to %d", c.Part, m.Parts)
		case listed[c.Part-1]:
			return fmt.Errorf("part %d is repeated in the manifest", c.Part)
		default:
			listed[c.Part-1] = true
			awaited--
		}
	}
	if lost := slices.Index(listed, false); lost >= 0 {
		return fmt.Errorf("part %d is lost from the manifest", lost+1)
	}
	if awaited > 0 {
		return errors.New("a case is missing from the manifest")
	}
	return nil
}

// Instances returns the parts of a valid instance, in order. They share memory with it. They accept
// the whole's unavoidable failures by name, since more would be unavoidable under their own rules.
func (m *Manifest) Instances(ctx context.Context, whole *network.Instance) ([]*network.Instance, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	whole, err := certificate.Accepting(ctx, whole)
	if err != nil {
		return nil, err
	}
	index, instances := whole.Index(), make([]*network.Instance, m.Parts)
	fibersOfRisk := map[string][]network.FiberID{}
	for _, risk := range whole.Risks() {
		fibersOfRisk[risk.Name] = risk.Fibers
	}
	awaited := []*network.Instance{whole} // the instances of the subtrees to come, the next one last
	for _, c := range m.Cases {
		in := awaited[len(awaited)-1]
		if !c.isSplit() {
			awaited = awaited[:len(awaited)-1]
			if c.Part != 0 {
				instances[c.Part-1] = in
			}
			continue
		}
		link, hasLink := index.Links[c.Link]
		fibers, isKnown := fibersOfRisk[c.Risk]
		if fiber, hasFiber := index.Fibers[c.Fiber]; hasFiber {
			fibers, isKnown = []network.FiberID{fiber}, true
		}
		if !hasLink || !isKnown {
			return nil, fmt.Errorf("the manifest is of another instance: it asks whether link %q rides %q", c.Link, c.Fiber+c.Risk)
		}
		awaited = append(awaited, avoiding(in, link, fibers))
	}
	return instances, nil
}

// avoiding returns the instance in which link avoids some more fibers.
func avoiding(in *network.Instance, link network.LinkID, fibers []network.FiberID) *network.Instance {
	part := *in
	part.Links = slices.Clone(in.Links)
	avoid := slices.Clip(in.Links[link].Avoid)
	for _, fiber := range fibers {
		if !slices.Contains(avoid, fiber) {
			avoid = append(avoid, fiber)
		}
	}
	part.Links[link].Avoid = avoid
	return &part
}
