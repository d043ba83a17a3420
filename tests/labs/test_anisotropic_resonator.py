import numpy as np
import pytest

import radiolab
from radiolab.physics.scattering.hyperbolic_rod import HyperbolicRod
from radiolab.physics.scattering.magnetized_rod import MagnetizedRod

LAB = radiolab.load("anisotropic_resonator")
RIM = np.exp(1j * np.linspace(0.1, 6, 9))


def far_field(field, angle):
    m = np.arange(len(field.outgoing)) - len(field.outgoing) // 2
    return np.sum(field.outgoing * 1j ** abs(m) * np.exp(1j * m * angle))


@pytest.mark.parametrize("rod", [HyperbolicRod(1, 4), MagnetizedRod(1, 0.6)])
def test_a_rod_without_collisions_absorbs_nothing(rod):
    scattering, absorption = rod.widths([0.15, 0.45, 0.83, 1.1, 2], 0.5)
    assert abs(absorption / scattering).max() < 1e-6


@pytest.mark.parametrize(
    ("rod", "reverse"),
    [(HyperbolicRod(0.8, 3, 0.02),) * 2, (MagnetizedRod(0.8, 0.6, 0.02), MagnetizedRod(0.8, -0.6, 0.02))],
)
def test_reciprocity_holds_with_the_static_field_reversed(rod, reverse):
    there, back = rod.driven_field(0.55, 0.3), reverse.driven_field(0.55, 2 + np.pi)
    assert far_field(there, 2) == pytest.approx(far_field(back, 0.3 + np.pi), rel=1e-6)


@pytest.mark.parametrize("rod", [HyperbolicRod(0.7, 2.5), MagnetizedRod(0.7, 0.6)])
def test_the_fields_are_continuous_across_the_rim(rod):
    (w,) = rod.modes(np.array([2]), np.array([1]))
    for field in (rod.driven_field(0.5, 0.4), rod.mode_field(w, 2, 1)):
        assert field.at(RIM * (1 - 1e-9)) == pytest.approx(field.at(RIM * (1 + 1e-9)), rel=1e-4)


def test_a_modes_q_is_the_sharpness_of_its_absorption_line():
    metrics = LAB.run().metrics
    w = metrics["mode_frequency"] * (1 + np.array([-20, -1, 0, 1, 20]) / (2 * metrics["q_total"]))
    absorption = HyperbolicRod(0.5, 2.5, 0.001).widths(w, np.pi / 4)[1]
    line = absorption[1:4] - absorption[[0, -1]].mean()
    assert (line[0] + line[2]) / line[1] == pytest.approx(1, abs=0.02)


def test_no_two_modes_are_tracked_to_one_root():
    order, index = np.tril_indices(5)
    for eps_x in (1.5, 4):
        coarse, fine = (HyperbolicRod(1, eps_x).modes(order + 1, index, steps) for steps in (16, 48))
        assert coarse == pytest.approx(fine, rel=1e-9)
        assert len(set(coarse.round(6))) == len(order)


def test_a_leak_below_rounding_is_called_unresolved():
    result = LAB.run(size=0.05, mode_order=5)
    assert result.metrics["log10_q_radiation"] is None
    assert "unresolved" in result.notes[0]


@pytest.mark.parametrize("changes", [{"mode_index": 3}, {"medium": "magnetized", "cyclotron_ratio": 0.05}])
def test_a_mode_that_does_not_exist_is_refused(changes):
    with pytest.raises(radiolab.LabError, match="mode_index"):
        LAB.run(**changes)
