"""The wire dipole, in free space and inside a crystal."""

from dataclasses import replace
from functools import cache

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.antennas._dipole_anisotropy_teaching import CLAIMS, EXERCISES
from radiolab.physics import Array, Complex, Real
from radiolab.physics.antennas.wires import Current, Wire, extrapolated
from radiolab.physics.numerics.decibels import power_db
from radiolab.plots import Axis, HLine, Layer, Line, Plot, Points, strands

__all__ = ["LAB"]

_LONGEST = 2.5
_SLENDER = 50  # radii in the shortest wire
_FIRST_POLE = 0.95  # the paper's formula diverges on a wire of one wavelength


class _Settings(LabSettings):
    length_wl: float = slider(
        0.5, 0.05, _LONGEST, "Length", unit="λ", step=0.002, help="From end to end, in the medium.", main=True
    )
    radius_wl: float = slider(
        0.001, 1e-5, 0.005, "Wire radius", unit="λ", help="A thick wire tunes broadly.", main=True
    )
    gap_fraction: float = slider(0.02, 0.005, 0.1, "Gap", help="The share of the length that the feed takes.")
    eps_perp: float = slider(1, 1, 12, "Permittivity ε₁", help="For a field across the optic axis.")
    anisotropy: float = slider(0.1, -1, 0.5, "Anisotropy δ", help="(ε₁ − ε₃)/ε₁; 0 is an ordinary medium.", main=True)
    tilt_deg: float = slider(90, 0, 90, "Tilt", unit="°", help="Of the wire from z, the optic axis.", main=True)
    current_view: str = choice(
        "driven",
        {"driven": "driven at the gap", "passive": "induced by a wave"},
        "Current shown",
        help="Changes only the two plots of the current.",
    )


def _change(current: Array, isotropic: Complex) -> float:
    return float(np.linalg.norm(current - isotropic) / np.linalg.norm(isotropic))


@cached
def _resonant_length(wire: Wire, segments: int) -> float:
    return wire.resonant_length(segments)


