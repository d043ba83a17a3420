import numpy as np
import pytest
from scipy.special import h2vp, hankel2, jv, jvp

import radiolab
from radiolab.physics.antennas.plasma_column import PlasmaColumn, static_field
from radiolab.physics.numerics.quadrature import gauss

LAB = radiolab.load("plasma_sheath_antenna")
OXYGEN = 1 / 29166


def test_at_broadside_it_is_the_exact_field_on_the_axis_of_a_rod():
    column, w = PlasmaColumn(0.05, collisions=0.003), np.linspace(0.68, 0.73, 201)
    n, x = np.sqrt(column.permittivity(w)[0]), column.radius * w
    exact = 2 / (np.pi * x * (n * jv(1, n * x) * h2vp(1, x) - jvp(1, n * x) * hankel2(1, x)))
    assert abs(column.moment(w, np.pi / 2)[0]) == pytest.approx(abs(exact), rel=0.01)


@pytest.mark.parametrize("along", [False, True])
@pytest.mark.parametrize(("gyro", "branch"), [(0.3, 0), (2, 0), (10, 1)])
def test_the_gain_is_the_pattern_summed_over_the_sphere(along, gyro, branch):
    column = PlasmaColumn(0.1, gyro, 1e-4, OXYGEN, along)
    w, gain = column.peak(column.resonances[0 if along else branch])
    (theta, weights), phi = gauss(0, np.pi, 400), np.linspace(0, 2 * np.pi, 16, endpoint=False)
    power = column.pattern(w, theta[:, None], phi).mean(axis=1) @ (np.sin(theta) * weights)
    assert 0.75 * power == pytest.approx(gain, rel=0.002)


@pytest.mark.parametrize("gyro", [0.01, 1, 20])
def test_the_resonances_are_where_the_permittivity_is_minus_one(gyro):
    column = PlasmaColumn(0.01, gyro, 0, OXYGEN)
    assert column.permittivity(column.resonances)[0] == pytest.approx([-1, -1], rel=1e-8)


@pytest.mark.parametrize(
    ("radius", "gyro", "collisions"), [(0.005, 0, 1e-4), (0.1, 2.8, 1e-4), (0.1, 20, 1e-4), (0.02, 1, 0.1)]
)
def test_no_peak_hides_from_the_search(radius, gyro, collisions):
    column = PlasmaColumn(radius, gyro, collisions, 1 / 1823)
    for root in filter(None, column.resonances):
        if root * radius <= 0.3:
            frequency, gain = column.peak(root)
            assert abs(frequency / root - 1) <= 0.05
            assert gain >= 0.9999 * column.gain(root * np.linspace(0.95, 1.05, 5001)).max()


def test_the_static_field_meets_the_boundary_conditions():
    eps, rim = -1.3 - 0.2j, np.exp(0.7j)
    potential, ex, ey = static_field(eps, rim * np.array([1 - 1e-9, 1 + 1e-9]))
    normal, tangential = ex * rim.real + ey * rim.imag, ey * rim.real - ex * rim.imag
    assert [potential[0], tangential[0], eps * normal[0]] == pytest.approx([potential[1], tangential[1], normal[1]])


def test_tuning_finds_the_peaks():
    for branch in ("upper", "lower"):
        metrics = LAB.run(gyro_ratio=3, tuning=branch).metrics
        assert metrics["gain_db"] == pytest.approx(metrics[f"{branch}_peak_db"])


def test_a_thick_column_is_refused():
    for changes in ({"frequency_ratio": 7}, {"gyro_ratio": 10, "tuning": "upper"}):
        with pytest.raises(radiolab.LabError, match="not thin"):
            LAB.run(**changes)
