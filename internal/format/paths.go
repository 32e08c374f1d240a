package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ksmart/ksmart/internal/format/table"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// splitPath splits a typed route into names. Names may hold spaces, commas and dashes
// themselves, so it takes the way that leaves the fewest unknown.
func splitPath(cell string, known func(string) bool) ([]string, error) {
	if known(cell) {
		return []string{cell}, nil
	}
	listed, err := table.List(cell)
	if err != nil {
		return nil, err
	}
	best := listed
	consider := func(names []string) {
		strange, before := countUnknown(names, known), countUnknown(best, known)
		if strange < len(names) && (strange < before || before == len(best)) {
			best = names
		}
	}
	if countUnknown(best, known) == 0 {
		return best, nil
	}
	consider(table.SplitSpaced(listed, known))
	for _, sign := range [...]string{"<->", "<>", "->", ">", "→", " - ", " – ", "-", "–", " "} {
		parts := strings.Split(cell, sign)
		for i := range parts {
			parts[i] = text.Trim(parts[i])
		}
		consider(parts)
	}
	return best, nil
}

func countUnknown(names []string, known func(string) bool) (count int) {
	for _, name := range names {
		if !known(name) {
			count++
		}
	}
	return count
}

// lightpath reads a route that lists fibers or nodes, from either end.
func (f *linkFinder) lightpath(link network.LinkID, cell string) (network.Lightpath, error) {
	fibers, err := splitPath(cell, f.fibers.has)
	if err != nil {
		return nil, err
	}
	nodes, _ := splitPath(cell, f.nodes.has)
	byFibers, fibersErr := f.alongFibers(link, fibers)
	byNodes, nodesErr := f.alongNodes(link, nodes)
	knownFibers, knownNodes := len(fibers)-countUnknown(fibers, f.fibers.has), len(nodes)-countUnknown(nodes, f.nodes.has)
	switch {
	case knownFibers+knownNodes == 0 && len(nodes) > 0:
		return nil, fmt.Errorf("%w, and %w", nodesErr, fibersErr)
	case fibersErr == nil && nodesErr == nil && !slices.Equal(byFibers, byNodes):
		return nil, errors.New(`it may list fibers or nodes; give the routes in a file of their own, headed "fibers" or "nodes"`)
	case fibersErr == nil:
		return byFibers, nil
	case nodesErr == nil || knownNodes > knownFibers:
		return byNodes, nodesErr
	}
	return nil, fibersErr
}

// namesNodes reports whether a list that is no list of fibers was meant as one of nodes.
func (f *linkFinder) namesNodes(names []string) bool {
	nodes := f.splitNodes(names)
	return len(nodes)-countUnknown(nodes, f.nodes.has) > len(names)-countUnknown(names, f.fibers.has)
}

func (f *linkFinder) splitNodes(names []string) (nodes []string) {
	for _, name := range names {
		more, _ := splitPath(name, f.nodes.has) // it was a list's entry already
		nodes = append(nodes, more...)
	}
	return nodes
}

func (f *linkFinder) alongFibers(link network.LinkID, names []string) (network.Lightpath, error) {
	path := network.Lightpath{}
	for _, name := range names {
		own, known := f.fibers.own(name)
		if !known {
			return nil, f.fibers.unknown(name)
		}
		path = append(path, f.index.Fibers[own])
	}
	return fromSource(f.in, link, path)
}

func (f *linkFinder) alongNodes(link network.LinkID, names []string) (network.Lightpath, error) {
	var nodes []network.NodeID
	for _, name := range f.splitNodes(names) {
		own, known := f.nodes.own(name)
		if !known {
			return nil, f.nodes.unknown(name)
		}
		nodes = append(nodes, f.in.Site(f.index.Nodes[own]))
	}
	nodes = slices.Compact(nodes) // a route may name a router and then its site
	path := network.Lightpath{}
	for i := 1; i < len(nodes); i++ {
		between := keep(f.fibersAt()[nodes[i-1]], func(id network.FiberID) bool { return f.in.Fibers[id].Other(nodes[i-1]) == nodes[i] })
		from, to := text.Quote(f.in.Nodes[nodes[i-1]].Name), text.Quote(f.in.Nodes[nodes[i]].Name)
		if len(between) == 0 {
			return nil, fmt.Errorf("no fiber joins %s and %s", from, to)
		}
		if len(between) > 1 {
			return nil, fmt.Errorf("the parallel fibers %s join %s and %s, so list its fibers", text.Some(f.in.FiberNames(between)), from, to)
		}
		path = append(path, between[0])
	}
	return fromSource(f.in, link, path)
}

// sitesOf puts its site in the place of each router that has a name of its own.
func (f *linkFinder) sitesOf(names []string) (sites []string) {
	for i, name := range names {
		if node, known := f.index.Nodes[name]; known {
			name = f.in.Nodes[f.in.Site(node)].Name
		}
		if i == 0 || name != sites[len(sites)-1] || names[i] == names[i-1] {
			sites = append(sites, name)
		}
	}
	return sites
}

// fromSource turns a path round if that makes it a lightpath of the link.
func fromSource(in *network.Instance, link network.LinkID, path network.Lightpath) (network.Lightpath, error) {
	_, err := in.Walk(link, path)
	if err == nil {
		return path, nil
	}
	slices.Reverse(path)
	if _, backward := in.Walk(link, path); backward != nil {
		return nil, err
	}
	return path, nil
}

// parseChannels reads numbers and ranges, such as "3 5-7". It is nil for an empty cell.
func parseChannels(cell string) (channels []network.Channel, err error) {
	if table.Missing(cell) {
		return nil, nil
	}
	entries, err := table.List(cell)
	if err != nil {
		return nil, err
	}
	for entry := range strings.FieldsSeq(strings.Join(entries, " ")) {
		from, to, isRange := strings.Cut(text.Loose(entry), "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		if cmp.Or(firstErr, lastErr) != nil || first < 1 || last < first || !isLimit(last) || !isLimit(len(channels)+last-first) {
			return nil, fmt.Errorf("%s is not a channel from 1 to %d, or a range of them", text.Quote(entry), network.MaxWavelengths)
		}
		for channel := first; channel <= last; channel++ {
			channels = append(channels, network.Channel(channel))
		}
	}
	return channels, nil
}
