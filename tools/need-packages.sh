#!/bin/sh
# Usage: need-packages.sh GROUP...
# Installs the packages of those groups in packages.txt that are missing, and says which.
# It never removes one. Where there is no apt it lists them and lets the build try with what is there.
set -eu

wanted=$(awk -v groups=" $* " '!/^#/ && NF && index(groups, " " $1 " ") { print $2 }' \
    "$(dirname "$0")/../packages.txt" | sort -u | xargs)

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "There is no apt here. Install your system's equivalents of: $wanted" >&2
    exit 0
fi

installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
has() { echo "$installed" | grep -qxF "$1"; }

set --
for package in $wanted; do
    # JACK 2 would displace JACK 1, whose library is libjack0. Either will do for building.
    if has libjack0; then
        case $package in
        libjack-jackd2-dev) package=libjack-dev ;;
        jackd2)
            echo "Your JACK 1 (libjack0) stays, so the tests that need JACK 2 will be skipped." \
                "To replace it: apt-get install jackd2 libjack-jackd2-dev" >&2
            continue
            ;;
        esac
    fi
    has "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

apt_get() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

if [ "$(id -u)" -ne 0 ] && ! command -v sudo >/dev/null; then
    echo "Packages are missing and there is no sudo. As root, run: apt-get install --no-remove $*" >&2
    exit 1
fi
echo "Installing the missing packages: $*" >&2
# One unreachable package source need not stop the installation from the others.
apt_get update || echo "Not every package list could be updated; trying with the old ones." >&2
if ! apt_get install -y --no-remove --no-install-recommends "$@" >/dev/null; then
    echo "Could not install them, and removed nothing. To see why: apt-get --simulate install $*" >&2
    exit 1
fi
