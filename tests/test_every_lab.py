"""The suite that every lab joins by existing."""

import functools
import json
import math
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import radiolab
from radiolab import Effort, LabError
from radiolab._export import plots_csv
from radiolab.exercises import Choose, Design, Identify
from radiolab.plots import Line, Points
from radiolab.widgets._packet import header_of, pack
from tests.conftest import lab_names

HERE = Path(__file__).parent
LARGEST_PICTURE = 4 * 2**20


def pytest_generate_tests(metafunc):
    if "case" in metafunc.fixturenames:
        cases = [
            pytest.param(name, case, id=f"{name}-{case['name']}")
            for name in lab_names(metafunc.config)
            for case in json.loads((HERE / "cases" / f"{name}.json").read_text(encoding="utf-8"))["cases"]
        ]
        metafunc.parametrize(("name", "case"), cases)


@pytest.fixture
def lab(lab_name):
    # A student would see a numerical warning as a red box under the panel.
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield radiolab.load(lab_name)


def check_picture(lab, result):
    assert result.plots
    packet = pack(result, lab.metrics)
    assert len(packet) < LARGEST_PICTURE
    for plot in result.plots:
        assert plot.title
        assert all(axis.label or axis.hidden or axis.ticks for axis in (plot.x, plot.y)), plot.title
    return packet


def finite_or_refused(lab, values, draft):
    """Gives all that the panel would show."""
    try:
        result = lab.evaluate(lab.resolve(**values), Effort(draft))
        return header_of(check_picture(lab, result)) | {"settings": None}
    except LabError as refusal:
        assert "is not finite" not in str(refusal), values
        return str(refusal)
    except Exception as error:
        error.add_note(f"with {values}, draft={draft}")
        raise


def test_case(name, case, measurement):
    values = {k: measurement(v) if k.endswith("_file") and v else v for k, v in case["params"].items()}
    metrics = radiolab.load(name).run(**values).metrics
    for metric, expected in case["expect"].items():
        if expected["value"] is None:
            assert metrics[metric] is None, metric
        else:
            allowed = max(expected.get("abs", 0), expected.get("rel", 0) * abs(expected["value"]))
            assert metrics[metric] == pytest.approx(expected["value"], abs=allowed, rel=0), metric


def test_it_is_described(lab, lab_name):
    assert lab.name == lab_name
    assert lab.question and lab.paper and lab.order and lab.presets
    assert 3 <= sum(p.main for p in lab.parameters.values()) <= 5
    assert [name for name, p in lab.parameters.items() if not p.help] == []
    assert [name for name, m in lab.metrics.items() if not m.help] == []
    assert all(name.endswith("_file") == (p.kind == "file") for name, p in lab.parameters.items())
    assert len({preset.title for preset in lab.presets.values()}) == len(lab.presets)


def test_presets(lab):
    for preset in lab.presets:
        result = lab.run(preset)
        check_picture(lab, result)
        for plot in result.plots:
            drawn = [
                layer for layer in plot.layers if not isinstance(layer, Line | Points) or np.isfinite(layer.y).any()
            ]
            assert drawn, f"{preset}: {plot.title} is blank"


def test_a_draft_shows_the_same_plots(lab):
    opening = lab.resolve(next(iter(lab.presets)))
    draft, full = (lab.evaluate(opening, Effort(draft)) for draft in (True, False))
    assert [(p.x.caption, p.y.caption) for p in draft.plots] == [(p.x.caption, p.y.caption) for p in full.plots]
    assert plots_csv(draft.plots[:1]).count("\n") > 1


def test_it_repeats_itself(lab):
    first = lab.run().metrics
    radiolab.clear_cache()
    assert lab.run().metrics == first


def ends(parameter):
    if parameter.kind in ("number", "integer"):
        return [parameter.minimum, parameter.maximum, *[0] * parameter.zero]
    return [v for v in (parameter.choices or [False, True] * (parameter.kind == "toggle")) if v != parameter.default]


