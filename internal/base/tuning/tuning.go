// Package tuning is the one table of numbers that steer the searches. They change how soon an
// answer comes, and never whether it is right. The environment variable [Variable] changes any
// of them for one run. Nothing assigns to them after that.
//
// Three kinds of number are not here, since nobody may tune them: those that a certificate's format
// fixes, tolerances and widths of arithmetic, and the rates at which a method counts its own steps.
package tuning

import (
	"time"
)

// The scheduler. Each turn has twice the budgets of the one before.
var (
	// FirstReroute, FirstTolls and FirstProof are the budgets of turn 0.
	FirstReroute = steps("FirstReroute", 10_000)
	FirstTolls   = steps("FirstTolls", 30_000)
	FirstProof   = steps("FirstProof", 75_000)
	// ReroutePerSize, for each link times fiber, cuts FirstReroute and FirstFresh on a small graph.
	ReroutePerSize = steps("ReroutePerSize", 10)
	// SizePerBudget is the links times fibers that earn one more FirstReroute and FirstTolls.
	SizePerBudget = steps("SizePerBudget", 20_000)
	// TurnCharge is what turn 0 is booked at, apart from its proofs.
	TurnCharge = steps("TurnCharge", 20_000)
	// FirstLongTurn is the first turn that is worth a formula, or other workers. Most
	// instances are decided in less time than either takes to set up.
	FirstLongTurn = turn("FirstLongTurn", 3)
	// FirstConfinedTurn is the first with an attempt in which only the most contested risks fail. It gets
	// what a core does, up to FirstConfined at turn 0.
	FirstConfinedTurn = turn("FirstConfinedTurn", 4)
	FirstConfined     = steps("FirstConfined", 50_000)
	// FirstTreeTurn is the first in which a tree of cases takes part, with FirstTree at turn 0.
	FirstTreeTurn = turn("FirstTreeTurn", 5)
	FirstTree     = steps("FirstTree", 60_000)
	// From FirstTaperedTurn on, a budget that tapers doubles only in every second turn.
	FirstTaperedTurn = turn("FirstTaperedTurn", 6)
	// From FirstFreshTurn on, rerouting also starts afresh in each turn.
	FirstFreshTurn = turn("FirstFreshTurn", 6)
	// TurnsOfReroutingAlone is how long rerouting goes on when nothing takes turns with it.
	TurnsOfReroutingAlone = turn("TurnsOfReroutingAlone", 7)
	// TurnsAfterTooLarge is how long the other methods go on once a model has outgrown memory.
	TurnsAfterTooLarge = count("TurnsAfterTooLarge", 3)
	// TollsOverProof divides the back end's budget while tolls, which refute far more, have hope.
	TollsOverProof = steps("TollsOverProof", 32)
)

// The budgets, at turn 0, of the methods that take most of a long run.
var (
	// FirstFresh is for rerouting that starts afresh, and FirstGlobal for the lasting attempt at a whole graph.
	FirstFresh  = steps("FirstFresh", 100_000)
	FirstGlobal = steps("FirstGlobal", 60_000)
	// FirstPartial is for each attempt at a few cuts or risks beside that one. It tapers.
	FirstPartial = steps("FirstPartial", 40_000)
)

// The lasting attempt at a whole graph.
var (
	// It begins in FirstGlobalTurn. Above GlobalSize links times fibers it waits until a core has most of the links.
	FirstGlobalTurn = turn("FirstGlobalTurn", 6)
	GlobalSize      = steps("GlobalSize", 100_000)
	// It starts from the cuts of k+1 links, unless they are more than MostEagerCuts or take more than
	// MostCutChoices tries to find. Each turn adds the HottestCuts of rerouting.
	MostEagerCuts  = count("MostEagerCuts", 2000)
	MostCutChoices = factor("MostCutChoices", 1e6)
	HottestCuts    = count("HottestCuts", 100)
)

// The clause learner.
var (
	// EasyConflicts is how long it searches alone, and without its paths.
	EasyConflicts = count("EasyConflicts", 2000)
	// ActivityDecay is the share of a variable's activity that outlasts a conflict.
	ActivityDecay = share("ActivityDecay", 0.9)
	// It restarts when the mean glue of the RecentConflicts is RestartMargin times that of the UsualConflicts.
	RecentConflicts = count("RecentConflicts", 32)
	UsualConflicts  = count("UsualConflicts", 10_000)
	RestartMargin   = factor("RestartMargin", 1.1)
	// It tidies up after FirstTidying conflicts, and then at intervals that grow with the root of their
	// number. VivifyingShare is the work of shortening clauses then, for each unit spent searching.
	FirstTidying   = count("FirstTidying", 1000)
	VivifyingShare = factor("VivifyingShare", 0.3)
	// PrunedShare of the idle clauses go, but none with a glue up to GlueKeptForGood. One with a glue up
	// to GlueKeptLonger may idle twice as long, is shortened, and is sent to the other searches.
	PrunedShare     = share("PrunedShare", 0.75)
	GlueKeptForGood = count("GlueKeptForGood", 2)
	GlueKeptLonger  = count("GlueKeptLonger", 6)
	// MailInterval is the fewest conflicts between two readings of what was sent.
	MailInterval = count("MailInterval", 200)
	// MinimizingDepth is how far back reasons are followed to drop a literal from a new clause.
	MinimizingDepth = count("MinimizingDepth", 100)
)

