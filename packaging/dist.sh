#!/bin/sh
# Packs the source as $BUILD/urfaust-$VERSION.tar.gz: the files that git tracks, or in an unpacked
# archive all that were not built.
set -eu
name=urfaust-$VERSION
list=$BUILD/$name.files
mkdir -p "$BUILD"
if [ -e .git ]; then
    git ls-files -z >"$list"
else
    find . \( -path ./build -o -path "./$BUILD" -o -name __pycache__ \) -prune -o \
        -type f -printf '%P\0' | LC_ALL=C sort -z >"$list"
fi
tar --create --gzip --file "$BUILD/$name.tar.gz" --owner=0 --group=0 --numeric-owner \
    --transform "s|^|$name/|S" --null --files-from "$list"
rm "$list"
echo "Wrote $BUILD/$name.tar.gz."
