"""Try labs in a real browser as a new user would, and print what goes wrong.

    python -m tools.walk [LAB ...] [--no-reports] [-o DIR]

For each: Run All in its lesson; every preset; every slider to both ends; play; pin; a right answer to one exercise;
and its report with the network off. DIR/LAB.png shows the panel in the light and the dark theme.
"""

import argparse
import io
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Error, expect

import radiolab
from radiolab import Lab
from radiolab.classroom import report
from radiolab.classroom._workspace import furnish
from tools.browser import PATIENCE_MS, Server, Tab, chromium, jupyterlab

_ANSWER = """([name, answer]) => { const notebook = jupyterapp.shell.currentWidget.content;
  notebook.activeCellIndex = notebook.widgets.findIndex(({ model }) => model.id === `${name}-answer`);
  const cell = notebook.activeCell.model.sharedModel;
  cell.setSource(cell.getSource().replace("answer = None", `answer = ${answer}`));
  return jupyterapp.commands.execute("notebook:run-cell").then(() => JSON.stringify(cell.getOutputs())) }"""
_FAILED_CELLS = """() => jupyterapp.shell.currentWidget.model.toJSON().cells.flatMap((cell) => cell.outputs ?? [])
  .filter((output) => output.output_type === "error" || output.name === "stderr").map((output) => output.evalue ?? output.text)"""
_BLANK_FIGURES = """() => [...document.querySelectorAll(".rl-view > .rl-board .rl-card")].filter((card) => {
  const inside = (node) => [...node.children, ...(node.shadowRoot?.children ?? [])];
  const canvases = (node) => inside(node).flatMap((child) => child.getContext ? child : canvases(child));
  const [canvas] = canvases(card);
  return !canvas?.width || !canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
}).map((card) => card.querySelector(".rl-title").textContent)"""


def blank_figures(tab: Tab) -> list[str]:
    """The titles of those that stay blank; plots that are off screen are drawn after a pause."""
    for _ in range(50):
        if not (blank := tab.page.evaluate(_BLANK_FIGURES)):
            break
        tab.page.wait_for_timeout(100)
    return blank


def _note_bugs(tab: Tab, doing: str) -> None:
    """A refusal is a fair answer; one that calls itself a bug is not."""
    refusal = tab.panel.locator(".rl-refusal").text_content() or ""
    if "is a bug" in refusal or "is not finite" in refusal:
        tab.errors.append(f"{doing}: {refusal}")


def _run_lesson(tab: Tab, server: Server, lab: Lab) -> None:
    tab.open_lesson(server, lab.name)
    tab.hide_animations()
    tab.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
    tab.errors += tab.page.evaluate(_FAILED_CELLS)
    tab.page.evaluate("jupyterapp.shell.currentWidget.content.scrollToItem(3, 'start').catch(() => {})")
    tab.panel.evaluate("panel => panel.scrollIntoView()")
    tab.wait_shown()


def _presets(tab: Tab, lab: Lab) -> None:
    opening, *others = lab.presets
    if tab.panel.locator(".rl-preset select").evaluate("menu => menu.selectedIndex"):
        tab.errors.append("the panel left its opening preset by itself")
    for preset in (*others, opening):
        tab.choose_preset(lab.presets[preset].title)
        tab.wait_shown(**lab.resolve(preset))
        if refusal := tab.panel.locator(".rl-refusal").text_content():
            tab.errors.append(f"the preset {preset} is refused: {refusal}")


def _reset(tab: Tab, lab: Lab) -> None:
    tab.panel.get_by_role("button", name="Reset").dispatch_event("click")
    tab.page.wait_for_function("!document.querySelector('.rl-stale')", polling=30)
    tab.wait_shown(**lab.resolve(next(iter(lab.presets))))


def _slider_ends(tab: Tab, lab: Lab) -> None:
    tab.unfold()
    opening = lab.resolve(next(iter(lab.presets)))
    for name, p in lab.parameters.items():
        if tab.panel.locator(f".rl-for-{name} .slider:not([disabled])").count():
            for key, end in (("Home", 0 if p.zero else p.minimum), ("End", p.maximum)):
                if key == "End" or end != opening[name]:
                    tab.handle(name).press(key)
                    tab.wait_shown(**{name: end})
                    _note_bugs(tab, f"{name} = {end}")
            _reset(tab, lab)