// The back ends.
var (
	// The clause learner counts its visits to clauses, each of which takes about a step. That count is read
	// after every ConflictsPerReading.
	ConflictsPerReading = count("ConflictsPerReading", 500)
	// StepsPerConflict is what one conflict of any other SAT solver counts as.
	StepsPerConflict = steps("StepsPerConflict", 500)
	// LiteralsPerConflict is how many literals are loaded in the time of a conflict.
	LiteralsPerConflict = count("LiteralsPerConflict", 150)
	// FirstCore is the number of cuts that a SAT solver starts from. An ILP solver starts
	// from FirstILPCore, since each step of growth costs it a process.
	FirstCore    = count("FirstCore", 4)
	FirstILPCore = count("FirstILPCore", 64)
	// A confined attempt lets FirstSuspects risks fail, and grows to at most MostSuspects.
	FirstSuspects = count("FirstSuspects", 4)
	MostSuspects  = count("MostSuspects", 150)
	// CoreSetback divides the size of the last core to give the next attempt's first.
	CoreSetback = count("CoreSetback", 4)
	// NearlyAll is the share of the links, or of the risks, beyond which a core saves little.
	NearlyAll = share("NearlyAll", 0.7)
	// UnlistedRiskDetour is the hops that keep a link off a risk that the solver was not told of.
	UnlistedRiskDetour = count("UnlistedRiskDetour", 20)
	// CulpritShare is the share of a cut's violations that a risk must have had a part in
	// to enter a core. The solver asks for the rarer ones if it needs them.
	CulpritShare = share("CulpritShare", 0.1)
	// SmallCutSpare is how many links beyond k a small cut has.
	SmallCutSpare = count("SmallCutSpare", 2)
	// A cut with up to MostEagerSplits splits has them all forbidden before they happen. The search for
	// them, which dead ends can make exponential, gets TriesPerSplit for each.
	MostEagerSplits = count("MostEagerSplits", 6)
	TriesPerSplit   = count("TriesPerSplit", 300)
	// After MostLazySplits of one cut, whole failures are forbidden too. A wide cut has exponentially
	// many splits, but only so many failures.
	MostLazySplits = count("MostLazySplits", 8)
	// MostILPCost is the largest total at which floating point still tells apart costs that differ by
	// one unit. Far above it, an ILP solver's optimum is of no use.
	MostILPCost = count("MostILPCost", 100_000_000)
)

// Memory. At these sizes a method gives way to the others. The limit on all of them together is --memory.
var (
	// MostLiterals is for a formula, and MostNonzeros for an integer program.
	MostLiterals = count("MostLiterals", 30_000_000)
	MostNonzeros = count("MostNonzeros", 20_000_000)
	// MostTreeBytes is for the open cases of a tree.
	MostTreeBytes = count("MostTreeBytes", 600<<20)
	// MostCachedDistances and MostCachedReach, in nodes times targets, are for the tables that guide path searches.
	MostCachedDistances = count("MostCachedDistances", 16<<20)
	MostCachedReach     = count("MostCachedReach", 4<<20)
)

// Finding the cuts that a failure severs.
var (
	// FindingsPerVertex stops the search around one vertex, where many failures tend to sever the same few cuts.
	FindingsPerVertex = count("FindingsPerVertex", 8)
	// KnownPaths is how many paths from one vertex are kept.
	KnownPaths = count("KnownPaths", 16)
	// CoverTries bounds one search for k risks that cover a cut, which is exponential in k.
	CoverTries = count("CoverTries", 2000)
	// NamedCoverTries does so where some failures are accepted, and the risks are tried one by one.
	NamedCoverTries = count("NamedCoverTries", 200)
)

// k-SMART's patterns.
var (
	// PatternCycle is the most links in a pattern for k=1.
	PatternCycle = count("PatternCycle", 6)
	// PatternCluster is the most vertices in a pattern for larger k.
	PatternCluster = count("PatternCluster", 5)
	// PatternScan is how many links are looked at around any vertex but the seed. The
	// links of a large piece are seen from their other ends.
	PatternScan = count("PatternScan", 16)
	// PatternRounds is how often a pattern's links are rerouted to get them apart.
	PatternRounds = count("PatternRounds", 3)
	// PatternDetour is the hops that a link first accepts to keep off another.
	PatternDetour = count("PatternDetour", 16)
)

// HopCost is the unit of rerouting's costs. Noise of up to a half breaks ties.
const HopCost = 64

