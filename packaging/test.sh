#!/bin/sh
# Shows that the Linux archive, the .deb and an install from a git clone each work
# outside the checkout. It needs no root, and installs only under a temporary folder.
# Usage: test.sh DIST
set -eu

checkout=$(pwd) dist=$(cd "$1" && pwd) arch=$("${GO:-go}" env GOHOSTARCH)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM
cd "$scratch"

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

require_files() {
	for file; do [ -s "$file" ] || fail "$file is missing or empty"; done
}

require_no_files() {
	left=$(find "$1" ! -type d)
	[ -z "$left" ] || fail "removal left $left"
}

# solves PROGRAM DOC-FOLDER runs with an empty PATH, so that no other solver can help.
# The referee beside the program must then confirm the model of the refutation.
solves() {
	require_files "$2/README.md" "$2/docs/install.md"
	for case in nsfnet:0 nsfnet-infeasible:1; do
		instance=$2/examples/${case%:*}.json status=0
		rm -f result.json
		env -i PATH= "$1" solve "$instance" --out result.json >/dev/null || status=$?
		[ "$status" = "${case#*:}" ] || fail "$1 exits with $status on $instance"
		env -i PATH= "$1" check "$instance" --result result.json >/dev/null || fail "$1 rejects its result for $instance"
	done
	for format in instance vipr; do
		"$1" export "$instance" --result result.json --format $format --out exported.$format >/dev/null
	done
	"${1%/*}/referee" exported.instance exported.vipr >/dev/null || fail "the referee beside $1 does not confirm its model"
}

test_checksums() {
	(cd "$dist" && sha256sum --check --quiet SHA256SUMS)
	echo "ok  checksums"
}

test_archive() {
	mkdir archive
	tar -xzf "$dist"/ksmart-*-linux-"$arch".tar.gz -C archive --strip-components 1
	require_files archive/man/verify.1 archive/completions/_verify archive/licenses/go/LICENSE \
		archive/licenses/github.com/crillab/gophersat/LICENSE
	if ldd archive/verify 2>/dev/null | grep '=>'; then fail "the program is not static"; fi
	solves archive/verify archive
	echo "ok  archive: $(archive/verify --version)"
}

# The filter overrides that of slim images, which drop all documentation.
private_dpkg() {
	PATH=$PATH:/usr/sbin:/sbin dpkg --root="$scratch/deb" --log=/dev/null --force-not-root --path-include='*' "$@" >/dev/null
}

test_deb() {
	mkdir -p deb/var/lib/dpkg/updates deb/var/lib/dpkg/info
	: >deb/var/lib/dpkg/status
	private_dpkg --install "$dist"/ksmart_*_"$arch".deb
	require_files deb/usr/share/man/man1/verify.1.gz deb/usr/share/zsh/vendor-completions/_verify \
		deb/usr/share/doc/ksmart/licenses/go/LICENSE
	solves deb/usr/bin/verify deb/usr/share/doc/ksmart
	version=$(deb/usr/bin/verify --version)
	private_dpkg --purge ksmart
	rm -r deb/var
	require_no_files deb
	echo "ok  deb: $version"
}

test_clone() {
	git clone --quiet "$checkout" clone
	set -- DESTDIR="$scratch/staged" PREFIX="/opt/user's tools"
	prefix="staged/opt/user's tools"
	make -s -C clone install "$@"
	mv clone moved # nothing installed may lean on the clone
	require_files "$prefix/share/man/man1/verify.1" "$prefix/share/bash-completion/completions/verify"
	solves "$prefix/bin/verify" "$prefix/share/doc/ksmart"
	version=$("$prefix/bin/verify" --version)
	make -s -C moved uninstall "$@"
	require_no_files staged
	echo "ok  clone: $version"
}

test_checksums
test_archive
test_deb
test_clone
