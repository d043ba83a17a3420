import tracemalloc

import numpy as np
import pytest

import radiolab
from radiolab.physics.guides.slots import BroadWallSlot, EndWallSlot
from radiolab.tables import read_touchstone

LAB = radiolab.load("slot_impedance_wall")
SHAPE = (0.023, 0.01, 0.009, 0.001, 6)


@pytest.mark.parametrize("impedance", [0, 0.2 - 0.3j, 1.5 + 1.7j])
def test_three_powers_from_three_formulas_add_to_one(impedance):
    k = np.linspace(150, 260, 7)
    for response in (
        BroadWallSlot(*SHAPE, offset=-0.007).respond(k, impedance, 0.0045),
        EndWallSlot(*SHAPE, along="x", offset_x=0.004, offset_y=0.003).respond(k, impedance),
        EndWallSlot(*SHAPE, along="y", offset_x=0.004).respond(k, impedance),
    ):
        assert response.radiated + response.reflected + response.absorbed == pytest.approx(1, abs=1e-9)


def test_a_far_matched_wall_is_an_endless_guide():
    slot = BroadWallSlot(*SHAPE, offset=0.004)
    inner = slot.respond(200.0, 200 / slot.phase_constant(200.0), 0.1).inner
    assert inner == pytest.approx(slot.inner_admittance(200.0), abs=1e-10)


def test_nothing_happens_where_the_sine_keeps_step_with_te10():
    slot, k = BroadWallSlot(0.023, 0.01, 0.02, 0.001, 3, offset=0.004), np.pi * np.hypot(1 / 0.023, 1 / 0.02)
    below, at, above = slot.respond(k * np.array([0.999, 1, 1.001]), 0.3j, 0.02).radiated
    assert at == pytest.approx((below + above) / 2, abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"slot": "end_y"}, "leaves its wall"),
        ({"wall_distance_mm": 5}, "crosses"),
        ({"slot_length_mm": 5}, "not narrow"),
    ],
)
def test_a_slot_that_does_not_fit_is_refused(settings, cause):
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(**settings)


def test_the_touchstone_file_holds_the_reflection(tmp_path):
    result = LAB.run("fig2")
    (tmp_path / "slot.s1p").write_text(result.files["slot_impedance_wall.s1p"]())
    frequency, s = read_touchstone(tmp_path / "slot.s1p")
    assert np.interp(9.5e9, frequency, abs(s[:, 0, 0]) ** 2) == pytest.approx(result.metrics["reflected_fraction"])


def test_a_long_sweep_takes_little_memory_and_agrees_with_single_frequencies():
    slot = BroadWallSlot(*SHAPE, offset=0.004)
    k, distances, impedances = np.linspace(150, 260, 100), np.linspace(0.006, 0.02, 100), np.array([[0.1], [0.3j]])
    tracemalloc.start()
    try:
        sweep = slot.respond(k, impedances, distances)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()
    for n in (0, 47, 99):
        single = slot.respond(k[n], impedances[:, 0], distances[n])
        assert sweep.voltages[:, n] == pytest.approx(single.voltages, rel=1e-8)
        assert sweep.radiated[:, n] == pytest.approx(single.radiated, rel=1e-8)
