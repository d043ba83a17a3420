import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import C
from radiolab.physics.media.reflectometry import Slab
from radiolab.tables import table_text, touchstone_text

LAB = radiolab.load("permittivity_pulse")
BAND = np.linspace(2e9, 18e9, 201)


def fitted(result):
    return result.metrics["eps_fit"], result.metrics["sigma_fit_s_m"]


def touchstone(folder, name, s, frequency=BAND):
    file = folder / f"{name}.s{1 if np.ndim(s) == 1 else 2}p"
    file.write_text(touchstone_text(frequency, s))
    return file


def two_port(reflection, transmission):
    return np.array([[reflection, transmission], [transmission, reflection]]).transpose(2, 0, 1)


def test_nothing_outruns_light_in_the_animation():
    plot = LAB.run(eps_layer=9, thickness_mm=40, conductivity_s_m=0.1, pulse_ps=40).plots[0]
    line = next(layer for layer in plot.layers if np.ndim(getattr(layer, "y", 0)) == 2)
    arrival = (line.x + 2 * np.clip(line.x, 0, 40)) * 1e9 / C
    assert abs(line.y[plot.frames.values[:, None] < arrival - 90]).max() < 1e-4
    assert line.y[0].max() == pytest.approx(1, abs=0.01)


def test_a_lossless_sheet_on_metal_returns_everything_at_any_angle():
    metrics = LAB.run("fig3", angle_deg=55, offaxis_deg=6, polarization="p", eps_layer=7).metrics
    assert metrics["reflected_energy"] == pytest.approx(1, abs=1e-9)
    assert metrics["eps_fit"] == pytest.approx(7, abs=1e-6)


@pytest.mark.parametrize(("eps", "sigma"), [(14.3, 0.02), (1.3, 0.4), (6, 2)])
def test_the_fit_escapes_the_false_minima_of_a_thick_sheet(eps, sigma):
    result = LAB.run(eps_layer=eps, conductivity_s_m=sigma, thickness_mm=50, pulse_ps=35, backing="metal")
    assert fitted(result) == pytest.approx((eps, sigma), rel=1e-5)


def test_a_sheet_that_reflects_nothing_is_called_ambiguous():
    assert "ambiguous" in LAB.run("brewster").warnings[0]


@pytest.mark.parametrize("seed", range(12))
def test_the_hidden_sample_can_be_found_from_its_evidence(seed):
    read, slab = LAB.evidence("hidden_sample", seed).metrics, Slab(0.02, metal=True)
    eps = float(slab.permittivity_from(read["delay_ps"] * 1e-12))
    answer = {"eps_layer": eps, "conductivity_s_m": slab.conductivity_from(eps, read["echo1"], read["echo2"])}
    assert LAB.check("hidden_sample", answer, seed)


def test_the_hidden_samples_downloads_can_be_fitted(tmp_path):
    for name, make in LAB.evidence("hidden_sample").files.items():
        (tmp_path / name).write_text(make())
    files = {"sample_file": tmp_path / "hidden_sample.csv", "reference_file": tmp_path / "hidden_plate.csv"}
    eps, sigma = fitted(LAB.run(**files, backing="metal"))
    assert LAB.check("hidden_sample", {"eps_layer": eps, "conductivity_s_m": sigma})


def test_rexolite(measurement):
    result = LAB.run(sample_file=measurement("data/rexolite_airline.s2p"), thickness_mm=149.89)
    assert result.metrics["eps_fit"] == pytest.approx(2.476, abs=0.005)  # by Nicolson and Ross's inversion
    assert result.metrics["eps_delay"] == pytest.approx(2.476, abs=0.02)
    assert "calibrated at the sample's faces" in result.notes[0]
    assert not result.warnings
    assert "measured" in result.plots[1].title


def test_the_example_files(tmp_path):
    examples = LAB.write_examples(tmp_path)
    for files in ({name: paths[0] for name, paths in examples.items()}, {"sample_file": examples["sample_file"][1]}):
        result = LAB.run(**files)
        assert result.metrics["eps_fit"] == pytest.approx(4.2, rel=0.003)
        assert result.metrics["eps_delay"] == pytest.approx(4.2, rel=0.005)
        assert result.metrics["sigma_fit_s_m"] == pytest.approx(0.08, rel=0.05)


