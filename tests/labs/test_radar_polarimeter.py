import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import C
from radiolab.physics.scattering.polarimetry import Huynen, copolar_power
from radiolab.physics.signals.imaging import back_project
from radiolab.physics.signals.scattering_centres import AspectSweep

LAB = radiolab.load("radar_polarimeter")
SWEEP = AspectSweep(np.linspace(9.5e9, 10.5e9, 32), np.radians(np.linspace(-1.5, 1.5, 5)))


def test_huynens_ellipse_is_the_one_returned_best():
    for square in np.random.default_rng(1).normal(size=(5, 2, 2, 2)) @ [1, 1j]:
        matrix = square + square.T
        found, (first, second) = Huynen.of(matrix), np.linalg.svd(matrix, compute_uv=False)
        assert copolar_power(matrix, found.orientation, found.helicity) == pytest.approx(first**2)
        assert np.tan(found.polarizability) ** 2 == pytest.approx(second / first)


def test_a_roll_turns_the_orientation_and_nothing_else():
    upright, rolled = (LAB.run(roll_deg=roll).metrics for roll in (0, 70))
    assert rolled == pytest.approx(upright | {"psi_deg": 70}, abs=1e-6)


def test_the_fit_meets_the_cramer_rao_bound():
    echo = SWEEP.echo(np.array([[0.5, 0.4, 0.1]]), np.array([[0.8, 0, 0, 0.6]]))
    noises = np.random.default_rng(2).normal(size=(150, *echo.shape, 2)) @ [1, 1j] * 0.01 / np.sqrt(2)
    errors = [SWEEP.estimate(echo + noise, 1, np.linspace(-0.4, 0.4, 9)).centres[0, 0] - 0.5 for noise in noises]
    assert np.sqrt(np.mean(np.square(errors))) == pytest.approx(SWEEP.exponent_bound(0.5, 1e4), rel=0.15)


def test_back_projection_is_the_matched_filter():
    echo, x, y = SWEEP.echo(np.array([[0, 0.4, 0.1]]), np.ones((1, 1))), np.linspace(0, 1, 21), np.array([0.2])
    paths = np.outer(np.cos(SWEEP.aspects), x) + y * np.sin(SWEEP.aspects)[:, None]
    direct = np.mean(echo * np.exp(4j * np.pi * SWEEP.frequencies[:, None, None] * paths / C), axis=(0, 1))
    assert back_project(echo, SWEEP.frequencies, SWEEP.aspects, x, y)[0, :, 0] == pytest.approx(direct, abs=0.02)


def test_a_constant_record_is_not_taken_for_seven_reflectors(tmp_path):
    channels = ",".join(f"{channel}_{part}" for channel in ("hh", "hv", "vh", "vv") for part in ("re", "im"))
    rows = "".join(f"{1e10 + 1e7 * i},{aspect}{',1' * 8}\n" for i in range(32) for aspect in (-1, 0, 1))
    (tmp_path / "flat.csv").write_text(f"frequency_hz,aspect_deg,{channels}\n{rows}")
    with pytest.raises(radiolab.LabError, match="only 1:"):
        LAB.run(echo_file=tmp_path / "flat.csv")


def test_the_example_record_is_named_without_the_scene(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["echo_file"]
    result = LAB.run(echo_file=file, probe_number=4)
    names = [place.partition(" at ")[0] for place in result.notes[0].partition(": ")[2].split("; ")]
    assert names == ["dome", "plate", "dihedral", "cylinder", "thin cylinder", "trailing edge", "leading edge"]
    assert result.metrics["psi_deg"] == pytest.approx(20, abs=1)
    assert result.plots
    with pytest.raises(radiolab.LabError, match="probe_number"):
        LAB.run(echo_file=file, probe_number=8)
