"""The widget that shows results. Its synced state is the newest picture, so a reloaded page is right."""

import threading
from collections.abc import Callable
from typing import Any

import anywidget
import ipywidgets
import traitlets

from radiolab._export import plots_csv
from radiolab._files import safe_name
from radiolab._result import Result
from radiolab.widgets._assets import bokeh_gzip, script, source, stylesheet


class _Library(ipywidgets.Widget):
    """Carries BokehJS and the view's script to the browser once for all the panels of a kernel."""

    bokeh = traitlets.Bytes().tag(sync=True)
    script = traitlets.Unicode().tag(sync=True)


_libraries: list[_Library] = []
_library_lock = threading.Lock()


def _library_id() -> str:
    with _library_lock:
        if not _libraries or _libraries[0].comm is None:
            _libraries[:] = [_Library(bokeh=bokeh_gzip(), script=script("view"))]
        return _libraries[0].model_id


class View(anywidget.AnyWidget):
    """Readouts and figures. `results` gives what is on show as "picture" and "study", for downloads."""

    _esm = source("loader")
    _css = stylesheet()

    library = traitlets.Unicode().tag(sync=True)
    companions = traitlets.List(traitlets.Unicode()).tag(sync=True)  # the ids of the widgets that close with it
    picture = traitlets.Bytes().tag(sync=True)
    study = traitlets.Bytes().tag(sync=True)
    pins = traitlets.List(traitlets.Bytes()).tag(sync=True)
    status = traitlets.Dict().tag(sync=True)

    def __init__(self, results: Callable[[str], Result | None], **state: Any) -> None:
        super().__init__(library=_library_id(), **state)
        self._results = results
        self.on_msg(self._answer)

    def download(self, name: str, content: str | bytes) -> None:
        """Have the browser save a file."""
        self.send({"download": name}, [content.encode() if isinstance(content, str) else content])

    def _answer(self, _: Any, request: dict[str, Any], __: Any) -> None:
        result = self._results(request.get("board", "picture"))
        if result is None:
            return
        if request.get("csv") in range(len(result.plots)):
            plot = result.plots[request["csv"]]
            self.download(f"{safe_name(plot.title)}.csv", plots_csv([plot]))
        elif request.get("file") in result.files:
            self.download(request["file"], result.files[request["file"]]())
