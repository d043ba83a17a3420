import json
import subprocess
import sys

import numpy as np
import pytest

import radiolab
from radiolab import LabError
from radiolab._files import safe_name, write_new
from radiolab.classroom import _workspace, main

LAB = radiolab.load("planar_sidelobes")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("nx", 0), ("nx", 65), ("nx", 2.5), ("nx", True), ("nx", "many"), ("nx", None), ("nx", 10**400), ("nx", [3]),
        ("dx_wl", float("nan")), ("dx_wl", "inf"), ("dx_wl", 10**400), ("dx_wl", 1j), ("dx_wl", np.ones(2)),
        ("taper", "cosh"), ("taper", np.ones(2)), ("polar", "perhaps"), ("layout_file", 3),
    ],
    ids=lambda value: str(value)[:12],
)  # fmt: skip
def test_a_bad_value_is_refused_by_name(name, value):
    with pytest.raises(LabError, match=rf"^{name} = .* it must be "):
        LAB.run(**{name: value})


def test_text_and_numpy_values_are_taken():
    settings = LAB.resolve(nx="16", ny=np.int64(2), dx_wl=np.float32(0.5), polar="true", corner_cut=3.0)
    assert [settings[name] for name in ("nx", "ny", "dx_wl", "polar", "corner_cut")] == [16, 2, 0.5, True, 3]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "planar_sidelobe"], "Did you mean 'planar_sidelobes'?"),
        (["run", "planar_sidelobes", "ster_deg=3"], "Did you mean 'steer_deg'?"),
        (["run", "planar_sidelobes", "--preset", "lin"], "Did you mean 'line'?"),
        (["run", "planar_sidelobes", "nx=99"], "nx = 99 is not allowed: it must be a whole number from 1 to 64."),
        (["run", "planar_sidelobes", "nx"], "NAME=VALUE"),
        (["run", "planar_sidelobes", "nx=2", "nx=3"], "twice"),
        (["run", "planar_sidelobes", "layout_file=absent.csv"], "absent.csv"),
        (["run", "planar_sidelobes", "--data", "mine.ipynb"], "must end in .csv"),
        (["report", "planar_sidelobes", "nx=nan", "-o", "r.html"], "nx = 'nan'"),
        (["report", "planar_sidelobes", "-o", "mine.ipynb"], ".html"),
        (["lsit"], "Did you mean 'list'?"),
        (["present", "nothing"], "no lab 'nothing'"),
    ],
)
def test_a_refusal_is_one_message_and_status_2(words, message, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(words) == 2
    printed = capsys.readouterr()
    assert message in printed.err and printed.err.count("\n") == 1 and not printed.out
    assert list(tmp_path.iterdir()) == []


def output_of(capsys, *words):
    assert main(list(map(str, words))) == 0
    return capsys.readouterr().out


def test_a_readout_hides_rounding_error_and_nothing_larger():
    metric = radiolab.Metric("Echo", rounding=1e-13)
    assert [metric.format(value) for value in (-1e-16, -2e-13, None)] == ["0", "−2e−13", "—"]
    assert radiolab.Metric("Power").format(2.2e-57) == "2.2e−57"


def test_list_show_and_run(capsys, tmp_path):
    listed = json.loads(output_of(capsys, "list", "--json"))
    assert [lab["name"] for lab in listed] == radiolab.catalogue()
    assert listed[0] == {"name": "planar_sidelobes", "track": "arrays", "title": LAB.title}
    shown = json.loads(output_of(capsys, "show", "planar_sidelobes", "--json"))
    assert {"default": 30, "minimum": 1, "maximum": 64, "choices": None}.items() <= shown["parameters"]["nx"].items()
    assert "sidelobe_db" in shown["metrics"] and "line" in shown["presets"]
    assert "Steering angle" in output_of(capsys, "show", "planar_sidelobes")
    data = tmp_path / "data.csv"
    ran = json.loads(output_of(capsys, "run", "planar_sidelobes", "--preset", "line", "nx=8", "--json", "--data", data))
    assert ran["metrics"] == LAB.run("line", nx=8).metrics and ran["settings"]["nx"] == 8
    assert "principal cut" in data.read_text(encoding="utf-8-sig")
    example = output_of(capsys, "example", "planar_sidelobes", "--dir", tmp_path).strip()
    assert "200" in output_of(capsys, "run", "planar_sidelobes", example)


def test_heavy_packages_are_imported_only_when_needed():
    script = """import sys, radiolab
radiolab.catalogue()
assert "numba" not in sys.modules
for name in radiolab.catalogue():
    radiolab.load(name)
radiolab.load("planar_sidelobes").run().plots
assert not {"bokeh", "IPython", "ipywidgets", "matplotlib", "pandas"} & set(sys.modules)
import radiolab.widgets
assert not {"bokeh", "matplotlib", "nbformat", "pandas"} & set(sys.modules)"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_opening_renews_untouched_notebooks_and_keeps_changed_ones(tmp_path, monkeypatch):
    assert _workspace.furnish(tmp_path) == []
    mine = tmp_path / "arrays" / "planar_sidelobes.ipynb"
    mine.write_text("my work")
    monkeypatch.setattr(_workspace, "start_page", lambda: "a newer page")
    assert _workspace.furnish(tmp_path) == []
    assert (mine.read_text(), (tmp_path / "Start.ipynb").read_text()) == ("my work", "a newer page")
    (tmp_path / ".radiolab.json").write_text("damaged")
    assert _workspace.furnish(tmp_path) == ["arrays/planar_sidelobes.ipynb"]
    assert mine.read_text() == "my work"


def test_files_are_named_safely_and_never_overwritten(tmp_path):
    assert [safe_name(n) for n in ("../../x", "Иван/Б", "CON", "...", "a\\b:c")] == [
        "x",
        "Иван_Б",
        "_CON",
        "file",
        "a_b_c",
    ]
    names = [write_new(tmp_path / "a.csv", content).name for content in ("1", "2", "1")]
    assert names == ["a.csv", "a-2.csv", "a.csv"]


def test_the_cache_is_bounded_in_bytes():
    calls = []

    @radiolab.cached
    def table(n):
        calls.append(n)
        return np.zeros(5 * 2**20)

    for n in (1, 1, 2, 3, 1):
        table(n)
    radiolab.clear_cache()
    assert calls == [1, 2, 3, 1]
