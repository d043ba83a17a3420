"""Edit a lesson as Markdown, and keep its generated cells in step with its lab.

    python -m tools.lesson export LAB > draft.md     the hand-written parts
    python -m tools.lesson import LAB draft.md       write the notebook from them
    python -m tools.lesson sync [LAB ...]            renew the generated cells

In a draft, a line `{{panel}}`, `{{claims}}`, `{{exercises}}` or `{{source}}` stands for generated cells,
a fenced `python` block is a code cell, and each `##` or `###` heading starts a cell. The title is generated too.
"""

import re
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import radiolab
from radiolab._catalogue import TRACKS, entries, sources
from radiolab._lesson import NOTEBOOK_FORMAT, exercise_cells, parameters_source, tagged
from radiolab.exercises import Identify

_PARTS = re.compile(r"^(\{\{\w+\}\})$|^```python\n(.*?)\n```$|^(?=###? )", re.MULTILINE | re.DOTALL)
_FIDELITY = {
    "paper": "The lab solves the paper's own model.",
    "rebuilt": "The lab rebuilds the paper's model, and fills in what the paper leaves unstated.",
    "reduced": "The lab uses a simpler model of the effect that the paper studies.",
}
_VERDICTS = (
    "Each value is computed as this cell runs. A verdict is the finding of this recalculation, "
    "which was made by an AI model and has not been peer reviewed."
)


def _generated(part: str, *cells: NotebookNode) -> list[NotebookNode]:
    for cell in cells:
        cell.metadata.setdefault("tags", []).append(part)
    return list(cells)


def _title(lab: radiolab.Lab, track: str) -> list[NotebookNode]:
    about = f"{TRACKS[track]} · {lab.level} · about {lab.minutes} minutes"
    return _generated("title", new_markdown_cell(f"# {lab.title}\n\n**{lab.question}**\n\n*{about}*"))


def _panel(lab: radiolab.Lab) -> list[NotebookNode]:
    hidden_sample = any(isinstance(lab.task(name), Identify) for name in lab.exercises)
    parameters = new_code_cell(parameters_source(lab))
    parameters.metadata = nbformat.from_dict({"tags": ["parameters"], "jupyter": {"source_hidden": True}})
    panel = new_code_cell(
        f"import radiolab\nfrom radiolab.widgets import explore{', show' * hidden_sample}\n\n"
        f'lab = radiolab.load("{lab.name}")\npanel = explore(lab, **lab.pick(globals()))'
    )
    return _generated("panel", parameters, panel)


def _source(lab: radiolab.Lab) -> list[NotebookNode]:
    assert lab.paper is not None
    names = list(entries())
    place = names.index(lab.name) if lab.name in names else None
    links = ["[All labs](../Start.ipynb)"]
    for word, step in (("Before", -1), ("Next", 1)):
        if place is not None and 0 <= place + step < len(names):
            other = entries()[names[place + step]]
            links.append(f"{word}: [{other.title}](../{other.track}/{other.name}.ipynb)")
    text = f"## Source\n\n{lab.paper.citation} {_FIDELITY[lab.paper.fidelity]}"
    return _generated("source", new_markdown_cell(text), *_generated("links", new_markdown_cell(" · ".join(links))))


def _expand(marker: str, lab: radiolab.Lab) -> list[NotebookNode]:
    if marker == "{{claims}}":
        return _generated("claims", new_markdown_cell(_VERDICTS), new_code_cell("lab.claims()"))
    return {"{{panel}}": _panel, "{{exercises}}": exercise_cells, "{{source}}": _source}[marker](lab)


def build(name: str, draft: str) -> NotebookNode:
    """The notebook of a lab from its draft."""
    lab = radiolab.load(name)
    cells = _title(lab, sources()[name].parent.name)
    for index, piece in enumerate(_PARTS.split(draft)):
        if piece and piece.strip():
            make = (new_markdown_cell, None, new_code_cell)[index % 3]
            cells += [make(piece.strip())] if make else _expand(piece, lab)
    for index, cell in enumerate(cells):
        if not tagged(cell, "exercise"):
            cell.id = f"cell-{index}"
    about = {key: getattr(lab, key) for key in ("title", "question", "level", "minutes", "order")}
    metadata = {
        "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "radiolab": {"format": NOTEBOOK_FORMAT, "lab": name, **about},
    }
    return new_notebook(cells=cells, metadata=metadata)


def draft_of(notebook: NotebookNode) -> str:
    """The hand-written parts of a notebook."""
    markers = {
        "panel": "{{panel}}",
        "claims": "{{claims}}",
        "exercise": "{{exercises}}",
        "source": "{{source}}",
    }
    pieces: list[str] = []
    for cell in notebook.cells:
        marker = next((marker for tag, marker in markers.items() if tagged(cell, tag)), None)
        if marker is None and not tagged(cell, "title"):
            pieces.append(f"```python\n{cell.source}\n```" if cell.cell_type == "code" else cell.source)
        elif marker is not None and marker not in pieces:
            pieces.append(marker)
    return "\n\n".join(pieces) + "\n"


def _path(name: str) -> Path:
    return sources()[name].with_suffix(".ipynb")


def _write(name: str, draft: str) -> None:
    unfinished = _path(name).with_suffix(".tmp")  # so that the catalogue never meets half a notebook
    unfinished.write_text(nbformat.writes(build(name, draft)) + "\n", encoding="utf-8")
    unfinished.replace(_path(name))


def main(arguments: list[str]) -> None:
    match arguments:
        case ["export", name]:
            print(draft_of(nbformat.read(_path(name), 4)), end="")
        case ["import", name, file]:
            _write(name, Path(file).read_text(encoding="utf-8"))
        case ["sync", *names]:
            for name in names or radiolab.catalogue():
                _write(name, draft_of(nbformat.read(_path(name), 4)))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
