"""The quick form of `python -m tools.walk`: two labs tried whole, and every lab's opening picture drawn."""

import pytest

import radiolab
from radiolab.widgets._assets import script
from tools import walk

pytestmark = pytest.mark.xdist_group("walk")

COUNT_IMPORTS = """const create = URL.createObjectURL;
  window.importedBytes = 0;
  URL.createObjectURL = (blob) => ((importedBytes += blob.type === "text/javascript" && blob.size), create(blob));"""


@pytest.mark.parametrize("name", ["permittivity_pulse", "nonlinear_line"])
def test_presets_sliders_play_pin_and_an_exercise(tab, server, name):
    walk.try_lesson(tab, server, radiolab.load(name))
    tab.page.goto("about:blank")
    server.stop_kernels()


def test_every_panel_draws_and_leaves_little_behind(tab, server):
    tab.page.add_init_script(COUNT_IMPORTS)
    for name in radiolab.catalogue():
        tab.open_panel(server, radiolab.load(name))
        assert tab.panel.locator(".rl-refusal").text_content() == "", name
        assert tab.panel.locator(".rl-preset select").evaluate("menu => menu.selectedIndex") == 0, name
        assert walk.blank_figures(tab) == [], name
    kept = tab.page.evaluate("radiolabBokeh.then((Bokeh) => Bokeh.index.roots.length)")
    assert kept <= 2 * tab.page.locator(".rl-figure").count(), "closed panels have left views behind"
    assert 1 < tab.page.evaluate("importedBytes") / len(script("view")) < 4, "each panel imports the whole script"
    tab.page.goto("about:blank")
    server.stop_kernels()
