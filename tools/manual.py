"""Write the pages of the manual that follow from the code: the labs, the physics and the files that labs read.

python -m tools.manual
"""

import inspect
import json
from collections import Counter
from pathlib import Path

import radiolab
from radiolab._catalogue import TRACKS, entries
from tools.interface import public_modules

ROOT = Path(__file__).parents[1]
MARK = "<!-- The rest of this page is written by: python -m tools.manual -->\n"


def _row(*cells: str) -> str:
    return "| " + " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in cells) + " |"


def _verdicts(name: str) -> Counter[str]:
    return Counter(json.loads((ROOT / "tests" / "verdicts" / f"{name}.json").read_bytes()).values())


def _tally(count: Counter[str]) -> str:
    return " / ".join(str(count[verdict]) for verdict in ("agrees", "differs", "not checkable"))


def _labs() -> list[str]:
    total = sum(map(_verdicts, entries()), Counter[str]())
    lines = [f"Over all {len(entries())} labs the {total.total()} claims come out as {_tally(total)}."]
    for track, title in TRACKS.items():
        lines += [
            "",
            f"## {title}",
            "",
            "| lab | source paper | fidelity | left out | claims |",
            "|---|---|---|---|---|",
        ]
        for lab in (radiolab.load(e.name) for e in entries().values() if e.track == track):
            assert lab.paper is not None
            link = f"[{lab.title}](../labs/{track}/{lab.name}.ipynb) `{lab.name}`"
            lines.append(
                _row(link, lab.paper.citation, lab.paper.fidelity, lab.paper.omits, _tally(_verdicts(lab.name)))
            )
    return lines


def _physics() -> list[str]:
    lines = []
    for module in public_modules():
        parts = module.__name__.split(".")[1:]
        if parts[:1] == ["physics"] and len(parts) > 1:
            summary = (inspect.getdoc(module) or "").split("\n\n")[0]
            if hasattr(module, "__path__"):
                lines += ["", f"## `{parts[1]}`", "", summary, "", "| module | holds |", "|---|---|"]
            elif len(parts) == 3:
                lines.append(_row(f"[`{parts[2]}`](../{'/'.join(parts)}.py)", summary))
    return lines[1:]


def _files() -> list[str]:
    lines = ["| lab | parameter | the file |", "|---|---|---|"]
    for lab in map(radiolab.load, entries()):
        lines += [_row(lab.name, f"`{name}`", p.help) for name, p in lab.parameters.items() if p.kind == "file"]
    return lines


def pages() -> dict[Path, str]:
    """Each page's own opening, and then its generated part."""
    docs = ROOT / "docs"
    parts = {docs / "labs.md": _labs(), docs / "physics.md": _physics(), docs / "own-data.md": _files()}
    return {
        path: path.read_text(encoding="utf-8").partition(MARK)[0] + "\n".join([MARK, *lines, ""])
        for path, lines in parts.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
