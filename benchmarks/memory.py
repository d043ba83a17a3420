"""The memory of the kernel and of the page while panels are opened and closed, and while a slider moves.

python -m benchmarks.memory [LAB]
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import psutil

import radiolab
from tools.browser import Tab, chromium, jupyterlab


def _megabytes(tab: Tab) -> str:
    kernel = next(p for p in psutil.Process().children(recursive=True) if "ipykernel_launcher" in p.cmdline())
    devtools = tab.page.context.new_cdp_session(tab.page)
    devtools.send("HeapProfiler.collectGarbage")
    heap = devtools.send("Runtime.getHeapUsage")
    page = heap["usedSize"] + heap.get("backingStorageSize", 0)
    return f"{kernel.memory_info().rss / 2**20:.0f} / {page / 2**20:.0f}"


def _row(tab: Tab, title: str, action: Callable[[int], None], count: int) -> None:
    readings = []
    for index in range(1, count + 1):
        action(index)
        if index in (count // 10, count // 2, count):
            readings.append(_megabytes(tab))
    print(f"| {count} {title} |", " | ".join(readings), "|", flush=True)


def main(name: str = "planar_sidelobes") -> None:
    lab = radiolab.load(name)
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as server, chromium() as browser:
        tab = Tab.new(browser)

        def reopen(_: int) -> None:
            tab.open_panel(server, lab)

        def move(index: int) -> None:
            tab.press_slider(tab.handles.first, "ArrowLeft" if (index - 1) // 10 % 2 else "ArrowRight")

        print("| MB of the kernel / of the page | after a tenth | after half | at the end |\n|---|--:|--:|--:|")
        _row(tab, "panels opened and closed", reopen, 100)
        _row(tab, "slider moves", move, 1000)


if __name__ == "__main__":
    main(*sys.argv[1:])
