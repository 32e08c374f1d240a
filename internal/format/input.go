package format

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ksmart/ksmart/certificate"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/internal/format/unused"
	"github.com/ksmart/ksmart/internal/problem/channel"
	"github.com/ksmart/ksmart/internal/problem/outage"
	"github.com/ksmart/ksmart/network"
)

// Input is an instance as a source describes it, and the way to its mappings.
type Input struct {
	*network.Instance
	// Unused is what the files hold and the instance does not. [Input.Mapping],
	// [Input.Today] and [Input.Choices] bring it up to date with the file that they read.
	Unused unused.List

	ledger        ledger
	source        Source
	whole         *network.Instance // with nothing down
	outage        *outage.Outage
	ownRoutes     func() (mappingFile, error)
	protectRoutes []certificate.Route
}

// Load is [OpenRerouted] for the instance alone.
func Load(src Source) (in *network.Instance, notes []string, err error) {
	input, notes, err := OpenRerouted(src)
	if err != nil {
		return nil, notes, err
	}
	return input.Instance, notes, nil
}

// OpenRerouted is [Open], and then [Input.Reroute].
func OpenRerouted(src Source) (in *Input, notes []string, err error) {
	in, notes, err = Open(src)
	if err != nil {
		return nil, notes, err
	}
	return in, append(notes, in.Reroute()...), nil
}

// OpenWithToday is [OpenRerouted], and then [Input.Today].
func OpenWithToday(src Source, from string) (in *Input, today Today, notes []string, err error) {
	src.OwnRoutes = from == ""
	in, notes, err = OpenRerouted(src)
	if err != nil {
		return nil, today, notes, err
	}
	today, more, err := in.Today(from)
	if err != nil {
		return nil, today, notes, err
	}
	return in, today, append(notes, more...), nil
}

// Open reads and validates an instance. The notes say what was merged, dropped or guessed.
// What is down only leaves it at [Input.Reroute] or [Input.Mapping].
func Open(src Source) (in *Input, notes []string, err error) {
	if err := src.validate(); err != nil {
		return nil, nil, err
	}
	l, err := newLoader(src)
	if err != nil {
		return nil, nil, err
	}
	in, err = l.load()
	if err == nil {
		err = cmp.Or(l.options.Choices.RequireFound(), l.finish())
	}
	if err != nil {
		return nil, l.notes, err
	}
	in.account(l.ledger)
	return in, l.notes, nil
}

func (in *Input) account(more ledger) {
	in.ledger.add(more)
	in.Unused = in.ledger.unused()
}

func (l *loader) load() (*Input, error) {
	doc, err := l.readLayers()
	if err == nil {
		err = l.clean(doc)
	}
	if err != nil {
		return nil, err
	}
	whole, err := l.assemble(doc)
	if err != nil {
		return nil, err
	}
	in := &Input{Instance: whole, source: l.Source, whole: whole}
	in.protectRoutes, err = l.protectRoutes(doc.Logical, whole)
	if err != nil {
		return nil, err
	}
	if l.OwnRoutes { // otherwise the files need not stay in memory
		in.ownRoutes = func() (mappingFile, error) { return l.ownRoutes(doc, whole) }
	}
	in.outage, err = outage.New(whole, l.Down)
	return in, err
}

// Reroute takes out what is down, where links are free to go round it.
func (in *Input) Reroute() (notes []string) {
	if len(in.source.Down) > 0 {
		in.Instance, notes = in.outage.Rerouted()
	}
	return notes
}

// routes reads the mapping in a file or, with no path, the one that came with the links.
func (in *Input) routes(path string) (file mappingFile, err error) {
	switch {
	case path != "":
		file, err = in.source.readMapping(path, in.whole)
	case in.ownRoutes != nil:
		file, err = in.ownRoutes()
	default:
		err = ErrNoRoutes
	}
	if added := in.addProtectRoutes(&file); len(added) > 0 && path != "" {
		file.notes = append(file.notes, fmt.Sprintf("%s: kept the protect route of %s that it does not list: %s", text.Printable(file.name), text.Count(len(added), "link"), text.Some(added)))
	}
	in.account(file.ledger)
	return file, err
}

