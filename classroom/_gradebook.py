"""The outcome of grading, and the files that it is written to."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from radiolab._export import csv_text
from radiolab._files import write_output
from radiolab.classroom._assign import file_stem
from radiolab.classroom._submissions import Answer, Problem
from radiolab.exercises import Feedback
from radiolab.plots import Axis, Bars, Color, Plot

_OUTCOMES: dict[bool | None, tuple[str, Color]] = {
    True: ("right", "blue"),
    False: ("wrong", "orange"),
    None: ("no answer", "grey"),
}


@dataclass
class Mark:
    lab: str
    exercise: str
    answer: Answer
    feedback: Feedback


@dataclass
class Record:
    """One student's marks."""

    identity: str
    name: str
    columns: dict[str, str]
    marks: list[Mark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def points(self, lab: str | None = None) -> int:
        return sum(bool(mark.feedback) for mark in self.marks if lab in (None, mark.lab))

    def _letter(self) -> str:
        lines = [self.name, f"{self.points()} of {len(self.marks)} points"]
        for mark in self.marks:
            given = "" if mark.answer.value is None else f"Your answer: {mark.answer.value!r:.300}. "
            lines += [
                "",
                f"{mark.lab}, {mark.exercise}",
                f"  {given}{mark.feedback!r}".replace("Not yet.", "Not right.").rstrip(),
            ]
        return "\n".join(lines) + "\n"


@dataclass(frozen=True)
class Grades:
    """A record for every student of the roster, and the problems; printed, it is a summary."""

    labs: list[str]
    records: list[Record]
    problems: list[Problem]
    output: Path

    def __str__(self) -> str:
        mean = np.mean([record.points() for record in self.records])
        return "\n".join(
            [
                *(f"{p.cause}: {p.subject}. {p.detail}" for p in self.problems),
                f"Graded {len(self.records)} students: {mean:.1f} of {len(self.records[0].marks)} points on average.",
                f"Wrote {self.output}, and beside it {self._beside('*').name}.",
            ]
        )

    def _beside(self, name: str) -> Path:
        return self.output.with_name(f"{self.output.stem}-{name}")

    def _plot(self, lab: str) -> Plot:
        marks = [[mark for mark in record.marks if mark.lab == lab] for record in self.records]
        names = [mark.exercise for mark in marks[0]]
        base, bars = np.zeros(len(names)), []
        for outcome, (label, color) in _OUTCOMES.items():
            top = base + np.sum([[mark.feedback.correct is outcome for mark in own] for own in marks], axis=0)
            bars.append(Bars(np.arange(len(names)), top, label, base=base, color=color))
            base = top
        return Plot(lab, Axis("Exercise", ticks=dict(enumerate(names))), Axis("Students"), bars)

    def _write(self) -> None:
        from radiolab.widgets._still import png_of

        book = [[*r.columns.values(), *map(r.points, self.labs), r.points(), "; ".join(r.notes)] for r in self.records]
        heading = list(self.records[0].columns)
        write_output(self.output, csv_text([[*heading, *self.labs, "Total", "Notes"], *book]), keep_old=True)
        answers = [
            [*r.columns.values(), m.lab, m.exercise, "" if m.answer.value is None else repr(m.answer.value),
             _OUTCOMES[m.feedback.correct][0], m.answer.explanation]
            for r in self.records
            for m in r.marks
        ]  # fmt: skip
        heading += ["Lab", "Exercise", "Answer", "Verdict", "Explanation"]
        write_output(self._beside("answers.csv"), csv_text([heading, *answers]))
        explained = sorted((row for row in answers if row[-1]), key=lambda row: row[-5:-3])
        write_output(self._beside("explanations.csv"), csv_text([heading, *explained]), keep_old=True)
        problems = [[p.cause, p.subject, p.detail] for p in self.problems]
        write_output(self._beside("problems.csv"), csv_text([["Cause", "Student or file", "Detail"], *problems]))
        for record in self.records:
            write_output(self._beside("feedback") / f"{file_stem(record.name, record.identity)}.txt", record._letter())
        write_output(self._beside("exercises.png"), png_of([self._plot(lab) for lab in self.labs]))
