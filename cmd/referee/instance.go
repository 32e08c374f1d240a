package main

import (
	"cmp"
	"encoding/json/jsontext"
	"encoding/json/v2"
	"errors"
	"fmt"
	"math"
	"slices"
)

// instance is a design as its file has it. Any key that is not here is refused.
//
// A mapping gives each link a lightpath: a simple path of fibers between the sites of its routers, which
// obeys the link's rules. A failure is at most K risks that hold no accepted failure. The mapping survives if,
// after each failure, the links that are up connect the living routers that are not optional, and carry the
// demands between living routers. It must also fit the wavelengths, and keep diverse links apart.
type instance struct {
	Version           int      `json:"version"`
	Name              string   `json:"name"`
	K                 int      `json:"k"`
	NodeFailures      bool     `json:"node_failures"`
	RouterFailures    bool     `json:"router_failures"`
	Continuity        bool     `json:"continuity"`
	MaxUtilization    *float64 `json:"max_utilization"` // in percent, or else 100
	Routing           string   `json:"routing"`
	AcceptUnavoidable bool     `json:"accept_unavoidable"`
	Physical          struct {
		Nodes  []node  `json:"nodes"`
		Fibers []fiber `json:"edges"`
	} `json:"physical"`
	Logical struct {
		Routers []router `json:"nodes"`
		Links   []link   `json:"edges"`
	} `json:"logical"`
	Groups   []group    `json:"srlgs"`
	Diverse  []diverse  `json:"diverse"`
	Accepted [][]string `json:"accepted"`
	Demands  []demand   `json:"demands"`
	Notes    ignored    `json:"notes"`

	nodes   map[string]*node
	fibers  map[string]*fiber
	routers map[string]*router
	links   map[string]*link
	risks   map[string]*risk
	// breakable says of a fiber that it has a risk which kills no router.
	breakable         map[string]bool
	physical, logical graph
}

// ignored is a value that has no bearing on which mappings survive.
type ignored = jsontext.Value

// item is what all things in an instance have.
type item struct {
	ID             string  `json:"id"`
	Unavailability ignored `json:"unavailability"`
}

type node struct {
	item
	Position ignored `json:"pos"`
}

type router struct {
	item
	Site     string `json:"site"` // in the file, the node of its own name if absent
	Optional bool   `json:"optional"`
}

type edge struct {
	item
	Source      string `json:"source"`
	Target      string `json:"target"`
	Wavelengths *int   `json:"wavelengths"` // that a fiber has, or else any number; that a link takes, or else 1
}

type fiber struct {
	edge
	Length    float64 `json:"length"`
	Protected bool    `json:"protected"` // it is no risk by itself
	Geometry  ignored `json:"geometry"`
}

type link struct {
	edge
	Candidates [][]string `json:"candidates"` // unless nil, the only lightpaths allowed
	Avoid      []string   `json:"avoid"`
	MaxLength  *float64   `json:"max_length"`
	MaxHops    *int       `json:"max_hops"`
	Capacity   float64    `json:"capacity"` // in Gbit/s, in each direction
	Metric     int        `json:"metric"`
	Protects   string     `json:"protects"` // the two are diverse, and have that link's capacity while either is up
	Route      []string   `json:"route"`    // of today
	Channels   ignored    `json:"channels"`
}

type group struct {
	item
	Fibers  []string `json:"fibers"`
	Nodes   []string `json:"nodes"`
	Routers []string `json:"routers"`
	Links   []string `json:"links"`
	Extent  ignored  `json:"extent"`
}

// diverse is links of which no one risk may take down two, unless it kills an end of both.
type diverse struct {
	item
	Links []string `json:"links"`
}

type demand struct {
	ID     string  `json:"id"`
	Source string  `json:"source"`
	Target string  `json:"target"`
	Rate   float64 `json:"rate"` // in Gbit/s
}

func (i item) name() string { return i.ID }

func (in *instance) String() string {
	return fmt.Sprintf("%q (k=%d, %d nodes, %d fibers, %d routers, %d links, %d risks, %d accepted failures, %d demands)",
		in.Name, in.K, len(in.nodes), len(in.fibers), len(in.routers), len(in.links), len(in.risks), len(in.Accepted), len(in.Demands))
}

// sites returns the nodes between which a link's lightpath runs.
func (in *instance) sites(l *link) (source, target string) {
	return in.routers[l.Source].Site, in.routers[l.Target].Site
}

// millionths rounds a length or a percentage to the integer that is added and compared.
func millionths(x float64) int64 { return int64(math.Round(min(x, 2e12) * 1e6)) }

func readInstance(text []byte) (*instance, error) {
	in := &instance{K: -1}
	err := json.Unmarshal(text, in, json.RejectUnknownMembers(true)) // which also refuses a key that comes twice
	if err != nil {
		return nil, err
	}
	in.nodes, in.fibers = byName(in.Physical.Nodes, &err), byName(in.Physical.Fibers, &err)
	in.routers, in.links = byName(in.Logical.Routers, &err), byName(in.Logical.Links, &err)
	byName(in.Groups, &err)
	for _, r := range in.routers {
		if r.Site == "" {
			r.Site = r.ID
		}
	}
	in.physical, in.logical = graph{}, graph{}
	for i := range in.Physical.Fibers {
		in.physical.add(&in.Physical.Fibers[i].edge)
	}
	for i := range in.Logical.Links {
		in.logical.add(&in.Logical.Links[i].edge)
	}
	if err := cmp.Or(err, in.checkNames(), in.checkNumbers(), in.checkVersion()); err != nil {
		return nil, err
	}
	return in, in.listRisks()
}

