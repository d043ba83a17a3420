"""The claims and exercises of chirp_ionosonde."""

import numpy as np

from radiolab import Result, Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Design, Draw, Identify, Measure, Predict
from radiolab.labs.propagation._chirp_ionosonde_model import KM_PER_S, SWEEP_RATE, ionosphere, model_traces, sounding
from radiolab.labs.propagation._chirp_ionosonde_plots import ionogram
from radiolab.physics.numerics.peaks import local_maxima, peak_edges, refine_peak
from radiolab.physics.rays.magnetoionic import reflected_frequency
from radiolab.physics.signals.chirp_sounder import Record


def pulse_length(run: Run) -> float:
    """Measured on a perfect mirror at 450 km: a Hann echo is twice as long at its zeros as at half height."""
    frequencies, heights = 10.0 * np.arange(8192), np.linspace(350, 550, 2001)
    record = Record.simulate(frequencies, np.exp(-2j * np.pi * frequencies * 450 / KM_PER_S), SWEEP_RATE)
    echo = abs(record.spectrum(heights / KM_PER_S, 0.1))
    low, high = peak_edges(heights, echo, int(echo.argmax()), echo.max() / 2) or (np.nan, np.nan)
    return 0.1 * 2 * (high - low)


def echo_train(run: Run) -> tuple[bool, str]:
    heights = np.linspace(0, 600, 1201)
    echo = abs(sounding(ionosphere())[0].spectrum(heights / KM_PER_S, 0.1))
    found = [i for i in local_maxima(echo) if echo[i] > 0.035]
    even = len(found) >= 3 and np.allclose(np.diff(heights[found]), run()["valley_height_km"], rtol=0.05)
    return even, "; ".join(f"{heights[i]:.0f} km, {20 * np.log10(echo[i]):.1f} dB" for i in found)


def slanted_resonances(run: Run) -> tuple[bool, str]:
    """Stripes are counted among the first echoes; the brightest is followed above them, where it rings alone."""
    record = sounding(ionosphere())[0]
    shifts, heights = np.arange(-100, 251), np.array([200.0, 600.0, 1000.0])
    near, *far = abs(record.spectrum(heights / KM_PER_S, 0.01, record.origin + shifts)).T
    spacing = np.diff(shifts[local_maxima(-near)]).mean() / 100
    low, high = (refine_peak(shifts / 100, row)[0] for row in far)
    slope = (heights[2] - heights[1]) / (high - low)
    resonant = abs(spacing * 1e3 * run()["valley_height_km"] / KM_PER_S - 1) < 0.15
    slanted = abs(slope / (1e3 * KM_PER_S / SWEEP_RATE) - 1) < 0.15
    return resonant and slanted, f"stripes {spacing:.1f} kHz apart, rising by {round(slope, -2):.0f} km per kHz"


def recovery(run: Run) -> tuple[bool, str]:
    found = run("fig5")
    return found[
        "recovery_error"
    ] < 2e-3, f"{found['recovery_error']:.0e}; the raw record errs by {found['raw_error']:.2f}"


def one_channel(run: Run) -> tuple[bool, str]:
    errors = [run(receiver="single", window_s=window)["recovery_error"] for window in (0.1, 0.03, 0.01)]
    return errors[0] < 2e-3 and errors[2] > 0.1, "errors {:.2g}, {:.2g}, {:.2g} at T = 0.1, 0.03, 0.01 s".format(
        *errors
    )


def folding(run: Run) -> tuple[bool, str]:
    true, near, far = run()["echo_height_km"], run("fig7"), run("fig8")
    mirrored = abs(far["echo_height_km"] - (2 * 170 - true)) < 2 and near["recovery_error"] > 0.05
    errors = f"errors {near['recovery_error']:.2f} and {far['recovery_error']:.1f}"
    return mirrored, f"the echo from {true:.0f} km shows at {far['echo_height_km']:.0f} km; {errors}"


