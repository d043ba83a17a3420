import numpy as np
import pytest
from scipy.special import jn_zeros, jnp_zeros

import radiolab
from radiolab.physics.guides.sector_modes import SectorModes
from radiolab.physics.guides.sector_taper import SectorTaper, transmit
from radiolab.tables import read_touchstone

LAB = radiolab.load("h01_exciter")


@pytest.fixture(scope="module")
def modes():
    return SectorModes.tabulate(4, 3)


@pytest.mark.parametrize("parts", [1, 2, 5, 18])
def test_cutoffs_are_bessel_zeros_where_the_order_is_whole(modes, parts):
    zeros = [
        (jn_zeros if tm else jnp_zeros)(m * parts, n)[-1] for m, n, tm in zip(modes.m, modes.n, modes.tm, strict=True)
    ]
    assert modes.cutoffs(np.pi / parts) == pytest.approx(zeros, rel=1e-5)


def test_a_taper_transmits_alike_both_ways(modes):
    forward = SectorTaper((1.0, 2.0), (0.3, 1.5, 0.9), (0.0, 0.7, 0.6))
    backward = SectorTaper(forward.lengths[::-1], forward.openings[::-1], forward.directions[::-1])
    there, back = (transmit(modes, taper, [4.2, 6.5]).transmitted[:, 0] for taper in (forward, backward))
    assert there.max() < 0.97
    assert there == pytest.approx(back, rel=1e-4)


def test_the_voltages_along_the_way_start_and_end_with_the_waves(modes):
    waves = transmit(modes, SectorTaper((1.0, 2.0, 1.0), (0.4, 0.4, 1.5, 1.5), (0, 0, 0.5, 0.5)), 5.0, voltages=True)
    first, last = waves.voltages[[0, -1], 0, 0]
    assert abs(first - 1) ** 2 == pytest.approx(waves.reflected[0, 0])
    assert abs(last) ** 2 == pytest.approx(waves.transmitted[0, 0])


def test_more_modes_and_shorter_cells_change_little():
    taper = SectorTaper((5.0, 10 / 3), tuple(np.radians([15.75, 45, 90])), tuple(np.radians([0, 37.125, 37.125])))
    finer, metrics = (
        transmit(SectorModes.tabulate(9, 5), taper, 2 * np.pi * 7.2 * 45 / 299.792458, 0.03),
        LAB.run(frequency_ghz=45).metrics,
    )
    assert 10 * np.log10(finer.spurious[0]) == pytest.approx(metrics["spurious_db"], abs=0.1)
    assert 10 * np.log10(finer.reflected[0, 0]) == pytest.approx(metrics["reflection_db"], abs=0.3)


def test_a_bulge_that_the_modes_cannot_follow_is_warned_of():
    shape = {"start_angle_deg": 10, "middle_angle_deg": 360, "end_angle_deg": 10, "twist_deg": 0}
    (warning,) = LAB.run(**shape, first_length_mm=2, second_length_mm=2).warnings
    assert "more modes" in warning
    assert not LAB.run("short_fan").warnings


def test_a_uniform_sector_only_heats():
    metrics = LAB.run(start_angle_deg=90, middle_angle_deg=90, twist_deg=0).metrics
    assert (metrics["reflection_db"], metrics["spurious_db"], metrics["conversion_loss_db"]) == (None, None, 0)
    assert metrics["ohmic_loss_db"] > 0


def test_a_frequency_below_the_cutoff_is_refused():
    with pytest.raises(radiolab.LabError, match=r"frequency_ghz must be from 30\.78"):
        LAB.run(radius_mm=6, frequency_ghz=30)


def test_the_touchstone_file_holds_the_reflection(tmp_path):
    result = LAB.run("part3", frequency_ghz=30)
    (tmp_path / "fan.s1p").write_text(result.files["h01_exciter.s1p"]())
    frequency, s = read_touchstone(tmp_path / "fan.s1p")
    level = 20 * np.log10(np.interp(30e9, frequency, abs(s[:, 0, 0])))
    assert level == pytest.approx(result.metrics["reflection_db"], abs=0.3)
