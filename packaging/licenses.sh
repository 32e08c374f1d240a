#!/bin/sh
# Copies the license texts of Go and of each module that a built program lists as linked in.
# Usage: licenses.sh PROGRAM FOLDER
set -eu

program=$1 folder=$2 go=${GO:-go}

# collect NAME SOURCE
collect() {
	mkdir -p "$folder/$1"
	find "$2/" -maxdepth 1 -type f \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) ! -name '*.go' \
		-exec sh -c 'install -m 644 "$1" "$2"' sh {} "$folder/$1" \;
	if [ -z "$(ls "$folder/$1")" ]; then
		echo "found no license text for $1 in $2" >&2
		exit 1
	fi
}

collect go "$("$go" env GOROOT)"
build=$("$go" version -m "$program")
for module in $(printf '%s\n' "$build" | awk '$1 == "dep" { print $2 }'); do
	source=$("$go" list -m -f '{{.Dir}}' "$module")
	collect "$module" "${source:?no source of $module}"
done
