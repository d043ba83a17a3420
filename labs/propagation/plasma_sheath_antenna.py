"""A short antenna inside a magnetized plasma column."""

import math
from dataclasses import replace

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.propagation._plasma_sheath_antenna_teaching import CLAIMS, EXERCISES
from radiolab.physics import ModelError, Real
from radiolab.physics.antennas.plasma_column import PlasmaColumn, static_field
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Arrows, Axis, HLine, Image, Line, Plot, Points, Scale, VLine, circle

__all__ = ["LAB"]

_LARGEST_KA = 0.3
_ELECTRONS_PER_AMU = 1822.888
_BAND = (1e-4, 30)
_FREQUENCY = "Frequency ω/ωp"

_Peak = tuple[float, float]
"""A frequency, and the gain there."""


def _magnetized(s: "_Settings") -> bool:
    return s.gyro_ratio > 0


class _Settings(LabSettings):
    frequency_ratio: float = slider(
        0.7071,
        *_BAND,
        "Frequency",
        unit="ωp",
        help="Over the plasma frequency; ka may not exceed 0.3.",
        main=True,
        when=lambda s: s.tuning == "manual",
    )
    tuning: str = choice(
        "manual",
        {"manual": "by hand", "upper": "go to the upper peak", "lower": "go to the lower peak"},
        "Tuning",
        help="The peaks are narrow: let the frequency follow one.",
        main=True,
    )
    gyro_ratio: float = slider(
        0,
        0,
        20,
        "Magnetic field",
        unit="ωp",
        step=0.05,
        help="The electrons' gyrofrequency over the plasma frequency.",
        main=True,
    )
    collision_ratio: float = slider(
        0.003, 1e-4, 0.1, "Collisions", unit="ωp", help="Their rate over the angular plasma frequency.", main=True
    )
    dipole: str = choice(
        "across",
        {"across": "across the field (y)", "along": "along the field (x)"},
        "Dipole",
        help="It is always at right angles to the column.",
        main=True,
    )
    radius_ratio: float = slider(
        0.05, 0.005, 0.1, "Radius", unit="c/ωp", help="Times the frequency ratio, it gives ka."
    )
    ion_mass_amu: float = slider(
        16, 1, 40, "Ion mass", unit="u", help="1 for hydrogen, 16 for oxygen, 40 for argon.", when=_magnetized
    )


@cached
def _peaks(column: PlasmaColumn) -> tuple[_Peak | None, _Peak | None]:
    upper, lower = column.resonances
    return column.peak(upper) if upper * column.radius <= _LARGEST_KA else None, None if lower is None else column.peak(
        lower
    )


def _frequency(s: _Settings, column: PlasmaColumn) -> tuple[float, list[str]]:
    """The frequency that the tuning gives, and a note on it."""
    if s.tuning == "manual":
        if (ka := s.frequency_ratio * s.radius_ratio) > _LARGEST_KA * (1 + 1e-12):
            raise ModelError(
                f"The column is not thin: frequency_ratio × radius_ratio = {ka:.3g}, and may be at most {_LARGEST_KA}."
            )
        return s.frequency_ratio, []
    upper, lower = _peaks(column)
    peak = lower if s.tuning == "lower" and lower else upper
    if peak is None:
        raise ModelError(
            f"At the upper peak the column is not thin (ka > {_LARGEST_KA}). Lower gyro_ratio or radius_ratio."
        )
    lone = ["Only a dipole across a magnetic field has a lower peak."] * (s.tuning == "lower" and not lower)
    return peak[0], [*lone, f"Tuned to {peak[0]:.5g} of the plasma frequency."]


def _compute(s: _Settings, effort: Effort) -> Result:
    mass_ratio = 1 / (_ELECTRONS_PER_AMU * s.ion_mass_amu)
    column = PlasmaColumn(s.radius_ratio, s.gyro_ratio, s.collision_ratio, mass_ratio, s.dipole == "along")
    frequency, notes = _frequency(s, column)
    (transverse, axial), (upper, lower), (upper_peak, lower_peak) = (
        column.gains(frequency),
        column.resonances,
        _peaks(column),
    )
    gain_db = power_db(transverse + axial, -3000)
    metrics = {
        "gain_db": gain_db,
        "paper_gain_db": power_db(column.broadside_gain(frequency), -3000),
        "axial_fraction": axial / (transverse + axial),
        "upper_resonance": upper,
        "lower_resonance": lower,
        "upper_peak_db": upper_peak and power_db(upper_peak[1]),
        "lower_peak_db": lower_peak and power_db(lower_peak[1]),
    }
    sharp = (
        "With so few collisions for its thickness, a real column adds narrow multipole lines that these formulas omit."
    )
    return Result(
        metrics,
        lambda: [
            _gain_plot(column, frequency, gain_db),
            _section_plot(column, frequency),
            _close_plot(column, frequency, gain_db),
            *_pattern_plots(column, frequency),
            _resonance_plot(column),
        ],
        warnings=[sharp] * (frequency * s.radius_ratio**2 > 5 * s.collision_ratio),
        notes=notes,
    )


