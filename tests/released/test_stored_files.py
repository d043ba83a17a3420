"""What users stored with a release opens, whole, in this one. The samples are never edited."""

import shutil
from pathlib import Path

import pytest

from radiolab._catalogue import entry
from radiolab.classroom import grade, report, sweep
from radiolab.classroom._workspace import furnish


@pytest.fixture(params=sorted(Path(__file__).parent.glob("format-*")), ids=lambda folder: folder.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def test_an_assignment_is_graded_by_its_key(stored):
    answered, absent = grade(stored / "answered.ipynb", stored / "key.json", stored / "grades.csv").records
    assert answered.points() == len(answered.marks) >= 3
    assert absent.notes == ["planar_sidelobes: missing"]


def test_a_notebook_runs_with_its_settings_and_answers(stored):
    page = report(stored / "answered.ipynb", stored / "report.html").read_text(encoding="utf-8")
    assert "<code>element_count</code></td><td>23" in page
    assert page.count(">Right. <") == page.count("lab.check(") >= 3


def test_a_sweep_resumes(stored):
    before = (stored / "sweep.csv").read_bytes()
    table = sweep("planar_sidelobes", {"nx": [4, 8, 12]}, preset="line", output=stored / "sweep.csv", progress=False)
    assert table["element_count"].tolist() == [4, 8, 12]
    assert (stored / "sweep.csv").read_bytes().startswith(before)


def test_a_working_folder_knows_its_untouched_notebooks(stored):
    (stored / "working-folder.json").rename(stored / ".radiolab.json")
    (stored / "arrays").mkdir()
    (stored / "arrays" / "planar_sidelobes.ipynb").write_text("as copied")
    (stored / "Start.ipynb").write_text("changed")
    assert furnish(stored) == ["Start.ipynb"]
    assert (stored / "Start.ipynb").read_text() == "changed"
    assert (stored / "arrays" / "planar_sidelobes.ipynb").read_bytes() == entry(
        "planar_sidelobes"
    ).notebook.read_bytes()
