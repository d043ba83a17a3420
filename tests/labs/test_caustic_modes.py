import numpy as np
import pytest
from scipy.special import jn_zeros, jnp_zeros

import radiolab
from radiolab.physics.guides.graded_cavity import GradedCavity
from radiolab.physics.guides.round_modes import empty_wavenumbers
from radiolab.physics.numerics.roots import bracketed_roots
from radiolab.physics.rays.caustics import RayFamily

LAB = radiolab.load("caustic_modes")


def test_bracketed_roots_mark_an_empty_bracket():
    found = bracketed_roots(np.cos, [1, 2, 4], [2, 3, 5])
    assert found == pytest.approx([np.pi / 2, np.nan, 3 * np.pi / 2], nan_ok=True)


@pytest.mark.parametrize("order", [0, 1, 32])
def test_empty_wavenumbers_are_scipys_zeros(order):
    assert empty_wavenumbers("guide", "E", order, 40) == pytest.approx(jn_zeros(order, 40), rel=1e-11)
    assert empty_wavenumbers("guide", "H", order, 40) == pytest.approx(jnp_zeros(order, 40), rel=1e-11)


@pytest.mark.parametrize("grading", [1.5, -0.3, 0])
def test_a_traced_ray_keeps_its_invariants_and_meets_the_wall(grading):
    rays = RayFamily.quantised(GradedCavity("guide", "E", 5, grading, 9), "uniform", 3).member(2)
    places, tangents = rays.trace(3, 21)
    radius = np.hypot(places[..., 0], places[..., 1])
    wavevector = rays.k * np.sqrt(1 + grading * radius**2)[..., None] * tangents
    assert np.cross(places, wavevector)[..., 2] == pytest.approx(5)
    assert wavevector[..., 2] == pytest.approx(9)
    assert radius[:, [0, -1]] == pytest.approx(1)
    assert places[1:, 0] == pytest.approx(places[:-1, -1])


@pytest.mark.parametrize("wave_type", ["E", "H"])
def test_the_uniform_partner_is_the_exact_one_with_its_sign(wave_type):
    _, exact, uniform = LAB.run(wave_type=wave_type, grading=-0.3).plots[-1].layers
    assert abs(uniform.y - exact.y).max() < 0.1 * abs(exact.y).max()


def test_the_highest_mode_is_converged():
    cavity = GradedCavity("guide", "H", 32, 2, 60)
    assert cavity.modes(72).k[15] == pytest.approx(cavity.modes(96).k[15], abs=1e-5)


def test_a_sphere_has_no_monopole():
    with pytest.raises(radiolab.LabError, match="l = 0"):
        LAB.run(geometry="sphere", angular_index=0)
