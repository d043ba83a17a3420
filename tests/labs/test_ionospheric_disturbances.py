import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import C
from radiolab.physics.media.d_region import Burst, collision_rate, quiet_density, recombination
from radiolab.physics.media.ionosphere import ParabolicLayer
from radiolab.physics.rays.partial_reflections import Radar
from radiolab.tables import table_text

LAB = radiolab.load("ionospheric_disturbances")
Z = np.linspace(40e3, 100e3, 601)


@pytest.mark.parametrize(("time", "source"), [(100, 3e6), (1500, 0)])
def test_the_density_obeys_its_rate_equation(time, source):
    before, now, after = Burst(3e6, 70e3, 1200).density(70e3, time + np.array([-0.01, 0, 0.01]))
    rate = source + recombination(70e3) * (quiet_density(70e3) ** 2 - now**2)
    assert (after - before) / 0.02 == pytest.approx(rate, rel=1e-6)


def test_the_stated_error_is_the_scatter_of_many_measurements():
    radar, gates, middle = Radar(2.6e6), np.array([73.5e3, 76.5e3]), collision_rate(75e3)
    mean = radar.powers(Z, quiet_density(Z), collision_rate(Z), gates)
    noise = mean.min()
    many = radar.measure(np.repeat(mean[:, None], 4000, axis=1), noise, seed=1)
    found = radar.density(*radar.absorption(many, collision_rate(gates)).T, middle)
    assert found.std() == pytest.approx(radar.density_error(*mean.T, noise, middle), rel=0.04)


def test_the_doppler_shift_is_the_rate_of_the_phase_path():
    layer, z = ParabolicLayer(7e6, 300e3, 100e3), np.linspace(200e3, 240e3, 400_001)

    def path(t):
        ripple = 1 + 0.002 * np.cos(2 * np.pi * (t / 900 + z / 60e3))
        return np.trapezoid(np.sqrt(np.maximum(1 - layer.square(z) * ripple / 5e6**2, 0)), z)

    phasor = 0.002 * layer.doppler(5e6, 900, 60e3)
    for t in (0, 225):
        # Half a period later the linear part has changed sign, and the quadratic part has not.
        exact = -2 * 5e6 / C * (path(t + 5) - path(t - 5) - path(t + 455) + path(t + 445)) / 20
        assert (phasor * np.exp(2j * np.pi * t / 900)).real == pytest.approx(exact, abs=0.005 * abs(phasor))


def test_a_file_of_mean_powers_gives_the_same_density(tmp_path):
    gates, file = np.arange(60e3, 85e3, 1.5e3), tmp_path / "echoes.csv"
    o, x = Radar(2.6e6).powers(Z, quiet_density(Z), collision_rate(Z), gates)
    x[2] = -1
    file.write_text(table_text({"height_km": gates / 1e3, "power_o": o, "power_x": x}))
    assert LAB.run(powers_file=file).metrics["retrieved_m3"] == pytest.approx(LAB.run("quiet").metrics["retrieved_m3"])
    for height in (55, 62):
        assert LAB.run(powers_file=file, height_km=height).metrics["retrieved_m3"] is None


def test_the_example_file(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["powers_file"]
    result, true = LAB.run(powers_file=file, height_km=72), Burst(2e6, 66e3, 1200).density(72e3, 1200)
    assert result.metrics["retrieved_m3"] == pytest.approx(true, rel=0.2)
    assert len(result.plots) == 4


@pytest.mark.parametrize(("o", "x", "cause"), [([2, 2, 2], [1, 1, 1], "alike"), ([1, 2, 3], [1, 1e308, 1], "300 dB")])
def test_powers_that_cannot_be_echoes_are_refused(tmp_path, o, x, cause):
    file = tmp_path / "echoes.csv"
    file.write_text(table_text({"height_km": [70, 75, 80], "power_o": o, "power_x": x}))
    with pytest.raises(radiolab.LabError, match=cause):
        LAB.run(powers_file=file)
