#!/bin/sh
# Packs a staged folder as its platform's usual archive.
# Usage: archive.sh STAGE OUT
set -eu

name=$(basename "$1") out=$(cd "$2" && pwd)
cd "$1/.."
chmod -R u=rwX,go=rX "$name"
if [ -f "$name/verify.exe" ]; then
	zip -qrX "$out/$name.zip" "$name"
else
	tar -czf "$out/$name.tar.gz" --owner=0 --group=0 --numeric-owner "$name"
fi