def test_step_signals_on_different_grids(tmp_path):
    """The traces are sums of delayed steps, made without the layered solver."""
    r, delay = -1 / 3, 4 * 0.03 / C

    def write(name, time, echoes):
        volts = 0.05 + sum(height * 0.1 * (1 + np.tanh((time - 1e-9 - lag) / 25e-12)) for lag, height in echoes)
        (tmp_path / name).write_text("Model,TDR\n" + table_text({"Time (ps)": time * 1e12, "CH1 (mV)": volts * 1e3}))
        return tmp_path / name

    echoes = [(0, r), *((n * delay, -(1 - r**2) * r ** (2 * n - 1)) for n in range(1, 8))]
    sample = write("sample.csv", np.arange(0, 5e-9, 2e-12), echoes)
    plate = write("plate.csv", np.arange(0.2e-9, 6e-9, 2.5e-12), [(0, -1)])
    assert fitted(LAB.run(sample_file=sample, reference_file=plate, thickness_mm=30)) == pytest.approx(
        (4, 0), abs=0.005
    )


@pytest.mark.parametrize(("thickness", "offset"), [(20, 0.5e-3), (20, -8e-3), (4, 1e-3)])
def test_free_space_files_with_a_misplaced_plate(tmp_path, thickness, offset):
    slab = Slab(thickness * 1e-3, np.radians(30), "p")
    r, t, _ = slab.response(3, 0.1, BAND)
    path, clutter = 0.3 * np.exp(-2j * np.pi * BAND * 4e-9), 0.1 * np.exp(-2j * np.pi * BAND * 1e-9)
    through = path * t * np.exp(2j * np.pi * BAND * slab.thickness * np.cos(slab.angle) / C)
    files = {
        "sample_file": touchstone(
            tmp_path, "sample", two_port(clutter + path * r * slab.plate_shift(offset, BAND), through)
        ),
        "reference_file": touchstone(tmp_path, "plate", clutter - path),
        "empty_file": touchstone(tmp_path, "empty", two_port(clutter, path)),
    }
    for transmission in ("faces", "unused"):
        result = LAB.run(**files, thickness_mm=thickness, angle_deg=30, polarization="p", transmission=transmission)
        assert fitted(result) == pytest.approx((3, 0.1), rel=1e-4)
        assert f"offset {offset * 1e3:.2f}" in result.notes[1]


def test_a_wrong_backing_is_noticed(tmp_path):
    file = touchstone(tmp_path, "sample", Slab(0.02, metal=True).response(3, 0.05, BAND).reflection)
    assert "The fit is poor" in LAB.run(sample_file=file).warnings[0]


def test_refusals(tmp_path):
    examples = {name: paths[0] for name, paths in LAB.write_examples(tmp_path).items()}
    reflection = Slab(0.6).response(4, 0, BAND).reflection
    sweep, elsewhere = touchstone(tmp_path, "thick", reflection), touchstone(tmp_path, "high", reflection, BAND + 20e9)
    backwards, flat = tmp_path / "backwards.csv", tmp_path / "flat.csv"
    backwards.write_text(table_text({"time_s": -np.arange(50.0), "voltage_v": np.ones(50)}))
    flat.write_text(table_text({"time_s": np.linspace(9e-9, 14e-9, 50), "voltage_v": np.ones(50)}))
    huge = tmp_path / "huge.csv"
    huge.write_text(table_text({"time_s": np.arange(50.0), "voltage_v": np.full(50, 1e300)}))
    for cause, settings in {
        "million volts": examples | {"sample_file": huge},
        "far more than a metal plate": {"sample_file": touchstone(tmp_path, "loud", 1e200 * reflection)},
        "needs a reference": {"sample_file": examples["sample_file"]},
        "must increase": examples | {"sample_file": backwards},
        "flat": {"sample_file": examples["sample_file"], "reference_file": flat},
        "all Touchstone": examples | {"sample_file": sweep},
        "common band": {"sample_file": sweep, "reference_file": elsewhere},
        "too coarse": {"sample_file": sweep, "thickness_mm": 600},
        "no echo": {"sample_file": sweep, "empty_file": sweep},
        "thickness_mm": {"thickness_mm": 600},
    }.items():
        with pytest.raises(radiolab.LabError, match=cause):
            LAB.run(**settings)
