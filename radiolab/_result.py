"""What a calculation gives, and how hard it should try."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from radiolab._errors import LabError
from radiolab.plots import Plot

T = TypeVar("T")


@contextmanager
def refusals() -> Iterator[None]:
    """Turn the physics' own refusals into LabError. Any other error is a bug, and keeps its traceback."""
    try:
        yield
    except ValueError as error:
        if getattr(error, "is_refusal", False):
            raise LabError(str(error)) from None
        raise


@dataclass(frozen=True)
class Metric:
    """How a number of the result is named and explained."""

    label: str
    unit: str = ""
    help: str = ""
    digits: int = 4
    rounding: float = 0.0
    """A smaller size is the arithmetic's own error, and a readout shows it as 0."""

    def format(self, value: float | None) -> str:
        """The value as a readout shows it."""
        return format_number(0 if value is not None and abs(value) < self.rounding else value, self.digits)


def format_number(value: float | None, digits: int = 4) -> str:
    """A few significant digits with a true minus sign; a dash for no value."""
    if value is None or math.isnan(value):
        return "—"
    whole = value == round(value) or abs(value) >= 10**digits
    text = f"{value + 0.0:.0f}" if whole and abs(value) < 1e6 else f"{value:.{digits}g}"
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "−")


class Effort:
    """Tells a calculation whether a draft will do, and hears of its progress."""

    def __init__(self, draft: bool = False, on_progress: Callable[[float], None] | None = None) -> None:
        self._draft = draft
        self._on_progress = on_progress
        self._consulted = False

    @property
    def draft(self) -> bool:
        """True while a slider moves. A calculation that never asks is not repeated in full."""
        self._consulted = True
        return self._draft

    def pick(self, *, draft: T, full: T) -> T:
        """The value that suits this effort."""
        return draft if self.draft else full

    def progress(self, fraction: float) -> None:
        """Report between the stages of slow work. The panel abandons here a result that nobody wants now."""
        if self._on_progress is not None:
            self._on_progress(fraction)


class Result:
    """Metrics and plots for one setting.

    `plots` may be a function: it is called when they are first looked at, so sweeps and claims skip that work.
    `warnings` say that the model is outside its range of validity; `notes` say anything else.
    `files` maps the name of a download, such as a Touchstone file, to a function that makes its content.
    """

    def __init__(
        self,
        metrics: Mapping[str, Any],
        plots: Sequence[Plot] | Callable[[], Sequence[Plot]] = (),
        *,
        warnings: Sequence[str] = (),
        notes: Sequence[str] = (),
        files: Mapping[str, Callable[[], str | bytes]] | None = None,
    ) -> None:
        self.metrics: dict[str, float | None] = {
            name: None if value is None else float(value) for name, value in metrics.items()
        }
        self.warnings = list(warnings)
        self.notes = list(notes)
        self.files = dict(files or {})
        self.settings: dict[str, Any] = {}
        self.draft = False
        self._plots = plots

    @property
    def plots(self) -> Sequence[Plot]:
        """The figures, as plain data."""
        plots = self._plots
        if callable(plots):
            with refusals():
                plots = self._plots = plots()
        return plots

    def __getstate__(self) -> dict[str, Any]:
        # Closures cannot cross to another process; downloads are left behind.
        return {**self.__dict__, "_plots": self.plots, "files": {}}

    def __repr__(self) -> str:
        return f"Result({self.metrics})"
