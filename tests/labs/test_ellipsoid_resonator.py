import numpy as np
import pytest

import radiolab
from radiolab.physics.guides.ellipsoid_maxwell import Symmetry, maxwell_levels
from radiolab.physics.guides.ellipsoid_scalar import SphereMode, scalar_mode
from radiolab.physics.rays.ellipsoid import Ellipsoid, ModeLabel, quantise

LAB = radiolab.load("ellipsoid_resonator")
TRIAXIAL = Ellipsoid(0.8, 0.6)


@pytest.mark.parametrize(("nodes", "family"), [((0, 1, 10), 1), ((0, 7, 2), 2), ((3, 0, 8), 3), ((5, 1, 1), 4)])
def test_a_long_orbit_keeps_its_caustics_and_has_the_predicted_directions(nodes, family):
    rays = quantise(TRIAXIAL, ModeLabel("dirichlet", nodes))
    path = rays.orbit(4000)
    chords = np.diff(path, axis=0)
    lengths = np.linalg.norm(chords, axis=1)
    directions = chords / lengths[:, None]
    assert rays.family == family
    assert abs(TRIAXIAL.caustics_of(path[:-1], directions)[0] - [rays.alpha, rays.beta]).max() < 1e-7
    assert lengths @ directions**2 / lengths.sum() == pytest.approx(rays.direction_means(), abs=2e-3)


@pytest.mark.parametrize("shape", [TRIAXIAL, Ellipsoid(0.5, 0.5), Ellipsoid(1, 0.7)])
def test_the_scalar_field_solves_the_wave_equation(shape):
    mode = scalar_mode(shape, ModeLabel("neumann", (1, 1, 1), (1, 1, 0)), 72)
    points, step = np.random.default_rng(1).uniform(0.15, 0.5, (40, 3)) * shape.axes, 0.02
    around = sum(mode.field(points + side * step * axis) for axis in np.eye(3) for side in (1, -1))
    field = mode.field(points)
    assert -(around - 6 * field) @ field / (step**2 * field @ field) == pytest.approx(mode.k**2, rel=0.02)


@pytest.mark.parametrize("wall", ["dirichlet", "neumann"])
def test_a_nearly_round_ellipsoid_has_the_spheres_frequency(wall):
    label = ModeLabel(wall, (2, 1, 2), (0, 1, 1))
    assert scalar_mode(Ellipsoid(0.99995, 0.9999), label).k == pytest.approx(SphereMode(label).k, rel=1e-4)


def test_the_highest_scalar_mode_is_converged():
    shape, label = Ellipsoid(0.52, 0.4), ModeLabel("dirichlet", (8, 12, 12), (1, 1, 1))
    assert scalar_mode(shape, label).k == pytest.approx(scalar_mode(shape, label, 96).k, abs=1e-6)


def test_maxwells_levels_in_a_sphere_are_the_zeros_of_bessel_functions():
    expected = [
        SphereMode(ModeLabel(kind, (0, n, 0), (0, 0, odd))).k
        for kind, n, odd in (("E", 0, 1), ("E", 1, 1), ("H", 1, 0))
    ]
    found = maxwell_levels(Ellipsoid(1, 1), Symmetry((0, 0, 1)), 14).k
    assert found[:4] == pytest.approx([expected[0], expected[1], expected[1], expected[2]], abs=1e-6)


@pytest.mark.parametrize(("shape", "orders"), [(Ellipsoid(0.6, 0.6), (0, 2, 4, 6)), (Ellipsoid(1, 0.6), (1, 3, 5, 7))])
def test_a_spheroids_classes_of_m_together_make_its_whole_spectrum(shape, orders):
    whole = maxwell_levels(shape, Symmetry((1, 0, 0)), 14).k
    parts = np.concatenate([maxwell_levels(shape, Symmetry((1, 0, 0), m), 14).k for m in orders])
    assert np.sort(parts) == pytest.approx(whole, abs=1e-8)


def test_a_family_that_the_shape_lacks_leaves_the_exact_mode():
    result = LAB.run("prolate", family=4)
    assert result.metrics["ka_ray"] is None
    assert result.metrics["ka_exact"] == LAB.run("prolate").metrics["ka_exact"]
    assert "family 4" in result.warnings[0]
