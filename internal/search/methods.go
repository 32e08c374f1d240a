package search

import (
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/search/turns"
)

// This is the table of search methods: for each problem, who takes part in a turn, from which
// turn on, and beside whom. Each Enter function makes or keeps its method, and gives it a budget.

// The stages, in order. Rerouting, counting, solving and splitting take turns.
const (
	Screening   Stage = "screen"
	Contracting Stage = "contract"
	Rerouting   Stage = "reroute"
	Counting    Stage = "tolls"
	Solving     Stage = "solve"
	Splitting   Stage = "cases"
	Shortening  Stage = "shorten"
	Minimizing  Stage = "minimize"
	Repairing   Stage = "repair"
	Checking    Stage = "check"
)

// Stage is a part of a search, by which its time is reported.
type Stage = turns.Stage

var (
	// toContract grows the pieces of a residual graph, and seeks no refutation.
	toContract = turns.Lineup[*survival]{
		{Stage: Rerouting, Enter: (*survival).mainLane},
		{Stage: Contracting, Enter: (*survival).largerPieces},
	}

	// toSurvive decides a residual graph. Rerouting finds nearly every mapping, tolls refute by
	// counting, and clauses refute local conflicts and are complete.
	toSurvive = turns.Lineup[*survival]{
		{Stage: Rerouting, Enter: (*survival).mainLaneUnlessSpare},
		{Stage: Contracting, Enter: (*survival).largerPieces},
		{Stage: Solving, From: tuning.FirstDrawingTurn, Enter: (*survival).drawing},
		{Stage: Solving, From: tuning.FirstDrawingTurn, Enter: (*survival).seriesClasses},
		{Stage: Counting, Enter: (*survival).tollsOnFibers},
		{Stage: Splitting, From: tuning.FirstTreeTurn, Runs: turns.Beside, Enter: (*survival).treeOfCases},
		{Stage: Solving, From: tuning.FirstConfinedTurn, Runs: turns.Beside, Enter: (*survival).confinedAttempt},
		{Stage: Solving, From: tuning.FirstLongTurn, Runs: turns.Beside, Enter: (*survival).coreAttempt},
		{Stage: Rerouting, From: tuning.FirstLongTurn, Runs: turns.OnSpareWorkers, Enter: (*survival).spareLane},
		{Stage: Rerouting, From: tuning.FirstFreshTurn, Runs: turns.OnEachWorker, Enter: (*survival).freshLane},
		{Stage: Solving, From: tuning.FirstGlobalTurn, Enter: (*survival).lastingAttempt},
	}

	// toFit decides a whole instance, under the requirements that couple its links.
	toFit = turns.Lineup[*fitting]{
		{Stage: Rerouting, Enter: (*fitting).rerouting},
		{Stage: Counting, Runs: turns.Beside, Enter: (*fitting).tollsOnLoads},
		{Stage: Splitting, Runs: turns.Beside, Enter: (*fitting).treeAfterTolls},
		{Stage: Solving, Runs: turns.Beside, Enter: (*fitting).learnerOnCovers},
	}

	// toFitBeforeBackend goes before a call of another solver, since clauses are slow to count.
	toFitBeforeBackend = turns.Lineup[*fitting]{
		{Stage: Rerouting, Enter: (*fitting).rerouting},
		{Stage: Splitting, Enter: (*fitting).treeOfCases},
	}

	// toCheapen minimizes a cost that adds up over the links.
	toCheapen = turns.Lineup[*cheapening]{
		{Stage: Splitting, Enter: (*cheapening).treeOfCases},
	}

	// toNarrow minimizes the wavelengths, from above and from below.
	toNarrow = turns.Lineup[*narrowing]{
		{Stage: Rerouting, Enter: (*narrowing).lowerLimits},
		{Stage: Splitting, Runs: turns.Beside, Enter: (*narrowing).refutedLimits},
	}

	// toEase minimizes the utilization, from above and from below.
	toEase = turns.Lineup[*easing]{
		{Stage: Rerouting, Enter: (*easing).lowerLimits},
		{Stage: Splitting, Runs: turns.Beside, Enter: (*easing).refutedLimits},
	}

	// toHarden minimizes the disconnecting failures, from above and from below.
	toHarden = turns.Lineup[*hardening]{
		{Stage: Rerouting, Enter: (*hardening).fewerOutages},
		{Stage: Splitting, Runs: turns.Beside, Enter: (*hardening).moreQuotas},
	}

	// toExcuse decides whether a mapping survives all failures but some.
	toExcuse = turns.Lineup[*excuseTest]{
		{Stage: Rerouting, Enter: (*excuseTest).rerouting},
		{Stage: Splitting, Enter: (*excuseTest).treeOfCases},
	}
)