// Rerouting.
var (
	// SafeFiberDiscount divides the cost of a fiber that cannot fail.
	SafeFiberDiscount = count("SafeFiberDiscount", 8)
	// DangerCost is the least that a link pays for a risk that would let a cut be severed.
	DangerCost = factor("DangerCost", 4*HopCost)
	// PriceStep is added to that for each round that the cut stays violated, and
	// PriceDecay is the share of a price that lasts into the next round.
	PriceStep  = factor("PriceStep", HopCost)
	PriceDecay = share("PriceDecay", 0.993)
	// Where nodes fail, such a round also adds GrudgeStep to all risks of the cut, and WearStep
	// to the fibers of its culprits for all links.
	GrudgeStep = factor("GrudgeStep", 15*HopCost)
	WearStep   = factor("WearStep", 0.3*HopCost)
	// NodesForLandmarks is the size of map from which landmarks save more than they cost.
	NodesForLandmarks = count("NodesForLandmarks", 80)
	// With landmarks, a search in haste overrates the way still to go by the share Haste or, for
	// the length of a plain mapping, by ShorteningHaste.
	Haste           = share("Haste", 0.5)
	ShorteningHaste = share("ShorteningHaste", 0.15)
	// In haste the search from the target pauses at a frontier of ClearFrontier nodes, until the
	// other's is FloodedFrontier times as large.
	ClearFrontier   = count("ClearFrontier", 8)
	FloodedFrontier = count("FloodedFrontier", 30)
	// ReroutePerSearch is the steps of rerouting for each step spent looking for new cuts.
	ReroutePerSearch = steps("ReroutePerSearch", 4)
	// These take the place of ReroutePerSearch, PriceDecay and WearStep in a long run.
	LongReroutePerSearch = steps("LongReroutePerSearch", 16)
	LongPriceDecay       = share("LongPriceDecay", 0.999)
	LongWearStep         = factor("LongWearStep", 0.04*HopCost)
)

// Tolls.
var (
	// TollMemory is the share of a toll that is carried into the next sweep, and LoadTollMemory that of a toll on a load.
	TollMemory     = share("TollMemory", 0.8)
	LoadTollMemory = share("LoadTollMemory", 0.6)
	// SweepsPerProof and SweepsPerBorders say how often a proof is tried, and odd borders sought.
	SweepsPerProof   = count("SweepsPerProof", 2)
	SweepsPerBorders = count("SweepsPerBorders", 4)
	// LoadSweeps is how long flow is shifted at one wavelength limit before the tree takes over.
	LoadSweeps = count("LoadSweeps", 60)
	// WidestBorder is the most fibers in a border that gets a limit.
	WidestBorder = count("WidestBorder", 16)
)

// Explaining and repairing.
var (
	// FirstTestTurns is what a test of a conflict gets. A hard one is put off until the
	// easy ones have made the conflict smaller, and then gets MoreTestTurns more.
	FirstTestTurns = count("FirstTestTurns", 4)
	MoreTestTurns  = count("MoreTestTurns", 2)
	// A conflict is first cut into FirstChunks, and each is tried for deletion.
	FirstChunks = count("FirstChunks", 4)
	// FirstFullest is how many of the most overloaded fibers are first tried as the only ones with limits.
	FirstFullest = count("FirstFullest", 8)
	// MostTurnsUnderLimits ends such tests when no deadline is set. A conflict that is nearly
	// minimal nearly fits, and can be far harder to decide than the instance was.
	MostTurnsUnderLimits = count("MostTurnsUnderLimits", 10)
	// TrafficConflictBudget likewise ends the tests of a conflict that has demands, as those can be many.
	TrafficConflictBudget = steps("TrafficConflictBudget", 300_000_000)
	// ConflictShare is the share of the time left that a conflict gets before the pieces
	// do, and LinksShare is the share of that which its links get before its risks do.
	ConflictShare = share("ConflictShare", 0.7)
	LinksShare    = share("LinksShare", 0.6)
	// RepairBudget, a few seconds' worth, goes to improving a repair when no deadline is set.
	RepairBudget = steps("RepairBudget", 50_000_000)
	// AdditionsShare is the share of the time left that the additions get, where the moves from today's routes need the rest.
	AdditionsShare = share("AdditionsShare", 0.8)
	// FirstRepairShare is what proving and rebuilding each get before the other's turn.
	FirstRepairShare = steps("FirstRepairShare", 2_000_000)
	// RelaxationShare is the share of the time left that a bound on missing wavelengths gets.
	RelaxationShare = share("RelaxationShare", 0.6)
	// TrialTurns is what a plan gets while a doubtful answer costs no more than one addition.
	TrialTurns = count("TrialTurns", 4)
	// ObstacleTurns is what the test for an obstacle gets.
	ObstacleTurns = count("ObstacleTurns", 8)
	// CheckCharge, for each fiber and link, is what checking a need is booked at.
	CheckCharge = steps("CheckCharge", 40)
	// FirstFaults is the work, in such checks, that goes into finding faults before the first repair.
	FirstFaults = steps("FirstFaults", 1000)
	// A fault is sought among the FirstWindow links nearest to a contested cut, and then twice as many, up to LastWindow.
	FirstWindow = count("FirstWindow", 8)
	LastWindow  = count("LastWindow", 32)
	// ShortestRing is the fewest links of a series class whose parallel fibers are counted all at once.
	ShortestRing = count("ShortestRing", 4)
	// HeatPerLink is the rerouting that shows where an addition would help most.
	HeatPerLink = steps("HeatPerLink", 1000)
	// LeastHeat is added to that.
	LeastHeat = steps("LeastHeat", 20_000)
	// HotCuts is how many contested cuts a suggested addition weighs.
	HotCuts = count("HotCuts", 48)
	// A new link's merit varies by up to SuggestionNoise, and halves if its lightpath needs HalvingHops.
	SuggestionNoise = share("SuggestionNoise", 0.125)
	HalvingHops     = factor("HalvingHops", 200)
	// MostLinksForTraffic bounds how many new links a repair is given for the sake of their capacity.
	MostLinksForTraffic = count("MostLinksForTraffic", 500)
	// A first repair gains one more addition at once for each AddedPerMore that it has.
	AddedPerMore = count("AddedPerMore", 4)
	// ColumnsPerToll is how many additions the program of a repair gains at once, for each need that has a toll.
	ColumnsPerToll = count("ColumnsPerToll", 4)
)

