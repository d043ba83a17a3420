"""The claims and exercises of mimo_superresolution."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Unchecked
from radiolab.exercises import Choose, Draw, Measure, Predict
from radiolab.physics.antennas.patterns import lobes
from radiolab.physics.numerics.roots import root
from radiolab.physics.signals.recirculation import RecirculatingRadar, position, square_grid

_GAINS = (0, 0.7, 0.9)


def _narrows(run: Run) -> tuple[bool, str]:
    widths = [run(loop_gain=gain)["azimuth_width_deg"] for gain in _GAINS]
    holds = 2 <= widths[0] / widths[1] <= 3 and widths[2] < widths[1]
    return holds, "{:.2f}°, {:.2f}° and {:.2f}° at gains of 0, 0.7 and 0.9".format(*widths)


def _sidelobes_fall(run: Run) -> tuple[bool, str]:
    azimuth, levels = np.radians(np.linspace(-30, 30, 1201)), []
    for gain in _GAINS:
        radar = RecirculatingRadar(
            square_grid(5, 0.045), square_grid(5, 0.225), 3e9 + 25e6 * np.arange(25), 0.5e-6, gain
        )
        levels.append(lobes(azimuth, radar.ambiguity(position(100), position(100, azimuth)) ** 2).sidelobe_db or 0)
    return max(levels[1:]) < levels[0], "within 30° of azimuth: {:.1f}, {:.1f} and {:.1f} dB".format(*levels)


def _fringes(run: Run) -> tuple[bool, str]:
    mild, strong = run(), run(loop_gain=0.9)
    holds = (
        strong["range_fringe_db"] < mild["range_fringe_db"]
        and mild["range_fringe_db"] > -3
        and mild["range_narrowing"] > 5
    )
    return holds, f"first fringe {mild['range_fringe_db']:.1f} dB at 0.7, {strong['range_fringe_db']:.1f} dB at 0.9"


def _central_fringe(run: Run) -> tuple[bool, str]:
    widths = [run(loop_gain=gain)["range_width_mm"] for gain in _GAINS]
    return widths[1] < widths[0] / 10 and widths[
        2
    ] < 10, "{:.0f}, {:.1f} and {:.1f} mm at gains of 0, 0.7 and 0.9".format(*widths)


def _narrows_with_range(run: Run) -> tuple[bool, str]:
    near, far = run()["azimuth_width_deg"], run("fig6")["azimuth_width_deg"]
    return far < 0.95 * near, f"{near:.3f}° at 100 m, {far:.3f}° at 500 m"


CLAIMS = [
    Holds(
        "Figs. 4, 5, 7",
        "The peak narrows two to three times at a gain of 0.7, and more at 0.9",
        _narrows,
        note="In angle; for range, see the fringes below.",
    ),
    Holds("Text", "Feedback lowers the sidelobes", _sidelobes_fall),
    Holds("Figs. 9, 10", "In range the peak splits into fringes, which weaken at a gain of 0.9", _fringes),
    Holds(
        "Figs. 9, 10",
        "The central fringe is orders of magnitude narrower, and below 1 cm",
        _central_fringe,
        note="Broadly: by one to two orders, and below 1 cm at the higher gain.",
    ),
    Holds(
        "Figs. 5, 6",
        "At a fixed gain the peak narrows from 100 to 500 m",
        _narrows_with_range,
        note="We find no dependence on range once the integral has converged. "
        "We had neither the figures nor the paper's rule of integration.",
    ),
    Unchecked(
        "Conclusion",
        "Range profiles of objects with many points, to a centimetre, are a prospect",
        note="The paper offers this for further study, and has no model of several targets.",
    ),
]


def _ordinary_azimuth(draw: Draw) -> Predict:
    side, pitch = draw.pick(4, 5, 6), draw.number(0.06, 0.03, 0.08, 0.005)
    return Predict(
        "The width of the virtual array",
        f"Without feedback, squares of {side} × {side} have a transmit pitch of {pitch:g} m and a receive pitch {side} "
        "times as large. The carriers start at 3 GHz and rise by 25 MHz. How wide is the peak in azimuth?",
        lambda run: run("ordinary", side=side, tx_pitch_m=pitch, rx_pitch_m=side * pitch)["azimuth_width_deg"],
        unit="°",
        rel=0.02,
        hint="Use the wavelength of the mean carrier. The virtual elements stand at half the pitch, but the wave goes both ways.",
    )


def _ordinary_range(draw: Draw) -> Predict:
    step = draw.integer(10, 5, 50)
    return Predict(
        "The depth of the peak",
        f"Without feedback, 25 transmitters use carriers {step} MHz apart. How wide is the peak in range?",
        lambda run: run("ordinary", step_mhz=step)["range_width_mm"],
        unit="mm",
        rel=0.02,
        hint="The carriers are a uniform array in frequency, and a change of range counts twice in the path.",
    )


def _price_of_a_peak(draw: Draw) -> Measure:
    width = draw.number(1, 0.8, 2.5, 0.1)

    def resolved_from(run: Run) -> float:
        gain = root(lambda gain: run(loop_gain=gain)["azimuth_width_deg"] - width, 0.6, 0.9, 1e-3)
        return root(lambda apart: run(loop_gain=gain, pair_separation_deg=apart)["pair_contrast_db"], 5, 10, 1e-3)

    return Measure(
        "The price of a narrow peak",
        f"With the paper's arrays, find the loop gain that makes the peak {width:g}° wide in azimuth. At that gain, "
        "from what separation is the pair resolved? Compare with ordinary MIMO.",
        resolved_from,
        unit="°",
        abs=0.2,
        hint="Watch Pair contrast, not Contrast if added, and keep going until it turns positive.",
    )


def _coarse_integral(draw: Draw) -> Choose:
    def cause(run: Run) -> str:
        def change(nodes: int) -> float:
            near, far = (
                run("continuous_wave", spectrum_samples=nodes, range_m=r)["range_fringe_db"] for r in (100, 100.02)
            )
            return abs(far - near)

        return "none" if change(1) < 0.1 else "spectrum" if change(64) < 0.1 else "geometry"

    return Choose(
        "Two centimetres",
        "In the preset *A continuous wave*, move the target from 100 to 100.02 m and read the first fringe. Then do "
        "the same with more spectrum nodes. What do you find, and why?",
        {
            "none": "the fringe never depends on the move",
            "spectrum": "it depends on the move only while the nodes are few",
            "geometry": "it depends on the move however many nodes there are",
        },
        cause,
        hint="Against frequency the loop's response is a comb of sharp teeth, and they slide as the target moves.",
    )


EXERCISES = {
    "ordinary_azimuth": _ordinary_azimuth,
    "ordinary_range": _ordinary_range,
    "price_of_a_peak": _price_of_a_peak,
    "coarse_integral": _coarse_integral,
}
