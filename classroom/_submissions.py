"""Reading what students hand in. Their code is parsed and never run; archives are never unpacked to disk."""

import ast
import io
import json
import re
import time
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from radiolab import LabError
from radiolab.classroom._assign import CODE

LARGEST_NOTEBOOK = 20 * 2**20
_LONGEST_CELL = 20_000
_CHECK = re.compile(r"""\.check\(\s*["'](\w+)["']""")
_UNREADABLE = (OSError, zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError)


@dataclass(frozen=True)
class Problem:
    """Something for the teacher to look at."""

    cause: str
    """missing, duplicate, broken, oversized or unknown"""
    subject: str
    detail: str


@dataclass(frozen=True)
class Answer:
    value: Any = None
    explanation: str = ""
    fault: str = ""


@dataclass(frozen=True)
class Submission:
    file: str
    saved: float
    codes: list[str]
    answers: dict[str, Answer] = field(default_factory=dict)


def _answer(source: str) -> Answer:
    if len(source) > _LONGEST_CELL:
        return Answer(fault="The cell is too long to be an answer.")
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = ast.parse(re.sub(r"^[%!].*", "", source, flags=re.MULTILINE)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return Answer(fault="The cell is not valid Python.")
    assigned = {
        target.id: statement.value
        for statement in statements
        if isinstance(statement, ast.Assign)
        for target in statement.targets
        if isinstance(target, ast.Name)
    }
    literals: dict[str, Any] = {}
    for name in assigned.keys() & {"answer", "explanation"}:
        try:
            literals[name] = ast.literal_eval(assigned[name])
            repr(literals[name]).encode()  # refuses a number of a million digits here, and not in the feedback
        except (ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            literals.pop(name, None)
    computed = "answer" in assigned and "answer" not in literals
    fault = "The answer must be a plain value, such as 3.5, and not a calculation." if computed else ""
    return Answer(literals.get("answer"), str(literals.get("explanation") or ""), fault)


def _parse(file: str, saved: float, data: bytes) -> Submission:
    notebook = json.loads(data)
    codes = CODE.findall(json.dumps(notebook.get("metadata", {})))
    answers: dict[str, Answer] = {}
    for cell in notebook["cells"]:
        source = "".join(cell.get("source", ""))
        if cell.get("cell_type") != "code":
            codes += CODE.findall(source)
            continue
        about = cell.get("metadata") or {}
        marked = about.get("radiolab", {}).get("exercise") if "answer" in about.get("tags", ()) else None
        # A cell that was typed afresh has lost its tag, but still says which exercise it checks.
        if name := marked or next(iter(_CHECK.findall(source)), None):
            answer = _answer(source)
            if name not in answers or answer.value is not None:
                answers[name] = answer
    return Submission(file, saved, codes, answers)


def _is_clutter(name: str) -> bool:
    parts = PurePosixPath(name.replace("\\", "/")).parts
    return any(
        part.startswith("._") or part in ("__MACOSX", ".ipynb_checkpoints", ".DS_Store", "Thumbs.db") for part in parts
    )


def _head(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as stream:
        return stream.read(LARGEST_NOTEBOOK + 1)


def _in_archive(source: Path | io.BytesIO, prefix: str, depth: int) -> Iterator[Submission | Problem]:
    with zipfile.ZipFile(source) as archive:
        for member in archive.infolist():
            if not (member.is_dir() or _is_clutter(member.filename)):
                saved = time.mktime((*member.date_time, 0, 0, -1))
                yield from _in_file(
                    prefix + member.filename, member.file_size, saved, partial(_head, archive, member), depth
                )


def _in_file(
    name: str, size: int, saved: float, read: Callable[[], bytes], depth: int
) -> Iterator[Submission | Problem]:
    if size > LARGEST_NOTEBOOK:
        yield Problem("oversized", name, f"{size / 2**20:.0f} MB; the limit is {LARGEST_NOTEBOOK >> 20} MB.")
        return
    try:
        data = read()
        if name.lower().endswith(".zip") and depth < 2:
            yield from _in_archive(io.BytesIO(data), f"{name}/", depth + 1)
        else:
            yield _parse(name, saved, data)
    except _UNREADABLE as error:
        yield Problem("broken", name, f"It cannot be read: {error}.")
    except (ValueError, KeyError, TypeError, AttributeError):
        yield Problem("broken", name, "It is not a notebook, or it was cut short.")


def read_submissions(place: Path) -> Iterator[Submission | Problem]:
    """Every file of a folder or a zip, as a submission or as the reason why it is none."""
    if not place.exists():
        raise LabError(f"Cannot read {place}: there is no such folder or file.")
    if place.is_file() and place.suffix.lower() != ".ipynb":
        try:
            yield from _in_archive(place, "", 1)
        except _UNREADABLE as error:
            raise LabError(f"{place} is neither a folder nor a readable zip: {error}.") from None
        return
    for path in sorted(place.rglob("*")) if place.is_dir() else [place]:
        name = path.relative_to(place).as_posix() if place.is_dir() else path.name
        if path.is_file() and not _is_clutter(name):
            status = path.stat()
            yield from _in_file(name, status.st_size, status.st_mtime, path.read_bytes, 0)
