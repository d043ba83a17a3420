import io
import json

import pytest
from PIL import Image
from playwright.sync_api import expect

import radiolab
from tools.browser import PATIENCE_MS

pytestmark = pytest.mark.xdist_group("browser")
expect.set_options(timeout=PATIENCE_MS)

SAMPLER = "import sampler; from radiolab.widgets import explore; explore(sampler.LAB)"
ARRAY = 'from radiolab.widgets import explore; panel = explore("planar_sidelobes", "line")'
RANGE = "(() => { const r = radiolabFigure(document.querySelector('.rl-figure')).x_range; return [r.start, r.end] })()"
FIND_FIGURE = """async () => { const Bokeh = await radiolabBokeh;
  window.radiolabFigure = (holder) => Bokeh.index.roots.find((view) => holder.contains(view.el)).model }"""


def press(tab, text):
    tab.panel.get_by_role("button", name=text, exact=True).first.click()


def download(tab, action):
    with tab.page.expect_download() as waiting:
        action()
    return waiting.value.path().read_bytes()


def test_a_student_goes_from_the_start_page_to_a_moving_plot(tab, server, run_cells):
    tab.open(server.url("Start.ipynb"))
    tab.page.locator(".jp-MarkdownOutput a b").first.click()
    tab.page.wait_for_function("jupyterapp.shell.currentWidget.title.label === 'planar_sidelobes.ipynb'")
    tab.wait_for_kernel()
    tab.command("notebook:run-all-cells")
    tab.page.get_by_text("beamwidth 4.").wait_for(state="attached")
    tab.wait_for_kernel()
    tab.wait_shown(nx=16)
    tab.page.wait_for_timeout(1000)  # Run All scrolls to the last cell when it ends
    tab.panel.evaluate("panel => panel.scrollIntoView()")
    expect(tab.handle("steer_deg")).to_be_in_viewport(ratio=1)
    expect(tab.panel.locator(".rl-figure").first).to_be_in_viewport(ratio=1)
    expect(tab.panel.locator(".rl-preset select option:checked")).to_contain_text("16")

    before = tab.pixels()
    tab.handle("nx").press("ArrowRight")
    tab.wait_shown(nx=17)
    assert tab.pixels() != before
    assert tab.readout("element_count") == "17"

    tab.page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    saved = server.folder / "arrays" / "planar_sidelobes.ipynb"
    assert any(cell.get("outputs") for cell in json.loads(saved.read_bytes())["cells"])
    assert saved.stat().st_size < 200_000


def test_a_fast_drag_and_a_reload_end_on_the_right_picture(tab, run_cells):
    run_cells(ARRAY)
    track = tab.panel.locator(".rl-for-nx .slider").bounding_box()
    y = track["y"] + track["height"] / 2
    tab.handle("nx").hover()
    tab.page.mouse.down()
    for share in (1, 0.1, 0.9, 0.6):
        tab.page.mouse.move(track["x"] + share * track["width"], y, steps=12)
    tab.page.mouse.up()
    last = round(float(tab.handle("nx").get_attribute("aria-valuenow")))
    assert 35 < last < 43
    tab.wait_shown(nx=last)
    dragged = tab.pixels()
    for value in (5, last):
        tab.enter("nx", value)
        tab.wait_shown(nx=value)
    assert tab.pixels() == dragged

    tab.page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    tab.page.reload()
    tab.wait_shown(nx=last)
    lab = radiolab.load("planar_sidelobes")
    assert tab.readout("beamwidth_deg") == lab.metrics["beamwidth_deg"].format(
        lab.run("line", nx=last).metrics["beamwidth_deg"]
    )
    tab.handle("nx").press("ArrowLeft")
    tab.wait_shown(nx=last - 1)


def test_two_panels_a_second_run_and_a_restart(tab, run_cells):
    tab.page.set_viewport_size({"width": 1366, "height": 2400})
    run_cells(ARRAY, ARRAY.replace('"line"', '"line", nx=9'))
    second = tab.page.locator(".rl-panel").nth(1)
    tab.wait_shown(second, nx=9)
    tab.enter("nx", 30)
    tab.wait_shown(nx=30)
    assert second.locator("[data-metric=element_count] b").inner_text() == "9"

    for restart in (False, True):
        if restart:
            tab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
            tab.wait_for_kernel()
        tab.command("notebook:run-all-cells")
        expect(tab.panel.locator("[data-metric=element_count] b")).to_have_text("16")
        tab.wait_shown(second, nx=9)
        tab.enter("nx", 21)
        tab.wait_shown(nx=21)
        assert tab.page.locator(".rl-panel").count() == 2


def test_refusals_warnings_drafts_and_studies(tab, run_cells):
    run_cells(SAMPLER)
    assert tab.page.locator(".rl-panel").count() == 1
    refusal = tab.panel.locator(".rl-refusal")
    tab.enter("waves", 7)
    expect(refusal).to_have_text("Seven waves <b>resonate</b>.")
    tab.enter("waves", "many")
    expect(refusal).to_contain_text("waves = 'many' is not allowed")
    tab.enter("waves", "8,55")
    expect(refusal).to_be_hidden()
    tab.wait_shown(waves=8.55)
    expect(tab.panel.locator(".rl-warnings").first).to_have_text("Too many waves for this grid.")

    tab.panel.get_by_role("checkbox").check()
    tab.wait_shown(slow=True)
    tab.handle("waves").press("ArrowLeft")
    expect(tab.panel.locator(".rl-status").first).to_contain_text("Draft")
    expect(tab.panel.locator(".rl-status").first).to_have_text("")

    press(tab, "Study: endless")
    expect(tab.panel.locator(".rl-study-area .rl-title")).to_have_text("So far")
    tab.enter("waves", 2)
    tab.wait_shown(waves=2)
    press(tab, "Cancel: endless")
    expect(tab.panel.locator(".rl-study-status")).to_contain_text("Cancelled")


