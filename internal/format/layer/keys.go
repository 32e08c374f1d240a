package layer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ksmart/ksmart/internal/format/column"
	"github.com/ksmart/ksmart/internal/format/text"
)

// Scope is the kind of object that a key is found on.
type Scope uint8

// The scopes.
const (
	OnInstance Scope = 1 << iota
	OnLayer
	OnGraph // among the attributes of a layer
	OnNode
	OnEdge
	OnGroup
	OnDemand
	OnDiverse // a diverse group
)

// key is a word of our own vocabulary.
type key struct {
	name string
	on   Scope
	// home says where the key belongs. It is set for the keys that change a
	// verdict, which are therefore errors in any other place.
	home string
	// mistaken lists, folded, other words that people try for it.
	mistaken string
	// since, if set, says that the key is only ours in an instance file of that version or a later one.
	since int
	// ofTraffic says that --demands has it read in an older file too.
	ofTraffic bool
}

var keys = [...]key{
	{name: "k", on: OnInstance, home: "at the top of an instance, or in -k", mistaken: "maxfailures numfailures"},
	{name: "node_failures", on: OnInstance, home: "at the top of an instance, or in --node-failures", mistaken: "nodefail nodefaults failnodes"},
	{name: "srlgs", on: OnInstance | OnEdge, home: "at the top of an instance, or on a fiber", mistaken: "srg srgs slrg riskgroup riskgroups sharedriskgroup sharedriskgroups sharedrisklinkgroups"},
	{name: "protected", on: OnEdge, home: "on a fiber", mistaken: "protect isprotected protectedfibers unbreakable"},
	{name: "candidates", on: OnEdge, home: "on a link", mistaken: "candidatepaths candidateroutes allowedpaths pinned"},
	{name: "avoid", on: OnEdge, home: "on a link", mistaken: "avoided avoidfibers exclude excludefibers forbidden"},
	{name: "max_length", on: OnEdge, home: "on a link, or in --max-length", mistaken: "maxlen maxlengthkm maxdist maxdistance maxkm maxreach reach"},
	{name: "max_hops", on: OnEdge, home: "on a link, or in --max-hops", mistaken: "hoplimit maxhopcount maximumhops"},
	{name: "wavelengths", on: OnEdge, home: "on a fiber or a link, or in --wavelengths", mistaken: "lambdas maxwavelengths numwavelengths", since: 2},
	{name: "continuity", on: OnInstance, home: "at the top of an instance, or in --continuity", mistaken: "wavelengthcontinuity", since: 2},
	{name: "router_failures", on: OnInstance, home: "at the top of an instance, or in --router-failures", mistaken: "routerfail failrouters", since: 2},
	{name: "site", on: OnNode, since: 2},
	{name: "optional", on: OnNode, home: "on a router, or in --optional", mistaken: "isoptional", since: 2},
	{name: "nodes", on: OnGroup, mistaken: "node site sites", since: 2},
	{name: "routers", on: OnGroup, since: 2},
	{name: "links", on: OnGroup, mistaken: "circuits", since: 2},
	{name: "capacity", on: OnEdge, home: "on a link, or in --capacity", mistaken: "bandwidth capacitygbps", since: 3, ofTraffic: true},
	{name: "metric", on: OnEdge, home: "on a link", mistaken: "igpmetric igpcost", since: 3, ofTraffic: true},
	{name: "demands", on: OnInstance, mistaken: "traffic trafficmatrix", since: 3, ofTraffic: true},
	{name: "max_utilization", on: OnInstance, home: "at the top of an instance, or in --max-utilization", mistaken: "maxutil utilizationlimit", since: 3, ofTraffic: true},
	{name: "routing", on: OnInstance, home: "at the top of an instance, or in --routing", mistaken: "ecmp", since: 3, ofTraffic: true},
	{name: "diverse", on: OnInstance, home: "at the top of an instance", mistaken: "diversity diversegroups diversitygroup diversitygroups diversefrom disjoint", since: 3},
	{name: "protects", on: OnEdge, home: "on a link", mistaken: "standby standbyfor backupfor protectroute", since: 3},
	{name: "accepted", on: OnInstance, home: "at the top of an instance, or in --accept", mistaken: "accept acceptedfailures acceptedrisks", since: 3},
	{name: "accept_unavoidable", on: OnInstance, home: "at the top of an instance, or in --accept unavoidable", mistaken: "unavoidable", since: 3},
	{name: UnavailabilityKey, on: OnEdge | OnNode | OnGroup, home: "on a fiber, a risk group, a node or a router", mistaken: "mtbf mttf mttr", since: 3},
	{name: "links", on: OnDiverse, mistaken: "circuits members edges"},
	{name: "rate", on: OnDemand, mistaken: "traffic volume value bandwidth gbps"},
	{name: "version", on: OnInstance},
	{name: "physical", on: OnInstance},
	{name: "logical", on: OnInstance},
	{name: "nodes", on: OnLayer, mistaken: "routers vertices"},
	{name: "edges", on: OnLayer},
	{name: "links", on: OnLayer},
	{name: "directed", on: OnLayer},
	{name: "length", on: OnEdge},
	{name: "fibers", on: OnGroup},
}

