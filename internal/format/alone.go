package format

import (
	"cmp"
	"slices"

	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Most public data has only links, tagged with their risk groups. Each link is then a
// fiber of the same name, and is pinned to it.

func (src Source) logicalAlone() bool {
	return src.Instance == "" && src.Physical == "" && src.Logical != ""
}

// readAlone returns a document whose physical layer is yet to be made.
func (l *loader) readAlone() (*layer.Document, error) {
	doc, err := l.readDocument(l.Logical, layer.Logical)
	if err != nil {
		return nil, err
	}
	l.noteHalf(doc, "logical")
	links := cmp.Or(doc.Logical, doc.Physical)
	if i := slices.IndexFunc(links.Nodes, func(router layer.Node) bool { return router.SiteIsFirm }); i >= 0 {
		return nil, links.Origin.Errorf(links.Nodes[i].At, "router %s has a site, which needs --physical", text.Quote(links.Nodes[i].ID))
	}
	links.Notef("there is no --physical, so each link is its own fiber")
	return &layer.Document{Format: doc.Format, Name: doc.Name, Logical: links, Traffic: doc.Traffic, MaxUtilization: doc.MaxUtilization, Routing: doc.Routing}, nil
}

// addOwnFibers parts a clean layer of links into what fibers have and what links have.
func addOwnFibers(doc *layer.Document) {
	links, fibers := doc.Logical, *doc.Logical
	fibers.Edges, links.Groups = slices.Clone(links.Edges), nil
	fibers.Nodes = slices.Clone(links.Nodes)
	for i := range fibers.Nodes {
		fibers.Nodes[i].Reliability = nil // it is the router's
	}
	for i := range links.Edges {
		fiber, link := &fibers.Edges[i], &links.Edges[i]
		fiber.Rules, fiber.Wavelengths, link.Protected, link.ProtectRoute = nil, nil, false, nil
		link.Rules = &layer.Rules{Candidates: [][]string{{link.ID}}, Also: link.Rules}
		if link.Ends[0] == link.Ends[1] {
			link.Rules.Candidates = [][]string{{}}
		}
	}
	doc.Physical = &fibers
}
