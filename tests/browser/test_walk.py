"""The quick form of `python -m tools.walk`: two labs tried whole, and every lab's opening picture drawn."""

import pytest

import radiolab
from tools import walk

pytestmark = pytest.mark.xdist_group("walk")


@pytest.mark.parametrize("name", ["permittivity_pulse", "nonlinear_line"])
def test_presets_sliders_play_pin_and_an_exercise(tab, server, name):
    walk.try_lesson(tab, server, radiolab.load(name))
    tab.page.goto("about:blank")
    server.stop_kernels()


def test_every_panel_draws(tab, server):
    for name in radiolab.catalogue():
        tab.open_panel(server, radiolab.load(name))
        assert tab.panel.locator(".rl-refusal").text_content() == "", name
        assert tab.panel.locator(".rl-preset select").evaluate("menu => menu.selectedIndex") == 0, name
        assert walk.blank_figures(tab) == [], name
    kept = tab.page.evaluate("radiolabBokeh.then((Bokeh) => Bokeh.index.roots.length)")
    assert kept <= 2 * tab.page.locator(".rl-figure").count(), "closed panels have left views behind"
    tab.page.goto("about:blank")
    server.stop_kernels()