// Adding capacity.
var (
	// FirstSizingPatience, for each link and router, is the rerouting that a try at less capacity gets.
	FirstSizingPatience = steps("FirstSizingPatience", 200)
	// ShortestSizingStride is the least share of the way to cheaper gains that a try goes, before patience grows.
	ShortestSizingStride = share("ShortestSizingStride", 0.02)
	// RowsPerRound is how many missed bottlenecks a program gains at once.
	RowsPerRound = count("RowsPerRound", 24)
	// SizingPivotsPerRow ends a simplex method that goes in circles.
	SizingPivotsPerRow = count("SizingPivotsPerRow", 50)
	// MostRegions bounds the memory of the search for a bound.
	MostRegions = count("MostRegions", 20_000)
)

// Explaining a proof about crossings. That can take a moment where a slightly easier instance is out of reach.
var (
	// CrossingConflictBudget ends the tests of such a conflict, when no deadline is set.
	CrossingConflictBudget = steps("CrossingConflictBudget", 100_000_000)
	// CrossingRisksBudget is what shrinking its risks gets, whatever the deadline. Paths can cross at any
	// place that cannot fail, so nearly all risks are needed, and only a small map repays the tests.
	CrossingRisksBudget = steps("CrossingRisksBudget", 10_000_000)
	// The search for pieces gets CrossingPiecesBudget in all, and CrossingPieceTurns for each part.
	CrossingPiecesBudget = steps("CrossingPiecesBudget", 30_000_000)
	CrossingPieceTurns   = count("CrossingPieceTurns", 6)
	// FewRisks are quick to test, and short enough to read. Risks and pieces have a budget only beyond that.
	FewRisks = count("FewRisks", 60)
	// ReasonDrawing is enough to draw a nearly plane map of some thousand nodes, for the reason in words.
	ReasonDrawing = steps("ReasonDrawing", 10_000_000)
)

// Shortening a mapping that survives.
var (
	// The budget is ShorteningPerLink and ShorteningPerNode for each link, up to MostShortening.
	ShorteningPerLink = steps("ShorteningPerLink", 2200)
	ShorteningPerNode = steps("ShorteningPerNode", 10)
	MostShortening    = steps("MostShortening", 4_000_000)
	// LinksForSpareWorker is the size from which mending beside the search saves more than a thread costs.
	LinksForSpareWorker = count("LinksForSpareWorker", 40)
	// ShorteningShare is the most of the time left that it may take.
	ShorteningShare = share("ShorteningShare", 0.5)
	// MendShare of the budget goes to mending the shortest lightpaths.
	MendShare = share("MendShare", 0.7)
	// CheapestShare of it may go to finding those.
	CheapestShare = share("CheapestShare", 0.25)
	// Gentlest scales the prices that mending starts with. They grow by the share SlowFirming in
	// each round or, for a plain mapping, by QuickFirming for each FirmingNodes of the map: long
	// lightpaths lose little by a detour.
	Gentlest     = share("Gentlest", 0.07)
	SlowFirming  = share("SlowFirming", 0.02)
	QuickFirming = share("QuickFirming", 0.04)
	FirmingNodes = factor("FirmingNodes", 60)
	// QuickPriceStep takes the place of PriceStep for a plain mapping.
	QuickPriceStep = factor("QuickPriceStep", 4*HopCost)
	// LeastGain is the share of a plain mapping's cost that a pass must save to earn another.
	LeastGain = share("LeastGain", 0.01)
	// PriceCarry is the share of a price that lasts from one mending into the next.
	PriceCarry = share("PriceCarry", 0.5)
)