CLAIMS = [
    Quantity("Text", "An echo's length between its zeros, times the window T", 6, pulse_length, unit="km·s", abs=0.05),
    Holds(
        "Fig. 3",
        "A window of 0.1 s separates the valley's repeated echoes",
        echo_train,
        note="The paper does not print its profile, so the heights and levels are those of ours.",
    ),
    Holds("Fig. 4", "A window of 0.01 s shows the valley's resonances, slanted", slanted_resonances),
    Holds("Fig. 6", "The reflection coefficient is recovered to 0.002", recovery),
    Holds("Text", "One channel cannot recover it with a short window", one_channel),
    Holds("Figs. 7, 8", "A late oscillator folds the ionogram and spoils the recovery", folding),
    Unchecked(
        "Conclusion",
        "The method may fix a valley of a given shape uniquely",
        note="The paper leaves this to later work.",
    ),
]


def x_trace(draw: Draw) -> Predict:
    critical, gyro = draw.number(9, 5, 11.5, 0.5), draw.number(1.2, 0.8, 1.6, 0.2)
    return Predict(
        "Where the X trace ends",
        f"The F layer has foF2 = {critical:g} MHz, and the gyrofrequency is {gyro:g} MHz. What is the highest "
        "frequency that comes back as an X echo?",
        lambda run: float(reflected_frequency(critical, gyro, "X")),
        unit="MHz",
        abs=0.01,
        hint="Write the X wave's condition of reflection at the layer's peak, and solve the quadratic exactly.",
    )


def scale_ionogram(draw: Draw) -> Identify:
    truth = {
        "fo_e_mhz": draw.number(2.4, 2, 3.8, 0.2),
        "fo_f2_mhz": draw.number(8.6, 6, 11, 0.2),
        "hm_f2_km": draw.number(330, 250, 390, 10),
        "gyro_mhz": draw.number(1.1, 0.8, 1.6, 0.1),
    }

    def evidence() -> Result:
        layers = ionosphere(truth["fo_e_mhz"], 10, 0, truth["fo_f2_mhz"], truth["hm_f2_km"])
        return Result(
            {}, [ionogram(model_traces(layers, truth["gyro_mhz"], 67), [], [], "An unknown ionosphere (synthetic)")]
        )

    return Identify(
        "Scale an ionogram",
        "Read the two critical frequencies, the true height of the F peak and the gyrofrequency from this ionogram. "
        "The valley is empty and the dip is 67°. You may match it on the panel.",
        truth,
        {"fo_e_mhz": 0.04, "fo_f2_mhz": 0.02, "hm_f2_km": 0.04, "gyro_mhz": 0.15},
        evidence,
        hint="The cusps give the frequencies. The O trace at 0.83 foF2 stands only a little above the true peak.",
    )


def resonances(draw: Draw) -> Measure:
    peak, ratio = draw.integer(320, 290, 380, 10), draw.number(0.5, 0.2, 0.7, 0.1)
    return Measure(
        "Echoes and resonances",
        f"From *Fig. 3: echo train*, set the F peak to {peak} km and the valley's floor to {ratio:g}. Measure the "
        "spacing of the echoes. How far apart in frequency must the valley's resonances be? Check with a short window.",
        lambda run: KM_PER_S / run(hm_f2_km=peak, valley_ratio=ratio)["valley_height_km"] / 1e3,
        unit="kHz",
        rel=0.05,
        hint="Turn the spacing in virtual height into the time of one round trip. A comb in time is a comb in frequency.",
    )


def shortest_window(draw: Draw) -> Design:
    error = draw.pick(0.01, 0.02, 0.05, 0.1)

    def shortest(run: Run) -> float:
        return next(t for t in np.arange(12, 100) / 1e3 if run(window_s=t)["recovery_error"] < error)

    return Design(
        "Do without the second channel",
        f"With the receiver *one channel*, find the shortest window that keeps the recovery error under {error:g}. "
        "Compare half an echo's length at that window with the height of the first echo, and explain.",
        ["window_s"],
        {
            f"recovery error under {error:g}": lambda run: run()["recovery_error"] < error,
            "a window within 10 % of the shortest": lambda run: run.settings["window_s"] <= 1.1 * shortest(run),
        },
        lambda run: {"window_s": shortest(run)},
        preset="fig3",
        fixed={"receiver": "single"},
        hint="Each echo has a mirror image below the ground. When do the two begin to overlap?",
        explain=True,
    )


EXERCISES = {
    "x_trace": x_trace,
    "scale_ionogram": scale_ionogram,
    "resonances": resonances,
    "shortest_window": shortest_window,
}
