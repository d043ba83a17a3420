"""From a key press to new pixels in a real JupyterLab, beside `ipywidgets.interact` with matplotlib.

    python -m benchmarks.latency [LAB ...]

Both get the same draft of the lab's opening preset and draw the same plots, so only the way to the screen differs.
Also: pictures a second during a drag, and the time from Run All to the first picture with a warm and a cold numba cache.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

from playwright.sync_api import Browser, Locator

import radiolab
from radiolab.classroom._workspace import furnish
from tools.browser import Server, Tab, chromium, jupyterlab

SLIDERS = {"planar_sidelobes": "steer_deg", "dipole_anisotropy": None, "chirp_ionosonde": None}
_PRESSES = 25
_DRAG_S = 4.0

_INTERACT = """
import ipywidgets, radiolab
from IPython.display import Image, display
from radiolab.widgets._still import png_of
lab, name = radiolab.load({lab!r}), {slider!r}
start, p = lab.resolve(next(iter(lab.presets))), lab.parameters[name]
step = 1 if p.kind == "integer" else (p.maximum - p.minimum) / 200

@ipywidgets.interact(value=ipywidgets.FloatSlider(start[name], min=p.minimum, max=p.maximum, step=step))
def draw(value):
    display(Image(png_of(lab.evaluate(start | {{name: value}}, radiolab.Effort(True)).plots)))
"""

# Each resolves `window.delay` in the task that follows the frame in which the new picture was painted.
_STOPWATCH = """(ready) => { window.delay = new Promise((resolve) => addEventListener("keydown", async ({ timeStamp }) => {
  await eval(ready)();
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
}, { once: true, capture: true })) }"""
_OURS = """() => new Promise((resolve) => new MutationObserver((_, watch) => resolve(watch.disconnect()))
  .observe(document.querySelector(".rl-view > .rl-board"), { attributeFilter: ["data-shown"] }))"""
_THEIRS = (
    """() => new Promise((resolve) => document.addEventListener("load", resolve, { once: true, capture: true }))"""
)
_COUNT_PICTURES = """() => { const board = document.querySelector(".rl-view > .rl-board"); let last; window.pictures = 0;
  new MutationObserver(() => { window.pictures += board.dataset.shown !== last; last = board.dataset.shown })
    .observe(board, { attributeFilter: ["data-shown"] }) }"""


def _key_delay_ms(handle: Locator, ready: str) -> float:
    """Of one press, after a rest."""
    page = handle.page
    handle.focus()
    page.wait_for_timeout(1200)
    page.evaluate(_STOPWATCH, ready)
    page.keyboard.press("ArrowRight")
    return page.evaluate("window.delay")


def _median_delays_ms(ours: Locator, theirs: Locator) -> list[float]:
    """The two take turns, as a machine's speed drifts; the first two turns warm up."""
    turns = [(_key_delay_ms(ours, _OURS), _key_delay_ms(theirs, _THEIRS)) for _ in range(_PRESSES + 2)]
    return [statistics.median(delays) for delays in zip(*turns[2:], strict=True)]


def _pictures_a_second(tab: Tab, handle: Locator) -> float:
    box = handle.bounding_box()
    assert box is not None
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    tab.page.evaluate(_COUNT_PICTURES)
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    started = time.monotonic()
    while (elapsed := time.monotonic() - started) < _DRAG_S:
        tab.page.mouse.move(x - 40 * abs(1 - 2 * ((elapsed + 0.5) % 1)), y)
    count = tab.page.evaluate("window.pictures")
    tab.page.mouse.up()
    return count / elapsed


def _first_picture_s(tab: Tab, server: Server, name: str) -> float:
    """From Run All in the lesson itself; the panel is then left at the top of the window."""
    tab.open_lesson(server, name)
    tab.page.wait_for_timeout(2000)
    started = time.monotonic()
    tab.command("notebook:run-all-cells")
    tab.page.wait_for_function(
        """() => { document.querySelector(".rl-panel")?.scrollIntoView();
          return document.querySelector(".rl-panel .rl-view > .rl-board")?.dataset.shown }""",
        polling=50,
    )
    seconds = time.monotonic() - started
    tab.wait_for_kernel()
    tab.wait_shown()
    return seconds


def _row(browser: Browser, folder: Path, name: str) -> str:
    lab = radiolab.load(name)
    opening = lab.settings_class._checked(lab.resolve(next(iter(lab.presets))))
    sliders = [
        n for n, p in lab.parameters.items() if p.main and p.minimum is not None and (not p.when or p.when(opening))
    ]
    slider = SLIDERS.get(name) or sliders[0]
    with (
        tempfile.TemporaryDirectory() as cache,
        mock.patch.dict(os.environ, NUMBA_CACHE_DIR=cache),
        jupyterlab(folder) as server,
    ):
        tab = Tab.new(browser)
        cold = _first_picture_s(tab, server, name)
        server.stop_kernels()
        warm = _first_picture_s(tab, server, name)
        peer = Tab.new(browser)
        peer.run_in_scratch_notebook(server, _INTERACT.format(lab=name, slider=slider))
        peer.page.locator(".widget-output img").wait_for()
        ours, theirs = _median_delays_ms(tab.handle(slider), peer.page.locator(".noUi-handle"))
        peer.page.context.close()
        rate = _pictures_a_second(tab, tab.handle(slider))
        tab.page.context.close()
    return f"| {name} | {slider} | {ours:.0f} | {theirs:.0f} | {theirs / ours:.1f} | {rate:.0f} | {warm:.1f} | {cold:.1f} |"


def main(names: list[str]) -> None:
    print("| lab | slider | ours, ms | `interact`, ms | ratio | pictures a second | first picture, s | cold, s |")
    print("|---|---|" + "--:|" * 6)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        furnish(Path(folder))
        for name in names or SLIDERS:
            print(_row(browser, Path(folder), name), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
