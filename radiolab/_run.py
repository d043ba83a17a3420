"""How claims and exercises ask the model for numbers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from radiolab._cache import cached
from radiolab._result import Result


@cached
def _metrics(full: Callable[..., Result], settings: tuple[tuple[str, Any], ...]) -> dict[str, float]:
    metrics = full(**dict(settings)).metrics
    return {name: math.nan if value is None else value for name, value in metrics.items()}


@dataclass(frozen=True)
class Run:
    """`run(preset, **changes)` gives the lab's metrics, remembered between calls; a missing one is NaN."""

    settings: Mapping[str, Any]
    """What a call without a preset starts from."""
    _resolve: Callable[..., dict[str, Any]]
    _full: Callable[..., Result]

    def start_from(self, preset: str | None = None, /, **changes: Any) -> "Run":
        """A run that starts from other settings."""
        start = self.settings if preset is None else {}
        return replace(self, settings=self._resolve(preset, **{**start, **changes}))

    def __call__(self, preset: str | None = None, /, **changes: Any) -> dict[str, float]:
        return dict(_metrics(self._full, tuple(self.start_from(preset, **changes).settings.items())))
