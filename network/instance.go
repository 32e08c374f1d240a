// Package network holds a two-layer design as plain data: the fibers, the links
// that must ride them, and mappings of one onto the other.
//
// Everything is addressed by its index in an [Instance]. Names are what users
// wrote, and only files and messages use them.
package network

import "strconv"

// NodeID is an index into [Instance.Nodes].
type NodeID int32

// FiberID is an index into [Instance.Fibers].
type FiberID int32

// LinkID is an index into [Instance.Links].
type LinkID int32

// extensible rules out unkeyed literals and ==, so that a struct can gain
// fields without breaking its users.
type extensible [0]func()

// Position is where to draw a node: usually longitude and latitude.
type Position struct{ X, Y float64 }

// Node is a site of the physical layer or, if it has a Site, a router that stands at one
// under a name of its own. That is how several routers share a site.
type Node struct {
	_    extensible
	Name string
	Pos  *Position // nil if unknown
	// Site, if set, is where this router stands. No fiber ends at such a node.
	Site *NodeID
	// Optional says that this router may be cut off. It still carries the others' traffic.
	Optional bool
	// Unavailability is that of the node, and RouterUnavailability that of the router: see [Risk].
	Unavailability, RouterUnavailability *float64
}

// Fiber is an undirected edge of the physical layer.
type Fiber struct {
	_              extensible
	Name           string
	Source, Target NodeID
	Length         *float64 // nil if unknown
	Protected      bool     // it never fails alone, only with a group or a node
	Wavelengths    *int     // the most load that it carries; nil for any
	// Route is its course on the ground from Source to Target, in longitude and latitude,
	// or nil if it is not drawn. It changes no verdict.
	Route          []Position
	Unavailability *float64 // see [Risk]
}

// Other returns the end of f that is not end.
func (f *Fiber) Other(end NodeID) NodeID {
	if end == f.Source {
		return f.Target
	}
	return f.Source
}

// Link is an undirected edge of the logical layer. Its lightpath is listed from
// Source's site to Target's, and must obey all of the rules that are set.
type Link struct {
	_              extensible
	Name           string
	Source, Target NodeID
	Candidates     []Lightpath // unless nil, the only lightpaths allowed
	Avoid          []FiberID
	MaxLength      *float64
	MaxHops        *int
	Wavelengths    *int // what it adds to the load of each of its fibers; nil for 1
	// Capacity is the traffic that it carries in each direction, in Gbit/s. With demands, every link needs one.
	Capacity *float64
	Metric   *int // its IGP metric in both directions; nil for 1
	// Protects makes it the standby of a 1+1 pair, between the same routers. The two are diverse, and
	// act as one link with the working link's capacity and metric while either is up.
	Protects *LinkID
}

// Instance asks whether the links can be routed over the fibers so that the
// required routers that remain stay connected when any K risks fail, their demands are carried, and
// no fiber carries more than its limit. Both layers may have parallel edges and self-loops.
type Instance struct {
	Name    string
	K       int
	Nodes   []Node
	Fibers  []Fiber
	Routers []NodeID // every end of a link, and any router that has no link
	Links   []Link

	Groups         []Group // each is one more risk
	NodeFailures   bool    // each node is one more risk
	RouterFailures bool    // each router is one more risk
	// Continuity says that each wavelength of a link keeps one channel from end to end.
	Continuity bool
	// LengthUnit is the symbol of the unit that fibers' lengths and links' limits are in, such
	// as "km", or "" if that is not known. It changes no verdict, and is not saved.
	LengthUnit string

	// Demands must be carried after every failure that spares both of their ends.
	Demands []Demand
	// MaxUtilization is how full a link may then be, in percent; nil for 100.
	MaxUtilization *float64
	Routing        Routing

	Diverse []DiverseGroup
	// Accepted lists failures by the names of their risks. A failure that holds one of them is not judged.
	Accepted [][]string
	// AcceptUnavoidable also accepts each failure that parts two required routers, or the ends of a
	// demand, whatever lightpaths the links take.
	AcceptUnavoidable bool

	_ struct{}
}

// Builder assembles an instance from node names. The zero value is ready to use.
type Builder struct {
	instance Instance
	nodes    map[string]NodeID
	routers  map[NodeID]bool
}

// Node returns the node of that name, adding it if it is new.
func (b *Builder) Node(name string) NodeID {
	id, known := b.nodes[name]
	if !known {
		if b.nodes == nil {
			b.nodes = map[string]NodeID{}
		}
		id = NodeID(len(b.instance.Nodes))
		b.nodes[name] = id
		b.instance.Nodes = append(b.instance.Nodes, Node{Name: name})
	}
	return id
}

// Router is like [Builder.Node], and also makes the node a router.
func (b *Builder) Router(name string) NodeID {
	id := b.Node(name)
	if !b.routers[id] {
		if b.routers == nil {
			b.routers = map[NodeID]bool{}
		}
		b.routers[id] = true
		b.instance.Routers = append(b.instance.Routers, id)
	}
	return id
}

// Fiber adds a fiber named f0, f1 and so on.
func (b *Builder) Fiber(source, target string) FiberID {
	id := len(b.instance.Fibers)
	fiber := Fiber{Name: "f" + strconv.Itoa(id), Source: b.Node(source), Target: b.Node(target)}
	b.instance.Fibers = append(b.instance.Fibers, fiber)
	return FiberID(id)
}

// Link adds a link named l0, l1 and so on, and makes its ends routers.
func (b *Builder) Link(source, target string) LinkID {
	id := len(b.instance.Links)
	link := Link{Name: "l" + strconv.Itoa(id), Source: b.Router(source), Target: b.Router(target)}
	b.instance.Links = append(b.instance.Links, link)
	return LinkID(id)
}

// Instance returns what was built, for k failures, and empties the builder.
func (b *Builder) Instance(k int) *Instance {
	instance := b.instance
	instance.K = k
	*b = Builder{}
	return &instance
}
