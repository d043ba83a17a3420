"""The layered recursion against two other packages, and against conservation of energy."""

import numpy as np
import pytest

from radiolab.physics import ModelError
from radiolab.physics.constants import Z0, C
from radiolab.physics.media.layers import Stack, through_layer, wave_admittance

FREQUENCY = np.linspace(1e9, 30e9, 70)


@pytest.mark.parametrize("polarization", ["s", "p"])
@pytest.mark.parametrize("angle", [0, 0.6, 1.3])
def test_tmm_agrees_on_lossy_and_evanescent_layers(polarization, angle):
    tmm = pytest.importorskip("tmm")
    eps, thickness = np.array([2.2, 4 - 0.3j, 1, -3 - 1j, 9 - 0.1j, 2.5]), [0.004, 0.002, 0.001, 0.007]
    ours = Stack(eps, thickness).response(FREQUENCY, np.sqrt(2.2) * np.sin(angle), polarization)
    for i in (0, 33, 69):
        theirs = tmm.coh_tmm(polarization, np.sqrt(eps.conj()), [np.inf, *thickness, np.inf], angle, C / FREQUENCY[i])
        assert ours.reflection[i] == pytest.approx(np.conj(theirs["r"]) * (1 if polarization == "s" else -1), abs=1e-12)
        assert ours.transmittance[i] == pytest.approx(theirs["T"], abs=1e-12)


def test_scikit_rf_agrees_on_layers_with_films():
    import skrf
    from skrf.media import Freespace

    band = skrf.Frequency.from_f(FREQUENCY, unit="Hz")
    air, dense = (Freespace(band, ep_r=eps, z0_port=Z0) for eps in (1, 3))
    period = dense.line(0.01, "m") ** air.shunt_resistor(Z0 / 0.4) ** air.line(0.007, "m")
    theirs = (period**period).s
    ours = Stack([1, 3, 1, 3, 1, 1], [0.01, 0.007] * 2, [0, 0.4, 0, 0.4, 0]).response(FREQUENCY)
    assert ours.reflection == pytest.approx(theirs[:, 0, 0], abs=1e-7)
    assert ours.transmission == pytest.approx(theirs[:, 1, 0], abs=1e-7)


@pytest.mark.parametrize("polarization", ["s", "p"])
def test_what_is_not_reflected_or_passed_heats_the_films(polarization):
    thickness, films, along = [0.004, 0.009, 0.002], np.array([0.3, 0, 1.2 + 0.5j, 0.1]), 0.7
    stack = Stack([1, 5, 1.5, 3, 2], thickness, films)
    r, t, passed = stack.response(FREQUENCY, along, polarization)
    field = stack.field(FREQUENCY, np.append(0, np.cumsum(thickness)), along, polarization)
    heat = films.real @ abs(field) ** 2 / wave_admittance(1, np.sqrt(1 - along**2), polarization).real
    assert abs(r) ** 2 + passed + heat == pytest.approx(1, abs=1e-12)
    assert field[[0, -1]] == pytest.approx(np.array([1 + r, t]), abs=1e-12)


def test_deep_stop_bands_and_opaque_layers_do_not_overflow():
    mirror = Stack([1, *[30, 1] * 1500, 1], [0.001, 0.005] * 1500).responses(FREQUENCY, [0, 0.8])
    assert abs(mirror.reflection) ** 2 + mirror.transmittance == pytest.approx(1, abs=1e-8)
    wall = Stack([1, 1 - 1e6j, 1], [10.0]).response(FREQUENCY)
    assert wall.reflection == pytest.approx((1 - np.sqrt(1 - 1e6j)) / (1 + np.sqrt(1 - 1e6j)))


def test_a_wave_that_grazes_inside_a_layer():
    stack = Stack([4, 1, 4], [0.003])
    assert stack.responses(FREQUENCY, 1).reflection == pytest.approx(
        stack.responses(FREQUENCY, 1 - 1e-9).reflection, abs=1e-6
    )


def test_one_step_of_admittance_gives_the_same_slab():
    admittance, ratio = through_layer(3, 2, np.exp(-2j * np.pi * FREQUENCY * 2 * 0.01 / C))
    r, t, _ = Stack([1, 4, 9], [0.01]).response(FREQUENCY)
    assert (1 - admittance) / (1 + admittance) == pytest.approx(r)
    assert ratio * (1 + r) == pytest.approx(t)


def test_a_table_of_the_wrong_size_is_refused():
    with pytest.raises(ModelError, match="3 permittivities"):
        Stack([1, 2], [0.01]).response(FREQUENCY)
