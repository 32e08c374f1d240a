#!/bin/sh
# Fails if the working tree breaks the exported Go API of any of the given commits:
#
#   scripts/check-api.sh COMMIT...
#
# APIDIFF names golang.org/x/exp/cmd/apidiff, which passes over internal packages.
set -eu

if [ $# -eq 0 ]; then
	echo "usage: check-api.sh COMMIT..." >&2
	exit 2
fi
apidiff=${APIDIFF:-apidiff}
cd "$(dirname "$0")/.."
module=$(go list -m)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Shows apidiff's messages only if it fails, since it names every package that it passes over.
quietly() {
	"$apidiff" "$@" 2>"$scratch/log" || {
		cat "$scratch/log" >&2
		exit 2
	}
}

quietly -m -w "$scratch/now.api" "$module"
status=0
for release; do
	if ! commit=$(git rev-parse --quiet --verify "$release^{commit}"); then
		echo "check-api.sh: this clone lacks the release $release; it needs the full history" >&2
		exit 2
	fi
	mkdir "$scratch/$commit"
	git archive "$commit" | tar -x -C "$scratch/$commit"
	(cd "$scratch/$commit" && quietly -m -w "$scratch/then.api" "$module")
	# apidiff exits 0 whatever it finds.
	breaks=$(quietly -m -incompatible "$scratch/then.api" "$scratch/now.api")
	if [ -n "$breaks" ]; then
		printf 'The Go API breaks programs written for %s:\n%s\n' "$release" "$breaks" >&2
		status=1
	else
		echo "The Go API is compatible with $release."
	fi
done
exit $status
