"""Judging submissions by the teacher's key."""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

import radiolab
from radiolab import LabError
from radiolab._files import check_output
from radiolab.classroom._assign import KEY_FORMAT
from radiolab.classroom._gradebook import Grades, Mark, Record
from radiolab.classroom._submissions import Answer, Problem, Submission, read_submissions
from radiolab.classroom._workers import on_this_machine
from radiolab.exercises import Feedback


def _read_key(path: Path) -> dict[str, Any]:
    try:
        key = json.loads(path.read_bytes())
        if key["format"] > KEY_FORMAT:
            raise LabError(f"{path} was written by a newer radiolab (format {key['format']}). Update radiolab.")
        parts = [
            (
                student["name"],
                student["identity"],
                student["columns"],
                own["code"],
                own["seed"],
                own["exercises"].items(),
            )
            for student in key["students"]
            for own in (student["labs"][lab] for lab in key["labs"])
        ]
        if not parts:
            raise ValueError
    except LabError:
        raise
    except OSError as error:
        raise LabError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise LabError(f"{path} is not the key.json that `radiolab assign` wrote.") from None
    return key


def _judge(lab_name: str, exercise: str, seed: int, answer: Any, solution: Any) -> Feedback:
    lab = radiolab.load(lab_name)
    try:
        return lab.task(exercise, seed).judge(answer, lab.runner, solution)
    except Exception as error:  # one strange answer must not stop a class
        return Feedback(False, f"The answer could not be judged ({type(error).__name__}).")


def _collect(place: Path, codes: set[str], problems: list[Problem]) -> dict[str, list[Submission]]:
    handed_in = defaultdict(list)
    for found in read_submissions(place):
        if isinstance(found, Problem):
            problems.append(found)
        elif code := next((code for code in found.codes if code in codes), None):
            handed_in[code].append(found)
        else:
            why = "It belongs to another key." if found.codes else "It is not an assigned notebook."
            problems.append(Problem("unknown", found.file, why))
    return handed_in


def _choose(copies: list[Submission], record: Record, lab: str, problems: list[Problem]) -> Submission | None:
    """Of several copies, the newest that has any answer."""
    chosen = max(copies, key=lambda s: (any(a != Answer() for a in s.answers.values()), s.saved, s.file), default=None)
    if chosen is None:
        record.notes.append(f"{lab}: missing")
        problems.append(Problem("missing", record.name, f"No readable notebook of {lab}."))
    elif len(copies) > 1:
        others = ", ".join(copy.file for copy in copies if copy is not chosen)
        record.notes.append(f"{lab}: duplicate")
        problems.append(Problem("duplicate", record.name, f"Graded {chosen.file}, and not {others}."))
    return chosen


def grade(submissions: str | Path, key: str | Path, output: str | Path) -> Grades:
    """Grade a folder or a zip of notebooks without running them: a point for each right answer.

    Writes the gradebook to `output`, and beside it feedback, explanations, problems and a plot.
    """
    check_output(Path(output), ".csv")
    loaded = _read_key(Path(key))
    problems: list[Problem] = []
    codes = {own["code"] for student in loaded["students"] for own in student["labs"].values()}
    handed_in = _collect(Path(submissions), codes, problems)

    records, jobs, waiting = [], {}, defaultdict(list)
    for student in loaded["students"]:
        records.append(record := Record(student["identity"], student["name"], student["columns"]))
        for lab in loaded["labs"]:
            radiolab.load(lab)
            own = student["labs"][lab]
            chosen = _choose(handed_in[own["code"]], record, lab, problems)
            for exercise, asked in own["exercises"].items():
                answer = chosen.answers.get(exercise, Answer()) if chosen else Answer()
                unanswered = "No answer." if chosen else "No notebook was handed in."
                feedback = Feedback(False, answer.fault) if answer.fault else Feedback(None, unanswered)
                record.marks.append(mark := Mark(lab, exercise, answer, feedback))
                if answer.value is not None:
                    case = repr((lab, asked, answer.value))  # the same answer to the same question is judged once
                    jobs[case] = (lab, exercise, own["seed"], answer.value, asked["solution"])
                    waiting[case].append(mark)
    for case, feedback in on_this_machine(_judge, jobs):
        for mark in waiting[case]:
            mark.feedback = feedback
    grades = Grades(loaded["labs"], records, sorted(problems, key=lambda problem: problem.cause), Path(output))
    grades._write()
    return grades
