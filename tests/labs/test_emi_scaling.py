import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import MU0
from radiolab.physics.media.eddy_currents import Shell, SquareCoil, uniform_flux
from radiolab.physics.signals.transients import DoubleExponential

LAB = radiolab.load("emi_scaling")


@pytest.mark.parametrize(("conductance", "rise_ms"), [(5600, 1), (1e5, 0.05)])
def test_a_closed_sphere_is_a_low_pass_filter(conductance, rise_ms):
    metrics = LAB.run(
        window_deg=0, wall_conductance_s=conductance, rise_ms=rise_ms, body_radius_m=2.5, tail_ratio=2
    ).metrics
    rate, pulse = 3 / (MU0 * conductance * 2.5), DoubleExponential(500 / rise_ms, 1000 / rise_ms)
    t = np.geomspace(1e-7, 1, 5000)
    slow, fast = ((rate * np.exp(-rate * t) - a * np.exp(-a * t)) / (rate - a) for a in (pulse.slow, pulse.fast))
    emf = MU0 * 4 * 0.05 * 2000 * pulse.norm * rate * (slow - fast)
    assert metrics["emf_peak_v"] == pytest.approx(abs(emf).max(), rel=2e-3)


def test_the_emf_adds_up_to_the_flux_also_at_a_modes_own_rate():
    line = Shell(1.3, 5600, 0.8).line_pickup(uniform_flux, 0.6, 0.05)
    pulse, time = DoubleExponential(50, 1 / line.decay_times[-1]), np.linspace(0, 0.01, 4001)
    flux, emf = (line.response([pulse], time, order)[0] for order in (0, 1))
    assert flux[0] == pytest.approx(0, abs=1e-6 * flux.max())
    assert np.trapezoid(emf, time) == pytest.approx(flux[-1], rel=1e-4, abs=0)


def test_the_work_of_the_applied_field_ends_as_heat_in_the_wall():
    shell, pulse = Shell(1.3, 5600, 0.8, 40), DoubleExponential(50, 1000)
    (r, z, width), time = shell.rings, np.append(0, np.geomspace(1e-8, 0.4, 4000))
    current = shell.pickup(uniform_flux, np.zeros(40), np.eye(40)).response([pulse], time)[0]
    heat = 2 * np.pi * r / (shell.conductance * width) @ current**2
    work = -(uniform_flux(r, z) @ current) * np.gradient(pulse(time), time)
    assert abs(current[:, 0]).max() < 1e-9 * abs(current).max()
    assert np.trapezoid(heat, time) == pytest.approx(np.trapezoid(work, time), rel=1e-4, abs=0)


def test_the_coils_flux_is_the_integral_of_its_field():
    coil, r, angle = SquareCoil(1.0), (np.arange(200) + 0.5) * 0.3 / 200, np.arange(32)[:, None] * np.pi / 16
    field = coil.axial_field(r * np.cos(angle), r * np.sin(angle), 0.1).mean(0)
    assert coil(0.3, 0.1) == pytest.approx(MU0 * 2 * np.pi * field @ r * 0.3 / 200, rel=1e-5, abs=0)
    assert coil.axial_field(0, 0, 0) == pytest.approx(1)


def test_a_model_too_large_for_the_coil_is_refused():
    with pytest.raises(radiolab.LabError, match="too large"):
        LAB.run("coil", k_length=0.2)


def test_the_example_trace_predicts_the_car(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["trace_file"]
    own, load = (LAB.run(trace_file=file, trace_voltage=kind).metrics for kind in ("emf", "load"))
    assert own["emf_peak_v"] == pytest.approx(LAB.run().metrics["emf_peak_v"], rel=0.015)
    assert own["margin_db"] - load["margin_db"] == pytest.approx(20 * np.log10(2))
    file.write_text("\n".join([*file.read_text().splitlines()[:20], "-1,0"]))
    with pytest.raises(radiolab.LabError, match=r"line 21.*increase"):
        LAB.run(trace_file=file)


def test_a_trace_of_absurd_voltages_is_refused(tmp_path):
    (tmp_path / "huge.csv").write_text("time_s,voltage_v\n" + "".join(f"{n},{n}e307\n" for n in range(-5, 5)))
    with pytest.raises(radiolab.LabError, match="million volts"):
        radiolab.load("emi_scaling").run(trace_file=tmp_path / "huge.csv")
