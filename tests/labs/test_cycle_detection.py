import numpy as np
import pytest
from scipy import stats

import radiolab
from radiolab.labs.propagation._space_weather import new_year, shipped
from radiolab.physics.signals.cycles import Records, poisson_counts
from radiolab.tables import table_text

LAB = radiolab.load("cycle_detection")
WEEKDAYS = np.flatnonzero(np.arange(400) % 7 < 5)


def red_record():
    return Records.single(WEEKDAYS, 10 + np.sin(WEEKDAYS / 3) + np.random.default_rng(1).normal(size=len(WEEKDAYS)))


def test_the_fold_is_an_analysis_of_variance_without_the_empty_bins():
    record = red_record()
    fold, groups = record.fold(7, 7), [record.values[day == WEEKDAYS % 7, 0] for day in range(5)]
    assert (fold.ratio[0], fold.p_white[0]) == pytest.approx(tuple(stats.f_oneway(*groups)))


def test_surrogates_have_the_spectrum_that_is_drawn_for_them():
    record = red_record()
    _, amplitudes = record.surrogates(2000, np.random.default_rng(2)).periodogram(2, 2000)
    expected = np.sqrt(record.variance[0]) * record.noise_amplitude(2, record.lag_one)
    # Removing the mean empties the lowest frequencies, and their aliases through the weekly gaps.
    assert np.median(abs(np.sqrt((amplitudes**2).mean(axis=1)) / expected - 1)) < 0.015


@pytest.mark.parametrize("mean", [0.01, 1.9, 70, 400])
def test_many_records_of_counts_follow_poissons_law(mean):
    """A wave of full depth with a period of two days doubles the mean on one day, and empties the next."""
    busy, empty = poisson_counts(np.arange(2), 2 * mean, 1, 2, 200_000, np.random.default_rng(3)).values
    found = np.cumsum(np.bincount(busy.astype(int))) / len(busy)
    assert found == pytest.approx(stats.poisson.cdf(np.arange(len(found)), 2 * mean), abs=0.004)
    assert not empty.any()


def test_a_pure_wave_gives_its_period_and_amplitude():
    days = np.arange(2000)
    record = Records.single(days, 5 + 2 * np.cos(2 * np.pi * days / 27.3))
    assert record.best_period(20, 40) == pytest.approx(27.3, rel=1e-3)
    assert record.periodogram(10)[1].max() == pytest.approx(2, rel=0.01)


def test_the_power_follows_the_noncentral_f_distribution():
    noncentrality = 2000 * 0.1**2 / 2 * np.sinc(1 / 13) ** 2
    expected = stats.ncf.sf(stats.f.isf(0.05, 12, 352), 12, 352, noncentrality)
    assert LAB.run(events=2000, amplitude_pct=10, bins=13).metrics["power"] == pytest.approx(expected, abs=0.03)


def test_a_file_of_ap_gives_what_the_built_in_record_does(tmp_path):
    year, file = shipped().between(new_year(1993), new_year(1994)), tmp_path / "ap.csv"
    file.write_text(table_text({"date": year.dates[::-1], "value": year.daily_ap[::-1]}))
    assert LAB.run(record_file=file).metrics == pytest.approx(LAB.run(dataset="ap").metrics)


def test_the_example_files_hold_their_cycles(tmp_path):
    values, events = LAB.write_examples(tmp_path)["record_file"]
    events.write_text("\n".join(events.read_text().splitlines()[2:]))  # a bare list is taken too
    for file, period in ((values, 29.5), (events, 7)):
        result = LAB.run(record_file=file, period_days=period, bins=6)
        assert result.metrics["best_period_days"] == pytest.approx(period, rel=0.01)
        assert result.metrics["p_red"] < 0.01
        assert len(result.plots) == 4


@pytest.mark.parametrize(
    ("days", "values", "cause"),
    [
        (np.arange(90) // 2, np.arange(90.0), "comes twice"),
        (np.arange(90), np.ones(90), "alike"),
        (np.arange(90), -np.arange(90.0), "positive"),
        (np.arange(5), np.arange(5.0), "14 days"),
        (26 * np.arange(20), np.arange(20.0), "two or more bins"),
    ],
)
def test_a_record_that_cannot_be_folded_is_refused(tmp_path, days, values, cause):
    file = tmp_path / "record.csv"
    file.write_text(table_text({"date": new_year(2020) + days, "value": values}))
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(record_file=file)


@pytest.mark.parametrize("changes", [{"years": 6}, {"period_days": 183}, {"bins": 27}])
def test_impossible_settings_are_refused_by_name(changes):
    with pytest.raises(radiolab.LabError, match=next(iter(changes))):
        LAB.run(**changes)
