import numpy as np
import pytest
from scipy.spatial import ConvexHull

import radiolab
from radiolab.physics.dynamics.adhesion_line import StickyLine, Wave
from radiolab.physics.dynamics.adhesion_plane import StickyPlane
from radiolab.physics.dynamics.three_voids import ThreeVoids

LAB = radiolab.load("supersingular_functions")


def test_the_viscous_density_keeps_its_mass():
    x = np.linspace(-np.pi, np.pi, 400, endpoint=False)
    assert Wave(0.6, 0.7).viscous(x, 3, 0.1)[1].mean() == pytest.approx(1, rel=1e-6)


def test_a_clump_of_even_dust_keeps_the_centre_of_mass_of_its_particles():
    wave = Wave(skew=0.5)
    clump = StickyLine(wave, 2).clumps[0]
    starts = np.linspace(clump.first, clump.last, 2001)
    assert np.trapezoid(wave.free_place(starts, 2), starts) / clump.mass == pytest.approx(clump.place, abs=1e-5)


def test_the_central_node_is_a_facet_of_the_convex_hull():
    flow, axis = ThreeVoids(np.radians(75), 0.3), np.linspace(-1.3, 1.3, 131)
    x, y = np.meshgrid(axis, axis, indexing="ij")
    points = np.column_stack([x.ravel(), y.ravel(), (2 * flow.potential(axis) - (x**2 + y**2) / 2).ravel()])
    hull, node = ConvexHull(points, qhull_options="QJ"), flow.node(2)
    upper = hull.equations[hull.equations[:, 2] > 0.1]
    central = upper[np.argmax(upper[:, 3] / upper[:, 2])]  # the lowest plane above the origin is the hull there
    assert central[:2] / central[2] == pytest.approx([0, node.height], abs=0.01)


def test_a_plane_wave_in_the_plane_sticks_as_on_a_line():
    axis = np.linspace(-np.pi, np.pi, 401)
    plane = StickyPlane(axis, np.outer(-np.cos(axis), np.ones(401)), 2.0)
    mass = StickyLine(Wave(), 2).clumps[0].mass
    assert plane.stuck_mass / (2 * np.pi) == pytest.approx(mass, rel=0.015)
    assert np.median(plane.lines.densities) == pytest.approx(mass, rel=0.015)


def test_a_wall_drains_the_node_exactly_when_its_triangle_is_obtuse():
    for apex in (50, 85, 95, 120):
        node = ThreeVoids(np.radians(apex), 0.25).node(3)
        right, left = node.origins[1:] - node.origins[0]
        assert (node.drain > 0) == (right @ left < 0) == (apex > 90)


def test_a_potential_from_a_file_gives_the_same_hull(tmp_path):
    axis = np.linspace(-5, 5, 201)
    np.save(file := tmp_path / "potential.npy", ThreeVoids(np.radians(60), 0.3).potential(axis).T)
    own, known = LAB.run(potential_file=file, grid_step=0.05).metrics, LAB.run().metrics
    assert (own["stuck_mass"], own["collapse_time"]) == pytest.approx(
        (known["stuck_mass"], known["collapse_time"]), rel=0.01
    )


def test_the_example_potential_grows_a_web(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["potential_file"]
    result = LAB.run(potential_file=file)
    assert result.metrics["collapse_time"] < 3
    assert 0 < result.metrics["stuck_mass"] < 9.5**2
    assert result.plots


def test_a_huge_potential_is_refused(tmp_path):
    np.save(file := tmp_path / "potential.npy", 1e200 * np.eye(16))
    with pytest.raises(radiolab.LabError, match="too large"):
        LAB.run(potential_file=file)