// Mapping is a set of routes to be judged.
type Mapping struct {
	Routes []certificate.Route
	Outage *outage.Effect // nil unless something is down
}

// Mapping reads the routes in a file, or with no path the links' own, for the checker to
// judge. The instance loses what is down, the links that this hits, and those that are new.
func (in *Input) Mapping(ctx context.Context, path string) (m Mapping, notes []string, err error) {
	file, err := in.routes(path)
	if err != nil {
		return m, nil, err
	}
	m.Routes, notes = file.routes, file.notes
	if file.typo != nil && path == "" {
		return m, nil, file.typo
	}
	if file.typo != nil {
		notes = append(notes, file.typo.Error())
	}
	unrouted := in.dropEmpty(&file)
	if path != "" && (len(in.source.Down) == 0 || len(unrouted) > 0) { // a file of routes must have them all
		return m, notes, nil
	}
	m.Routes = file.routes
	if len(in.source.Down)+len(unrouted) == 0 {
		return m, notes, nil
	}
	left, up, effect, err := in.outage.Under(ctx, file.routes)
	if err != nil {
		return m, nil, text.Origin{Name: file.name}.Errorf(text.Nowhere, "%w", err)
	}
	in.Instance, m.Routes = left, up
	if len(in.source.Down) > 0 {
		m.Outage = effect
	}
	if len(unrouted) > 0 {
		notes = append(notes, fmt.Sprintf("%s: left out as not yet built: %s with no route: %s", text.Printable(file.name), text.Count(len(unrouted), "link"), text.Some(unrouted)))
	}
	return m, notes, nil
}

// Today is the network as it is. Channels are set only under continuity.
type Today struct {
	Mapping  network.Mapping
	Channels network.Channels
}

// Today reads the mapping that moves are counted from, as [Input.Mapping] finds it. A link
// has a nil lightpath if it must move: it is new, or is hit by what is down, or its two
// directions differ.
func (in *Input) Today(path string) (now Today, notes []string, err error) {
	file, err := in.routes(path)
	if err := cmp.Or(err, file.typo); err != nil {
		return now, nil, err
	}
	notes = file.notes
	if unrouted := in.dropEmpty(&file); len(unrouted) > 0 {
		notes = append(notes, fmt.Sprintf("%s: read as new: %s with no route: %s", text.Printable(file.name), text.Count(len(unrouted), "link"), text.Some(unrouted)))
	}
	today, back, err := outage.ResolveSome(in.whole, file.routes)
	if err != nil {
		return now, nil, text.Origin{Name: file.name}.Errorf(text.Nowhere, "%w", err)
	}
	for link := range today {
		if !slices.Equal(today[link], back[link]) {
			today[link] = nil
		}
	}
	if in.Instance != in.whole {
		today = in.outage.Carry(today, in.Instance)
	}
	now.Mapping = today
	if in.Continuity {
		now.Channels = channel.Of(in.Instance, file.routes)
	}
	return now, notes, nil
}

// dropEmpty removes the routes that are empty, and returns the links that are left with
// none. A link that rides no fiber needs none, and is given the empty one.
func (in *Input) dropEmpty(file *mappingFile) (unrouted []string) {
	ids, routed := in.whole.Index().Links, map[string]bool{}
	file.routes = keep(file.routes, func(route certificate.Route) bool {
		_, known := ids[route.Link]
		return !known || len(route.Fibers)+len(route.Nodes) > 0
	})
	for _, route := range file.routes {
		routed[route.Link] = true
	}
	for id, link := range in.whole.Links {
		switch {
		case routed[link.Name]:
		case ridesNoFiber(in.whole, network.LinkID(id)):
			route := certificate.Route{Link: link.Name}
			for in.whole.Continuity && len(route.Channels) < link.Width() { // any will do, on no fiber
				route.Channels = append(route.Channels, network.Channel(len(route.Channels)+1))
			}
			file.routes = append(file.routes, route)
		default:
			unrouted = append(unrouted, link.Name)
		}
	}
	return unrouted
}

func ridesNoFiber(in *network.Instance, link network.LinkID) bool {
	_, err := in.Walk(link, nil)
	return err == nil
}
