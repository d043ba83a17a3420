"""The claims and exercises of fractal_sampling."""

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Draw, Measure, Predict
from radiolab.labs.matter._fractal_sampling_setup import Settings, trial_times
from radiolab.physics.numerics.roots import root
from radiolab.physics.signals.sampling import Tones
from radiolab.physics.signals.statistics import rms


def _converges(run: Run) -> tuple[bool, str]:
    first, second, third = (float(Tones.weierstrass(1.5, 1.5, lowest, 20)(0.0)) for lowest in (-4, -10, -20))
    return (
        third - second < second - first,
        f"C(0) = {first:.0f}, {second:.0f} and {third:.0f} as the lowest tone goes to −4, −10 and −20",
    )


def _equals_cut_signal(run: Run) -> tuple[bool, str]:
    short, long = (run(kernel_half=half)["series_error"] for half in (64, 256))
    return long < short / 3, f"error {short:.4f} with 64 samples on each side, {long:.4f} with 256"


def _against_uniform(run: Run) -> str:
    found = run(band_tone=20)
    return (
        f"error {found['series_error']:.3f}; one uniform grid has {found['uniform_error']:.3f}, with "
        f"1/{found['sample_cost']:.1f} of the samples"
    )


def _scaling(run: Run) -> tuple[bool, str]:
    times, shift = trial_times(Settings()), 5
    stretched, recut = (
        Tones.weierstrass(1.5, 1.5, -4, 20)(1.5**shift * times),
        Tones.weierstrass(1.5, 1.5, -4 + shift, 20 + shift)(times),
    )
    mismatch = rms(stretched - 1.5 ** (0.5 * shift) * recut) / rms(stretched)
    return mismatch < 1e-8, f"the two sides differ by {mismatch:.9f}"


def _zoom(run: Run) -> tuple[bool, str]:
    zero, irregular = (run(preset)["zoom_error"] for preset in ("paper", "scrambled"))
    return zero < 0.1, f"relative error {zero:.2f}; with irregular phases {irregular:.2f}, where guessing zero scores 1"


def _fractional(run: Run) -> tuple[bool, str]:
    errors, usual = [run(alpha=alpha)["series_error"] for alpha in (1.99, 1.9, 1.5)], run()
    longer = run("fractional", kernel_half=256)["series_error"]
    return longer < errors[1] / 2, "error {:.2f}, {:.2f} and {:.2f} at α = 1.99, 1.9 and 1.5".format(
        *errors
    ) + f", of a signal of {usual['signal_rms']:.2f}; a sum four times as long leaves {longer:.2f} at 1.9"


CLAIMS = [
    Holds(
        "Eq. 1",
        "The sum of cosines over all tones defines a function",
        _converges,
        note="It is a formal expression: a constant grows without bound. "
        "The paper's 1 − cos form and its cut sum (3) are finite.",
    ),
    Holds(
        "Eq. 3",
        "The series equals the cut signal",
        _equals_cut_signal,
        note="The error falls as the sum is lengthened.",
    ),
    Unchecked(
        "Text",
        "The series generalises the sampling theorem",
        note="A matter of definition. It is a valid expansion, but reads no sample of the signal. "
        "The paper claims no saving in samples.",
        show=_against_uniform,
    ),
    Holds("Eq. 4", "A stretched copy is a rescaled copy with its tones shifted", _scaling),
    Quantity(
        "Eq. 4",
        "The scaling exponent gives the dimension",
        1.5,
        lambda run: run()["dimension_estimate"],
        abs=0.03,
        note="In the paper this is an identity; here it is measured on samples.",
    ),
    Holds(
        "Text",
        "Rescaling recovers detail beyond the instrument",
        _zoom,
        note="For zero phases, the only ones that the paper treats. The result does not extend to unknown phases.",
    ),
    Holds(
        "Eq. 5",
        "The series represents the signal for 1 < α < 2",
        _fractional,
        note="Read as an equality, and as the lesson's last section says. "
        "It may be meant to define new functions instead.",
    ),
    Unchecked("Conclusion", "Signals can be compressed, and sent at any level of noise", note="No method is given."),
]


def _halve_the_error(draw: Draw) -> Predict:
    dimension, gain = draw.number(1.5, 1.1, 1.7, 0.05), draw.pick(2, 3, 4)
    return Predict(
        "The price of accuracy",
        f"A fractal of dimension {dimension:g} has tones without end. "
        "By what factor must the sample rate rise to make the error of "
        f"ordinary sampling {gain} times smaller? Check the trend with *Study: sample rate*.",
        lambda run: gain ** (1 / (2 - dimension)),
        rel=0.03,
        hint="The lost tones form a geometric series, so the error goes as the amplitude of the first of them.",
    )


def _enough(draw: Draw) -> Measure:
    limit = draw.pick(0.1, 0.2, 0.14, 0.07)
    return Measure(
        "A fast enough instrument",
        "In *Eq. 3: the paper's series*, what is the lowest *Instrument's last tone* that brings the "
        f"sampling error below {limit:g}?",
        lambda run: next(tone for tone in range(8, 25) if run(band_tone=tone)["uniform_error"] < limit),
        abs=0.5,
        hint="Each further tone takes about a fifth off the error.",
    )


def _break_even(draw: Draw) -> Measure:
    return Measure(
        "When is no guess the better guess?",
        "In *Eq. 3: the paper's series*, at what phase scramble does the predicted detail first become worse than "
        "guessing zero? What error do you expect for wholly unrelated phases?",
        lambda run: root(lambda scramble: run(phase_scramble=scramble)["zoom_error"] - 1, 0.1, 0.5, rel=0.01),
        abs=0.04,
        hint="The error is relative to the true detail, so a guess of zero scores exactly 1.",
        explain=True,
    )


EXERCISES = {"halve_the_error": _halve_the_error, "enough": _enough, "break_even": _break_even}
