"""Putting a lab or a result into a notebook: live where someone is watching, still where no one is."""

import gc
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from IPython import get_ipython
from IPython.display import display
from threadpoolctl import threadpool_limits

from radiolab._catalogue import load
from radiolab._errors import LabError
from radiolab._lab import Lab
from radiolab._result import Metric, Result
from radiolab.plots import Plot
from radiolab.widgets._controls import presenting
from radiolab.widgets._packet import pack
from radiolab.widgets._panel import Panel
from radiolab.widgets._view import View

_panels_by_cell: dict[str, list[tuple[str, Panel]]] = {}


@dataclass(frozen=True)
class Snapshot:
    """What `explore` gives under papermill, where no hand can move a slider."""

    lab: Lab
    settings: dict[str, Any]
    result: Result

    def _ipython_display_(self) -> None:
        """It has been shown already."""


def _request() -> dict[str, Any]:
    """The message that made the kernel run this cell."""
    kernel = getattr(get_ipython(), "kernel", None)
    return {} if kernel is None else kernel.get_parent()


def _unattended() -> bool:
    # papermill and nbconvert run cells without standard input; so does Voilà, which has an audience.
    return _request().get("content", {}).get("allow_stdin") is False and not presenting()


def _replace_earlier(panel: Panel) -> None:
    """Close the panels that an earlier run of this cell made."""
    request = _request()
    if cell := request.get("metadata", {}).get("cellId"):
        if cell in _panels_by_cell:
            gc.collect()  # widgets refer to each other, so closed panels would wait for a rare full collection
        run = request["header"]["msg_id"]
        for earlier_run, earlier in _panels_by_cell.get(cell, []):
            if earlier_run != run:
                earlier.close()
        _panels_by_cell[cell] = [(r, p) for r, p in _panels_by_cell.get(cell, []) if r == run] + [(run, panel)]


def _show_once(panel: Panel) -> None:
    """Display the panel, and not a second time if it is also the value of its cell."""
    shell = get_ipython()
    display(panel)
    panel._ipython_display_ = lambda: None

    def cell_ended(_: Any) -> None:
        del panel._ipython_display_
        shell.events.unregister("post_run_cell", cell_ended)

    shell.events.register("post_run_cell", cell_ended)


def _show_still(result: Result, metrics: Mapping[str, Metric]) -> None:
    from radiolab.widgets._still import still_outputs  # matplotlib, which a live panel never needs

    display(*still_outputs(result, metrics), raw=True)


def explore(lab: Lab | str, /, preset: str | None = None, **settings: Any) -> Panel | Snapshot:
    """Show a lab as a live panel, opened on a preset and settings.

    Under papermill it shows the plots and metrics as a picture and a table, which need no kernel.
    """
    lab = load(lab) if isinstance(lab, str) else lab
    resolved = lab.resolve(preset, **settings)
    threadpool_limits(1)  # small matrices gain nothing from threads, and a class shares its cores
    if _unattended():
        result = lab.run(**resolved)
        _show_still(result, lab.metrics)
        return Snapshot(lab, resolved, result)
    panel = Panel(lab, resolved)
    if get_ipython() is not None:
        _replace_earlier(panel)
        _show_once(panel)
    return panel


def show(*shown: Result | Plot) -> None:
    """Show one result, or some plots, without controls."""
    results = [item for item in shown if isinstance(item, Result)]
    if results and len(shown) > 1:
        raise LabError("show() takes one result, or any number of plots.")
    result = results[0] if results else Result({}, [item for item in shown if isinstance(item, Plot)])
    if _unattended():
        _show_still(result, {})
    else:
        display(View(lambda _: result, picture=pack(result, {})))
