#!/bin/sh
# Usage: install.sh install|uninstall, with DESTDIR, PREFIX, BUILD, VERSION and FAUST_HEADERS in the
# environment. One list of files serves both directions.
set -eu
action=$1
case $PREFIX in
/* | '') ;;
*)
    echo "PREFIX must be an absolute path, not $PREFIX" >&2
    exit 1
    ;;
esac
root=$DESTDIR$PREFIX
umask 022

# Usage: place MODE DESTINATION COMMAND...   The command prints the file.
place() {
    mode=$1
    destination=$root/$2
    shift 2
    if [ "$action" = uninstall ]; then
        rm -f "$destination"
        return
    fi
    mkdir -p "${destination%/*}"
    # Renaming replaces even a program that is running.
    if "$@" >"$destination.new"; then
        chmod "$mode" "$destination.new"
        mv -f "$destination.new" "$destination"
    else
        rm -f "$destination.new"
        exit 1
    fi
}

# Usage: link DESTINATION TARGET
link() {
    rm -f "$root/$1"
    if [ "$action" = install ]; then
        mkdir -p "$root/${1%/*}"
        ln -s "$2" "$root/$1"
    fi
}

pkg_config_file() {
    printf 'prefix=%s\n' "$PREFIX" | sed "s/[ \"#'\\]/\\\\&/g"
    sed "s/@VERSION@/$VERSION/" packaging/urfaust.pc.in
}

place 755 bin/urfaust cat "$BUILD/urfaust"
link lib/urfaust/bin/faust ../../../bin/urfaust
link lib/urfaust/include/faust "$FAUST_HEADERS"
place 644 lib/liburfaust.a cat "$BUILD/liburfaust.a"
place 644 lib/pkgconfig/urfaust.pc pkg_config_file
place 644 include/urfaust.h sed 's|"compiler/|"|' runtime/urfaust.h
place 644 include/urfaust_compiler.h cat compiler/urfaust_compiler.h
place 644 share/man/man1/urfaust.1 cat "$BUILD/urfaust.1"
place 644 share/bash-completion/completions/urfaust cat packaging/completion.bash
find README.md docs examples -type f | while read -r file; do
    place 644 "share/doc/urfaust/$file" cat "$file"
done

if [ "$action" = install ]; then
    echo "Installed urfaust $VERSION under $root."
else
    for folder in "$root/share/doc/urfaust" "$root/lib/urfaust"; do
        if [ -d "$folder" ]; then
            find "$folder" -type d -empty -delete
        fi
    done
    echo "Removed urfaust from $root."
fi
