import numpy as np
import pytest
from scipy.special import hankel2

import radiolab
from radiolab.physics.media.time_jump import HalfSheet, Jump, LineCurrents, time_steps

LAB = radiolab.load("time_varying_medium")


def test_the_pattern_keeps_its_shape_until_the_news_arrives():
    early, late = (LAB.run("pair", radius_wl=3, loss_tangent=0.6, time_periods=t).metrics for t in (2.87, 3.1))
    assert early["directivity"] == pytest.approx(early["directivity_before"], rel=1e-12)
    assert abs(late["directivity"] - late["directivity_before"]) > 0.01


@pytest.mark.parametrize("loss", [0.3, 2, 3.5])
def test_a_plane_wave_loses_just_the_energy_that_the_medium_takes(loss):
    jump, t = Jump(loss), np.linspace(0, 1.5, 20001)
    electric = jump.free_factor(t)
    magnetic = (np.gradient(electric, t, edge_order=2) + 2 * jump.damping * electric) / (2 * np.pi)
    stored = abs(electric) ** 2 + abs(magnetic) ** 2
    assert stored[0] == pytest.approx(2, rel=1e-5)
    assert stored[-1] + 4 * jump.damping * np.trapezoid(abs(electric) ** 2, t) == pytest.approx(2, rel=1e-5)


@pytest.mark.parametrize("source", [HalfSheet(), LineCurrents((-0.2, 0.3), (1, 1j))])
@pytest.mark.parametrize("loss", [0.4, 3])
def test_the_field_obeys_the_telegraph_equation(source, loss):
    jump, h = Jump(loss), 0.02
    x, y = -0.4 + h * np.array([0, 1, -1, 0, 0]), 0.8 + h * np.array([0, 0, 0, 1, -1])
    before, now, after = (jump.field(source, x, y, time_steps(1.7 + dt))[0] for dt in (-h, 0, h))
    laplacian = (now[1:].sum() - 4 * now[0]) / h**2
    in_time = (after[0] - 2 * now[0] + before[0]) / h**2 + jump.damping * (after[0] - before[0]) / h
    assert in_time == pytest.approx(laplacian, rel=0.02)


def test_a_line_settles_to_the_wave_of_the_lossy_medium():
    r = np.array([0.01, 0.7, 2.0])
    steady = hankel2(0, 2 * np.pi * np.sqrt(1 - 0.5j) * r) / 4j
    assert Jump(0.5).field(LineCurrents(), r, 0 * r, time_steps(40))[0] == pytest.approx(steady, rel=1e-3)


def test_with_no_loss_nothing_happens():
    metrics = LAB.run(loss_tangent=0).metrics
    assert (metrics["peak_ratio"], metrics["back_ratio"], metrics["lobes"]) == pytest.approx((1, 0, 1), abs=1e-7)
