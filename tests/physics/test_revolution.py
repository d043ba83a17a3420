import numpy as np
import pytest
from scipy.special import spherical_jn, spherical_yn

from radiolab.physics import ModelError
from radiolab.physics.antennas.revolution import Meridian, first_order_currents, top_loaded_monopole
from radiolab.physics.constants import Z0
from radiolab.physics.numerics.quadrature import gauss

K = 2 * np.pi


def plane_wave(rho, z):
    return np.exp(-1j * K * z), -np.exp(-1j * K * z), 0


def test_a_small_disc_has_its_static_polarizability():
    radius = 0.002
    rho = radius * np.sin(np.linspace(0, np.pi / 2, 41))
    e_plane, h_plane = first_order_currents(Meridian(rho, 0 * rho), K, plane_wave).far_field(0.0)
    assert e_plane == pytest.approx(K**2 / (4 * np.pi) * 16 * radius**3 / 3, rel=2e-3)
    assert h_plane == pytest.approx(-e_plane)


def test_a_sphere_scatters_as_mie_found():
    radius, turn, n = 0.53, np.linspace(0, np.pi, 81), np.arange(1, 20)
    x = K * radius
    currents = first_order_currents(Meridian(radius * np.sin(turn), radius * np.cos(turn)), K, plane_wave)
    j, dj = spherical_jn(n, x), spherical_jn(n, x, True)
    h, dh = j - 1j * spherical_yn(n, x), dj - 1j * spherical_yn(n, x, True)
    back = abs(np.sum((-1) ** n * (n + 0.5) * ((j + x * dj) / (h + x * dh) - j / h))) / K
    assert abs(currents.far_field(np.pi)[0]) == pytest.approx(back, rel=3e-3)

    cosine, weights = gauss(-1, 1, 30)
    scattered = np.pi * weights @ np.sum(np.abs(currents.far_field(np.arccos(cosine))) ** 2, axis=0)
    assert scattered == pytest.approx(-4 * np.pi / K * currents.far_field(0.0)[0].imag, rel=1e-4)


@pytest.mark.parametrize(("radius", "disc"), [(0.001, 0), (0.01, 0.075), (0.001, 0.1)])
def test_a_monopole_radiates_what_its_port_takes_in(radius, disc):
    monopole = top_loaded_monopole(0.02, 0.17, radius, disc, K, refine=2)
    sine, weights = gauss(0, 1, 12)
    pattern = np.array([monopole.excitation(elevation) @ monopole.currents for elevation in np.arcsin(sine)])
    radiated = K**2 * Z0 / (8 * np.pi) * weights @ abs(pattern) ** 2
    assert radiated == pytest.approx((1 / monopole.input_impedance).real, rel=1e-5)
    finer = top_loaded_monopole(0.02, 0.17, radius, disc, K, refine=4)
    assert monopole.input_impedance == pytest.approx(finer.input_impedance, rel=5e-3)


def test_a_profile_with_a_repeated_node_is_refused():
    with pytest.raises(ModelError, match="distinct"):
        Meridian(np.array([0.0, 1, 1]), np.zeros(3))
