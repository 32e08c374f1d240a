#!/bin/sh
# Puts the programs and their files under $DESTDIR$PREFIX, or takes them away.
# Usage: install.sh install PROGRAM-FOLDER PAYLOAD, or install.sh uninstall
set -eu
umask 022

action=$1 programs=${2-} payload=${3-}
case $PREFIX in
/*) root=${DESTDIR-}$PREFIX ;;
*)
	echo "PREFIX is \"$PREFIX\", but must be an absolute path" >&2
	exit 2
	;;
esac

# place MODE SOURCE TARGET serves both actions, so that they share one list of files.
place() {
	if [ "$action" = install ]; then
		mkdir -p -- "$root/${3%/*}"
		install -m "$1" -- "$2" "$root/$3"
	else
		rm -f -- "$root/$3"
	fi
}

place 755 "$programs/verify" bin/verify
place 755 "$programs/referee" bin/referee
place 644 "$payload/man/verify.1" share/man/man1/verify.1
place 644 "$payload/completions/verify.bash" share/bash-completion/completions/verify
place 644 "$payload/completions/_verify" share/zsh/site-functions/_verify
place 644 "$payload/completions/verify.fish" share/fish/vendor_completions.d/verify.fish

# An earlier version may have left pages that this one lacks.
rm -rf -- "$root/share/doc/ksmart"
if [ "$action" = install ]; then
	(cd "$payload/doc" && find . -type f) | while IFS= read -r file; do
		place 644 "$payload/doc/$file" "share/doc/ksmart/$file"
	done
fi
