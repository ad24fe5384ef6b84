"""Pastes sections of the vector prelude as the emitter does, so that they can be tested alone."""

import re
from collections import namedtuple
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "compiler/emit/prelude"
Section = namedtuple("Section", "names text")


def sections(precision, files):
    for path in sorted(FOLDER.glob(files)):
        for part in re.split(r"^//:", path.read_text(), flags=re.M)[1:]:
            heading, text = part.split("\n", 1)
            words = heading.split()
            if not words[-1].startswith("[") or words.pop() == f"[{precision}]":
                yield Section(words, text)


def mentions(text):
    return set(re.findall(r"\b(?:urf|URF)_\w+", text))


def paste(precision, user):
    """The user's text, after the sections that it needs."""
    every = [*sections(precision, "plain*.h"), *sections(precision, "vector*.h")]
    wanted, known = mentions(user), set()
    while wanted != known:
        known = wanted
        needed = [section.text for section in every if known.intersection(section.names)]
        wanted = known | mentions("".join(needed))
    return "".join(needed) + user
