#!/bin/sh
# Packs what `make install` installs, and the license texts, as a Debian package.
# Usage: deb.sh STAGE PAYLOAD ARCH VERSION OUT NFPM-COMMAND...
set -eu
umask 022

stage=$1 payload=$2 DEB_ARCH=$3 version=$4 out=$5
shift 5

case $version in
v[0-9]*.* | [0-9]*.*)
	DEB_VERSION=$(echo "${version#v}" | sed -E 's/-(alpha|beta|rc)/~\1/; s/-/+/g')
	;;
*)
	# A commit hash has no order, so its time goes first. 0~ sorts below any release.
	DEB_VERSION=0~git$(TZ=UTC git log -1 --format=%cd --date=format-local:%Y%m%d%H%M%S).$(echo "$version" | tr - +)
	;;
esac

if ! name=$(git config user.name) || ! email=$(git config user.email); then
	echo "the package needs a maintainer: set user.name and user.email with git config" >&2
	exit 1
fi
DEB_MAINTAINER="$name <$email>"

DEB_ROOT=$stage-deb
DESTDIR=$DEB_ROOT PREFIX=/usr packaging/install.sh install "$stage" "$payload"
share=$DEB_ROOT/usr/share
cp -R "$stage/licenses" "$share/doc/ksmart"
gzip -9n "$share/man/man1/verify.1"
mv "$share/zsh/site-functions" "$share/zsh/vendor-completions" # where Debian's zsh looks under /usr

export DEB_ARCH DEB_VERSION DEB_MAINTAINER DEB_ROOT
"$@" package --config packaging/nfpm.yaml --packager deb --target "$out"