// Minimizing.
var (
	// FirstMinimizing is the budget of the first turn, which doubles up to LongestMinimizing.
	FirstMinimizing   = steps("FirstMinimizing", 1_000_000)
	LongestMinimizing = steps("LongestMinimizing", 16_000_000)
	// FirstCheck is how long a search runs before its outcomes are checked on the way.
	FirstCheck = duration("FirstCheck", 300*time.Millisecond)
	// Each later check waits for that much, and CheckSpacing times the time before the last.
	CheckSpacing = factor("CheckSpacing", 1.25)
	// CheckingGrace is how long the best answer may be checked for after time is up.
	CheckingGrace = duration("CheckingGrace", 600*time.Millisecond)
	// FirstReminder is when a search with no deadline and no terminal first says how it stands.
	FirstReminder = duration("FirstReminder", 10*time.Second)
	// PolishBudget goes to shorter routes among the plans with the fewest moves.
	PolishBudget = steps("PolishBudget", 1_000_000)
	// GreatestGain, in mean fibers, is what a case that is closed counts as having gained.
	GreatestGain = factor("GreatestGain", 20)
	// ILPShare is the share of the time left that an ILP back end gets, before the proof.
	ILPShare = share("ILPShare", 0.7)
	// Trials is how many facts are tried out before a case is split on the best.
	Trials = count("Trials", 6)
	// A split scores the product of its two sides' gains, each raised by GainFloor. Past gains are for a
	// unit of flow, of which a split is taken to move at least LeastMoved.
	GainFloor  = share("GainFloor", 0.01)
	LeastMoved = share("LeastMoved", 0.05)
	// UntolledStake is the weight of a split on a fiber that has no toll.
	UntolledStake = share("UntolledStake", 0.1)
	// MendingShare is the steps of rerouting for each step of the relaxation. A mending
	// first gets LeastMend for each link, and MendGrowth times as much whenever one fails.
	MendingShare = factor("MendingShare", 0.25)
	LeastMend    = steps("LeastMend", 2000)
	MendGrowth   = factor("MendGrowth", 1.5)
	// It starts at AnnealFrom of the gentlest prices. One that brings nothing multiplies their
	// growth by Slowing, down to SlowestFirming.
	AnnealFrom     = share("AnnealFrom", 0.5)
	Slowing        = share("Slowing", 0.6)
	SlowestFirming = share("SlowestFirming", 0.0005)
	// Dives get DivingShare of the relaxation's steps, once it has taken FirstDive. Each of their steps
	// assumes the surest fact, and all that hold for more than NearlySure of a link's flow.
	DivingShare = factor("DivingShare", 0.2)
	FirstDive   = steps("FirstDive", 1_000_000)
	NearlySure  = share("NearlySure", 0.9)
	// SharedRoundings of each flow are kept to be mended. A worker that has no case mends them for
	// IdleAnnealing at a time.
	SharedRoundings = count("SharedRoundings", 4)
	IdleAnnealing   = steps("IdleAnnealing", 50_000)
)

// The relaxation.
var (
	// PooledCutSpare is the most links beyond k in a cut that is searched for limits.
	PooledCutSpare = count("PooledCutSpare", 6)
	// CutMemory is for how many solutions a cut is tried first after it was last broken.
	CutMemory = count("CutMemory", 40)
	// LimitsPerRound, and one for each link, are added between two solutions.
	LimitsPerRound = count("LimitsPerRound", 30)
	// FailureTries bounds the search for failures of several risks in one cut, and
	// FailuresPerCut those that it yields.
	FailureTries   = count("FailureTries", 200)
	FailuresPerCut = count("FailuresPerCut", 2)
	// A half is made of at most HalfParts limits, each with at most HalfSlack to spare, and
	// must be broken by HalfExcess. HalvesPerRound are added between two solutions.
	HalfParts      = count("HalfParts", 6)
	HalfSlack      = share("HalfSlack", 0.5)
	HalfExcess     = share("HalfExcess", 0.1)
	HalvesPerRound = count("HalvesPerRound", 40)
	// Halves stop after Stalls rounds, or RootStalls at the root, that each gained less than
	// StallGain of a mean fiber's cost.
	Stalls     = count("Stalls", 1)
	RootStalls = count("RootStalls", 5)
	StallGain  = share("StallGain", 0.02)
	// RootRoundings is how many roundings of the root's flow are searched for cuts at once.
	RootRoundings = count("RootRoundings", 5)
	// A limit with slack, or a column that costs NearlyCheapest of a mean fiber more than its
	// link's best, is dropped once it has been idle for more than Patience saves.
	Patience       = count("Patience", 1)
	NearlyCheapest = share("NearlyCheapest", 0.3)
	// MostRounds of columns and limits, and PivotsPerRow in each, end a case that stalls.
	MostRounds   = count("MostRounds", 100)
	PivotsPerRow = count("PivotsPerRow", 50)
	// PivotsPerCall is how long the simplex method runs before the context is looked at, and
	// PivotsPerFactoring before its basis is factored anew.
	PivotsPerCall      = count("PivotsPerCall", 200)
	PivotsPerFactoring = count("PivotsPerFactoring", 64)
	// WidestHalved is the widest link that the limits in a half may count.
	WidestHalved = count("WidestHalved", 8)
)

