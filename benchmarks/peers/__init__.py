"""Our solvers against other packages. Each module here defines `RACES`, a list of `Race`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Race:
    """`ours` and `theirs` do the same work, with no result cache; `difference` compares their answers."""

    work: str
    peer: str
    target: float | None
    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    difference: Callable[[Any, Any], float]
    tolerance: float
