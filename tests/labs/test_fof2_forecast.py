import numpy as np
import pytest

import radiolab
from radiolab.labs.propagation._fof2_forecast_model import Settings, Trial, load_year
from radiolab.labs.propagation._fof2_forecast_year import Year, read_station
from radiolab.physics.signals.forecasting import select_index
from radiolab.physics.signals.statistics import running_median
from radiolab.tables import file_stamp

LAB = radiolab.load("fof2_forecast")


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    return {name: file for name, (file,) in LAB.write_examples(tmp_path_factory.mktemp("examples")).items()}


def test_the_selection_is_the_rule_followed_step_by_step():
    random = np.random.default_rng(1)
    many, target = random.exponential(size=(20, 60, 12)), random.normal(size=60)
    found = select_index(many, target)
    for candidates, chosen, correlation in zip(many, found.chosen, found.correlation, strict=True):
        singles = np.corrcoef(target, candidates.T)[0, 1:]
        sign = np.sign(max(singles, key=abs))
        order = np.argsort(-sign * singles)
        r = [sign * np.corrcoef(target, candidates[:, order[:n]].mean(axis=1))[0, 1] for n in range(1, 13)]
        terms = next(n for n in range(1, 12) if r[n] <= r[n - 1])
        assert set(np.flatnonzero(chosen)) == set(order[:terms])
        assert correlation == pytest.approx(sign * r[terms - 1])


def test_a_month_cannot_influence_its_own_forecast():
    s = Settings(season="equinox")
    year = load_year(s)
    march = year.drivers.month(np.arange(year.drivers.hours) // 24) == 3
    before, after = (
        Trial.of(s, year),
        Trial.of(s, Year(year.drivers, np.where(march, -9 * year.deviation, year.deviation))),
    )
    own = year.drivers.month(before.days) == 3
    assert after.by_index[own] == pytest.approx(before.by_index[own])
    assert after.by_index[~own] != pytest.approx(before.by_index[~own])


def test_wrong_dates_correlate_but_have_no_skill():
    found = [LAB.run("null_test", shift_days=shift).metrics for shift in range(50, 320, 30)]
    assert np.mean([abs(m["r_star"]) for m in found]) > 0.15
    assert np.mean([m["rms_forecast_pct"] / m["rms_median_pct"] for m in found]) > 1


def test_the_running_median_skips_gaps():
    values = np.array([1, 9, np.nan, 3, 5, np.nan, np.nan])
    assert running_median(values, -1, 1, 2) == pytest.approx([5, 5, 6, 4, 4, np.nan, np.nan], nan_ok=True)
    assert running_median(values, -2, -1, 1) == pytest.approx([np.nan, 1, 5, 9, 3, 4, 5], nan_ok=True)


def test_the_example_station_shows_its_planted_response(examples):
    result = LAB.run(fof2_file=examples["fof2_file"])
    assert result.metrics["slope_pct_per_nt"] == pytest.approx(-0.4, abs=0.1)
    assert len(result.plots) == 5
    assert LAB.run(**examples).metrics == result.metrics
    assert LAB.run(**examples, baseline="trailing").metrics != result.metrics
    for study in LAB.studies:
        assert LAB.study(study, **examples).plots


def test_a_giro_export_is_reduced_to_hours(tmp_path):
    rows = [
        ("00:29:59", 100, "9.0"),
        ("00:30:00", 50, "3.0"),
        ("01:00:00", 45, "8.0"),
        ("01:10:00", 999, "4.0"),
        ("01:20:00", 90, "---"),
    ]
    lines = [f"2020-01-01T{time}.000Z {score:3} {value:>6} //  250.0 //" for time, score, value in rows]
    file = tmp_path / "export.txt"
    header = "# A made-up export\n# foF2 [MHz] - F2 layer critical frequency\n#\n#Time                     CS   foF2 QD   hmF2 QD"
    file.write_text("\n".join([header, *lines]))
    year, fof2 = read_station(file_stamp(file))
    assert (year, len(fof2)) == (2020, 8784)
    assert fof2[:3] == pytest.approx([9, 3.5, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2005-03-01T12:00,5", "SW-All"),
        ("1982-03-01T12:00,5", "Only 0 days"),
        ("1982-03-01T12:00,5200", "line 2: foF2 must be in MHz"),
    ],
)
def test_a_station_that_cannot_be_used_is_refused(tmp_path, row, cause):
    file = tmp_path / "station.csv"
    file.write_text(f"time_utc,fof2_mhz\n{row}\n")
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(fof2_file=file)


def test_a_damaged_index_file_is_refused_with_its_line(examples, tmp_path):
    file = tmp_path / "SW-All.txt"
    file.write_text("BEGIN OBSERVED\n1982 01 01 2028\n")
    with pytest.raises(radiolab.LabError, match="line 2"):
        LAB.run(fof2_file=examples["fof2_file"], indices_file=file)
