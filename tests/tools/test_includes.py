"""Includes run one way: a folder uses only itself and what stands before it."""

import re
from graphlib import TopologicalSorter

from support import ROOT

# What each part may include besides its own files, with all that those parts may include.
USES = {
    "compiler/urfaust_compiler.h": [],
    "compiler/base": ["compiler/urfaust_compiler.h"],
    "compiler/syntax": ["compiler/base"],
    "compiler/box": ["compiler/syntax"],
    "compiler/signal/note_role.h": [],
    "compiler/emit/prelude/plain_voices.h": [],
    "compiler/signal": ["compiler/box", "compiler/signal/note_role.h"],
    "compiler/loops": ["compiler/signal"],
    "compiler/schedule": ["compiler/loops"],
    "compiler/emit": ["compiler/schedule"],
    "compiler/draw": ["compiler/box"],
    "compiler": ["compiler/emit", "compiler/draw"],
    "runtime/urfaust.h": ["compiler/urfaust_compiler.h"],
    "runtime/base": [],
    "runtime/midi": ["runtime/base"],
    "runtime/jit": ["runtime/base", "runtime/urfaust.h"],
    "runtime/sound": ["runtime/base", "runtime/urfaust.h"],
    "runtime": ["runtime/jit", "runtime/sound", "compiler/base"],
    "runtime/instrument": [
        "runtime",
        "runtime/midi",
        "compiler/signal/note_role.h",
        "compiler/emit/prelude/plain_voices.h",
    ],
    "runtime/live": ["runtime/instrument"],
    "cli": ["runtime/live", "compiler"],
}


def part_of(path):
    return max((part for part in USES if f"{path}/".startswith(f"{part}/")), key=len)


def may_include(user, used):
    return user == used or any(may_include(part, used) for part in USES[user])


def includes():
    """The project's files that each source includes. The parser's header is generated."""
    folders = [ROOT / name for name in ("compiler", "runtime", "cli")]
    paths = [path for folder in folders for path in folder.rglob("*.*")]
    pattern = re.compile(r'^#include "(\w+/.*)"', re.MULTILINE)
    return {str(path.relative_to(ROOT)): pattern.findall(path.read_text()) for path in paths}


def test_folders_use_only_earlier_ones():
    pairs = [(path, header) for path, headers in includes().items() for header in headers]
    assert ("cli/main.c", "cli/commands.h") in pairs
    wrong = [pair for pair in pairs if not may_include(part_of(pair[0]), part_of(pair[1]))]
    assert wrong == []


def test_no_headers_include_each_other():
    graph = includes()
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)
