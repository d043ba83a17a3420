"""An executed lesson as one self-contained page."""

import base64
import datetime
import gzip
import re
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

import ziamath
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

import radiolab
from radiolab._lesson import tagged
from radiolab.widgets._assets import bokeh_gzip, script, stylesheet
from radiolab.widgets._packet import header_of
from radiolab.widgets._still import PACKET_TYPE

_POLICY = "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'"
_HARMLESS_TAG = re.compile(r"&lt;(/?(?:details|summary|b|i|em|strong|sub|sup|br))&gt;")


@cache
def _typeset(formula: str, block: bool) -> str:
    """A formula as an SVG of glyph outlines, which needs neither a script nor a font."""
    try:
        math = ziamath.Latex(formula, size=17.5, inline=not block, color="currentColor")
        svg = math.svg()
    except Exception:  # a student's own formula may be anything: show it as it was typed
        return f"<code>{escape(formula)}</code>"
    drop = "" if block else f' style="vertical-align:{math.getyofst():.1f}px"'
    return svg.replace("<svg ", f'<svg role="math" aria-label="{escape(formula)}"{drop} ', 1)


@cache
def _markdown() -> MarkdownIt:
    def raw_html(_: Any, tokens: Sequence[Any], index: int, *__: Any) -> str:
        return _HARMLESS_TAG.sub(r"<\1>", escape(tokens[index].content)).replace("<details>", "<details open>")

    parser = MarkdownIt("commonmark").enable("table")
    parser.use(dollarmath_plugin, double_inline=True, renderer=lambda text, how: _typeset(text, how["display_mode"]))
    parser.add_render_rule("html_block", raw_html)
    parser.add_render_rule("html_inline", raw_html)
    return parser


def _prose(cell: NotebookNode) -> str:
    text = cell.source
    for name, bundle in cell.get("attachments", {}).items():
        for kind, data in bundle.items():
            text = text.replace(f"attachment:{name}", f"data:{kind};base64,{data}")
    return _markdown().render(text)


def _table(title: str, rows: Iterable[Sequence[str]]) -> str:
    body = "".join(
        f"<tr><td>{escape(label)}</td><td><code>{escape(name)}</code></td><td>{escape(value)}</td></tr>"
        for label, name, value in rows
    )
    return f"<table><caption>{title}</caption>{body}</table>"


def _summary(packet: str, lab: radiolab.Lab) -> str:
    """Settings and metrics as plain tables, which need no script."""
    header = header_of(gzip.decompress(base64.b64decode(packet)))
    settings = [
        (p.label, name, f"{header['settings'][name]} {p.unit}")
        for name, p in lab.parameters.items()
        if header["settings"].get(name) is not None
    ]
    metrics = [(m["label"], m["name"], f"{m['text']} {m['unit']}") for m in header["metrics"]]
    return f'<div class="summary">{_table("Settings", settings)}{_table("Metrics", metrics)}</div>'


def _output(output: NotebookNode) -> str:
    data = output.get("data", {})
    if PACKET_TYPE in data:
        return f'<div class="rl-view"><script type="text/plain" class="rl-packet">{data[PACKET_TYPE]}</script></div>'
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            return f'<img alt="" src="data:{kind};base64,{escape(data[kind])}">'
    if "text/markdown" in data:
        return _markdown().render(data["text/markdown"])
    return (
        data.get("text/html") or f"<pre class=output>{escape(output.get('text') or data.get('text/plain', ''))}</pre>"
    )


def _cell(cell: NotebookNode, lab: radiolab.Lab) -> str:
    if any(tagged(cell, tag) for tag in ("links", "parameters", "injected-parameters")) or not cell.source.strip():
        return ""
    if cell.cell_type == "markdown":
        return _prose(cell)
    outputs = cell.get("outputs", [])
    shown = "".join(map(_output, outputs))
    if tagged(cell, "panel"):
        packets = [output.data[PACKET_TYPE] for output in outputs if PACKET_TYPE in output.get("data", {})]
        return f'<div class="panel">{shown}</div>' + "".join(_summary(packet, lab) for packet in packets[:1])
    if tagged(cell, "claims") or tagged(cell, "evidence"):
        return shown
    return f"<pre><code>{escape(cell.source)}</code></pre>{shown}"


def page(notebook: NotebookNode, lab: radiolab.Lab) -> str:
    style = stylesheet() + Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(lab.title)}</title><link rel="icon" href="data:,"><style>{style}</style></head>
<body><main>{"".join(_cell(cell, lab) for cell in notebook.cells)}
<footer>radiolab {radiolab.__version__} · {lab.name} · calculated on {datetime.date.today()}</footer></main>
<script type="text/plain" id="bokeh">{base64.b64encode(bokeh_gzip()).decode()}</script>
<script type="module">{script("report")}</script></body></html>
"""
