#!/bin/sh
# Makes $BUILD/urfaust_$VERSION_ARCHITECTURE.deb from what `make install` would install.
# DEBFULLNAME and DEBEMAIL name its maintainer.
set -eu
architecture=$(dpkg --print-architecture)
package=$BUILD/urfaust_${VERSION}_$architecture.deb
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
umask 022
chmod 755 "$tree"

DESTDIR=$tree PREFIX=/usr FAUST_HEADERS=/usr/include/faust packaging/install.sh install >/dev/null
strip "$tree/usr/bin/urfaust"
strip --strip-debug "$tree/usr/lib/liburfaust.a"
gzip -9n "$tree/usr/share/man/man1/urfaust.1"

# libtcc is linked statically, and brings its notice along.
{
    cat docs/licences.md
    if [ -f /usr/share/doc/libtcc-dev/copyright ]; then
        printf '\n## libtcc\n\n'
        cat /usr/share/doc/libtcc-dev/copyright
    fi
} >"$tree/usr/share/doc/urfaust/copyright"

libc=$(objdump -T "$tree/usr/bin/urfaust" | sed -n 's/.*GLIBC_\([0-9.]*[0-9]\).*/\1/p' | sort -V | tail -n 1)
libtcc=$(dpkg-query -W -f '${source:Package} (= ${source:Version})' libtcc-dev)
size=$(du -sk "$tree" | cut -f 1)

mkdir "$tree/DEBIAN"
(cd "$tree" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
cat >"$tree/DEBIAN/control" <<END
Package: urfaust
Version: $VERSION
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Local build} <${DEBEMAIL:-root@localhost}>
Installed-Size: $size
Depends: libc6 (>= $libc), libsndfile1, libsamplerate0, libkissfft-float131
Recommends: libportaudio2, librtmidi6 | librtmidi7, libncursesw6, gcc | c-compiler, libc6-dev
Suggests: faust-common, faust
Built-Using: $libtcc
Section: sound
Priority: optional
Description: compiler and player for the Faust audio language
 Compiles Faust programs to C or C++, renders them to sound files, plays them live,
 and draws their block diagrams and responses. Includes a static library for
 programs that compile and run Faust code themselves.
END
dpkg-deb --root-owner-group -Zgzip --build "$tree" "$package" >/dev/null
echo "Wrote $package."
