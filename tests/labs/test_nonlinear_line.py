import numpy as np
import pytest

import radiolab
from radiolab.physics.dynamics import stroboscope
from radiolab.physics.dynamics.ladder import Ladder, Transient, drive_with_sine, soliton

LAB = radiolab.load("nonlinear_line")


@pytest.mark.parametrize("capacitor", ["linear", "toda", "quadratic"])
def test_the_work_of_the_source_is_stored_or_spent_in_the_load(capacitor):
    ladder, step = Ladder(12, 0.4, capacitor), 0.01
    run, source = Transient(ladder, step), 0.2 * np.sin(0.7 * np.arange(6001) * step / 2)
    power = [0.0]
    for n in range(3000):
        run.advance(source[2 * n : 2 * n + 3])
        power.append(run.voltages[0] * run.currents[0] - run.voltages[-1] * run.currents[-1])
    assert ladder.stored_energy(run.voltages, run.currents) == pytest.approx(np.trapezoid(power, dx=step), rel=1e-4)


def test_a_small_signal_follows_the_transfer_function_with_a_leak():
    ladder = Ladder(20, 2.0, "toda", 0.02)
    record = drive_with_sine(ladder, 0.9, 1e-4, 3000, 200).record
    assert stroboscope.harmonic(record).mean() == pytest.approx(-1e-4j * ladder.transfer(0.9), rel=1e-3)


def test_the_soliton_is_exact():
    run = Transient(Ladder(64), 0.01)
    run.advance(soliton(0.8, 0, np.arange(8001) * 0.005 - 12))
    assert run.voltages == pytest.approx(soliton(0.8, np.arange(65), 28), abs=1e-6)


@pytest.mark.parametrize("capacitor", ["toda", "quadratic"])
def test_the_disturbance_grows_like_the_gap_between_two_runs(capacitor):
    source = 0.25 * np.sin(0.3 * np.arange(4001) * 0.025)
    run, twin = (Transient(Ladder(16, 0.5, capacitor, 0.01), 0.05) for _ in range(2))
    run.stretch()
    size = run._work.size // 2
    twin._work[:size] = 1e-7 * run._work[size:]
    run.advance(source)
    twin.advance(source)
    gap = np.linalg.norm(np.r_[(twin.voltages - run.voltages)[1:-1], twin.currents - run.currents])
    assert run.stretch() == pytest.approx(np.log(gap / 1e-7), abs=1e-4)


def test_halving_the_step_leaves_a_soliton_train_alone():
    coarse, fine = (drive_with_sine(Ladder(32), 0.1534, 0.5, 6000, 200, step=h).record.std() for h in (0.05, 0.025))
    assert coarse == pytest.approx(fine, rel=1e-3)


def test_a_breakdown_is_explained_and_pictured():
    result = LAB.run("fig6", capacitor="quadratic")
    assert "0.95" in result.warnings[0]
    assert result.plots[1].layers[0].values.max() > 0.7
