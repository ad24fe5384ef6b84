"""need-packages.sh, on a PATH that holds stand-ins for the system's package tools."""

import os
import shutil
from pathlib import Path
from unittest import mock

from support import ROOT, each, run, why_not_jack_2, write


def need(groups="fuzz reference", status=0, **stand_ins):
    folder = Path("bin").resolve()
    folder.mkdir()
    for tool in "awk", "dirname", "sort", "xargs", "echo", "sed", "grep", "env":
        (folder / tool).symlink_to(shutil.which(tool))
    for name, body in stand_ins.items():
        write(folder / name.replace("_", "-"), f"#!/bin/sh\n{body}\n").chmod(0o755)
    log = write("log", "")
    script = ROOT / "tools" / "need-packages.sh"
    result = run(script, *groups.split(), env={"PATH": str(folder)}, status=status)
    return result.stderr, log.read_text().splitlines()


DEBIAN = {
    "apt_get": 'echo "$*" >>log',
    "dpkg_query": "echo installed faust-common; echo config-files faust; echo installed libclang-rt-dev",
}


def test_root_installs_only_what_is_missing():
    messages, (update, install) = need(id="echo 0", **DEBIAN)
    assert messages == "Installing the missing packages: faust\n"
    assert update.endswith(" update") and install.endswith("--no-remove --no-install-recommends faust")


def test_another_user_goes_through_sudo():
    _, calls = need(id="echo 1000", sudo='echo sudo >>log; "$@"', **DEBIAN)
    assert calls[::2] == ["sudo", "sudo"] and calls[3].endswith(" faust")


def test_without_sudo_it_gives_the_command():
    messages, calls = need(status=1, id="echo 1000", **DEBIAN)
    assert "apt-get install --no-remove faust\n" in messages and not calls


def test_nothing_missing_is_silent():
    everything = "for name in faust faust-common libclang-rt-dev; do echo installed $name; done"
    assert need(**{**DEBIAN, "dpkg_query": everything}) == ("", [])


def test_without_apt_it_lists_the_packages():
    messages, _ = need()
    assert messages.endswith("faust faust-common libclang-rt-dev\n")


def test_a_refusal_by_apt_is_explained_and_not_forced():
    refusing = 'echo "$*" >>log; case "$*" in *--no-remove*) exit 100; esac'
    messages, calls = need(status=1, id="echo 0", **{**DEBIAN, "apt_get": refusing})
    assert "removed nothing" in messages and "--simulate install faust\n" in messages
    assert len(calls) == 2


def having(*packages):
    listing = f"for name in {' '.join(packages)}; do echo installed $name; done"
    return {**DEBIAN, "id": "echo 0", "dpkg_query": listing}


@each(["make", "pipewire-jack", "libjack-jackd2-0"])
def test_building_asks_for_the_jack_that_the_tests_need(present):
    _, (_, install) = need("build", **having(present))
    assert "libjack-jackd2-dev" in install.split() and "libjack-dev" not in install.split()


def test_jack_1_stays_and_is_built_against():
    messages, (_, install) = need("build test", **having("jackd1", "libjack0"))
    assert "JACK 1" in messages and "skipped" in messages
    assert [word for word in install.split() if "jack" in word] == ["libjack-dev"]
    assert "librtmidi-dev" in install.split()


def test_beside_jack_1_apt_is_not_asked_again():
    lines = (ROOT / "packages.txt").read_text().splitlines()
    others = [line.split()[1] for line in lines if line[:1].isalpha() and "jack" not in line]
    assert need("build test", **having("libjack0", "libjack-dev", *others))[1] == []


@each(["jackd1", "pipewire", "jackd2"])
def test_only_jack_2_serves_the_tests(kind):
    version = "jackd version 0.126.0" if kind == "jackd1" else "jackdmp version 1.9.21"
    folder = "/usr/lib/pipewire-0.3/jack" if kind == "pipewire" else "/usr/lib"
    for name, output in ("jackd", version), ("jack_lsp", ""), ("ldd", f"libjack.so.0 => {folder}/libjack.so.0"):
        write(f"bin/{name}", f"#!/bin/sh\necho '{output}'\n").chmod(0o755)
    with mock.patch.dict(os.environ, PATH=str(Path("bin").resolve())):
        reason = why_not_jack_2()
    assert {"jackd1": "JACK 1" in reason, "pipewire": "PipeWire" in reason, "jackd2": not reason}[kind]