// byName makes a table of some things, and sets err unless each has a name of its own.
func byName[T interface{ name() string }](things []T, err *error) map[string]*T {
	table := map[string]*T{}
	for i, thing := range things {
		if thing.name() == "" || table[thing.name()] != nil {
			*err = fmt.Errorf("the name %q is empty or comes twice", thing.name())
		}
		table[thing.name()] = &things[i]
	}
	return table
}

// known returns an error unless a table has all of the names.
func known[T any](kind string, table map[string]*T, names ...string) error {
	for _, name := range names {
		if table[name] == nil {
			return fmt.Errorf("there is no %s %q", kind, name)
		}
	}
	return nil
}

func (in *instance) checkNames() (err error) {
	for _, f := range in.Physical.Fibers {
		err = cmp.Or(err, known("node", in.nodes, f.Source, f.Target))
	}
	for _, r := range in.Logical.Routers {
		err = cmp.Or(err, known("node", in.nodes, r.Site))
	}
	for _, l := range in.Logical.Links {
		err = cmp.Or(err, known("router", in.routers, l.Source, l.Target),
			known("fiber", in.fibers, l.Avoid...), known("fiber", in.fibers, slices.Concat(l.Candidates...)...))
		if l.Protects != "" {
			err = cmp.Or(err, in.checkStandby(l))
		}
	}
	for _, g := range in.Groups {
		err = cmp.Or(err, known("fiber", in.fibers, g.Fibers...), known("node", in.nodes, g.Nodes...),
			known("router", in.routers, g.Routers...), known("link", in.links, g.Links...))
	}
	for _, g := range in.Diverse {
		err = cmp.Or(err, known("link", in.links, g.Links...))
	}
	for _, d := range in.Demands {
		err = cmp.Or(err, known("router", in.routers, d.Source, d.Target))
	}
	return err
}

func (in *instance) checkStandby(l link) error {
	w := in.links[l.Protects]
	isRival := func(other link) bool { return other.Protects == l.Protects && other.ID != l.ID }
	if w == nil || w.Protects != "" || slices.ContainsFunc(in.Logical.Links, isRival) ||
		min(w.Source, w.Target) != min(l.Source, l.Target) || max(w.Source, w.Target) != max(l.Source, l.Target) {
		return fmt.Errorf("link %q is not the one standby of a working link between the same routers", l.ID)
	}
	return nil
}

// checkNumbers refuses what is negative, or could overflow a sum.
func (in *instance) checkNumbers() error {
	var least, lengths, traffic float64
	for _, f := range in.fibers {
		least, lengths = min(least, f.Length, float64(valueOr(f.Wavelengths, 0))), lengths+f.Length
	}
	for _, l := range in.links {
		least = min(least, l.Capacity, valueOr(l.MaxLength, 0), float64(valueOr(l.MaxHops, 0)), float64(valueOr(l.Wavelengths, 1)-1))
		if traffic += l.Capacity; l.Capacity == 0 && l.Protects == "" && len(in.Demands) > 0 {
			return fmt.Errorf("there are demands, but link %q has no capacity", l.ID)
		}
	}
	for _, d := range in.Demands {
		least, traffic = min(least, d.Rate), traffic+d.Rate
	}
	if percent := valueOr(in.MaxUtilization, 100); in.K < 0 || min(least, percent) < 0 || lengths > 1e12 || traffic > 2e9 || percent > 1e9 {
		return errors.New("k is missing, or a number is out of range")
	}
	return nil
}

func valueOr[T any](given *T, otherwise T) T {
	if given == nil {
		return otherwise
	}
	return *given
}

// checkVersion refuses a key that is newer than its file, in which it would mean nothing.
func (in *instance) checkVersion() error {
	needs2 := in.Continuity || in.RouterFailures ||
		slices.ContainsFunc(in.Physical.Fibers, func(f fiber) bool { return f.Wavelengths != nil }) ||
		slices.ContainsFunc(in.Logical.Links, func(l link) bool { return l.Wavelengths != nil }) ||
		slices.ContainsFunc(in.Logical.Routers, func(r router) bool { return r.Optional || r.Site != r.ID }) ||
		slices.ContainsFunc(in.Groups, func(g group) bool { return len(g.Nodes)+len(g.Routers)+len(g.Links) > 0 })
	needs3 := len(in.Demands)+len(in.Diverse)+len(in.Accepted) > 0 || in.AcceptUnavoidable ||
		slices.ContainsFunc(in.Logical.Links, func(l link) bool { return l.Protects != "" })
	if in.Version < 1 || in.Version > 3 || needs2 && in.Version < 2 || needs3 && in.Version < 3 {
		return fmt.Errorf("version %d is unknown, or older than some of the keys", in.Version)
	}
	return nil
}