def _curves(column: PlasmaColumn, frequency: Real) -> list[Line]:
    return [
        Line(frequency, power_db(column.gain(frequency)), "with the axial current", color="blue", width=2.5),
        Line(
            frequency, power_db(column.broadside_gain(frequency)), "the paper's Eq. 14", color="orange", dash="dashed"
        ),
    ]


def _around(centre: float, finest: float, widest: float, count: int) -> Real:
    offsets = np.geomspace(finest, widest, count)
    return centre * np.exp(np.concatenate([-offsets[::-1], [0], offsets]))


@cached
def _sweep(column: PlasmaColumn) -> list[Line]:
    highest = min(_BAND[1], _LARGEST_KA / column.radius)
    clusters = [_around(peak[0], 1e-5, 0.2, 50) for peak in _peaks(column) if peak]
    frequency = np.sort(np.concatenate([np.geomspace(_BAND[0], highest, 300), *clusters]))
    return _curves(column, frequency[(frequency >= _BAND[0]) & (frequency <= highest)])


def _gain_plot(column: PlasmaColumn, frequency: float, gain_db: float) -> Plot:
    top = max([90.0, *(power_db(peak[1]) + 5 for peak in _peaks(column) if peak)])
    layers = [
        HLine(0, color="grey", dash="solid", width=1),
        VLine([root for root in column.resonances if root], "ε = −1", color="grey", dash="dotted"),
        *_sweep(column),
        Points(frequency, max(gain_db, -60), color="red", size=10),
    ]
    x, y = Axis(_FREQUENCY, "", _BAND, log=True), Axis("Gain", "dB", (-60, 10 * math.ceil(top / 10)))
    return Plot("Radiated power over the bare dipole's, at the same current", x, y, layers, wide=True)


def _close_plot(column: PlasmaColumn, frequency: float, gain_db: float) -> Plot:
    found = [(root, peak) for root, peak in zip(column.resonances, _peaks(column), strict=True) if root and peak]
    root, (centre, height) = min(found, key=lambda pair: abs(math.log(pair[0] / frequency)))
    limits, top = (0.95 * root, 1.05 * root), 10 * math.ceil(power_db(height) / 10 + 0.2)
    layers = [
        VLine(root, color="grey", dash="dotted"),
        *(replace(line, label="") for line in _curves(column, _around(centre, 1e-5, 0.11, 70))),
        Points(frequency, gain_db, color="red", size=10),
    ]
    return Plot(
        "The nearest resonance, close up", Axis(_FREQUENCY, "", limits), Axis("Gain", "dB", (top - 40, top)), layers
    )


def _section_plot(column: PlasmaColumn, frequency: float) -> Plot:
    eps, heading = complex(column.permittivity(frequency)[0]), 1 if column.along else 1j
    inside = 2 / (1 + eps)
    # Start the cycle when the stronger of the inner and the applied field is at its crest.
    scale = 1 / inside if abs(inside) > 1 else 1 / 2.5
    pixels, marks = np.linspace(-3, 3, 91), np.linspace(-2.6, 2.6, 9)
    potential = static_field(eps, (pixels + 1j * pixels[:, None]) / heading)[0]
    places = (marks + 1j * marks[:, None]).ravel()
    _, forward, sideways = (scale * part for part in static_field(eps, places / heading))
    dx, dy = (0.5 * part for part in ((forward, sideways) if column.along else (-sideways, forward)))
    layers = [
        Image(pixels, pixels, scale * potential, Scale("Potential", "relative", (-1.1, 1.1), "diverging")),
        Line(*circle(0, 0, 1), color="green"),
        Arrows(places.real - dx / 2, places.imag - dy / 2, dx, dy, color="ink", width=1),
    ]
    x = Axis("x/a, along B" if column.gyro else "x/a", "", (-3, 3))
    return Plot(f"Receiving (reciprocal): inside ×{abs(inside):.3g}", x, Axis("y/a", "", (-3, 3)), layers, equal=True)