// UnavailabilityKey changes no verdict, so it is read in every version. Only its misspellings wait for version 3.
const UnavailabilityKey = "unavailability"

// realWords are one slip away from a key, but are meant as written.
var realWords = [...]string{"notes", "codes", "modes", "lines", "sinks", "projected", "minlength", "director", "detected", "redirected"}

type usage struct {
	name string
	on   Scope
}

// Ignore judges a key that the reader has no use for. It is an error if it looks
// like a misspelled or misplaced key of ours, and is otherwise listed in Ignored.
func (g *Graph) Ignore(name string, on Scope) error {
	err, seen := g.vocabulary[usage{name, on}]
	if seen {
		return err
	}
	if g.vocabulary == nil {
		g.vocabulary = map[usage]error{}
	}
	if g.Columns.Ignores(name) {
		g.skipped = append(g.skipped, name)
	} else {
		g.Ignored = append(g.Ignored, name)
		if on != OnEdge && (on&(OnLayer|OnGraph) == 0 || g.Style == Literal || mayBindDesign(name)) {
			g.PassOver(name)
		}
		err = cmp.Or(judge(name, on, g.knows), g.refuseRisks(name, on))
		g.noteNewerKey(name, on)
	}
	if err != nil {
		err = fmt.Errorf("%w (--ignore %s leaves it out)", err, text.Quote(name))
	}
	g.vocabulary[usage{name, on}] = err
	return err
}

// noteNewerKey tells of a key that a later version of the instance format would read.
func (g *Graph) noteNewerKey(name string, on Scope) {
	i := slices.IndexFunc(keys[:], func(k key) bool {
		return k.since > g.Version && k.name == name && name != UnavailabilityKey && k.on&on != 0
	})
	switch {
	case i < 0 || g.Version == 0:
	case !keys[i].ofTraffic:
		g.Guessf(`the key %q is not read, since the file does not say "version": %d`, name, keys[i].since)
	case name != DemandsKey && (on != OnEdge || g.Columns.File == column.Logical): // demands get a note of their own
		g.Guessf(`the key %q is not read without "version": 3 or --demands`, name)
	}
}

// refuseRisks deals with a key that speaks of risks where none are read. An instance
// file means what its own keys say, so it only gets a note.
func (g *Graph) refuseRisks(name string, on Scope) error {
	const advice = `may hold risk groups, which are not read here; put them on the fibers, under "srlgs", or in --srlgs`
	switch field := column.Classify(name).Field; {
	case on == OnEdge || on == OnGroup || on == OnDemand || on == OnDiverse:
	case field != column.Groups && (field != column.Risky || on == OnNode): // a node's "risk" is a rating
	case g.Style == Literal:
		g.Guessf("the key %s %s", text.Quote(name), advice)
	default:
		return fmt.Errorf("%s %s", text.Quote(name), advice)
	}
	return nil
}

// Resembles reports whether a key looks like one of ours that belongs in a scope.
func Resembles(name string, on Scope) bool { return judge(name, on, new(Graph).knows) != nil }

// knows reports whether a key means anything in this file.
func (g *Graph) knows(k *key) bool {
	return g.Version >= k.since || k.name == "wavelengths" && g.Columns.Reads(column.Wavelengths)
}

func judge(name string, on Scope, knows func(*key) bool) error {
	folded := text.Fold(name)
	if slices.Contains(realWords[:], folded) {
		return nil
	}
	for i := range keys {
		key := &keys[i]
		if key.on&on == 0 && key.home == "" || !knows(key) || !key.resembles(folded) {
			continue
		}
		switch {
		case key.on&on != 0:
			return fmt.Errorf("%s is not known; did you mean %q?", text.Quote(name), key.name)
		case key.name == "k" && on != OnLayer && on != OnGraph:
			// One letter on a node or an edge can mean anything.
		case name == key.name:
			return fmt.Errorf("%q has no effect here; it belongs %s", name, key.home)
		default:
			return fmt.Errorf("%s is not known; did you mean %q, which belongs %s?", text.Quote(name), key.name, key.home)
		}
	}
	return nil
}

func (k *key) resembles(folded string) bool {
	own := text.Fold(k.name)
	slips := 0
	switch {
	case len(own) >= 9:
		slips = 2
	case len(own) >= 5:
		slips = 1
	}
	if len(folded) <= len(own)+slips && len(own) <= len(folded)+slips && text.Distance(folded, own) <= slips {
		return true
	}
	for word := range strings.FieldsSeq(k.mistaken) {
		if word == folded {
			return true
		}
	}
	return false
}

// hintAt points to an ignored key that may have been meant for a missing one.
func (g *Graph) hintAt(missing string) string {
	for _, name := range g.Ignored {
		if text.Distance(text.Fold(name), missing) <= len(missing)/3 {
			return fmt.Sprintf("; did you mean %q for %s?", missing, text.Quote(name))
		}
	}
	return ""
}
