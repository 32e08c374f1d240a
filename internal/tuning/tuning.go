// Package tuning is the one table of numbers that steer the searches. They change
// how soon an answer comes, and never whether it is right.
package tuning

import "github.com/ksmart/ksmart/internal/work"

// The scheduler. Each turn has twice the budgets of the one before.
const (
	// FirstReroute, FirstTolls and FirstProof are the budgets of turn 0.
	FirstReroute work.Steps = 10_000
	FirstTolls   work.Steps = 30_000
	FirstProof   work.Steps = 75_000
	// ReroutePerSize, for each link times fiber, cuts FirstReroute on a tiny graph.
	ReroutePerSize work.Steps = 10
	// SizePerBudget is the links times fibers that earn one more FirstReroute and FirstTolls.
	SizePerBudget = 20_000
	// TurnCharge is what turn 0 is booked at, apart from its proofs.
	TurnCharge work.Steps = 20_000
	// FirstLongTurn is the first turn that is worth a formula, or other workers. Most
	// instances are decided in less time than either takes to set up.
	FirstLongTurn = 3
	// LastDoubling keeps budgets from overflowing, long after any run has ended.
	LastDoubling = 30
	// TurnsOfReroutingAlone is how long rerouting goes on when nothing takes turns with it.
	TurnsOfReroutingAlone = 7
	// TurnsAfterTooLarge is how long the other methods go on once a model has outgrown memory.
	TurnsAfterTooLarge = 3
	// TollsOverProof divides the back end's budget while tolls, which refute far more, have hope.
	TollsOverProof = 32
	// GlobalOverLocal divides a local attempt's budget once there is a global one.
	GlobalOverLocal = 4
)

// The back ends.
const (
	// StepsPerConflict is what one conflict of a SAT solver counts as.
	StepsPerConflict work.Steps = 500
	// LiteralsPerConflict is how many literals are loaded in the time of a conflict.
	LiteralsPerConflict = 150
	// FirstCore is the number of cuts that a SAT solver starts from. An ILP solver starts
	// from FirstILPCore, since each step of growth costs it a process.
	FirstCore, FirstILPCore = 4, 64
	// CoreSetback divides the size of the last core to give the next attempt's first.
	CoreSetback = 4
	// NearlyAll is the share of the links, or of the risks, beyond which a core saves little.
	NearlyAll = 0.7
	// UnlistedRiskDetour is the hops that keep a link off a risk that the solver was not told of.
	UnlistedRiskDetour = 20
	// CulpritShare is the share of a cut's violations that a risk must have had a part in
	// to enter a core. The solver asks for the rarer ones if it needs them.
	CulpritShare = 0.1
	// SmallCutSpare is how many links beyond k a small cut has.
	SmallCutSpare = 2
)

// k-SMART's patterns.
const (
	// PatternCycle is the most links in a pattern for k=1.
	PatternCycle = 6
	// PatternCluster is the most vertices in a pattern for larger k.
	PatternCluster = 5
	// PatternScan is how many links are looked at around any vertex but the seed. The
	// links of a large piece are seen from their other ends.
	PatternScan = 16
	// PatternRounds is how often a pattern's links are rerouted to get them apart.
	PatternRounds = 3
	// PatternDetour is the hops that a link first accepts to keep off another.
	PatternDetour = 16
)

// Rerouting.
const (
	// HopCost is the unit of the costs below. Noise of up to a half breaks ties.
	HopCost = 64
	// DangerCost is the least that a link pays for a risk that would let a cut be severed.
	DangerCost = 4 * HopCost
	// PriceStep is added to that for each round that the cut stays violated, and
	// PriceDecay is the share of a price that lasts into the next round.
	PriceStep  = HopCost
	PriceDecay = 0.993
	// ReroutePerSearch is the steps of rerouting for each step spent looking for new cuts.
	ReroutePerSearch = 4
)

// Tolls.
const (
	// TollMemory is the share of a toll that is carried into the next sweep.
	TollMemory = 0.8
	// SweepsPerProof and SweepsPerBorders say how often a proof is tried, and odd borders sought.
	SweepsPerProof, SweepsPerBorders = 2, 4
	// WidestBorder is the most fibers in a border that gets a limit.
	WidestBorder = 16
)

// Explaining and repairing.
const (
	// FirstTestTurns is what a test of a conflict gets. A hard one is put off until the
	// easy ones have made the conflict smaller, and then gets MoreTestTurns more.
	FirstTestTurns, MoreTestTurns = 4, 2
	// ConflictShare is the share of the time left that a conflict gets before the pieces
	// do, and LinksShare is the share of that which its links get before its risks do.
	ConflictShare, LinksShare = 0.7, 0.6
	// RepairBudget, a few seconds' worth, goes to improving a repair when no deadline is set.
	RepairBudget work.Steps = 50_000_000
	// FirstRepairShare is what proving and rebuilding each get before the other's turn.
	FirstRepairShare work.Steps = 2_000_000
	// TrialTurns is what a plan gets while a doubtful answer costs no more than one addition.
	TrialTurns = 4
	// ObstacleTurns is what the test for an obstacle gets.
	ObstacleTurns = 8
	// HeatPerLink is the rerouting that shows where an addition would help most.
	HeatPerLink work.Steps = 1000
	// HotCuts is how many contested cuts a suggested addition weighs.
	HotCuts = 48
)
