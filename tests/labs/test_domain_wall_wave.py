import numpy as np
import pytest

import radiolab
from radiolab.physics.media.domain_walls import DomainWall

LAB = radiolab.load("domain_wall_wave")


def at_the_wall(wall, wave, side):
    """u', psi, b_y and T_y on one side, from the equations of motion; each partial wave is checked against them."""
    s, k, p, speed, wm = wave.decay, wave.along, wave.across, wall.speed, wall.magnetization
    bound, stray = (a if side > 0 else -np.conj(a) for a in (wave.bound, wave.stray))
    total = np.zeros(4, complex)
    for u, psi, slope in ((1, bound, -side * s - 1j * p), (0, stray, -side * k)):
        gradient, rate = np.array([-1j * wall.direction * k, slope]), 1j * (wave.frequency - p * speed) - speed * slope
        turn = side * np.array([[0, -1], [1, 0]])
        m = np.linalg.solve(rate * np.eye(2) - turn, turn @ gradient * wm * (psi + side * u))
        b, stress = m - gradient * psi, gradient * u + side * wall.coupling * m / wm
        assert gradient @ b == pytest.approx(0, abs=1e-8)
        assert gradient @ stress == pytest.approx(rate**2 * u, abs=1e-8)
        total += [slope * u, psi, b[1], stress[1]]
    return total


@pytest.mark.parametrize(
    ("wall", "frequency"),
    [
        (DomainWall(0, 0.01, 0.5), 0.985),
        (DomainWall(0.1, 0.01, 0.5, 1, "corrected"), 0.995),
        (DomainWall(0.4, 0.3, 2, 1, "corrected"), 0.6),
        (DomainWall(0.2, 0.1, 3, -1, "corrected"), 0.7),
    ],
)
def test_the_corrected_wave_obeys_the_equations_of_motion_and_the_jump_conditions(wall, frequency):
    wave = wall.wave(frequency)
    slope, potential, flux, stress = at_the_wall(wall, wave, 1) - at_the_wall(wall, wave, -1)
    assert [potential, flux, stress - wall.speed**2 * slope] == pytest.approx([0, 0, 0], abs=1e-8)


@pytest.mark.parametrize("direction", [1, -1])
def test_a_slow_wall_tends_to_the_closed_form_at_rest(direction):
    wall = DomainWall(1e-6, 0.2, 3, direction)
    assert wall.wave(0.4).along == pytest.approx(wall.static_wavenumber(0.4), rel=1e-8)


def test_the_group_velocity_at_rest_is_the_slope_of_the_closed_form():
    slope = np.diff(DomainWall(0, 0.01, 0.5).static_wavenumber([0.98499, 0.98501]))[0] / 2e-5
    assert LAB.run("at_rest").metrics["group_velocity"] == pytest.approx(1 / slope, rel=1e-4)


@pytest.mark.parametrize(
    "settings", [{"frequency_ratio": 1.25}, {"wall_mach": 0, "frequency_ratio": 1}, {"wall_mach": 0}]
)
def test_a_missing_wave_is_named(settings):
    result = LAB.run(**settings)
    assert set(result.metrics.values()) == {None}
    assert "No bound wave" in result.notes[0]


def test_the_lab_says_where_its_variants_disagree():
    assert not LAB.run().notes
    assert "neither is exact" in LAB.run(wall_mach=0.1).notes[0]
