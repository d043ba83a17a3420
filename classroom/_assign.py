"""Individual assignments: a notebook for each student and lab, and the teacher's key."""

import copy
import hashlib
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import radiolab
from radiolab import LabError
from radiolab._catalogue import entry
from radiolab._files import safe_name, write_new
from radiolab.classroom._roster import Student, read_roster
from radiolab.classroom._workers import on_this_machine
from radiolab.exercises import Design

KEY_FORMAT = 1
CODE = re.compile(r"radiolab-[0-9a-f]{16}")
"""Marks a notebook as one student's copy of one lab. It is in the metadata and in the text, in case one is lost."""


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def file_stem(name: str, identity: str) -> str:
    """Distinct for namesakes, also where a file system ignores letter case."""
    return f"{safe_name(name)}-{_digest(identity)[:6]}"


def _solve(lab_name: str, exercise: str, seed: int) -> Any:
    lab = radiolab.load(lab_name)
    task = lab.task(exercise, seed)
    return None if isinstance(task, Design) else task.solve(lab.runner)  # a design has many right answers


def _notebook(lesson: Any, lab: radiolab.Lab, student: Student, variant: dict[str, Any]) -> str:
    import nbformat

    from radiolab._lesson import set_exercises, tagged

    notebook = copy.deepcopy(lesson)
    notebook.cells = [cell for cell in notebook.cells if not tagged(cell, "links")]
    set_exercises(notebook, lab, variant["seed"])
    plain_name = re.sub(r"[^\w ]|_", lambda mark: f"&#{ord(mark[0])};", student.name)
    heading = nbformat.v4.new_markdown_cell(
        f"**Assignment for {plain_name}.** The exercises have your own numbers. Write each answer in its cell as a plain "
        f"value, save the notebook, and hand in this file. Its code is `{variant['code']}`.",
        id="assignment",
        metadata={"tags": ["assignment"]},
    )
    notebook.cells.insert(1, heading)
    notebook.metadata.radiolab["assignment"] = variant["code"]
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _variant(lab: radiolab.Lab, student: Student, seed: int) -> dict[str, Any]:
    digest = _digest(seed, student.identity, lab.name)
    return {
        "code": f"radiolab-{digest[:16]}",
        "seed": 1 + int(digest[16:24], 16) % 999_999_999,
        "file": f"{file_stem(student.name, student.identity)}-{lab.name}.ipynb",
    }


def _add_solutions(lab: radiolab.Lab, variants: list[dict[str, Any]]) -> None:
    """Students whose numbers happen to be the same share one calculation."""
    jobs: dict[str, tuple[Any, ...]] = {}
    wording = {}
    for variant in variants:
        for name in lab.exercises:
            seed = variant["seed"]
            question = lab.ask(name, seed).markdown
            numbers = f"{question} {getattr(lab.task(name, seed), 'truth', '')}"
            wording[seed, name] = question, numbers
            jobs.setdefault(numbers, (lab.name, name, seed))
    solutions = dict(on_this_machine(_solve, jobs))
    for variant in variants:
        asked = {name: wording[variant["seed"], name] for name in lab.exercises}
        variant["exercises"] = {n: {"question": q, "solution": solutions[numbers]} for n, (q, numbers) in asked.items()}


def assign(labs: Sequence[str] | str, roster: str | Path, folder: str | Path, *, seed: int = 1) -> list[Path]:
    """Write `folder`/students/*.ipynb and `folder`/key.json, overwriting nothing; gives the notebooks' paths.

    A student's numbers depend only on the seed, the lab, and that student's id (or else e-mail, or else name).
    """
    import nbformat

    chosen = [radiolab.load(name) for name in dict.fromkeys([labs] if isinstance(labs, str) else labs)]
    students, folder = read_roster(roster), Path(folder)
    variants = [{lab.name: _variant(lab, student, seed) for lab in chosen} for student in students]
    paths = [folder / "students" / variant["file"] for own in variants for variant in own.values()]
    if taken := next((path for path in (folder / "key.json", *paths) if path.exists()), None):
        raise LabError(
            f"{taken} exists, and nothing is overwritten. Choose a new folder; the same seed keeps the variants."
        )
    for lab in chosen:
        _add_solutions(lab, [own[lab.name] for own in variants])
    for lab in chosen:
        lesson = nbformat.read(entry(lab.name).notebook, 4)
        for student, own in zip(students, variants, strict=True):
            write_new(folder / "students" / own[lab.name]["file"], _notebook(lesson, lab, student, own[lab.name]))
    key = {
        "format": KEY_FORMAT,
        "radiolab": radiolab.__version__,
        "seed": seed,
        "labs": [lab.name for lab in chosen],
        "students": [{**vars(student), "labs": own} for student, own in zip(students, variants, strict=True)],
    }
    write_new(folder / "key.json", json.dumps(key, indent=1, ensure_ascii=False, allow_nan=False) + "\n")
    return paths
