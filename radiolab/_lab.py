"""A lab: settings, a calculation, and what is taught with them."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from radiolab._errors import LabError, unknown
from radiolab._files import write_new
from radiolab._result import Effort, Metric, Result, refusals
from radiolab._run import Run
from radiolab._settings import LabSettings, Parameter, parameters_of
from radiolab._study import Study
from radiolab.claims import Claim, Findings
from radiolab.exercises import Choose, Draw, Feedback, Identify, Task


class Preset:
    """Named settings: `Preset("Two elements", nx=2)`. What it leaves out takes the default."""

    def __init__(self, title: str, /, **settings: Any) -> None:
        self.title = title
        self.settings = settings

    def but(self, title: str, /, **changes: Any) -> "Preset":
        """Another preset that starts from this one."""
        return Preset(title, **{**self.settings, **changes})


@dataclass(frozen=True)
class Paper:
    """The source of a lab.

    Fidelity "paper" is the paper's own model, "rebuilt" fills in what the paper leaves unstated,
    and "reduced" is a simpler model of the same effect. `omits` is one sentence on what is left out.
    """

    citation: str
    fidelity: Literal["paper", "rebuilt", "reduced"]
    omits: str


@dataclass(frozen=True)
class Question:
    """An exercise's wording for one seed; a notebook shows it as Markdown."""

    markdown: str

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Lab:
    """Everything that the panel, the lesson, the command line and the tests need to know of one lab."""

    name: str
    title: str
    settings_class: type[LabSettings]
    compute: Callable[[Any, Effort], Result]
    metrics: Mapping[str, Metric]
    presets: Mapping[str, Preset] = field(default_factory=dict)
    """The lesson opens on the first."""
    studies: Mapping[str, Study] = field(default_factory=dict)
    paper: Paper | None = None
    paper_claims: Sequence[Claim] = ()
    exercises: Mapping[str, Callable[[Draw], Task]] = field(default_factory=dict)
    question: str = ""
    level: Literal["introductory", "intermediate", "advanced"] = "intermediate"
    minutes: int = 45
    order: int = 0
    """Its place within its track."""

    def __repr__(self) -> str:
        return f"<Lab {self.name}: {self.title}>"

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        """The settings that the lab takes."""
        return parameters_of(self.settings_class)

    def resolve(self, preset: str | None = None, /, **settings: Any) -> dict[str, Any]:
        """All settings, checked: the defaults, under the preset, under the given values."""
        if preset is not None and preset not in self.presets:
            raise unknown("preset", preset, self.presets)
        start = {} if preset is None else self.presets[preset].settings
        return dict(self.settings_class._checked({**start, **settings}))

    def pick(self, namespace: Mapping[str, Any]) -> dict[str, Any]:
        """The lab's settings among a notebook's variables: `lab.pick(globals())`."""
        return {name: namespace[name] for name in self.parameters if name in namespace}

    def run(self, /, preset: str | None = None, **settings: Any) -> Result:
        """Calculate at full accuracy."""
        return self.evaluate(self.resolve(preset, **settings), Effort())

    def evaluate(self, settings: Mapping[str, Any], effort: Effort) -> Result:
        """Calculate with a chosen effort."""
        checked = self.settings_class._checked(settings)
        with refusals():
            result = self.compute(checked, effort)
        if result.metrics.keys() != self.metrics.keys():
            raise TypeError(f"{self.name} declares {list(self.metrics)} but gave {list(result.metrics)}.")
        for name, value in result.metrics.items():
            if value is not None and not math.isfinite(value):
                raise LabError(f"The calculation broke down at these settings: {name} is not finite.")
        result.metrics = {name: result.metrics[name] for name in self.metrics}
        result.settings = dict(checked)
        result.draft = effort._draft and effort._consulted
        return result

    def study_steps(self, name: str, settings: Mapping[str, Any]) -> Iterator[tuple[float, Result]]:
        """A study's partial results, each with the fraction done."""
        if name not in self.studies:
            raise unknown("study", name, self.studies)
        study, checked = self.studies[name], self.settings_class._checked(settings)
        if study.when is not None and not study.when(checked):
            raise LabError(f"The study {name!r} does not apply to these settings. {study.help}")
        with refusals():
            for fraction, result in study.steps(checked):
                result.settings = dict(checked)
                yield fraction, result

    def study(self, name: str, /, preset: str | None = None, **settings: Any) -> Result:
        """Run a study to its end."""
        return deque(self.study_steps(name, self.resolve(preset, **settings)), maxlen=1)[0][1]

    @property
    def runner(self) -> Run:
        """What claims and exercises get their numbers from."""
        return Run(self.resolve(), self.resolve, self.run)

    def claims(self, *, slow: bool = False) -> Findings:
        """The paper's claims beside values computed now. `slow` includes those that need a long run."""
        with refusals():
            return Findings([claim._finding(self.runner, slow) for claim in self.paper_claims])

    def task(self, exercise: str, seed: int = 0) -> Task:
        """One variant of an exercise."""
        if exercise not in self.exercises:
            raise unknown("exercise", exercise, self.exercises)
        return self.exercises[exercise](Draw(f"{self.name}/{exercise}", seed))

    def ask(self, exercise: str, seed: int = 0) -> Question:
        """An exercise's wording. Other seeds give other numbers to practise with."""
        task = self.task(exercise, seed)
        number = list(self.exercises).index(exercise) + 1
        text = f"### {number}. {task.title}\n\n**{task.kind}.** {task.prompt}"
        if isinstance(task, Choose):
            text += "\n\n" + "\n".join(f'- `"{key}"`: {option}' for key, option in task.options.items())
        return Question(text)

    def evidence(self, exercise: str, seed: int = 0) -> Result:
        """What the instrument shows of an exercise's hidden sample."""
        task = self.task(exercise, seed)
        if not isinstance(task, Identify):
            raise LabError(f"The exercise {exercise!r} has no hidden sample.")
        return task.evidence()

    def check(self, exercise: str, answer: Any, seed: int = 0) -> Feedback:
        """Say whether an answer is right, or give a hint."""
        plain = answer.item() if hasattr(answer, "item") and getattr(answer, "size", 0) == 1 else answer
        return self.task(exercise, seed).judge(plain, self.runner)

    def write_examples(self, folder: str | Path = ".") -> dict[str, list[Path]]:
        """Write example data files to start from, overwriting nothing; gives their paths by parameter."""
        return {
            name: [write_new(Path(folder) / file, make()) for file, make in parameter.examples.items()]
            for name, parameter in self.parameters.items()
            if parameter.examples
        }
