package certificate

// Flows is the evidence about a mapping's traffic under optimal routing.
type Flows struct {
	// Base has the trees that every routing starts from.
	Base []Tree `json:"base,omitzero"`
	// Routings show that the traffic fits. A failure after which ECMP fits needs none.
	Routings []Routing `json:"routings,omitzero"`
	// Bottlenecks show after which failures it does not, where a cost depends on that.
	Bottlenecks []Bottleneck `json:"bottlenecks,omitzero"`
	_           struct{}
}

// Routing carries the demands between all routers but the Dead, over all links but those that are
// Down. So it serves each failure that takes down no other link, and kills at least those routers.
type Routing struct {
	Down []string `json:"down,omitzero"`
	Dead []string `json:"dead,omitzero"`
	// Trees has only what differs from the base.
	Trees []Tree `json:"trees,omitzero"`
	_     struct{}
}

// Tree says where the traffic for one router goes. Traffic between two neighbors is spread over
// their links in proportion to capacity.
type Tree struct {
	To string `json:"to"`
	// Next gives a router the neighbor that gets all of its traffic, but for its detours.
	Next    map[string]string `json:"next,omitzero"`
	Detours []Detour          `json:"detours,omitzero"`
	_       struct{}
}

// Detour sends some of a router's traffic to another neighbor than its next.
type Detour struct {
	At   string   `json:"at"`
	Via  string   `json:"via"`
	Rate Fraction `json:"rate"` // in bit/s
	_    struct{}
}

// Fraction is a number, 0 or more, in decimal digits such as "25" or "25/2".
type Fraction string

// Bottleneck gives each direction of each link a length. Traffic travels at least its distance
// by those lengths, so it fits only while enough capacity times length is up.
type Bottleneck struct {
	// Lengths leaves out the links that are 0 both ways.
	Lengths []Length `json:"lengths,omitzero"`
	// Without lists the routers whose demands are not counted.
	Without []string `json:"without,omitzero"`
	_       struct{}
}

// Length is that of a link from its source to its target, and back.
type Length struct {
	Link  string `json:"link"`
	Forth int64  `json:"forth,omitzero"`
	Back  int64  `json:"back,omitzero"`
	_     struct{}
}
