"""A user's working folder of lessons. A notebook that the user has changed is never touched."""

import hashlib
import json
from pathlib import Path

from radiolab._catalogue import entries
from radiolab._files import write_output
from radiolab.classroom._gallery import start_page, thumbnail

DEFAULT_FOLDER = Path("my-labs")
START_PAGE = "Start.ipynb"

_RECORD = ".radiolab.json"
_RECORD_FORMAT = 1


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _as_copied(folder: Path) -> dict[str, str]:
    """The digest of each file as it was put here. Without that record, every file counts as the user's."""
    try:
        return dict(json.loads((folder / _RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def furnish(folder: Path) -> list[str]:
    """Add what is missing and renew what is untouched. Gives the changed notebooks that have a newer edition."""
    wanted = {START_PAGE: start_page().encode()}
    for lab in entries().values():
        wanted[f"{lab.track}/{lab.name}.ipynb"] = lab.notebook.read_bytes()
        if thumbnail(lab).is_file():
            wanted[f"pictures/{lab.name}.webp"] = thumbnail(lab).read_bytes()
    copied, outdated = _as_copied(folder), []
    for name, content in wanted.items():
        target, newest = folder / name, _digest(content)
        present = _digest(target.read_bytes()) if target.is_file() else None
        if present != newest and present in (None, copied.get(name)):
            write_output(target, content)
            present = newest
        if present == newest:
            copied[name] = newest
        elif copied.get(name) != newest:
            outdated.append(name)
    write_output(folder / _RECORD, json.dumps({"format": _RECORD_FORMAT, "files": copied}, indent=1))
    return outdated
