"""Pastes sections of the vector prelude as the emitter does, so that they can be tested alone."""

import re
from collections import namedtuple
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "compiler/emit/prelude"
Section = namedtuple("Section", "names text")


def sections(precision):
    for path in sorted(FOLDER.glob("vector*.h")):
        for part in re.split(r"^//:", path.read_text(), flags=re.M)[1:]:
            heading, text = part.split("\n", 1)
            words = heading.split()
            if not words[-1].startswith("[") or words.pop() == f"[{precision}]":
                yield Section(words, text)


def mentions(text):
    return set(re.findall(r"\b(?:urf|URF)_\w+", text))


def paste(precision, user, host="float"):
    """The user's text, after the sections that it needs."""
    wanted, texts = mentions(user), [user]
    for section in reversed(list(sections(precision))):
        if wanted.intersection(section.names):
            wanted |= mentions(section.text)
            texts.append(section.text)
    opening = (
        f"typedef {precision} urf_real;\n"
        f"#define URF_DOUBLE {int(precision == 'double')}\n"
        f"#define FAUSTFLOAT {host}\n"
        "#define URF_INLINE static inline __attribute__((always_inline, unused))\n"
        "#define URF_STATIC static __attribute__((unused))\n"
    )
    return opening + "".join(reversed(texts))
