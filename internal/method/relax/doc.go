// Package relax bounds the cost of survivable mappings by a linear program, in which
// each link spreads a unit of flow over lightpaths.
//
// Neither its columns, the lightpaths, nor its rows are ever all listed. Rows come in as the
// flow violates them (separation), and lightpaths as the rows' dual values make them cheap
// (pricing). From those values, rounded to integers, the checker finds the same bound by
// shortest paths alone.
//
// The first five of these words are those of the certificates:
//
//   - A limit is a valid inequality: a row that every survivable mapping obeys.
//   - A toll is a limit's dual multiplier.
//   - A half is a Chvátal-Gomory cut with multipliers of 1/2.
//   - A packing is a valid inequality for the knapsack of one fiber.
//   - A case is a branching decision, or the subproblem that some of them leave.
//   - A strand is a column that has flow in the last solution.
//   - A bundle is a set of links, such as a cut, of which some must stay up.
//   - A gate is the part of a limit that does not add up fiber by fiber, such as "rides any of these".
//
// Otherwise a cut is one of the logical layer, never a cutting plane.
package relax
