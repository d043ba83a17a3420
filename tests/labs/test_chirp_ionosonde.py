import numpy as np
import pytest
from scipy.integrate import quad

import radiolab
from radiolab.physics.constants import C
from radiolab.physics.media.ionosphere import ParabolicLayer, TwoLayers
from radiolab.physics.numerics.fourier_sums import fourier_sum
from radiolab.physics.rays.magnetoionic import Profile, cutoff
from radiolab.physics.signals.chirp_sounder import Record
from radiolab.tables import table_text

LAB = radiolab.load("chirp_ionosonde")
LAYERS = TwoLayers(ParabolicLayer(3e6, 110e3, 10e3), ParabolicLayer(7e6, 260e3, 100e3), 2.4e6)


@pytest.mark.parametrize("mode", ["O", "X"])
def test_the_ionogram_is_pyrayhfs(mode):
    library = pytest.importorskip("PyRayHF.library")
    table, mhz = LAYERS.profile.refined(2000), np.array([1.8, 2.5, 2.9, 3.3, 4, 5, 6.5, 8])
    plasma, gyro = library.constants()[:2]
    ones = np.ones(len(table.heights))
    theirs = library.vertical_forward_operator(
        mhz, table.square / plasma**2, 1.4e6 / gyro * ones, 23 * ones, table.heights / 1e3, mode, 20000
    )
    ours = LAYERS.profile.virtual_height(1e6 * mhz, 1.4e6, np.radians(67), mode) / 1e3
    assert ours == pytest.approx(theirs, abs=0.3, nan_ok=True)


@pytest.mark.parametrize("mode", ["O", "X"])
@pytest.mark.parametrize(("gyro", "dip"), [(1.6e6, 80), (2e4, 80), (1.4e6, 0), (1e6, 40)])
def test_the_group_path_is_the_derivative_of_the_phase_path(gyro, dip, mode):
    layer = LAYERS.f

    def phase_path(f):
        turning = layer.height - layer.reach(float(cutoff(f, gyro, mode)))

        def index(u):
            x, y = layer.square(turning - u * u) / f**2, gyro / f
            across, along = (y * np.cos(np.radians(dip))) ** 2 / 2, (y * np.sin(np.radians(dip))) ** 2
            root = np.sqrt(across**2 + along * (1 - x) ** 2) * (1 if mode == "O" else -1)
            return 2 * u * np.sqrt(max(1 - x * (1 - x) / (1 - x - across + root), 0))

        return f * (160e3 + quad(index, 0, np.sqrt(turning - 160e3), points=[1, 10], epsrel=1e-11)[0])

    profile = Profile(np.array([160e3, 260e3]), np.array([0, 49e12]), np.array([70.0**2]))
    for f in (2e6, 6.9e6):
        expected = (phase_path(f + 100) - phase_path(f - 100)) / 200
        assert profile.virtual_height(f, gyro, np.radians(dip), mode) == pytest.approx(expected, abs=0.5)


def test_cutting_a_profile_finer_changes_nothing_even_at_a_cusp():
    f = np.array([2e6, 2.999e6, 3.001e6, 3.01e6, 3.782e6, 6.999e6])
    for mode in ("O", "X"):
        whole, cut = (p.virtual_height(f, 1.4e6, 1.39, mode) for p in (LAYERS.profile, LAYERS.profile.refined(37)))
        assert whole == pytest.approx(cut, abs=0.05)


def test_without_collisions_all_the_power_comes_back():
    assert abs(LAYERS.reflection(3e6 + np.linspace(-2e3, 5e3, 50), 1e-9)) == pytest.approx(1, abs=1e-6)


def test_the_reflection_solves_the_wave_equation():
    table = LAYERS.profile.refined(20000)
    square, thickness = (table.square[1:] + table.square[:-1]) / 2, np.diff(table.heights)
    f = 3e6 + np.array([-400.0, 0, 900])
    k = 2 * np.pi * f / C
    n = np.sqrt(1 - square[:65000, None] / (f * (f - 1000j / (2 * np.pi))))
    admittance = n[-1]
    for index, tangent in zip(n[::-1], np.tan(k * n * thickness[:65000, None])[::-1], strict=True):
        admittance = index * (admittance + 1j * index * tangent) / (index + 1j * admittance * tangent)
    exact = (1 - admittance) / (1 + admittance) * np.exp(-2j * k * 100e3)
    assert LAYERS.reflection(f, 1000) == pytest.approx(exact, abs=0.01)


def test_fourier_sum_is_the_direct_sum():
    x, y = np.linspace(-3, 5, 37), np.linspace(2, -1, 20)
    values = np.random.default_rng(1).normal(size=(2, 37))
    assert fourier_sum(values, x, y) == pytest.approx(values @ np.exp(1j * np.outer(x, y)))


def test_a_mirror_is_a_tone_and_is_recovered():
    f = 10.0 * np.arange(8192)
    mirror = 0.5 * np.exp(-2j * np.pi * f * 2e-3)
    record = Record.simulate(f, mirror, 1e5)
    assert record.strongest_echo(0.01, 0.05) == pytest.approx((2e-3, 0.5), rel=1e-5)
    assert record.recover(0.05) == pytest.approx(mirror[record.band(0.05)], abs=1e-4)


def test_a_file_of_the_model_profile_gives_its_heights(tmp_path):
    table, file = LAYERS.profile.refined(300), tmp_path / "profile.csv"
    file.write_text(table_text({"Height (m)": table.heights, "plasma_frequency_mhz": np.sqrt(table.square) / 1e6}))
    assert LAB.run(profile_file=file).metrics == pytest.approx(LAB.run().metrics, abs=0.05)


def test_the_example_files(tmp_path):
    (profile,), (record,) = LAB.write_examples(tmp_path).values()
    model = LAB.run(valley_ratio=0.6, hm_f2_km=320, offset_khz=-1).metrics
    result = LAB.run(profile_file=profile, record_file=record)
    assert result.metrics["echo_height_km"] == pytest.approx(model["echo_height_km"], abs=1)
    assert result.metrics["reflection_abs"] == pytest.approx(model["reflection_abs"], abs=0.06)
    assert len(result.plots) == 6
    assert 250 < result.metrics["virtual_height_o_km"] < 450


def test_a_slow_one_channel_record(tmp_path):
    t, file = np.arange(2000) / 1000, tmp_path / "audio.csv"
    file.write_text(table_text({"time_s": t, "i": np.cos(2 * np.pi * 50e3 * (600e3 / C) * t)}))
    for place in (0, 100):
        result = LAB.run(record_file=file, record_rate_khz_s=50, window_s=0.2, record_place_pct=place)
        assert result.metrics["echo_height_km"] == pytest.approx(300, abs=0.1)
        assert result.plots
    with pytest.raises(radiolab.LabError, match=r"audio\.csv.*fewer than 8 samples"):
        LAB.run(record_file=file, window_s=0.005)


def test_a_constant_record_is_refused(tmp_path):
    file = tmp_path / "flat.csv"
    file.write_text(table_text({"time_s": np.arange(2000) / 1000, "i": np.ones(2000)}))
    with pytest.raises(radiolab.LabError, match="alike"):
        LAB.run(record_file=file)
