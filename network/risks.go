package network

// Group is a shared-risk group: fibers that can fail as one, such as those in a duct.
type Group struct {
	_      extensible
	Name   string
	Fibers []FiberID
}

// RiskID is an index into the list that [Instance.Risks] returns.
type RiskID int32

// RiskKind says what sort of thing fails.
type RiskKind uint8

// The kinds of risk.
const (
	FiberRisk RiskKind = iota
	GroupRisk
	NodeRisk
)

// Risk is something that fails as a unit and takes its fibers with it.
type Risk struct {
	_      extensible
	Name   string
	Kind   RiskKind
	Fibers []FiberID
	Node   NodeID // only for a NodeRisk
}

// Risks lists the unprotected fibers, then the groups, then the nodes if they
// can fail. A risk has the name of its fiber, group or node. Where that name is
// already a fiber's or an earlier risk's, it gains the prefix "srlg:" or "node:".
func (in *Instance) Risks() []Risk {
	risks := make([]Risk, 0, len(in.Fibers)+len(in.Groups))
	ids := make([]FiberID, len(in.Fibers))
	for i := range in.Fibers {
		ids[i] = FiberID(i)
		if !in.Fibers[i].Protected {
			risks = append(risks, Risk{Name: in.Fibers[i].Name, Kind: FiberRisk, Fibers: ids[i : i+1 : i+1]})
		}
	}
	if len(in.Groups) == 0 && !in.NodeFailures {
		return risks
	}
	taken := make(map[string]bool, len(in.Fibers))
	for i := range in.Fibers {
		taken[in.Fibers[i].Name] = true
	}
	unique := func(prefix, name string) string {
		for taken[name] {
			name = prefix + name
		}
		taken[name] = true
		return name
	}
	for _, group := range in.Groups {
		risks = append(risks, Risk{Name: unique("srlg:", group.Name), Kind: GroupRisk, Fibers: group.Fibers})
	}
	if in.NodeFailures {
		for node, fibers := range in.FibersAt() {
			risks = append(risks, Risk{Name: unique("node:", in.Nodes[node].Name), Kind: NodeRisk, Fibers: fibers, Node: NodeID(node)})
		}
	}
	return risks
}

// FibersAt lists the fibers that touch each node, without self-loops.
func (in *Instance) FibersAt() [][]FiberID {
	degree := make([]int, len(in.Nodes))
	for i := range in.Fibers {
		degree[in.Fibers[i].Source]++
		degree[in.Fibers[i].Target]++
	}
	at := make([][]FiberID, len(in.Nodes))
	store := make([]FiberID, 2*len(in.Fibers))
	for node, size := range degree {
		at[node], store = store[:0:size], store[size:]
	}
	for i := range in.Fibers {
		if fiber := &in.Fibers[i]; fiber.Source != fiber.Target {
			at[fiber.Source] = append(at[fiber.Source], FiberID(i))
			at[fiber.Target] = append(at[fiber.Target], FiberID(i))
		}
	}
	return at
}