// Wavelengths and moves.
var (
	// FirstFit is the first turn's budget for a plan that fits.
	FirstFit = steps("FirstFit", 20_000)
	// FullCost is the least that a link pays for a fiber that it would overload, and ClashCost
	// for a channel that another link has.
	FullCost  = factor("FullCost", 2*HopCost)
	ClashCost = factor("ClashCost", 2*HopCost)
	// RoomStep and SlotStep are added to those for each round that the trouble lasts, and
	// RoomDecay is the share of a price that lasts into the next round.
	RoomStep  = factor("RoomStep", HopCost/2)
	SlotStep  = factor("SlotStep", HopCost/2)
	RoomDecay = share("RoomDecay", 0.993)
	// RoomStep grows with the mean lightpath, where that has more hops than ShortLightpath.
	ShortLightpath = factor("ShortLightpath", 6)
	// NotFull is the share of its price that a fiber or channel costs while it has room.
	NotFull = share("NotFull", 0.5)
	// ChannelsTried is for how many channels a link looks for a lightpath when it is rerouted.
	ChannelsTried = count("ChannelsTried", 4)
	// The search for the channels of a relaxation's mapping gets ChannelsPerLink, and ChannelsShare of the relaxation's steps.
	ChannelsPerLink = steps("ChannelsPerLink", 1000)
	ChannelsShare   = factor("ChannelsShare", 0.25)
	// EvictionTabu is for how many moves, at most, a link that lost a channel may not take it back.
	EvictionTabu = count("EvictionTabu", 10)
	// HopsPerMove is the detour that rerouting accepts to leave one more link where it is.
	HopsPerMove = factor("HopsPerMove", 8)
	// MoveStake weighs a split on whether a link moves against those on its fibers.
	MoveStake = factor("MoveStake", 2)
)

// Routing traffic.
var (
	// Before a pivot one sink offers an arc, and one more for each TightPerSink tight arcs, which make pivots dear.
	TightPerSink = count("TightPerSink", 12)
	// BaseEffort goes into the routing that all others start from, once for its peak and once for its length.
	// MeasuringEffort does likewise for a failure in an audit, unless that may be the worst or may not fit.
	BaseEffort      = steps("BaseEffort", 1_000_000)
	MeasuringEffort = steps("MeasuringEffort", 300_000)
	// An arc promises less by DetourWeight for each hop that it adds to a path. One with no room
	// is still taken to have RoomOfTightArc, as a share of a mean link at the peak.
	DetourWeight   = factor("DetourWeight", 1)
	RoomOfTightArc = share("RoomOfTightArc", 0.01)
	// StallsBeforeChance is how many pivots in a row may move nothing before arcs are drawn by lot.
	StallsBeforeChance = count("StallsBeforeChance", 50)
	// MostFindings is how many states are remembered, and RecentFindings among how many of them a
	// harder one that fits is sought.
	MostFindings   = count("MostFindings", 500_000)
	RecentFindings = count("RecentFindings", 2_000)
	// MostStates bounds the different states that the failures of one mapping can leave.
	MostStates = count("MostStates", 1_000_000)
	// MostPartings bounds the least failures that a census keeps. With more, it tries every failure in full.
	MostPartings = count("MostPartings", 1_000_000)
)

// Mapping for traffic.
var (
	// CongestionsPerInspection is how many failures an inspection finds before it routes no more traffic.
	CongestionsPerInspection = count("CongestionsPerInspection", 4)
	// BottleneckCost is the least price of a risk that a link would overload, and BottleneckStep is added for
	// each round that this lasts. A price halves in BottleneckHalfLife rounds.
	BottleneckCost     = factor("BottleneckCost", 3*HopCost/2)
	BottleneckStep     = factor("BottleneckStep", HopCost)
	BottleneckHalfLife = factor("BottleneckHalfLife", 300)
	// A link pays BottleneckFloor times that price, and more by the share of the slack that it exceeds.
	BottleneckFloor = factor("BottleneckFloor", 0.5)
	// IdleRounds is for how long rerouting keeps weighing a bottleneck that it does not exceed.
	IdleRounds = count("IdleRounds", 500)
	// FirstStridePatience, for each link times router, is how long a first try at a limit on utilization
	// lasts. A stride that fails is divided by StrideSetback and, once it is 1, patience grows by StrideGrowth.
	FirstStridePatience = steps("FirstStridePatience", 250)
	StrideSetback       = count("StrideSetback", 3)
	StrideGrowth        = factor("StrideGrowth", 2)
	// LearnerOverTree is the clause learner's work at a limit, over that of the tree of cases.
	LearnerOverTree = factor("LearnerOverTree", 3)
	// GuessingPerSize, for each link times router, is how long rerouting tries for ECMP once nothing can be proved.
	GuessingPerSize = steps("GuessingPerSize", 20_000)
	// CountedExcess is the share by which a flow must exceed a bundle with counts for its limit to be added.
	CountedExcess = share("CountedExcess", 0.002)
)

