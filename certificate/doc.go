// Package certificate defines the evidence behind a verdict, and is the trusted
// checker of that evidence. docs/certificates.md specifies the format.
//
// The checker believes nothing but the instance. It imports only package network
// and the standard library, computes in integers, and shares no code with the
// search: what it repeats of the encoder, it repeats on purpose.
//
// # Three answers
//
// A check returns nil if the evidence is a proof. An error that wraps the context's, or
// [ErrTooLarge], says that the check was not finished. Any other error names a fault.
//
// # Words
//
// Three words come from the file format. A limit is a valid inequality, a toll is its dual
// multiplier, and a half is a Chvátal-Gomory cut. Charging tolls and then routing each link
// by itself is Lagrangian relaxation.
//
// # Reading the source
//
// Each rule has a file, and a function whose comment says why the rule is sound. A rule
// that is chosen by the evidence is listed in one table, where another can be added.
//
//	format*.go     the types of the file format
//	check.go       what a verdict needs
//	accepted*.go   which failures are not judged
//	mapping*.go    that a mapping is allowed, fits, keeps diverse links apart and survives
//	traffic*.go    that its traffic fits: by ECMP, or by the routings that come with it
//	bottleneck.go  that traffic does not fit while some links are down
//	refute*.go     the kinds of refutation, with their table in refute.go
//	clauses*.go    the formula of a clausal refutation: what it says of lightpaths
//	lemma*.go      what it says of survival, with the table of lemmas in lemma.go
//	drawing*.go    that a drawing of the fibers is plane, for the lemma on crossings
//	proof*.go      the steps of a clausal proof
//	legend.go      what the formula means, for export; no verdict rests on it
//	argument*.go   trees of cases, their facts and their leaves
//	limit*.go      the forms of limit, with their table in limit.go
//	tally*.go      how many of some failures sever the cuts of a few links
//	price*.go      what a link pays at least
//	cost*.go       the metrics, with their table in cost.go
//	repair*.go     what is on offer, the needs of every repair, and the cases that add them up
package certificate
