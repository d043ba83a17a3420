"""The panel's logic, without a browser."""

import gc
import re
import threading
from pathlib import Path

import ipywidgets
import papermill
import pytest

import radiolab
from radiolab import Lab, LabError, LabSettings, Metric, Result, slider
from radiolab._catalogue import entry
from radiolab.widgets import explore
from radiolab.widgets._packet import header_of


class Settings(LabSettings):
    x: float = slider(1, 0, 100, "x")
    rate: float = slider(3, 1e-3, 1e3, "rate", zero=True)


def toy(compute):
    return Lab(name="toy", title="Toy", settings_class=Settings, compute=compute, metrics={"x": Metric("x")})


def slider_of(panel, name):
    return panel._controls[name]._slider


def test_the_newest_setting_wins_and_gets_a_full_answer():
    calls, begun, go_on = [], threading.Event(), threading.Event()

    def compute(s, effort):
        calls.append((s.x, effort.draft))
        begun.set()
        go_on.wait(30)
        return Result({"x": s.x})

    panel = explore(toy(compute))
    begun.wait(30)
    for value in range(2, 50):
        slider_of(panel, "x").value = value
    go_on.set()
    assert panel.result.metrics == {"x": 49} and not panel.result.draft
    assert calls == [(1, True), (49, True), (49, False)]
    assert header_of(panel._view.picture)["settings"] == panel.settings


@pytest.mark.parametrize(("error", "shown"), [(LabError("Too far."), "^Too far.$"), (ZeroDivisionError(), "is a bug")])
def test_the_next_good_setting_recovers_from_a_failure(error, shown):
    def compute(s, effort):
        if s.x > 50:
            raise error
        return Result({"x": s.x})

    panel = explore(toy(compute), x=60)
    with pytest.raises(LabError, match=shown):
        _ = panel.result
    panel.set(x=5)
    assert panel.result.metrics == {"x": 5} and panel._view.status == {}


def test_the_browsers_rounding_is_not_a_move_and_a_log_slider_reaches_zero():
    panel = explore(toy(lambda s, effort: Result({"x": s.x})), x=1.234)
    slider_of(panel, "x").value = 1
    assert panel.settings["x"] == 1.234
    rate = slider_of(panel, "rate")
    assert isinstance(rate, ipywidgets.FloatLogSlider)
    for position, value in ((10**rate.min, 0), (10**rate.max, 1000), (1e-3, 1e-3)):
        rate.value = position
        assert panel.settings["rate"] == value


def test_a_slider_through_zero_gives_exactly_zero():
    class Settings(radiolab.LabSettings):
        x: float = radiolab.slider(0, -0.9, 1, "x")

    panel = explore(
        radiolab.Lab(name="x", title="x", settings_class=Settings, compute=lambda *_: Result({}), metrics={})
    )
    for position, value in ((-1.1e-16, 0), (0.5, 0.5), (1.1e-16, 0)):
        slider_of(panel, "x").value = position
        assert panel.settings["x"] == value


def test_a_slider_can_crowd_towards_a_value():
    class Settings(radiolab.LabSettings):
        x: float = radiolab.slider(0.9, 0, 0.9999, "x", toward=1)

    lab = radiolab.Lab(name="x", title="x", settings_class=Settings, compute=lambda *_: Result({}), metrics={})
    panel = explore(lab)
    assert slider_of(panel, "x").value == pytest.approx(0.25)
    for position, value in ((0, 0), (0.5, 0.99), (1, 0.9999)):
        slider_of(panel, "x").value = position
        assert panel.settings["x"] == value


def test_presets_reset_and_the_line_of_python():
    panel = explore("planar_sidelobes", preset="line")
    panel._preset.value = "grating_lobe"
    assert panel.settings == panel.lab.resolve("grating_lobe")
    assert eval(panel.code, {"radiolab": radiolab}).metrics == panel.result.metrics
    panel.reset()
    assert panel._preset.value == "line"


def test_a_closed_panel_leaves_no_widget_behind():
    def open_and_close():
        panel = explore("planar_sidelobes", "line")
        _ = panel.result
        panel.close()
        gc.collect()
        return len(ipywidgets.widgets.widget._instances)

    assert open_and_close() == open_and_close()


def test_a_bad_papermill_value_fails_with_the_labs_message(tmp_path):
    with pytest.raises(papermill.PapermillExecutionError, match="nx = 99 is not allowed"):
        papermill.execute_notebook(
            entry("planar_sidelobes").notebook, tmp_path / "out.ipynb", {"nx": 99}, progress_bar=False
        )


def test_the_teachers_own_lab_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "own-lab.md").read_text(encoding="utf-8")
    source = re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0]
    assert source.count("\n") < 40
    exec(source, namespace := {})
    panel = namespace["panel"]
    slider_of(panel, "load_ohm").value = 150
    assert panel.result.metrics["vswr"] == pytest.approx(3)