// The order of moves, and their channels.
var (
	// OrderPatience ends the search for a better order, whatever the time limit. If no order is safe, it also
	// ends after IdleOrders in a row that are no better. Each is annealed in OrderSweeps.
	OrderPatience = duration("OrderPatience", 4*time.Second)
	IdleOrders    = count("IdleOrders", 12)
	OrderSweeps   = count("OrderSweeps", 60)
	// The formula for a safe order may have OrderLiterals, and first gets OrderConflicts.
	OrderLiterals  = count("OrderLiterals", 5_000_000)
	OrderConflicts = count("OrderConflicts", 5000)
	// HazardsSize bounds the failures that are kept to judge moves by, with their links. With more, no move is judged.
	HazardsSize = count("HazardsSize", 3_000_000)
	// The search for few retunes ends after IdleRetunings rounds in a row that gain nothing, or once it has
	// looked at RetuningWork channels. To leave a local optimum, it starts afresh every RetuningsPerRestart.
	IdleRetunings       = count("IdleRetunings", 1000)
	RetuningWork        = count("RetuningWork", 20_000_000)
	RetuningsPerRestart = count("RetuningsPerRestart", 8)
	// A round may evict a link Evictions times, and EvictionsPerChannel more for each channel that it lacks.
	Evictions           = count("Evictions", 30)
	EvictionsPerChannel = count("EvictionsPerChannel", 10)
	// DeadlockCost is how many more retunes it is worth that no link is stuck, since then no order is safe.
	DeadlockCost = count("DeadlockCost", 2)
	// FinishingGrace is how long an answer may still be ordered, audited or laid out once time is up. All
	// but the largest need less.
	FinishingGrace = duration("FinishingGrace", 250*time.Millisecond)
	// ExaminingShare of the time left goes to examining failures, where they are to be counted too.
	ExaminingShare = share("ExaminingShare", 0.5)
	// HintPatience limits the search for whether an infeasible instance fails only through unavoidable failures,
	// and that for a risk which two diverse links cannot avoid.
	HintPatience = duration("HintPatience", 2*time.Second)
	// DetailPatience limits an audit or an order of moves when no deadline is set.
	DetailPatience = duration("DetailPatience", 5*time.Second)
)

// Downtime.
var (
	// DowntimeDeepening is how many times less likely the failures of each round may be than those of the last.
	DowntimeDeepening = count("DowntimeDeepening", 10)
	// After a round of DowntimeEffort, an interval of negligible width need not come within 1%.
	DowntimeEffort = steps("DowntimeEffort", 2_000_000)
)

// The fewest failures: the bound.
var (
	// LongestFailures is the longest turn, after which the bound and the mapping meet. The bound gets
	// QuotasOverRerouting times as many steps, since its steps are quicker.
	LongestFailures     = steps("LongestFailures", 4_000_000)
	QuotasOverRerouting = factor("QuotasOverRerouting", 2)
	// TallyShare of those go to tallies or, for k=1, TallyShareBesideTolls.
	TallyShare            = share("TallyShare", 0.8)
	TallyShareBesideTolls = share("TallyShareBesideTolls", 0.02)
	// FirstFault is what one fault gets in the first survey of a mapping. It doubles with each survey.
	FirstFault = steps("FirstFault", 500_000)
	// StaleSurvey is how many times the outages of the best plan a surveyed one may have.
	StaleSurvey = factor("StaleSurvey", 1.5)
	// MostFaultLinks bounds the links of a fault, whose routes are tried in every combination.
	MostFaultLinks = count("MostFaultLinks", 12)
	// FailuresPerRound is how many more failures than its bound a fault lists at a time.
	FailuresPerRound = count("FailuresPerRound", 8)
	// FaultSharingCost is what a link pays for a fiber that another of its fault rides.
	FaultSharingCost = factor("FaultSharingCost", 4*HopCost)
	// FirstPatience is what a test of some excused failures gets, until a round brings nothing.
	FirstPatience = steps("FirstPatience", 2_000_000)
	// Each try at a smaller core gets LeastShrinking steps.
	LeastShrinking = steps("LeastShrinking", 5000)
	// On top it gets ShrinkingShare of what the core took. It gives up after ShrinkingMisses
	// fibers that cannot go. TollNoise varies their order.
	ShrinkingShare  = factor("ShrinkingShare", 2)
	ShrinkingMisses = count("ShrinkingMisses", 8)
	TollNoise       = share("TollNoise", 0.3)
	// TestsOverBorders is the steps that tests may take for each that goes to moving borders.
	TestsOverBorders = factor("TestsOverBorders", 2)
	// Borders get BorderTries before a test, each from BorderStarts for each bundle. A border is given up after
	// BorderMoves that bring nothing, and a region that has moved rests for up to BorderTabu moves.
	BorderTries  = count("BorderTries", 3)
	BorderStarts = count("BorderStarts", 6)
	BorderMoves  = count("BorderMoves", 30)
	BorderTabu   = count("BorderTabu", 6)
	// BorderLength is what one more fiber on a border weighs, against one whose room is not filled.
	BorderLength = share("BorderLength", 0.12)
	// SwappingShare of what a cover's branching takes goes to swapping elements before it.
	SwappingShare = share("SwappingShare", 0.3)
	// UntriedRise is by how much a split on an element is taken to raise a cover's bound, before any has been tried.
	UntriedRise = factor("UntriedRise", 1)
)

