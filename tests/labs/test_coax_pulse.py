import numpy as np
import pytest
from scipy.special import binom

import radiolab
from radiolab.physics.antennas.coaxial_aperture import CoaxialAperture
from radiolab.physics.constants import EPS0, C
from radiolab.physics.numerics.quadrature import panels

LAB = radiolab.load("coax_pulse")


def static_energy_beyond(source, distance):
    """From the multipoles of the potential, which its values on the axis give."""
    n, a, b = np.arange(1, 60), source.inner, source.outer
    moments = binom(-0.5, n) * (a ** (2 * n) - b ** (2 * n)) / (2 * n * np.log(b / a))
    return np.pi * EPS0 * np.sum(moments**2 * 2 * n / (4 * n - 1) * distance ** (1.0 - 4 * n))


@pytest.mark.parametrize("distance", [1.3, 12])
@pytest.mark.parametrize(("tau", "gaussian"), [(0, False), (0.2e-9, False), (1e-9, True)])
def test_what_crosses_a_hemisphere_is_radiated_or_stored_beyond_it(distance, tau, gaussian):
    source = CoaxialAperture(0.4, 1, tau, gaussian)
    angle, weight = panels(np.append(0, np.geomspace(0.005, np.pi / 2, 40)), 6)
    passed = 2 * np.pi * distance**2 * weight @ (source.fluence(distance, angle) * np.sin(angle))
    stored = 0 if gaussian else static_energy_beyond(source, distance)
    assert passed == pytest.approx(source.radiated_energy() + stored, rel=3e-4, abs=0)


def test_nothing_arrives_before_the_nearest_edge_is_heard():
    times, rho, z = np.linspace(0.1, 3, 30) / C, np.linspace(0.05, 2, 20), np.linspace(0.05, 2, 20)
    field = CoaxialAperture(0.5, 1).snapshots(rho, z, times)
    nearest = np.hypot(np.maximum(abs(rho - 0.75) - 0.25, 0)[:, None], z)
    assert not field[C * times[:, None, None] < nearest].any()
    assert abs(field).max() > 1


def test_a_step_leaves_the_static_field_of_the_ring():
    """On the axis the potential is the difference of the two edges' inverse distances, integrated."""
    wave = CoaxialAperture(0.5, 1, 0.3e-9).waveform(2, 1e-4)
    assert wave.e_z[-1] == pytest.approx((1 / np.hypot(2, 0.5) - 1 / np.hypot(2, 1)) / np.log(2), rel=1e-5)
    assert abs(wave.zh[-1]) < 1e-4 * abs(wave.zh).max()


def test_the_dipole_limit_survives_cancellation_near_the_axis():
    tau = 10e-9 / 2.5631
    dipole = (0.1**2 - 0.09**2) * np.sin(np.radians(0.1)) / (4 * np.log(1 / 0.9) * (C * tau) ** 2 * 300)
    assert LAB.run("dipole", angle_deg=0.1, radius_ratio=0.9).metrics["peak_zh_v_m"] == pytest.approx(
        dipole, rel=1e-3, abs=0
    )


@pytest.mark.parametrize(
    ("settings", "cause"), [({"distance_m": 1}, "outer radius"), ({"waveform": "gaussian"}, "rise time")]
)
def test_refusals(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)