def _pattern_plots(column: PlasmaColumn, frequency: float) -> list[Plot]:
    degrees = np.linspace(1, 361, 181)  # clear of the axis, where an endless column has a logarithmic notch
    angle = np.radians(degrees)

    def plot(title: str, zero: str, theta: Real | float, phi: Real | float) -> Plot:
        power = column.pattern(frequency, theta, phi)
        free = 1 - (np.sin(theta) * (np.cos(phi) if column.along else np.sin(phi))) ** 2
        layers = [
            Line(degrees, power / power.max(), "in the column", color="blue", width=2.5),
            Line(degrees, free, "bare", color="ink", dash="dashed", width=1.2),
        ]
        return Plot(
            title,
            Axis(f"Angle from {zero}", "°", (0, 360)),
            Axis("Power", "", (0, 1)),
            layers,
            polar="up" if zero == "z" else "right",
        )

    return [
        plot("Power in the yz plane (column: 0°)", "z", angle, np.pi / 2),
        plot("Power in the xy plane (B: 0°)", "x", np.pi / 2, angle),
    ]


def _resonance_plot(column: PlasmaColumn) -> Plot:
    gyro, mu = np.geomspace(0.05, 20, 80), column.mass_ratio
    upper, lower = np.array([replace(column, gyro=g).resonances for g in gyro], float).T
    now = np.array(column.resonances, float)
    layers = [
        Line(gyro, gyro, "electron gyrofrequency", color="red", dash="dashed", width=1.2),
        Line(gyro, gyro * math.sqrt(mu), "its geometric mean with the ions'", color="purple", dash="dashed", width=1.2),
        HLine(math.sqrt(mu / 2), "ion plasma frequency/√2", color="green"),
        Line(gyro, upper, "resonances", color="blue", width=2.5),
        Line(gyro, lower, color="blue", width=2.5),
        Points(max(column.gyro, gyro[0]), now, color="red", size=9),
    ]
    x = Axis("Magnetic field ωH/ωp", "", (gyro[0], gyro[-1]), log=True)
    return Plot("Where the resonances go", x, Axis(_FREQUENCY, "", _BAND, log=True), layers, wide=True)


_WEAK = Preset("A weak field", gyro_ratio=0.3, frequency_ratio=0.7667)

LAB = Lab(
    name="plasma_sheath_antenna",
    title="A short antenna inside a plasma column",
    question="How can an opaque plasma make an antenna radiate far more, and what does a magnetic field change?",
    level="advanced",
    minutes=45,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "gain_db": Metric(
            "Gain", "dB", "Radiated power over the bare dipole's at the same current; not an efficiency.", 3
        ),
        "paper_gain_db": Metric(
            "By Eq. 14", "dB", "The paper's formula, at broadside and without the axial current.", 3
        ),
        "axial_fraction": Metric(
            "Axial share", help="Of the power, radiated by the current along the column.", digits=3
        ),
        "upper_resonance": Metric("Upper resonance", "ωp", "Where ε = −1 without loss."),
        "lower_resonance": Metric("Lower resonance", "ωp", "The second such frequency, which the ions bring."),
        "upper_peak_db": Metric(
            "Upper peak", "dB", "The largest gain within 5 % of that resonance, if ka ≤ 0.3 there.", 3
        ),
        "lower_peak_db": Metric("Lower peak", "dB", "The largest gain within 5 % of the lower resonance.", 3),
    },
    presets={
        "isotropic": Preset("No magnetic field"),
        "weak_field": _WEAK,
        "along_field": _WEAK.but("A dipole along the field", dipole="along", frequency_ratio=0.7059),
        "strong_field": Preset(
            "A strong field: the lower peak", gyro_ratio=10, collision_ratio=0.001, frequency_ratio=0.004144
        ),
    },
    paper=Paper(
        'T. I. Bichutskaya, G. I. Makarov, "Radiation from a point source in an anisotropic plasma cylinder", '
        "Izvestiya VUZov, Radiofizika (received 2000).",
        "paper",
        "Thick columns and their multipole lines, the plasma's temperature, and the antenna's own impedance.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
