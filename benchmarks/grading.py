"""Assign a lab to 300 students, fill in their answers, and time `radiolab grade` on the zip.

    python -m benchmarks.grading [LAB ...]

Each answer is the solution scaled a little, so that no two designs can be judged by one calculation.
"""

import json
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import radiolab

_STUDENTS = 300


def _timed(*words: object) -> float:
    started = time.monotonic()
    subprocess.run([sys.executable, "-m", "radiolab", *map(str, words)], check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - started


def _near(answer: Any, rng: random.Random) -> Any:
    if isinstance(answer, dict):
        return {name: _near(value, rng) for name, value in answer.items()}
    return answer * rng.uniform(0.98, 1.02) if isinstance(answer, float) else answer


def _answer_all(folder: Path, lab: radiolab.Lab) -> None:
    rng, usual = random.Random(1), {name: lab.task(name).solve(lab.runner) for name in lab.exercises}
    usual = json.loads(json.dumps(usual))
    for student in json.loads((folder / "key.json").read_bytes())["students"]:
        own = student["labs"][lab.name]
        notebook = json.loads((path := folder / "students" / own["file"]).read_bytes())
        for cell in notebook["cells"]:
            if "answer" in cell["metadata"].get("tags", ()):
                name = cell["metadata"]["radiolab"]["exercise"]
                solution = own["exercises"][name]["solution"]
                cell["source"] = f"answer = {_near(usual[name] if solution is None else solution, rng)!r}"
        path.write_text(json.dumps(notebook))


def main(names: list[str]) -> None:
    print(f"| lab, {_STUDENTS} students | assign, s | grade, s |\n|---|--:|--:|")
    for name in names or ["planar_sidelobes", "chirp_ionosonde", "nonlinear_line", "permittivity_pulse"]:
        with tempfile.TemporaryDirectory() as scratch:
            roster, folder = Path(scratch, "roster.csv"), Path(scratch, "class")
            roster.write_text("id,name\n" + "".join(f"{n},Student {n}\n" for n in range(_STUDENTS)))
            assign = _timed("assign", name, "--roster", roster, "-o", folder)
            _answer_all(folder, radiolab.load(name))
            handed_in = shutil.make_archive(f"{scratch}/handed-in", "zip", folder / "students")
            grade = _timed("grade", handed_in, "--key", folder / "key.json", "-o", folder / "grades.csv")
            print(f"| {name} | {assign:.0f} | {grade:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
