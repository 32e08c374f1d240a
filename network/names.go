package network

// NodeNames returns the names of the given nodes, in order.
func (in *Instance) NodeNames(ids []NodeID) []string {
	return namesOf(ids, func(id NodeID) string { return in.Nodes[id].Name })
}

// FiberNames returns the names of the given fibers, in order.
func (in *Instance) FiberNames(ids []FiberID) []string {
	return namesOf(ids, func(id FiberID) string { return in.Fibers[id].Name })
}

// LinkNames returns the names of the given links, in order.
func (in *Instance) LinkNames(ids []LinkID) []string {
	return namesOf(ids, func(id LinkID) string { return in.Links[id].Name })
}

func namesOf[ID ~int32](ids []ID, name func(ID) string) []string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = name(id)
	}
	return names
}

// Index finds nodes, fibers and links by name.
type Index struct {
	_      extensible
	Nodes  map[string]NodeID
	Fibers map[string]FiberID
	Links  map[string]LinkID
}

// Index builds an index of in as it is now.
func (in *Instance) Index() Index {
	index := Index{
		Nodes:  make(map[string]NodeID, len(in.Nodes)),
		Fibers: make(map[string]FiberID, len(in.Fibers)),
		Links:  make(map[string]LinkID, len(in.Links)),
	}
	for i := range in.Nodes {
		index.Nodes[in.Nodes[i].Name] = NodeID(i)
	}
	for i := range in.Fibers {
		index.Fibers[in.Fibers[i].Name] = FiberID(i)
	}
	for i := range in.Links {
		index.Links[in.Links[i].Name] = LinkID(i)
	}
	return index
}
