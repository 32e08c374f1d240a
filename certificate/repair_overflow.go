package certificate

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/network"
)

// readOverflowNeed confirms that every repair adds at least so many items, where each makes room for one more link on a fiber.
//
// Take a repair's mapping, and move onto each fiber's twin the links beyond its old room. That mapping
// survives, and rides the twins no more often than the repair adds items.
func (m *market) readOverflowNeed(ctx context.Context, b *budget, written *Need) (*need, error) {
	if written.Count < 1 || written.Count > endless {
		return nil, errors.New("an overflow has a count of 1 or more")
	}
	in, err := m.overflowing(written.Links)
	if err != nil {
		return nil, err
	}
	onTwins := make([]int64, len(in.Fibers))
	for twin := len(m.in.Fibers); twin < len(in.Fibers); twin++ {
		onTwins[twin] = 1
	}
	if err := checkArgument(ctx, newDesign(in), b.nested(), written.Overflow, linkCosts{perFiber: onTwins}, written.Count-1); err != nil {
		return nil, err
	}
	return &need{count: written.Count, worth: func(item) int64 { return 1 }}, nil
}

// overflowing returns the valid instance that an overflow is about. Its own fibers are the first.
func (m *market) overflowing(links []string) (in *network.Instance, err error) {
	switch {
	case m.Add == AddWavelengths && len(links) == 0:
		in = m.in
	case m.Add == AddFibers && m.Choices == nil:
		if in, err = newDesign(m.in).keptApart(links); err != nil {
			return nil, err
		}
	default:
		return nil, errors.New("an overflow needs an offer of wavelengths, or else links and an offer of parallel fibers")
	}
	in = withTwins(in)
	return in, in.Validate()
}

// keptApart confirms that the routers need all but one of some links, so that no two may ride a breakable fiber, or a
// parallel one. It returns the instance that asks only that of them: such a fiber has room for one, and nothing fails.
func (d *design) keptApart(names []string) (*network.Instance, error) {
	links, err := d.linksNamed(names)
	if err != nil {
		return nil, err
	}
	if d.K < 1 || d.countParts(links, nil) < len(links) {
		return nil, errors.New("two of its links may share a fiber")
	}
	in := &network.Instance{Nodes: slices.Clone(d.Nodes), Routers: d.Routers}
	for id := range in.Nodes {
		in.Nodes[id].Optional = true
	}
	for id, f := range d.Fibers {
		in.Fibers = append(in.Fibers, network.Fiber{Name: f.Name, Source: f.Source, Target: f.Target, Protected: true})
		if d.breakable[id] {
			in.Fibers[id].Wavelengths = new(1)
		}
	}
	for _, id := range links {
		in.Links = append(in.Links, network.Link{Name: d.Links[id].Name, Source: d.Links[id].Source, Target: d.Links[id].Target})
	}
	return in, nil
}

// withTwins gives each fiber that has a limit a twin that has none, and fails just when it does. The twins come
// last, in order. Demands, continuity, widths and candidates are dropped.
func withTwins(original *network.Instance) *network.Instance {
	in, prefix := *original.WithoutTraffic(), unusedPrefix(original)
	in.Fibers, in.Links, in.Groups, in.Continuity = slices.Clone(in.Fibers), slices.Clone(in.Links), slices.Clone(in.Groups), false
	twinOf, groupOf := map[network.FiberID]network.FiberID{}, map[string]string{}
	for id, fiber := range original.Fibers {
		own, twin := network.FiberID(id), network.FiberID(len(in.Fibers))
		if fiber.Wavelengths == nil {
			continue
		}
		twinOf[own] = twin
		in.Fibers = append(in.Fibers, network.Fiber{Name: prefix + "twin:" + fiber.Name, Source: fiber.Source, Target: fiber.Target, Length: fiber.Length, Protected: true})
		if !fiber.Protected { // a group of the two takes its place as a risk
			in.Fibers[own].Protected, groupOf[fiber.Name] = true, prefix+"both:"+fiber.Name
			in.Groups = append(in.Groups, network.Group{Name: groupOf[fiber.Name], Fibers: []network.FiberID{own}})
		}
	}
	andTwins := func(fibers []network.FiberID) []network.FiberID {
		all := slices.Clone(fibers)
		for _, fiber := range fibers {
			if twin, hasTwin := twinOf[fiber]; hasTwin {
				all = append(all, twin)
			}
		}
		return all
	}
	for id := range in.Groups {
		in.Groups[id].Fibers = andTwins(in.Groups[id].Fibers)
	}
	for id, link := range in.Links {
		in.Links[id] = network.Link{Name: link.Name, Source: link.Source, Target: link.Target, Avoid: andTwins(link.Avoid), MaxHops: link.MaxHops, MaxLength: link.MaxLength, Protects: link.Protects}
	}
	in.Accepted = nil
	for _, failure := range original.Accepted {
		renamed := slices.Clone(failure)
		for i, name := range failure {
			if group, isReplaced := groupOf[name]; isReplaced {
				renamed[i] = group
			}
		}
		in.Accepted = append(in.Accepted, renamed)
	}
	return &in
}

// unusedPrefix returns the fewest plus signs, from one, with which no fiber's or risk's name starts.
func unusedPrefix(in *network.Instance) string {
	longest := 0
	count := func(name string) { longest = max(longest, len(name)-len(strings.TrimLeft(name, "+"))) }
	for id := range in.Fibers {
		count(in.Fibers[id].Name)
	}
	for _, risk := range in.AllRisks() {
		count(risk.Name)
	}
	return strings.Repeat("+", longest+1)
}
