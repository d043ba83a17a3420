"""The memory of the kernel and of the page while panels are opened and closed, and while their controls move.

    python -m benchmarks.memory [LAB]

Each row has a new page and kernel. The first opens and closes as many plain ipywidgets as a panel has, and so shows what
JupyterLab keeps of any widget. The page's figure is its JavaScript heap and array buffers after a collection.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import psutil
from playwright.sync_api import Browser

import radiolab
from radiolab.widgets import Panel
from tools.browser import Server, Tab, chromium, jupyterlab

_PLAIN_WIDGETS = """import ipywidgets as w
w.Widget.close_all()
w.VBox([w.IntSlider() for _ in range({sliders})], _dom_classes=["rl-panel"])"""


def _megabytes(tab: Tab) -> str:
    tab.page.wait_for_timeout(2500)  # anywidget holds each new widget for two seconds
    kernel = next(p for p in psutil.Process().children(recursive=True) if "ipykernel_launcher" in p.cmdline())
    devtools = tab.page.context.new_cdp_session(tab.page)
    devtools.send("HeapProfiler.collectGarbage")
    heap = devtools.send("Runtime.getHeapUsage")
    page = heap["usedSize"] + heap.get("backingStorageSize", 0)
    return f"{kernel.memory_info().rss / 2**20:.1f} / {page / 2**20:.1f}"


def _row(browser: Browser, server: Server, title: str, action: Callable[[Tab, int], None], count: int) -> None:
    tab, readings = Tab.new(browser), []
    for index in range(count):
        action(tab, index)
        if (index + 1) % (count // 4) == 0:
            readings.append(_megabytes(tab))
    print(f"| {count} {title} |", " | ".join(readings), "|", flush=True)
    tab.page.context.close()
    server.stop_kernels()


def main(name: str = "planar_sidelobes") -> None:
    lab = radiolab.load(name)
    sliders = len(Panel(lab, lab.resolve())._parts()) // 3  # a plain slider brings a layout and a style
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as server, chromium() as browser:

        def reopen_plain(tab: Tab, _: int) -> None:
            tab.run_in_scratch_notebook(server, _PLAIN_WIDGETS.format(sliders=sliders))
            tab.handles.nth(sliders - 1).wait_for()

        def reopen(tab: Tab, _: int) -> None:
            tab.open_panel(server, lab)

        def move(tab: Tab, index: int) -> None:
            if index == 0:
                tab.open_panel(server, lab)
            tab.press_slider(tab.handles.first, "ArrowLeft" if index // 10 % 2 else "ArrowRight")

        def next_preset(tab: Tab, index: int) -> None:
            if index == 0:
                tab.open_panel(server, lab)
            preset = list(lab.presets)[(index + 1) % len(lab.presets)]
            tab.choose_preset(lab.presets[preset].title)
            tab.wait_shown(**lab.resolve(preset))

        print("| MB of the kernel / of the page | after a quarter | half | three quarters | all |\n|---|" + "--:|" * 4)
        _row(browser, server, "boxes of plain sliders opened and closed", reopen_plain, 100)
        _row(browser, server, "panels opened and closed", reopen, 100)
        _row(browser, server, "slider moves", move, 1000)
        _row(browser, server, "presets chosen", next_preset, 16 * len(lab.presets))


if __name__ == "__main__":
    main(*sys.argv[1:])
