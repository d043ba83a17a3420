import numpy as np
import pytest

import radiolab
from radiolab.physics.signals.wind_clutter import Gusts, Sector, SmoothedRecord, WindClutter

LAB = radiolab.load("sea_clutter")
GUSTS = Gusts(500, 18.6, (0.1, 0.09), rated_smoothing=30)


def test_a_long_record_tends_to_the_theory():
    clutter = WindClutter(GUSTS, Sector(0.8, 0.35, 270.0, 0.58, 11), (0.04, 0.19), 2)
    record = SmoothedRecord.of(clutter.record(2**19 - 2, seed=1), 2, 30)
    measured, theory = record.correlations(120), clutter.correlations(30, 120)
    assert measured.values == pytest.approx(theory.values[:, ::2], abs=0.03)
    assert measured.variation == pytest.approx(theory.variation, rel=0.03)
    assert np.var(record.cleaned) == pytest.approx(1 - measured.at_once**2)


def test_a_noiseless_patch_dead_ahead_foretells_the_anemometer():
    theory = WindClutter(GUSTS, Sector(0.0, 1e-6, 18.6 * 40, 0.58, 1e12), (0, 0), 2).correlations(30, 120)
    assert theory.best_speed == pytest.approx((1, 40), abs=1e-4)
    assert theory.variation == pytest.approx(0.05, rel=1e-4)


def test_port_mirrors_starboard():
    port, starboard = (LAB.run(look_deg=look).metrics for look in (-35, 35))
    assert (port["corr_speed"], -port["corr_direction"]) == pytest.approx(
        (starboard["corr_speed"], starboard["corr_direction"])
    )


def test_the_example_record_gives_the_correlation_of_its_sea(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["record_file"]
    result = LAB.run(record_file=file)
    assert result.metrics["record_corr"] == pytest.approx(LAB.run("slick").metrics["record_corr"], abs=0.002)
    assert result.plots


def test_a_record_in_decibels_is_refused(tmp_path):
    file = tmp_path / "record.csv"
    rows = "".join(f"{2 * i},{-30 + i % 3},{10 + i % 2},0\n" for i in range(100))
    file.write_text("time_s,radar_amplitude,wind_speed_mps,wind_direction_deg\n" + rows)
    with pytest.raises(radiolab.LabError, match="decibels"):
        LAB.run(record_file=file)