def test_zoom_hover_play_pin_theme_and_exports(tab, run_cells):
    run_cells(SAMPLER)
    tab.page.evaluate(FIND_FIGURE)
    box = tab.panel.locator(".rl-figure").nth(1).bounding_box()
    tab.page.mouse.move(box["x"] + 200, box["y"] + 110, steps=3)
    expect(tab.page.locator(".bk-tooltip-content").first).to_contain_text("Field (V/m)")

    box = tab.panel.locator(".rl-figure").first.bounding_box()
    tab.page.mouse.move(box["x"] + 100, box["y"] + 40)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 220, box["y"] + 150, steps=5)
    tab.page.mouse.up()
    tab.page.wait_for_function(f"{RANGE}[0] > 0")
    zoomed = tab.page.evaluate(RANGE)
    press(tab, "Pin")
    tab.enter("waves", 4)
    tab.wait_shown(waves=4)
    assert tab.page.evaluate(RANGE) == zoomed
    expect(tab.panel.locator("[data-metric=waves] i")).to_have_text("pinned 3")
    with_ghost = tab.pixels()
    press(tab, "Unpin")
    expect(tab.panel.locator("[data-metric=waves] i")).to_have_text("")
    tab.wait_for_other_pixels(with_ghost)

    for plot, action in (
        (1, lambda: press(tab, "Play or pause")),
        (0, lambda: tab.panel.get_by_label("Time").first.fill("0")),
    ):
        before = tab.pixels(plot)
        action()
        tab.wait_for_other_pixels(before, plot)
    expect(tab.panel.locator(".rl-time").first).to_have_text("t = 0 ns")

    press(tab, "Copy")
    expect(tab.panel.locator(".rl-copied")).to_be_visible()
    assert tab.page.evaluate("navigator.clipboard.readText()") == 'radiolab.load("sampler").run(waves=4.0)'
    assert b"Frames,wave,x (m),Height (m)" in download(tab, lambda: press(tab, "Download the plotted data"))
    assert download(tab, lambda: press(tab, "Download note.txt")) == b"4.0"

    def exported():
        return Image.open(io.BytesIO(download(tab, lambda: press(tab, "Download this figure as an image")))).convert(
            "L"
        )

    assert len(exported().getcolors()) > 50
    assert exported().getpixel((0, 0)) == 255
    light = tab.pixels()
    tab.command("apputils:change-theme", theme="JupyterLab Dark")
    tab.wait_for_other_pixels(light)
    assert exported().getpixel((0, 0)) < 30
    tab.page.evaluate("jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Light'})")


def test_a_restyled_figure_equals_a_fresh_one_and_gathers_no_renderers(tab, run_cells):
    tab.page.set_viewport_size({"width": 1366, "height": 2400})
    restless = SAMPLER.replace("sampler.LAB", "sampler.RESTLESS, waves={}")
    run_cells(restless.format(9), restless.format(5))
    fresh = tab.page.locator(".rl-panel").nth(1)
    tab.wait_shown(fresh, waves=5)
    tab.page.evaluate(FIND_FIGURE)
    renderers = "radiolabFigure(document.querySelector('.rl-figure')).renderers.map(({ id }) => id).sort()"
    opening = tab.page.evaluate(renderers)
    for waves in (2, 8.5, 3, 6, 4, 5):
        tab.enter("waves", waves)
        tab.wait_shown(waves=waves)
    assert tab.page.evaluate(renderers) == opening
    assert tab.pixels() == fresh.locator("canvas").first.evaluate("canvas => canvas.toDataURL()").encode()


def test_a_page_that_is_busy_between_two_paints_does_not_freeze_the_panel(tab, run_cells):
    run_cells(ARRAY)
    tab.page.evaluate("""async () => {
      const view = (await radiolabBokeh).index.roots.find(({ el }) => document.querySelector(".rl-figure").contains(el));
      for (let round = 0; round < 20; round++) {
        view.request_repaint();
        await new Promise(requestAnimationFrame);
        view.request_repaint();
        for (const start = Date.now(); Date.now() < start + 30; );
      }
      view.request_repaint();
    }""")
    for count in (5, 9):
        tab.enter("nx", count)
        tab.wait_shown(nx=count)


def test_an_example_file_can_be_uploaded(tab, server, run_cells, tmp_path):
    run_cells(ARRAY)
    tab.unfold()
    expect(tab.panel.locator(".rl-for-pedestal input")).to_be_disabled()
    file = tmp_path / "моя решётка.csv"
    file.write_bytes(download(tab, lambda: press(tab, "Example")))
    with tab.page.expect_file_chooser() as chooser:
        tab.panel.locator(".widget-upload").click()
    chooser.value.set_files(file)
    expect(tab.panel.locator("[data-metric=element_count] b")).to_have_text("200")
    assert (server.folder / "uploads" / "моя_решётка.csv").read_bytes() == file.read_bytes()
    press(tab, "Clear")
    expect(tab.panel.locator("[data-metric=element_count] b")).to_have_text("16")
