"""Photograph labs' panels in a real JupyterLab.

    python -m tools.screenshot LAB [LAB ...] [--presets [NAME ...]] [--study] [--dark] [--window] [-o DIR]

It opens each panel, moves its first slider, and saves DIR/LAB.png. With --presets and --study,
DIR/LAB-more-N.png hold those views, four to a picture. Errors in the browser are printed.
"""

import argparse
import io
import sys
import tempfile
from pathlib import Path

from PIL import Image

import radiolab
from tools.browser import Server, Tab, chromium, jupyterlab

_TALL = 1500


def _photograph(tab: Tab, selector: str = ".rl-panel") -> Image.Image:
    tab.page.mouse.move(0, 0)
    tab.page.wait_for_timeout(700)  # plots that were off screen are drawn after a pause
    tab.errors += [f"refused: {text}" for text in tab.page.locator(".rl-refusal").all_inner_texts() if text]
    return Image.open(io.BytesIO(tab.page.locator(selector).first.screenshot()))


def _save_sheets(pictures: list[Image.Image], stem: Path) -> None:
    for start in range(0, len(pictures), 4):
        four = pictures[start : start + 4]
        width, height = (max(picture.size[axis] for picture in four) + 10 for axis in (0, 1))
        sheet = Image.new("RGB", (width * min(len(four), 2), height * ((len(four) + 1) // 2)), "grey")
        for index, picture in enumerate(four):
            sheet.paste(picture, (width * (index % 2), height * (index // 2)))
        sheet.save(path := f"{stem}-more-{start // 4 + 1}.png")
        print(path)


def _nudge_first_slider(tab: Tab) -> None:
    for handle in tab.handles.all()[:1]:
        at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        tab.press_slider(handle, "ArrowLeft" if at_end else "ArrowRight")
        tab.wait_shown()


def _shoot(tab: Tab, server: Server, name: str, options: argparse.Namespace) -> None:
    lab = radiolab.load(name)
    tab.open_panel(server, lab)
    if options.dark:
        tab.command("apputils:change-theme", theme="JupyterLab Dark")
        tab.page.wait_for_timeout(3000)
    _nudge_first_slider(tab)
    _photograph(tab, "#main" if options.window else ".rl-panel").save(options.output / f"{name}.png")
    print(options.output / f"{name}.png")
    more = []
    for preset in [] if options.presets is None else options.presets or list(lab.presets)[1:]:
        if preset in lab.presets:
            tab.choose_preset(lab.presets[preset].title)
            tab.page.wait_for_function("!document.querySelector('.rl-stale')", polling=100)
            tab.wait_shown(**lab.resolve(preset))
            more.append(_photograph(tab))
    for button in tab.panel.locator(".rl-study:enabled").all() if options.study else []:
        title = button.inner_text().partition(": ")[2]
        tab.page.evaluate("document.querySelector('.rl-study-area .rl-board').dataset.shown = ''")
        button.click()
        tab.page.wait_for_function(
            """() => { const area = document.querySelector('.rl-study-area');
              return area.querySelector('.rl-board').dataset.shown && !area.dataset.running }""",
            polling=200,
        )
        print(f"study: {title}")
        more.append(_photograph(tab, ".rl-study-area"))
    _save_sheets(more, options.output / name)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("labs", nargs="+")
    parser.add_argument("--presets", nargs="*", help="also these presets; all of them if none is named")
    parser.add_argument("--study", action="store_true", help="also run the studies")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--window", action="store_true", help="the whole 1366 x 768 window")
    parser.add_argument("-o", "--output", type=Path, default=Path("build/screenshots"))
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as server, chromium() as browser:
        tab = Tab.new(browser, height=768 if options.window else _TALL)
        try:
            for name in options.labs:
                _shoot(tab, server, name, options)
        finally:
            print(*tab.errors, *tab.outside_requests, sep="\n", end="", file=sys.stderr)
    return bool(tab.errors or tab.outside_requests)


if __name__ == "__main__":
    sys.exit(main())
