import numpy as np
import pytest
from scipy import special

from radiolab.physics import ModelError
from radiolab.physics.numerics.bessel import cylinder_waves
from radiolab.physics.scattering import cylinders
from radiolab.physics.scattering.boundary_integral import solve, static_plasmons
from radiolab.physics.scattering.contours import Contour, cassini_oval, ellipse
from radiolab.physics.scattering.near_field import near_field


@pytest.mark.parametrize("k", [1, 2 - 0.1j, 0.05 - 1j])
def test_compiled_cylinder_waves_are_scipys(k):
    z = k * np.geomspace(1e-4, 60, 700)
    exact = np.array([f(m, z) for f in (special.jv, special.hankel2) for m in (0, 1)])
    assert (abs(cylinder_waves(k, abs(z / k)) - exact) / np.maximum(abs(exact), 1)).max() < 1e-10


@pytest.mark.parametrize("polarization", ["H", "E"])
@pytest.mark.parametrize(("ka", "eps"), [(0.1, -1 - 0.05j), (1, 4), (2, -12 - 0.4j), (3, -49 - 2.5j)])
def test_a_circle_matches_its_series_to_six_digits(ka, eps, polarization):
    field, series = (
        solve(ellipse(ka, ka, 256), 1, eps, 0.4, polarization),
        cylinders.homogeneous_rod(ka, eps, polarization),
    )
    angles, orders = np.linspace(0, 6, 7), np.arange(len(series)) - len(series) // 2
    assert field.pattern(angles) == pytest.approx(np.exp(1j * np.outer(angles - 0.4, orders)) @ series, rel=1e-6)
    assert (field.scattering, field.absorption) == pytest.approx(cylinders.widths(series), rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("polarization", ["H", "E"])
def test_a_peanut_is_reciprocal_and_obeys_the_optical_theorem(polarization):
    there, back = (solve(cassini_oval(0.99, 1, 96), 0.9, -3 - 0.2j, a, polarization) for a in (0.3, 2 + np.pi))
    assert there.pattern(2) == pytest.approx(back.pattern(0.3 + np.pi), rel=1e-7)
    assert there.scattering + there.absorption == pytest.approx(there.extinction, rel=1e-7)


def test_static_modes_of_an_ellipse():
    power = ((1 - 0.4) / (1 + 0.4)) ** np.array([1, 3, 5])
    found = [mode.permittivity for mode in static_plasmons(ellipse(1, 0.4, 64), "x", 3)]
    assert found == pytest.approx(-(1 + power) / (1 - power), rel=1e-9)


def test_the_map_round_a_circle_is_the_series():
    eps, m = -2 - 0.3j, np.arange(-7, 8)
    maps = near_field(solve(ellipse(1, 1, 96), 1, eps, 0.6), 2, 12)
    series = cylinders.homogeneous_rod(1, eps)[2:-2]
    rim = (special.jv(m, 1) + series * special.hankel2(m, 1)) / special.jv(m, np.sqrt(eps))

    def exact(places):
        r, turn = abs(places)[..., None], np.exp(1j * m * (np.angle(places)[..., None] - 0.6 - np.pi / 2))
        outside = np.sum(series * special.hankel2(m, r) * turn, -1) + np.exp(-1j * (places * np.exp(-0.6j)).real)
        return np.where(abs(places) < 1, np.sum(rim * special.jv(m, np.sqrt(eps) * r) * turn, -1), outside)

    places = maps.axis + 1j * maps.axis[:, None]
    slope = np.hypot(*(abs(exact(places + step) - exact(places - step)) / 2e-6 for step in (1e-6, 1e-6j)))
    assert maps.axial == pytest.approx(exact(places), abs=2e-3)
    assert maps.transverse == pytest.approx(slope / np.where(abs(places) < 1, abs(eps), 1), rel=0.05)


def test_what_it_cannot_solve_is_refused():
    with pytest.raises(ModelError, match="symmetric"):
        Contour(ellipse(1, 0.5, 16).points + 0.1)
    with pytest.raises(ModelError, match="gain"):
        solve(ellipse(1, 1, 16), 1, 2 + 1j, 0)
    with pytest.raises(ModelError, match="skin depth"):
        solve(ellipse(1, 1, 16), 1, -1e6, 0)
