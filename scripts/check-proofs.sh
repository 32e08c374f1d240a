#!/bin/sh
# Has other people's checkers, and the referee's program, follow the portable evidence for the public suites:
#
#   scripts/check-proofs.sh SECONDS
#
# Each must accept the files as they are written, and refuse a damaged copy. It needs bin/verify and bin/referee,
# viprchk and cake_lpr on PATH, and the folder "shared" beside the checkout.
set -eu

cd "$(dirname "$0")/.."
seconds=$1
bin=$PWD/bin
for checker in viprchk cake_lpr; do
	command -v $checker >/dev/null || { echo "$checker is not on PATH; docs/referee.md says where to get it" >&2; exit 2; }
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "${SHARED:-../shared}"

# cake_lpr exits with 0 whatever it finds.
is_unsatisfiable() { cake_lpr "$1" "$2" | grep -qx 's VERIFIED UNSAT'; }
is_true() { "$bin/referee" "$work/instance.json" "$1"; }
write() { format=$1 out=$2 && shift 2 && "$bin/verify" export "$@" --result "$work/result.json" --format "$format" --out "$work/$out"; }

# The damage is a larger multiplier in the first sum, and another right side in the model's last row.
check_vipr() {
	write vipr proof "$@" && viprchk "$work/proof" && is_true "$work/proof" &&
		awk '!done && / \{ lin [1-9]/ { sub(/ \}/, "1 }"); done = 1 } 1' "$work/proof" >"$work/damaged" && ! viprchk "$work/damaged" &&
		awk '/^CON / { last = NR + $2 } NR == last { $3-- } 1' "$work/proof" >"$work/damaged" && ! is_true "$work/damaged"
}

# The damage is a proof without its last step, and an empty clause in place of the formula's last.
check_lrat() {
	write cnf formula "$@" && write lrat proof "$@" && is_unsatisfiable "$work/formula" "$work/proof" && is_true "$work/formula" &&
		sed '$d' "$work/proof" >"$work/damaged" && ! is_unsatisfiable "$work/formula" "$work/damaged" &&
		sed '$s/.*/0/' "$work/formula" >"$work/damaged" && ! is_true "$work/damaged"
}

# check NAME METRIC FLAGS... prints one line. METRIC is empty for a refutation.
check() {
	name=$1 metric=$2 && shift 2
	rm -f "$work"/*
	"$bin/verify" solve "$@" --portable --minimize="$metric" --timeout "$seconds" --out "$work/result.json" >"$work/log" 2>&1 || true
	if [ -z "$metric" ] && grep -q '"verdict": *"feasible"' "$work/result.json"; then
		echo "$name feasible, so there is no proof"
		return
	fi
	kind=vipr outcome=accepted
	grep -q '"kind": *"clausal"' "$work/result.json" && kind=lrat
	grep -q '"optimal": *false' "$work/result.json" && outcome="accepted, but not optimal"
	if ! { write instance instance.json "$@" && "check_$kind" "$@"; } >>"$work/log" 2>&1; then
		outcome=FAILED
		tail -n 5 "$work/log" >&2
	fi
	echo "$name ${metric:-infeasible} $kind $outcome"
}

# check_suite FILE VALUE METRIC FLAGS... checks the rows that have the value in some column.
check_suite() {
	suite=$1 value=$2 goal=$3 && shift 3
	grep ",$value," "benchmark/$suite" | while IFS=, read -r name physical logical k _; do
		check "$name" "$goal" --physical "benchmark/$physical" --logical "benchmark/$logical" -k "$k" "$@" </dev/null
	done
}

{
	check_suite standard.csv infeasible ""
	check_suite hard.csv infeasible ""
	check_suite frontier.csv true "" --node-failures
	check_suite optima.csv feasible hops
	check B4 utilization --physical files/arrow/B4-fibers.csv --logical files/arrow/B4-links.csv --demands files/arrow/B4-demands.csv
} | tee "$bin/proofs.log"
echo
cut -d ' ' -f 2- "$bin/proofs.log" | sort | uniq -c
grep -q '^B4 ' "$bin/proofs.log" && ! grep -q FAILED "$bin/proofs.log"