// The fewest failures: the mapping.
var (
	// A risk is conceded once rerouting has blamed it FirstConceding times. After the first
	// plan, that number is drawn for each from LeastConceding to MostConceding.
	FirstConceding = factor("FirstConceding", 30)
	LeastConceding = factor("LeastConceding", 5)
	MostConceding  = factor("MostConceding", 150)
	// It takes back up to TakenBack outages, and returns to the best plan from one with ConcedingSlack more.
	TakenBack      = count("TakenBack", 3)
	ConcedingSlack = count("ConcedingSlack", 1)
	// ConcedingOverHardening is its steps for each that goes to moving single links.
	ConcedingOverHardening = steps("ConcedingOverHardening", 8)
	// OutageCost is what a link pays for a risk, for each outage that riding it would add.
	OutageCost = factor("OutageCost", 32*HopCost)
	// BlamelessMoves is the share of the links that do no harm, and look for another lightpath all the same.
	BlamelessMoves = share("BlamelessMoves", 0.25)
	// BlindPush times OutageCost is the most that a link which is moved blindly pays to keep a fiber.
	BlindPush = factor("BlindPush", 4)
	// EvenHarmBudget goes to cutting off fewer routers, among the plans with the fewest outages.
	EvenHarmBudget = steps("EvenHarmBudget", 250_000)
	// SmallerKTurns is what the search for a start that survives fewer failures gets.
	SmallerKTurns = count("SmallerKTurns", 6)
	// ConcededStart is what the search for one with few single outages gets, if there is no such start.
	ConcededStart = steps("ConcededStart", 30_000_000)
)

// Cutting an instance into parts.
var (
	// The first fork is chosen after a probe of ProbePerSize for each link times fiber, up to MostProbe.
	// A part gets its share of that. Below LeastProbedShare it goes by the last probe above it.
	ProbePerSize     = steps("ProbePerSize", 4000)
	MostProbe        = steps("MostProbe", 15_000_000)
	LeastProbedShare = share("LeastProbedShare", 0.03)
	// LeastShare is the smallest share of a fork's work that either side is thought to hold.
	LeastShare = share("LeastShare", 0.3)
)

// Lightpaths that cannot cross.
var (
	// The map is drawn from FirstDrawingTurn on, with FirstDrawing at turn 0.
	FirstDrawingTurn = turn("FirstDrawingTurn", 3)
	FirstDrawing     = steps("FirstDrawing", 100_000)
	// It may have FewPlacesToCross at which lightpaths can cross and share no risk, or PlacesToCrossShare for each node.
	FewPlacesToCross   = count("FewPlacesToCross", 2)
	PlacesToCrossShare = share("PlacesToCrossShare", 0.1)
	// FirstSeries is the budget of the series classes at turn 0, or on a small graph SeriesPerSize for each
	// link times fiber. Rerouting them has up to ClassReroutingShare of it.
	FirstSeries         = steps("FirstSeries", 200_000)
	SeriesPerSize       = steps("SeriesPerSize", 5)
	ClassReroutingShare = share("ClassReroutingShare", 0.25)
	// A class's trouble is the cuts that rerouting violates in a round. Beyond SlightTrouble, rerouting's
	// share falls with it to the power TroublePower, down to LeastHope of the full one. The solver's share for
	// the class rises likewise.
	SlightTrouble = factor("SlightTrouble", 4)
	TroublePower  = factor("TroublePower", 3)
	LeastHope     = share("LeastHope", 0.05)
	// DefenseCost is what a link first pays to sever a cut of a class, once all are mapped.
	DefenseCost = factor("DefenseCost", 300*HopCost)
	// StuckOverOthers divides the budgets of the other methods while a class is not mapped.
	StuckOverOthers = steps("StuckOverOthers", 32)
	// Neighborhood is how many nodes around each are tested for an overpass.
	Neighborhood = count("Neighborhood", 20)
	// A first drawing may have FirstCrossingsExcess times the crossings that are allowed.
	FirstCrossingsExcess = count("FirstCrossingsExcess", 5)
)
