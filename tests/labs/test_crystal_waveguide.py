from dataclasses import replace

import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import EPS0
from radiolab.physics.scattering.loaded_posts import PostCrystal

LAB = radiolab.load("crystal_waveguide")
CRYSTAL = PostCrystal(4e-3, 1.6e-3, 1e-3, 1e-3, 0.5e-3, 2.2)
LOADS = 1e-12 * np.array([0.2] * 4 + [1.2] * 3 + [0.2] * 4)


def test_a_slow_uniform_wave_sees_the_plates_capacitance():
    plates = EPS0 * 2.2 * (4e-3**2 - np.pi * 1e-3**2) / 1.6e-3
    assert CRYSTAL.lattice_susceptance(1e8, 0) == pytest.approx(2e8 * np.pi * plates, rel=1e-4)


def test_the_guide_is_reciprocal_and_obeys_fosters_theorem():
    frequency = np.linspace(1e9, CRYSTAL.ceiling(2e-10, 1.2e-12), 40)
    there, back = (CRYSTAL.guide(11, phase).matrix(frequency, 2e-10, LOADS) for phase in (1.3, -1.3))
    assert there == pytest.approx(back.swapaxes(1, 2), rel=1e-8, abs=1e-12)
    assert (np.diff(np.linalg.eigvalsh(there), axis=0) > 0).all()


def test_the_table_solves_the_untabulated_equation_with_more_harmonics():
    thick = replace(CRYSTAL, radius=1.6e-3)
    frequency, exact = thick.uniform(2 + 1j).frequency(2e-10, [1e-12]), replace(thick, orders=7)
    assert exact.lattice_susceptance(frequency, 2 + 1j) == pytest.approx(
        -exact.post_susceptance(frequency, 2e-10, 1e-12), rel=1e-3
    )


def test_the_field_between_the_posts_meets_the_rims_voltages():
    guide = CRYSTAL.guide(11, 0.7)
    frequency = float(guide.frequency(2e-10, LOADS))
    voltages, ring = guide.voltages(frequency, 2e-10, LOADS, 1), 0.25 * np.exp(2j * np.pi * np.arange(8) / 8)
    rims = [
        CRYSTAL.guide_field(frequency, 0.7, voltages, ring.real, row + 0.5 + ring.imag).trace() / 8 for row in range(11)
    ]
    assert rims == pytest.approx(voltages, abs=0.06)


def test_a_wider_channel_tends_to_the_bulk():
    metrics = [LAB.run(rows=rows).metrics for rows in (1, 2, 3)]
    assert (np.diff([m["cutoff_ghz"] for m in metrics] + [metrics[0]["bulk_low_ghz"]]) < 0).all()