def test_ends_of_ranges(lab):
    """Each from the defaults, or from a preset that enables its control. A control must change what is shown."""
    starts, idle = [lab.resolve(), *map(lab.resolve, lab.presets)], []
    usual = functools.cache(lambda place: finite_or_refused(lab, starts[place], draft=False))
    for name, parameter in lab.parameters.items():
        enabled = [
            i for i, s in enumerate(starts) if not parameter.when or parameter.when(lab.settings_class._checked(s))
        ]
        changes_nothing = bool(enabled and ends(parameter)) and "study" not in parameter.help.lower()
        for place in enabled or [0]:
            shown = [finite_or_refused(lab, starts[place] | {name: v}, draft=False) for v in ends(parameter)]
            changes_nothing = changes_nothing and all(picture == usual(place) for picture in shown)
            if not changes_nothing:
                break
        idle += [name] * changes_nothing
    assert idle == [], "disable these with when=, or say in their help that only a study reads them"


def strategy(parameter):
    low, high = parameter.minimum, parameter.maximum
    if parameter.kind == "integer":
        return st.integers(int(low), int(high))
    if parameter.kind == "number":
        # Places on the slider: hypothesis' own floats crowd around zero.
        to, back = (math.log, math.exp) if parameter.log else (float, float)
        return st.integers(0, 1000).map(lambda n: min(max(back(to(low) + (to(high) - to(low)) * n / 1000), low), high))
    return st.sampled_from([parameter.default, *ends(parameter)])


def test_random_settings(lab, request):
    @settings(
        max_examples=request.config.getoption("examples"),
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.fixed_dictionaries({name: strategy(p) for name, p in lab.parameters.items()}))
    def attempt(values):
        finite_or_refused(lab, values, draft=True)
        finite_or_refused(lab, values, draft=False)

    attempt()


def test_studies_start(lab):
    for name, study in lab.studies.items():
        starts = [*map(lab.resolve, lab.presets), lab.resolve()]
        start = next(s for s in starts if not study.when or study.when(lab.settings_class._checked(s)))
        fraction, result = next(lab.study_steps(name, start))
        assert 0 <= fraction <= 1
        check_picture(lab, result)


def test_verdicts_are_the_recorded_ones(lab):
    """`python -m tools.verdicts LAB` records them."""
    recorded = json.loads((HERE / "verdicts" / f"{lab.name}.json").read_text(encoding="utf-8"))
    findings = lab.claims(slow=True)
    assert {f.statement: f.verdict for f in findings} == recorded
    assert len(findings.rows) == len(recorded) > 0
    assert [f.statement for f in findings if f.verdict != "agrees" and not f.reason] == []


def wrong_answer(task, right):
    if isinstance(task, Choose):
        return next(key for key in task.options if key != right)
    if isinstance(task, Identify):
        return {name: 2 * value for name, value in right.items()}
    if isinstance(task, Design):
        return {}  # where the student starts
    return right + 1.5 * max(task.abs, task.rel * abs(right))


def test_exercises_accept_their_solution_and_reject_another(lab):
    assert len(lab.exercises) >= 3
    varied = 0
    for name in lab.exercises:
        usual = lab.ask(name).markdown, getattr(lab.task(name), "truth", None)
        other = [
            s for s in range(1, 9) if (lab.ask(name, s).markdown, getattr(lab.task(name, s), "truth", None)) != usual
        ]
        varied += bool(other)
        for seed in [0, *other[:1]]:
            task = lab.task(name, seed)
            right = json.loads(json.dumps(task.solve(lab.runner), allow_nan=False))
            assert task.judge(right, lab.runner, right).correct is True, (name, seed, right)
            assert task.judge(wrong_answer(task, right), lab.runner, right).correct is False, (name, seed)
            assert lab.check(name, None, seed).correct is None
            if isinstance(task, Identify):
                check_picture(lab, lab.evidence(name, seed))
            elif not isinstance(task, Choose | Design):
                assert task.abs or task.rel, name
    assert varied


def test_files(lab, tmp_path):
    """A lab that reads files offers examples, and refuses what is not its kind of file by name."""
    files = [name for name, p in lab.parameters.items() if p.kind == "file"]
    assert list(lab.write_examples(tmp_path)) == files
    (tmp_path / "letter.csv").write_text("Dear reader,\nthis is no table.\n")
    for file in ("letter.csv", "absent.csv"):
        for name in files[:1]:
            with pytest.raises(LabError):
                lab.run(**{name: tmp_path / file})
