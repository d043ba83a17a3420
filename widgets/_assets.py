"""The JavaScript and the styles, read from the installed packages so that nothing is fetched."""

import gzip
import importlib.util
import json
import re
from functools import cache
from pathlib import Path

from radiolab.widgets._style import COLORS, PALETTES

_HERE = Path(__file__).parent
_SHARED = ("dom", "packet", "bokeh", "marks", "brush", "ranges", "figure", "player", "colorbar", "card", "board")


def source(module: str) -> str:
    return (_HERE / "js" / f"{module}.js").read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """The modules of `js/` joined into one, ending with `entry`, whose default export is the only one kept."""
    parts = [f"const COLORS = {json.dumps(COLORS)}, PALETTES = {json.dumps(PALETTES)};"]
    for name in (*_SHARED, entry):
        parts.append(re.sub(r"^import .*\n|^export (?!default)", "", source(name), flags=re.MULTILINE))
    return "\n".join(parts)


@cache
def stylesheet() -> str:
    return (_HERE / "panel.css").read_text(encoding="utf-8")


@cache
def bokeh_gzip() -> bytes:
    """BokehJS with its plotting interface. The Python side of Bokeh is never imported: it takes a second."""
    spec = importlib.util.find_spec("bokeh")
    assert spec is not None and spec.origin is not None
    folder = Path(spec.origin).parent / "server" / "static" / "js"
    joined = b";\n".join((folder / name).read_bytes() for name in ("bokeh.min.js", "bokeh-api.min.js"))
    return gzip.compress(joined, compresslevel=2, mtime=0)