def _compute(s: _Settings, effort: Effort) -> Result:
    if s.length_wl < _SLENDER * s.radius_wl:
        raise LabError(f"The wire is too thick: length_wl must be at least {_SLENDER} times radius_wl.")
    wire = Wire(s.length_wl, s.radius_wl, s.gap_fraction, np.radians(s.tilt_deg), 1 - s.anisotropy, s.eps_perp)
    driven, passive, plain = cache(wire.driven), cache(wire.passive), cache(replace(wire, ratio=1.0).passive)
    draft = effort.draft
    segments = 100 if draft else 800 if s.gap_fraction > 0.015 else 1600
    current = driven(segments)
    impedance = extrapolated(lambda n: driven(n).impedance, segments)

    def plots() -> list[Plot]:
        shown = current if s.current_view == "driven" else passive(segments)
        size, phase = _current_plots(shown, None if shown is current else plain(segments))
        ordinary = [size, _pattern_plot(current, "xz"), _impedance_plot(wire, impedance, draft), phase]
        return ordinary if wire.ratio == 1 else [*ordinary, _pattern_plot(current, "yz"), _tilt_plot(wire, draft)]

    return Result(
        {
            "resistance_ohm": impedance.real,
            "reactance_ohm": impedance.imag,
            "directivity_dbi": power_db(current.directivity(25 if draft else 91)),
            "resonant_length_wl": _resonant_length(replace(wire, length=0.5), min(segments // 2, 400)),
            "extraordinary_fraction": current.powers[0] / current.powers.sum(),
            "power_balance": 2 * current.powers.sum() / (1 / current.impedance).real,
            "induced_current_ma": 1e3 * abs(extrapolated(lambda n: passive(n).centre, segments)),
            "current_change": extrapolated(lambda n: _change(passive(n).values, plain(n).values), segments),
        },
        plots,
    )


def _current_plots(current: Current, isotropic: Current | None) -> tuple[Plot, Plot]:
    """Magnitude and phase; `isotropic` comes with the passive wire."""
    wire, s = current.wire, current.places[1:-1]
    values = current.values[1:-1]
    overlays: list[tuple[str, Array]] = []
    if isotropic is None:
        sine = wire.sinusoid(s)
        overlays.append(("best sinusoid", sine * (sine @ values) / (sine @ sine)))
    elif wire.ratio != 1:
        overlays.append(("isotropic", isotropic.values[1:-1]))
        if wire.length < _FIRST_POLE:
            overlays.append(("paper's formula", isotropic.values[1:-1] * (1 + wire.weak_anisotropy_change(s))))

    def curves(shown: list[Real]) -> list[Layer]:
        others = [Line(s, y, name, dash="dashed", width=1.4) for (name, _), y in zip(overlays, shown[1:], strict=True)]
        return [Line(s, shown[0], "moment method", width=2.5), *others]

    phasors = [values, *(phasor for _, phasor in overlays)]
    end, gap = wire.length / 2, wire.gap_fraction * wire.length / 2 * (isotropic is None)
    reach = 0.4 if end <= 0.38 else 1.3
    x = Axis("Place on the wire", "λ", (-reach, reach))
    highest = 1e3 * np.abs(phasors).max()
    top = next((top for top in (0.5, 5, 15, 60) if top > highest), 1.1 * highest)
    metal: list[Layer] = [Line(strands([[-end, -gap], [gap, end]]), -0.04 * top, color="ink", width=5)]
    if isotropic is None:
        metal.append(Points(0, -0.04 * top, "feed", color="red"))
    title = "Current for 1 V at the gap" if isotropic is None else "Current in a field of 1 V/λ"
    sizes, phases = [1e3 * abs(p) for p in phasors], [np.angle(p, deg=True) for p in phasors]
    return (
        Plot(title, x, Axis("Magnitude", "mA", (-0.09 * top, top)), [*curves(sizes), *metal]),
        Plot("Phase of the current", x, Axis("Phase", "°", (-180, 180)), curves(phases)),
    )


def _pattern_plot(current: Current, plane: str) -> Plot:
    wire, angle = current.wire, np.linspace(-180, 180, 361)
    theta = np.radians(angle)
    extraordinary, ordinary = current.intensity(theta, 0 if plane == "xz" else np.pi / 2)
    scale = 4 * np.pi / current.powers.sum()
    total = scale * (extraordinary + ordinary)
    top = max(2, 2 * np.ceil(total.max() / 2))
    layers: list[Layer] = [Line(angle, total, "total" * (wire.ratio != 1), color="blue", width=2.5)]
    if wire.ratio != 1:
        front = 0.6 * top / wire.wave_index(theta)
        layers += [
            Line(angle, scale * extraordinary, "extraordinary", color="orange", dash="dashed", width=1.5),
            Line(angle, scale * ordinary, "ordinary", color="green", dash="dashed", width=1.5),
            Line(angle, front, "their fronts", color="orange", dash="dotted", width=1),
            Line(angle, 0.6 * top, color="green", dash="dotted", width=1),
            Line([0, 180], top, "optic axis", color="purple", width=1),
        ]
    tilt, seen = (np.degrees(wire.tilt), 1) if plane == "xz" else (0, np.cos(wire.tilt))
    layers.append(Line([tilt, tilt - 180], top * seen * (0.2 + 0.25 * wire.length), color="ink", width=5))
    radius = Axis("Directivity", "", (0, top))
    return Plot(f"Directivity in the {plane} plane", Axis("Angle from z", "°", (-180, 180)), radius, layers, polar="up")


@cached
def _impedance_curve(longest: Wire, draft: bool) -> tuple[Real, Complex]:
    lengths, impedances = longest.impedance_by_length(160 if draft else 600, 2 if draft else 4)
    slender = lengths >= _SLENDER * longest.radius
    return lengths[slender], impedances[slender]


def _impedance_plot(wire: Wire, impedance: complex, draft: bool) -> Plot:
    longest = replace(wire, length=_LONGEST)
    lengths, curve = _impedance_curve(longest, draft)
    layers: list[Layer] = [HLine(0, color="grey", dash="solid", width=0.8)]
    if wire.ratio != 1:
        behind = _impedance_curve(replace(longest, ratio=1.0, tilt=0.0), draft)[1]
        both = strands([lengths, lengths]), strands([behind.real, behind.imag])
        layers.append(Line(*both, "isotropic", color="grey", width=1))
    layers += [
        Line(lengths, curve.real, "resistance", color="blue"),
        Line(lengths, curve.imag, "reactance", color="orange"),
        Points(wire.length, [impedance.real, impedance.imag], color="ink"),
    ]
    top = 2500 * np.ceil(curve.real.max() / 2500)
    y = Axis("Impedance", "Ω", (-0.6 * top, top))
    return Plot("Impedance against length", Axis("Length", "λ", (0, _LONGEST)), y, layers)


def _tilt_plot(wire: Wire, draft: bool) -> Plot:
    tilts, segments = np.linspace(0, 90, 7 if draft else 31), 60 if draft else 400
    tilted = [replace(wire, tilt=tilt) for tilt in np.radians(tilts)]
    plain = replace(wire, ratio=1.0).passive(segments)
    exact = [_change(w.passive(segments).values, plain.values) for w in tilted]
    layers: list[Layer] = [Line(tilts, exact, "moment method")]
    if wire.length < _FIRST_POLE:
        paper = [_change(plain.values * (1 + w.weak_anisotropy_change(plain.places)), plain.values) for w in tilted]
        layers.append(Line(tilts, paper, "paper's formula", dash="dashed"))
    layers.append(Points(np.degrees(wire.tilt), np.interp(np.degrees(wire.tilt), tilts, exact), color="ink"))
    y = Axis("Relative change", "", (0, 0.4 * np.ceil(max(*exact, 0.1) / 0.4)))
    return Plot("Change of the induced current", Axis("Tilt from the optic axis", "°", (0, 90)), y, layers)


_HALF_WAVE = Preset("Half-wave dipole", anisotropy=0)

LAB = Lab(
    name="dipole_anisotropy",
    title="The wire dipole, in free space and inside a crystal",
    question="What current does a dipole really carry, and why does a crystal detune it one way round but not the other?",
    level="introductory",
    minutes=50,
    order=1,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "resistance_ohm": Metric("Resistance", "Ω", "The real part of the input impedance."),
        "reactance_ohm": Metric("Reactance", "Ω", "Its imaginary part: positive is inductive."),
        "directivity_dbi": Metric("Directivity", "dBi", "In the best of all directions."),
        "resonant_length_wl": Metric("Resonant length", "λ", "The shortest such wire that has no reactance."),
        "extraordinary_fraction": Metric("Extraordinary share", help="Of the power; without a crystal, that of Eθ."),
        "power_balance": Metric("Power balance", help="The radiated power over the power fed in."),
        "induced_current_ma": Metric("Induced current", "mA", "At the centre of the unbroken wire, in 1 V/λ."),
        "current_change": Metric("Change of current", help="Root-mean-square, relative to the isotropic medium."),
    },
    presets={
        "half_wave": _HALF_WAVE,
        "short": _HALF_WAVE.but("Short dipole", length_wl=0.05, radius_wl=1e-4),
        "full_wave": _HALF_WAVE.but("Full-wave dipole", length_wl=1),
        "extended": _HALF_WAVE.but("1.25 wavelengths", length_wl=1.25),
        "along_axis": Preset("Paper: along the axis", tilt_deg=0, current_view="passive"),
        "across_axis": Preset("Paper: across the axis", current_view="passive"),
        "strong_crystal": Preset("A strong crystal", anisotropy=-1, tilt_deg=40, length_wl=1.3),
    },
    paper=Paper(
        'N. A. Khizhnyak, E. A. Yatsenko, "Effect of weak anisotropy on the characteristics of dipole antennas", '
        "Vestnik of Kharkov University, no. 405, 1998.",
        "rebuilt",
        "Loss in the wire and the medium, the feed line, and the crystal's surface.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
