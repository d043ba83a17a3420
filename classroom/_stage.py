"""The one page that `radiolab present` serves: the gallery, or the panel that its address names."""

import html
import os
from urllib.parse import parse_qs

from IPython.display import HTML, display

import radiolab
from radiolab.classroom._gallery import gallery_html
from radiolab.widgets import explore

_STYLE = """<style>
:root { --rl-font-size: clamp(14px, 1.15vw, 30px); --rl-plot-height: max(14em, 30vh); }
.rl-heading { display: flex; justify-content: space-between; gap: 2em; font-size: calc(1.3 * var(--rl-font-size)); }
.rl-heading a { white-space: nowrap; }
.rl-controls.widget-box { max-height: calc(100vh - 5em) !important; }
.rl-gallery { display: grid; grid-template-columns: repeat(auto-fill, minmax(17em, 1fr)); gap: 1em; font-size: 16px; }
.rl-gallery a { display: flex; flex-direction: column; gap: .3em; padding: .7em; border: 1px solid #8884; border-radius: 8px;
  color: inherit !important; line-height: 1.3; text-decoration: none !important; }
.rl-gallery a:hover, .rl-gallery a:focus { border-color: #2b8fd0; }
.rl-gallery img { width: 100%; margin: 0 !important; border-radius: 4px; }
.rl-gallery i { margin-top: auto; opacity: .7; }
</style>"""


def stage(opening: str | None) -> None:
    name = parse_qs(os.environ.get("QUERY_STRING", "")).get("lab", [opening])[0]
    if name not in radiolab.catalogue():
        display(HTML(_STYLE + gallery_html()))
        return
    lab = radiolab.load(str(name))
    heading = f'<b>{html.escape(lab.title)}</b><a href="?lab=all" target="_self">All labs</a>'
    display(HTML(f'{_STYLE}<div class="rl-heading">{heading}</div>'))
    explore(lab, next(iter(lab.presets)))
