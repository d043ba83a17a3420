"""Every lab's notebook: its form, and a run under papermill."""

import ast
import re

import nbformat
import papermill
import pytest
import ziamath

import radiolab
from radiolab._catalogue import entry
from radiolab._lesson import tagged
from tools import lesson


def read(name):
    return nbformat.read(entry(name).notebook, 4)


def test_generated_cells_are_in_step(lab_name):
    """The title, the parameters cell and the exercises. `python -m tools.lesson sync LAB` renews them."""

    def content(notebook):
        return [cell for cell in notebook.cells if not tagged(cell, "links")], notebook.metadata

    notebook = read(lab_name)
    assert content(notebook) == content(lesson.build(lab_name, lesson.draft_of(notebook)))


def test_form(lab_name):
    notebook = read(lab_name)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    draft = lesson.draft_of(notebook)
    parts = [
        "{{panel}}",
        "## The idea",
        "### Step 1",
        "{{claims}}",
        "{{exercises}}",
        "## Under the hood",
        "## What the model leaves out",
        "{{source}}",
    ]
    places = [draft.index(part) for part in parts]
    assert places == sorted(places)
    assert places[0] < 600, "the panel belongs on the first screen"
    assert 3 <= draft.count("### Step") == draft.count("<details>") <= 5
    assert "radiolab.physics" in draft


def test_formulas_typeset(lab_name):
    for cell in read(lab_name).cells:
        for _, formula in re.findall(r"(\$\$?)(.+?)\1", cell.source * (cell.cell_type == "markdown"), re.DOTALL):
            assert "\\" not in re.sub(r"<[^>]*>", "", ziamath.zmath.tex2mml(formula)), formula


def test_no_cell_changes_a_parameter(lab_name):
    """Or running the panel's cell again would open it on other settings."""
    cells = [c for c in read(lab_name).cells if c.cell_type == "code" and not tagged(c, "parameters")]
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    assigned = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    assigned |= {node.asname or node.name for node in nodes if isinstance(node, ast.alias)}
    assert not assigned & set(radiolab.load(lab_name).parameters)


def test_papermill_runs_it_with_other_parameters(lab_name, tmp_path):
    lab = radiolab.load(lab_name)
    opening, *others = lab.presets
    before = lab.run(opening)
    after = next(r for r in map(lab.run, others) if r.metrics != before.metrics)
    changes = {name: value for name, value in after.settings.items() if value != before.settings[name]}
    executed = papermill.execute_notebook(
        entry(lab_name).notebook,
        tmp_path / "out.ipynb",
        changes,
        progress_bar=False,
        cwd=tmp_path,
        request_save_on_cell_execute=False,
    )

    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    picture, table = next(c for c in executed.cells if tagged(c, "panel") and c.outputs).outputs
    assert len(picture.data["image/png"]) > 10_000
    lines = table.data["text/plain"].splitlines()[: len(after.metrics)]
    shown = {name: ast.literal_eval(value) for name, _, value in (line.partition(" = ") for line in lines)}
    assert shown.keys() == after.metrics.keys()
    for name, value in after.metrics.items():
        # A kernel that has just been compiled and its cached copy may differ in the last bit, which shows in a residual.
        assert shown[name] == (value if value is None else pytest.approx(value, rel=1e-6, abs=1e-10)), name
    moved = [name for name, value in after.metrics.items() if value != before.metrics[name]]
    assert any(shown[n] is None or shown[n] == pytest.approx(after.metrics[n], rel=1e-6, abs=0) for n in moved)
