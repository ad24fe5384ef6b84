"""Programs that are known to differ from the reference, each with a proof that is run anew."""

from typing import Optional

from .checks import Way
from .corpus import Program


def explain(suite: str, program: Program, way: Way) -> Optional[str]:
    return None
