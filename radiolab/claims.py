"""A paper's claims, and the verdicts that recalculating them gives."""

import html
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from radiolab._result import format_number
from radiolab._run import Run

__all__ = ["Claim", "Finding", "Findings", "Holds", "Quantity", "Unchecked", "Verdict"]

Verdict = Literal["agrees", "differs", "not checkable", "not run"]


@dataclass(frozen=True)
class Finding:
    """One row of the table of claims."""

    where: str
    statement: str
    paper: str
    computed: str
    verdict: Verdict
    reason: str


@dataclass(frozen=True)
class Claim:
    """What the paper states, and `where` (a figure or an equation). A `slow` claim is computed on request."""

    where: str
    statement: str
    _: KW_ONLY
    note: str = ""
    slow: bool = False

    def _printed(self) -> str:
        return ""

    def _recalculate(self, run: Run) -> tuple[str, Verdict]:
        raise NotImplementedError

    def _finding(self, run: Run, slow: bool) -> Finding:
        if self.slow and not slow:
            request = "lab.claims(slow=True) computes it."
            return Finding(self.where, self.statement, self._printed(), "a long run", "not run", request)
        return Finding(self.where, self.statement, self._printed(), *self._recalculate(run), self.note)


@dataclass(frozen=True)
class Quantity(Claim):
    """A number: it agrees if `value(run)` is within `abs` or `rel` (the larger) of `paper`."""

    paper: float
    value: Callable[[Run], float]
    _: KW_ONLY
    unit: str = ""
    abs: float = 0.0
    rel: float = 0.0

    @property
    def _tolerance(self) -> float:
        return max(self.abs, self.rel * abs(self.paper))

    def _with_unit(self, text: str) -> str:
        return f"{text}{'' if self.unit in ('', '°') else ' '}{self.unit}"

    def _printed(self) -> str:
        allowed = f" (agreement: ± {format_number(self._tolerance, 2)})" if self._tolerance else ""
        return self._with_unit(format_number(self.paper, 7)) + allowed

    def _recalculate(self, run: Run) -> tuple[str, Verdict]:
        value = float(self.value(run))
        if math.isnan(value):
            return "no such value here", "differs"
        digits = 4
        if self._tolerance and value:
            digits = min(9, max(4, math.ceil(math.log10(abs(value) / self._tolerance)) + 1))
        agrees = abs(value - self.paper) <= self._tolerance
        return self._with_unit(format_number(value, digits)), "agrees" if agrees else "differs"


@dataclass(frozen=True)
class Holds(Claim):
    """A trend, bound or comparison: `test(run)` gives (whether it holds, the numbers that show it)."""

    test: Callable[[Run], tuple[Any, str]]

    def _recalculate(self, run: Run) -> tuple[str, Verdict]:
        holds, shown = self.test(run)
        return shown, "agrees" if holds else "differs"


@dataclass(frozen=True)
class Unchecked(Claim):
    """A claim that cannot be settled here, for the reason in `note`; `show(run)` gives what can be computed."""

    _: KW_ONLY
    show: Callable[[Run], str] | None = None

    def _recalculate(self, run: Run) -> tuple[str, Verdict]:
        return "—" if self.show is None else self.show(run), "not checkable"


_MARKS = {"agrees": "✓", "differs": "≠", "not checkable": "?", "not run": "…"}
_TINTS = {"agrees": "#009e7326", "differs": "#e69f0033"}
_CELL = "text-align:left;vertical-align:top;padding:.4em .7em;max-width:none"


@dataclass(frozen=True)
class Findings:
    """The table of claims; a notebook shows it as one."""

    rows: Sequence[Finding]

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.rows)

    def __repr__(self) -> str:
        return "\n".join(f"[{f.verdict}] {f.where}: {f.statement} {f.paper} | here: {f.computed}" for f in self)

    def _repr_html_(self) -> str:
        def cell(text: str, below: str = "", style: str = "") -> str:
            small = f'<br><span style="opacity:.75">{html.escape(below)}</span>' if below else ""
            return f'<td style="{_CELL};{style}">{html.escape(text)}{small}</td>'

        head = "".join(
            f'<th style="{_CELL};width:{width}%">{name}</th>'
            for name, width in (("Where", 10), ("The paper says", 34), ("Computed now", 24), ("Verdict", 32))
        )
        body = "".join(
            f"<tr>{cell(f.where)}{cell(f.statement, f.paper)}{cell(f.computed)}"
            + cell(f"{_MARKS[f.verdict]} {f.verdict}", f.reason, f"background:{_TINTS.get(f.verdict, 'none')}")
            + "</tr>"
            for f in self
        )
        return f'<table style="width:100%;font-size:13px"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
