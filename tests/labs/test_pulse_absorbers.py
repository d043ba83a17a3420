import numpy as np
import pytest

import radiolab
from radiolab.physics.constants import Z0, C
from radiolab.physics.media.absorbers import Coating
from radiolab.physics.signals.transients import DampedSeries, DoubleExponential

LAB = radiolab.load("pulse_absorbers")
PULSE = DoubleExponential.peaking_at(50e-12, 1.001)
COATING = Coating(3, 0.6, (4, 1.5), (0.006, 0.011), metal=False)


def test_nothing_passes_before_light_could():
    series = DampedSeries(4e-9, 2e12)
    time, passed = series.waveform(
        COATING.stack().response(series.frequency).transmission * PULSE.spectrum(series.frequency)
    )
    assert abs(passed[time < COATING.round_trip / 2 - 5e-12]).max() < 1e-4
    assert abs(passed[time < COATING.round_trip / 2 + 20e-12]).max() > 0.1


def test_the_heat_in_the_films_over_time_is_the_energy_that_is_missing():
    series = DampedSeries(20e-9, 1e12)
    on_films = COATING.stack().field(series.frequency, COATING.faces[COATING.film_places])
    time, field = series.waveform(on_films * PULSE.spectrum(series.frequency))
    heat = COATING.admittance * np.sum(field[:, time < 8e-9] ** 2) / np.sum(PULSE(time) ** 2)
    assert heat == pytest.approx(COATING.absorbed(PULSE), abs=2e-4)


def test_the_salisbury_echo_is_its_series_of_rays():
    echo = LAB.run("salisbury").plots[2].layers[-1]
    time, trip = echo.x * 1e-12 - 0.02 / C, 0.03 / C
    rays = -PULSE(time) / 3 - sum(4 / 9 / 3**k * PULSE(time - (k + 1) * trip) for k in range(12))
    assert echo.y == pytest.approx(rays, abs=0.004)


def test_the_probe_agrees_with_scikit_rf():
    import skrf
    from skrf.media import Freespace

    air, dense = (Freespace(skrf.Frequency(7, 7, 1, "GHz"), ep_r=eps, z0_port=Z0) for eps in (1, 2))
    period = air.shunt_resistor(Z0 / 0.25) ** dense.line(0.01, "m") ** air.line(0.01, "m")
    theirs = abs((period**period**period ** air.short()).s[0, 0, 0])
    assert LAB.run(periods=3, film_position="front", probe_ghz=7).metrics["probe_reflection"] == pytest.approx(theirs)


def test_the_probe_agrees_with_tmm_given_thin_lossy_layers_for_films():
    tmm = pytest.importorskip("tmm")
    wavelength, thin = C / 5e9, 1e-9
    film = np.sqrt(1 + 0.25j * wavelength / (2 * np.pi * thin))
    theirs = tmm.coh_tmm(
        "s", [1, *[2**0.5, film, 1] * 10, 1], [np.inf, *[0.01, thin, 0.01] * 10, np.inf], 0, wavelength
    )
    assert LAB.run("fig4").metrics["probe_reflection"] == pytest.approx(abs(theirs["r"]), abs=1e-5)


@pytest.mark.parametrize("admittance", [0.01, 2])
def test_the_energies_have_converged_in_a_ringing_stack(admittance):
    coating, pulse = Coating(20, admittance, (6, 1), (0.004, 0.003)), DoubleExponential.peaking_at(100e-12, 1.001)
    assert coating.absorbed(pulse) == pytest.approx(coating.absorbed(pulse, density=4), abs=3e-4)
