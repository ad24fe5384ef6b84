"""need-packages.sh, on a PATH that holds stand-ins for the system's package tools."""

import shutil
from pathlib import Path

from support import ROOT, run, write


def need_fuzz_and_reference(status=0, **stand_ins):
    folder = Path("bin").resolve()
    folder.mkdir()
    for tool in "awk", "dirname", "sort", "xargs", "echo", "sed", "grep", "env":
        (folder / tool).symlink_to(shutil.which(tool))
    for name, body in stand_ins.items():
        write(folder / name.replace("_", "-"), f"#!/bin/sh\n{body}\n").chmod(0o755)
    log = write("log", "")
    script = ROOT / "tools" / "need-packages.sh"
    result = run(script, "fuzz", "reference", env={"PATH": str(folder)}, status=status)
    return result.stderr, log.read_text().splitlines()


DEBIAN = {
    "apt_get": 'echo "$*" >>log',
    "dpkg_query": "echo installed faust-common; echo config-files faust; echo installed libclang-rt-dev",
}


def test_root_installs_only_what_is_missing():
    messages, (update, install) = need_fuzz_and_reference(id="echo 0", **DEBIAN)
    assert messages == "Installing the missing packages: faust\n"
    assert update.endswith(" update") and install.endswith("--no-install-recommends faust")


def test_another_user_goes_through_sudo():
    _, calls = need_fuzz_and_reference(id="echo 1000", sudo='echo sudo >>log; "$@"', **DEBIAN)
    assert calls[::2] == ["sudo", "sudo"] and calls[3].endswith(" faust")


def test_without_sudo_it_gives_the_command():
    messages, calls = need_fuzz_and_reference(1, id="echo 1000", **DEBIAN)
    assert "apt-get install faust\n" in messages and not calls


def test_nothing_missing_is_silent():
    everything = "for name in faust faust-common libclang-rt-dev; do echo installed $name; done"
    assert need_fuzz_and_reference(**{**DEBIAN, "dpkg_query": everything}) == ("", [])


def test_without_apt_it_lists_the_packages():
    messages, _ = need_fuzz_and_reference()
    assert messages.endswith("faust faust-common libclang-rt-dev\n")
