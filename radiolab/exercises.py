"""Exercises: tasks whose numbers follow a seed and whose answers are computed from the model."""

import html
import math
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, ClassVar, TypeVar

from radiolab._errors import LabError
from radiolab._result import Result
from radiolab._run import Run

__all__ = ["Choose", "Design", "Draw", "Feedback", "Identify", "Measure", "Predict", "Task"]

_T = TypeVar("_T")


class Draw:
    """The numbers of one variant. Seed 0 gives the usual ones, which the lesson is printed with."""

    def __init__(self, exercise: str, seed: int) -> None:
        self._usual = seed == 0
        # Python promises that random() repeats for a seed in every version; stored assignments rely on it.
        self._random = random.Random(f"{exercise}/{seed}").random

    def pick(self, usual: _T, *others: _T) -> _T:
        """One of the values."""
        return usual if self._usual else (usual, *others)[int(self._random() * (len(others) + 1))]

    def number(self, usual: float, low: float, high: float, step: float) -> float:
        """A number from `low` to `high` in steps of `step`."""
        notch = int(self._random() * (round((high - low) / step) + 1))
        return usual if self._usual else float(f"{low + notch * step:.12g}")

    def integer(self, usual: int, low: int, high: int, step: int = 1) -> int:
        """A whole number from `low` to `high`."""
        return round(self.number(usual, low, high, step))


@dataclass(frozen=True)
class Feedback:
    """What checking says. `correct` is None while there is no answer."""

    correct: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return {True: "Right. ", False: "Not yet. ", None: ""}[self.correct] + self.message

    def _repr_html_(self) -> str:
        color = {True: "#009e73", False: "#e69f00", None: "#888888"}[self.correct]
        style = f"border-left:4px solid {color};background:{color}1a;padding:.4em .8em"
        return f'<div style="{style}">{html.escape(repr(self))}</div>'


def _number(value: object) -> float | None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        return None
    return float(value)


@dataclass(frozen=True)
class Task:
    """One variant of an exercise. `prompt` is Markdown; `hint` points the way without giving the answer."""

    kind: ClassVar[str]
    title: str
    prompt: str
    _: KW_ONLY
    hint: str
    explain: bool = False
    """Whether the student also writes an explanation, for a teacher to read."""

    @property
    def form(self) -> str:
        """How the answer is written."""
        raise NotImplementedError

    def solve(self, run: Run) -> Any:
        """A right answer, as a plain literal."""
        raise NotImplementedError

    def judge(self, answer: Any, run: Run, solution: Any = None) -> Feedback:
        """Check an answer; against `solution`, where a teacher's key already holds one."""
        if answer is None:
            return Feedback(None, f"No answer yet: replace None with {self.form}.")
        return self._judge(answer, run, lambda: self.solve(run) if solution is None else solution)

    def _judge(self, answer: Any, run: Run, solution: Callable[[], Any]) -> Feedback:
        raise NotImplementedError

    def _verdict(self, right: bool) -> Feedback:
        return Feedback(right, "" if right else self.hint)

    def _malformed(self) -> Feedback:
        return Feedback(False, f"Write the answer as {self.form}.")


@dataclass(frozen=True)
class Predict(Task):
    """A number worked out on paper; right within `abs` or `rel` (the larger) of `solution(run)`."""

    kind = "Predict"
    solution: Callable[[Run], float]
    _: KW_ONLY
    unit: str = ""
    abs: float = 0.0
    rel: float = 0.0

    @property
    def form(self) -> str:
        return f"a number, in {'degrees' if self.unit == '°' else self.unit}" if self.unit else "a number"

    def solve(self, run: Run) -> float:
        return float(self.solution(run))

    def _judge(self, answer: Any, run: Run, solution: Callable[[], Any]) -> Feedback:
        number = _number(answer)
        if number is None:
            return self._malformed()
        expected = solution()
        return self._verdict(abs(number - expected) <= max(self.abs, self.rel * abs(expected)))


class Measure(Predict):
    """A number found with the panel."""

    kind = "Measure"


@dataclass(frozen=True)
class Choose(Task):
    """One of `options` ({short key: statement}), with an explanation. `solution(run)` gives the right key."""

    kind = "Choose and explain"
    options: Mapping[str, str]
    solution: Callable[[Run], str]
    _: KW_ONLY
    explain: bool = True

    @property
    def form(self) -> str:
        return "one of " + ", ".join(f'"{key}"' for key in self.options)

    def solve(self, run: Run) -> str:
        return self.solution(run)

    def _judge(self, answer: Any, run: Run, solution: Callable[[], Any]) -> Feedback:
        if not isinstance(answer, str) or answer.strip().lower() not in map(str.lower, self.options):
            return self._malformed()
        return self._verdict(answer.strip().lower() == solution().lower())


@dataclass(frozen=True)
class Design(Task):
    """Settings that meet a target. The student sets those named in `free`, on top of `preset` and `fixed`.

    `goals` maps what is asked, in words, to a test. A test gets a `run` that starts from the student's
    design: `run()` gives its metrics and `run.settings` its values. `solution(run)` finds a design that passes,
    with a `run` that starts from `preset` and `fixed`.
    """

    kind = "Design"
    free: Sequence[str]
    goals: Mapping[str, Callable[[Run], Any]]
    solution: Callable[[Run], Mapping[str, Any]]
    _: KW_ONLY
    preset: str | None = None
    fixed: Mapping[str, Any] = field(default_factory=dict)

    @property
    def form(self) -> str:
        return "{" + ", ".join(f'"{name}": ...' for name in self.free) + "}"

    def solve(self, run: Run) -> dict[str, Any]:
        found = self.solution(run.start_from(self.preset, **self.fixed))
        return {name: value.item() if hasattr(value, "item") else value for name, value in found.items()}

    def _judge(self, answer: Any, run: Run, solution: Callable[[], Any]) -> Feedback:
        if len(self.free) == 1 and not isinstance(answer, dict):
            answer = {self.free[0]: answer}
        if not isinstance(answer, dict) or not set(answer) <= set(self.free):
            return self._malformed()
        try:
            trial = run.start_from(self.preset, **{**self.fixed, **answer})
            missed = [goal for goal, test in self.goals.items() if not test(trial)]
        except LabError as refusal:
            return Feedback(False, str(refusal))
        return Feedback(False, f"Not met: {'; '.join(missed)}. {self.hint}") if missed else Feedback(True, "")


@dataclass(frozen=True)
class Identify(Task):
    """A hidden sample. `evidence()` is what an instrument shows of it; `rel` is the tolerance of each unknown."""

    kind = "Identify"
    truth: Mapping[str, float]
    rel: Mapping[str, float]
    evidence: Callable[[], Result]

    @property
    def form(self) -> str:
        return "{" + ", ".join(f'"{name}": ...' for name in self.truth) + "}"

    def solve(self, run: Run) -> dict[str, float]:
        return {name: float(value) for name, value in self.truth.items()}

    def _judge(self, answer: Any, run: Run, solution: Callable[[], Any]) -> Feedback:
        if not isinstance(answer, dict) or any(_number(answer.get(name)) is None for name in self.truth):
            return self._malformed()
        off = [
            name
            for name, true in solution().items()
            if not math.fabs(answer[name] - true) <= self.rel[name] * abs(true)
        ]
        return Feedback(False, f"Look again at {' and '.join(off)}. {self.hint}") if off else Feedback(True, "")