def _play_and_pin(tab: Tab) -> None:
    cards = tab.panel.locator(".rl-view > .rl-board .rl-card").all()
    players = {index: card.get_by_role("button", name="Play or pause") for index, card in enumerate(cards)}
    if animated := [index for index, play in players.items() if play.is_visible()]:
        before = [tab.pixels(index) for index in animated]
        players[animated[0]].click()
        # One of them may rightly stand still, as the phasor of a locked oscillator does.
        if not any(tab.page.wait_for_timeout(100) or list(map(tab.pixels, animated)) != before for _ in range(100)):
            tab.errors.append("Play moves nothing")
        players[animated[0]].click()
    tab.panel.get_by_role("button", name="Pin", exact=True).click()
    expect(tab.panel.locator(".rl-readouts i").first).to_contain_text("pinned", timeout=PATIENCE_MS)
    tab.panel.get_by_role("button", name="Unpin").click()


def _photograph(tab: Tab, path: Path) -> None:
    pictures = []
    for theme in ("Light", "Dark", "Light"):
        tab.page.evaluate(f"jupyterapp.commands.execute('apputils:change-theme', {{theme: 'JupyterLab {theme}'}})")
        tab.page.wait_for_function(f"document.body.dataset.jpThemeName === 'JupyterLab {theme}'", polling=50)
        if len(pictures) < 2:
            tab.page.locator("#jupyterlab-splash").wait_for(state="detached")
            tab.panel.evaluate("panel => panel.scrollIntoView()")
            tab.page.mouse.move(0, 0)
            tab.page.wait_for_timeout(500)
            pictures.append(Image.open(io.BytesIO(tab.panel.screenshot())))
    both = Image.new("RGB", (2 * pictures[0].width, pictures[0].height))
    for index, picture in enumerate(pictures):
        both.paste(picture, (index * picture.width, 0))
    both.save(path)


def _exercise(tab: Tab, lab: Lab) -> None:
    name = next(iter(lab.exercises))
    if "Right." not in tab.page.evaluate(_ANSWER, [name, repr(lab.task(name).solve(lab.runner))]):
        tab.errors.append(f"the exercise {name} did not accept its solution")


def try_lesson(tab: Tab, server: Server, lab: Lab, picture: Path | None = None) -> None:
    """What goes wrong is added to `tab.errors`."""
    _run_lesson(tab, server, lab)
    if picture is not None:
        _photograph(tab, picture)
    _presets(tab, lab)
    tab.errors += [f"{title} is blank" for title in blank_figures(tab)]
    _slider_ends(tab, lab)
    _play_and_pin(tab)
    _exercise(tab, lab)


def try_report(tab: Tab, lab: Lab, page: Path) -> None:
    report(lab.name, page)
    tab.page.context.set_offline(True)
    tab.page.goto(page.as_uri())
    tab.page.locator(".rl-board[data-shown]").first.wait_for()
    tab.errors += [f"{title} is blank in the report" for title in blank_figures(tab)]
    if page.stat().st_size > 5e6:
        tab.errors.append(f"the report takes {page.stat().st_size / 1e6:.1f} MB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("labs", nargs="*")
    parser.add_argument("--no-reports", dest="reports", action="store_false")
    parser.add_argument("-o", "--output", type=Path, default=Path("build/walk"))
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    faulty = False
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder)) as server, chromium() as browser:
        furnish(Path(folder))
        for lab in map(radiolab.load, options.labs or radiolab.catalogue()):
            tab = Tab.new(browser, height=1500)
            try:
                try_lesson(tab, server, lab, options.output / f"{lab.name}.png")
                tab.page.goto("about:blank")
                if options.reports:
                    try_report(tab, lab, Path(folder, "report.html"))
            except (Error, AssertionError, TimeoutError) as error:
                tab.errors.append(str(error))
                tab.page.screenshot(path=options.output / f"{lab.name}-failed.png")
            tab.page.context.close()
            server.stop_kernels()
            faults = tab.errors + tab.outside_requests
            faulty |= bool(faults)
            print(lab.name, *(faults or ["fine"]), sep="\n  " if faults else ": ", flush=True)
    return faulty


if __name__ == "__main__":
    sys.exit(main())
