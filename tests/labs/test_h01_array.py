import numpy as np
import pytest

import radiolab
from radiolab.physics.antennas.arrays import Lattice
from radiolab.physics.antennas.horn_arrays import solve_horn_array
from radiolab.physics.guides.flares import Flare, FlareNetwork
from radiolab.physics.numerics.quadrature import gauss

LAB = radiolab.load("h01_array")
K = 0.7


def solved(modes, sections, waves):
    horn = FlareNetwork(Flare.two_arcs(3, 11, 18, sections), 7.2, K, modes)
    return horn, solve_horn_array(horn, Lattice(*waves.shape, 7.6, 11.4), 7.2, K, waves)


def test_what_does_not_return_is_radiated():
    waves = np.random.default_rng(1).normal(size=(2, 3, 2)) @ [1, 1j]
    _, array = solved(8, 40, waves)
    # With u = sin a and v = cos a sin b, the element of solid angle is cos a da db.
    angles, weights = gauss(-np.pi / 2, np.pi / 2, 48)
    strips = [weights @ array.gain(np.sin(a), np.cos(a) * np.sin(angles))[:, 0] * np.cos(a) for a in angles]
    assert weights @ strips / (4 * np.pi) == pytest.approx(np.sum(abs(waves) ** 2 - abs(array.returned) ** 2), rel=1e-6)


def test_the_field_traced_back_is_the_incident_plus_the_returned_wave():
    horn, array = solved(8, 40, np.ones((1, 1)))
    impedance = K / np.sqrt(K**2 - (np.pi / 7.2) ** 2)
    at_feed = horn.voltages(1, array.currents[0, 0])[0, 0]
    assert at_feed == pytest.approx(np.sqrt(impedance) * (1 + array.returned[0, 0]))


def test_more_modes_and_sections_change_little():
    usual, fine = (solved(*mesh, np.full((2, 2), 0.5))[1] for mesh in ((16, 160), (28, 400)))
    assert usual.gain(0, 0) == pytest.approx(fine.gain(0, 0), rel=3e-3)
    assert usual.returned == pytest.approx(fine.returned, abs=1e-3)


def test_a_horn_without_flare_is_an_open_guide():
    assert LAB.run("open_guide", horn_length_mm=15).metrics == pytest.approx(LAB.run("open_guide").metrics)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"radius_mm": 7, "frequency_ghz": 26}, "cutoff"),
        ({"width_mm": 9, "frequency_ghz": 34}, "more than one mode"),
        ({"mouth_height_mm": 3}, "open outward"),
        ({"horn_length_mm": 1}, "too short"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)
