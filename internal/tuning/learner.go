package tuning

import (
	"github.com/ksmart/ksmart/internal/work"
)

// The clause learner.
const (
	// EasyConflicts is how long it searches alone, and without its paths.
	EasyConflicts = 2000
	// ActivityDecay is the share of a variable's activity that outlasts a conflict.
	ActivityDecay = 0.9
	// It restarts when the mean glue of the RecentConflicts is RestartMargin times that of the UsualConflicts.
	RecentConflicts = 32
	UsualConflicts  = 10_000
	RestartMargin   = 1.1
	// It tidies up after FirstTidying conflicts, and then at intervals that grow with the root of their
	// number. VivifyingShare is the work of shortening clauses then, for each unit spent searching.
	FirstTidying   = 1000
	VivifyingShare = 0.3
	// PrunedShare of the idle clauses go, but none with a glue up to GlueKeptForGood. One with a glue up
	// to GlueKeptLonger may idle twice as long, is shortened, and is sent to the other searches.
	PrunedShare     = 0.75
	GlueKeptForGood = 2
	GlueKeptLonger  = 6
	// MailInterval is the fewest conflicts between two readings of what was sent.
	MailInterval = 200
	// MinimizingDepth is how far back reasons are followed to drop a literal from a new clause.
	MinimizingDepth = 100
)

// The lasting attempt at a whole graph.
const (
	// It begins in FirstGlobalTurn, with FirstGlobal at turn 0. Above GlobalSize links times fibers it
	// waits until a core has most of the links.
	FirstGlobalTurn            = 6
	FirstGlobal     work.Steps = 50_000
	GlobalSize      work.Steps = 100_000
	// It starts from the cuts of k+1 links, unless they are more than MostEagerCuts or take more than
	// MostCutChoices tries to find. Each turn adds the HottestCuts of rerouting.
	MostEagerCuts  = 2000
	MostCutChoices = 1e6
	HottestCuts    = 100
	// From SlowTreeTurn on, the budget of the tree of cases doubles only in every second turn. It mostly
	// refutes at once or not at all.
	SlowTreeTurn = 6
)
