"""Debian's faust, for the tests that need it. `make hosts` runs all of them, `make test` a few."""

import os
from pathlib import Path

from support import BUILD, Skip

ALL = bool(os.environ.get("URFAUST_ALL_HOSTS"))
FOLDER = Path("/usr/share/faust")
REFERENCE = Path("/usr/bin/faust")
STAND_IN = BUILD / "stand-in/bin/faust"
HERE = Path(__file__).parent


def need_faust():
    if not REFERENCE.exists() or not (FOLDER / "stdfaust.lib").exists():
        assert not ALL, "make hosts needs Debian's faust"
        raise Skip("Debian's faust is not installed")
    os.environ["URFAUST_FAUST_PREFIX"] = "/usr"
