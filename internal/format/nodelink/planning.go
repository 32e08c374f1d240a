package nodelink

import (
	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/layer"
	"github.com/ksmart/ksmart/internal/format/reliability"
	"github.com/ksmart/ksmart/internal/format/text"
)

// planningVersion is the first with diverse groups, 1+1 pairs and accepted failures.
const planningVersion = 3

func (r *reader) diverse() {
	seen := map[string]bool{}
	for at := range r.List(`"diverse"`) {
		group := layer.DiverseGroup{Mention: layer.Mention{At: at}}
		for key := range r.Object("a diverse group") {
			switch key {
			case "id":
				group.Name = r.Name(`"id"`)
			case "links":
				group.Links = r.Names(`"links"`)
			default:
				r.ignore(key, layer.OnDiverse)
			}
		}
		switch {
		case group.Name == "":
			r.Failf(at, `a diverse group has no "id"`)
		case seen[group.Name]:
			r.Failf(at, "two diverse groups have the id %s", text.Quote(group.Name))
		}
		seen[group.Name] = true
		r.doc.Logical.Diverse = append(r.doc.Logical.Diverse, group)
	}
}

func (r *reader) accepted() {
	for at := range r.List(`"accepted"`) {
		risks := r.Names("an accepted failure")
		if len(risks) == 0 {
			r.Failf(at, "an accepted failure has no risks")
		}
		r.doc.Accepted = append(r.doc.Accepted, layer.Failure{Risks: risks, At: at})
	}
}

func (r *reader) protects(key string) {
	switch {
	case r.g.Columns.File != column.Logical:
		r.Failf(r.KeyPlace(), `%q has no effect on a fiber; it belongs on a link, and a fiber may be "protected"`, key)
	case r.g.Version < planningVersion:
		r.Failf(r.KeyPlace(), `the key %q needs "version": %d (--ignore %[1]q leaves it out)`, key, planningVersion)
	default:
		r.g.Protect(r.Name(`"protects"`), r.KeyPlace())
	}
}

// unavailability reads that key of an instance, and reports whether it did. Before version 3 any
// value was allowed, so there one that is no share stays unread.
func (r *reader) unavailability(figures **reliability.Figures) bool {
	if r.g.Style != layer.Literal || r.g.Columns.Ignores(layer.UnavailabilityKey) {
		return false
	}
	ahead := *r.Reader
	share := ahead.Number(`"unavailability"`)
	if share < 0 || share > 1 {
		ahead.Failf(r.Here(), `"unavailability" is %v, but must be from 0 to 1`, share)
	}
	if ahead.Err() != nil && r.g.Version < planningVersion {
		r.g.NoteUnreadShare(r.Here())
		return false
	}
	*r.Reader, *figures = ahead, &reliability.Figures{Unavailability: &share}
	return true
}

// fiberUnavailability is [reader.unavailability] for an edge, which may be a link.
func (r *reader) fiberUnavailability(edge *layer.Edge, key string) bool {
	if r.g.Columns.File != column.Logical {
		return r.unavailability(&edge.Reliability)
	}
	if r.g.Version >= planningVersion {
		r.Failf(r.KeyPlace(), "%q has no effect on a link; it belongs on a fiber, or on a risk group that holds the link (--ignore %q leaves it out)", key, "logical:"+key)
	}
	return false
}
