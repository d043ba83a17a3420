"""The gallery of labs: as JupyterLab's start page, and as the first page of a presentation."""

import base64
import html
import json
from pathlib import Path

from radiolab._catalogue import TRACKS, Entry, entries

FIRST_PATH = (
    "planar_sidelobes",
    "dipole_anisotropy",
    "permittivity_pulse",
    "strip_grating",
    "chirp_ionosonde",
    "nonlinear_line",
)
KERNEL = {"kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}}

_WELCOME = """# radiolab

Each lab leads from a textbook case to the result of one published paper, and recalculates what that paper claims.
Open one, choose **Run ▸ Run All Cells**, go back to the panel at its top, and drag a slider.
These notebooks are your own copies: write in them freely."""


def thumbnail(lab: Entry) -> Path:
    return lab.notebook.with_suffix(".webp")


def _sections() -> dict[str, list[Entry]]:
    sections = {"A first path: six labs, in this order": [entries()[n] for n in FIRST_PATH if n in entries()]}
    return sections | {title: [e for e in entries().values() if e.track == track] for track, title in TRACKS.items()}


def _about(lab: Entry) -> str:
    return f"{lab.level} · {lab.minutes} min"


def _table(labs: list[Entry]) -> str:
    """Plain HTML with no styles or classes, which JupyterLab would strip from a Markdown cell."""

    def cells(lab: Entry) -> str:
        link = f'<a href="{lab.track}/{lab.name}.ipynb">'
        return (
            f'<td width="150">{link}<img src="pictures/{lab.name}.webp" width="140" alt=""></a></td>'
            f'<td width="300" align="left" style="text-align:left">{link}<b>{html.escape(lab.title)}</b></a><br>'
            f"{html.escape(lab.question)}<br><i>{_about(lab)}</i></td>"
        )

    rows = ("".join(map(cells, labs[i : i + 2])) for i in range(0, len(labs), 2))
    return "<table>\n" + "\n".join(f"<tr>{row}</tr>" for row in rows) + "\n</table>"


def notebook_text(*cells: tuple[str, str]) -> str:
    """A notebook of (cell type, source) cells."""
    code: dict[str, object] = {"outputs": [], "execution_count": None}
    listed = [
        {"cell_type": kind, "id": f"cell-{i}", "metadata": {}, "source": source, **(code if kind == "code" else {})}
        for i, (kind, source) in enumerate(cells)
    ]
    return json.dumps({"cells": listed, "metadata": KERNEL, "nbformat": 4, "nbformat_minor": 5}, indent=1)


def start_page() -> str:
    sections = [f"## {title}\n\n{_table(labs)}" for title, labs in _sections().items()]
    return notebook_text(*(("markdown", text) for text in (_WELCOME, *sections)))


def gallery_html() -> str:
    def card(lab: Entry) -> str:
        picture = base64.b64encode(thumbnail(lab).read_bytes()).decode() if thumbnail(lab).is_file() else ""
        return (
            f'<a href="?lab={lab.name}" target="_self"><img src="data:image/webp;base64,{picture}" alt="">'
            f"<b>{html.escape(lab.title)}</b><span>{html.escape(lab.question)}</span><i>{_about(lab)}</i></a>"
        )

    return "<h1>radiolab</h1>" + "".join(
        f'<h2>{title}</h2><div class="rl-gallery">{"".join(map(card, labs))}</div>'
        for title, labs in _sections().items()
    )
