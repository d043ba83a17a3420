"""Photon drag in a superlattice: absorbing many photons at once."""

from dataclasses import replace

import numpy as np
from scipy.special import j0

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, slider, toggle
from radiolab.labs.matter._superlattice_drag_teaching import CLAIMS, EXERCISES, MEV_PER_KELVIN
from radiolab.physics import Array, Real
from radiolab.physics.constants import ELECTRON_CHARGE, ELECTRON_MASS, HBAR
from radiolab.physics.media.superlattice import DrivenMiniband, acoustic_rate, drag_unit
from radiolab.physics.numerics.peaks import refine_peak
from radiolab.plots import Arrows, Axis, Bars, Color, Frames, HLine, Layer, Line, Plot, Points, Text, VLine

__all__ = ["LAB"]

_JOULES_PER_MEV = 1e-3 * ELECTRON_CHARGE
_THEORIES: dict[str, Color] = {"the paper": "orange", "Floquet": "blue", "classical": "green"}


class _Settings(LabSettings):
    field_a: float = slider(
        2,
        0.01,
        20,
        "Field a",
        log=False,
        step=0.01,
        help="The energy eEd gained over one period d, in photons.",
        main=True,
    )
    photon_mev: float = slider(20, 2, 60, "Photon energy", unit="meV", help="4.1 meV is one terahertz.", main=True)
    miniband_mev: float = slider(
        10, 1, 60, "Miniband width", unit="meV", help="Thinner barriers give a wider band.", main=True
    )
    temperature_k: float = slider(300, 50, 400, "Temperature", unit="K", help="At 300 K, kT is 25.9 meV.", main=True)
    period_nm: float = slider(10, 3, 20, "Period", unit="nm", help="Of the superlattice: one well and one barrier.")
    density_cm3: float = slider(1e16, 1e14, 1e17, "Electrons", unit="cm⁻³", help="The current grows in proportion.")
    relaxation_ps: float = slider(
        10, 0.1, 20, "Relaxation time", unit="ps", help="How long an electron keeps the momentum that it was given."
    )
    deformation_ev: float = slider(
        10, 3, 15, "Deformation potential", unit="eV", help="How strongly sound scatters the electrons."
    )
    refractive_index: float = slider(1.97, 1, 4, "Refractive index", help="It sets the momentum of a photon.")
    mass_ratio: float = slider(
        0.067, 0.02, 0.2, "Effective mass", help="Along the layers, over that of a free electron."
    )
    log_axes: bool = toggle(False, "Logarithmic axes", help="Changes only the first picture.", main=True)


def _compute(s: _Settings, effort: Effort) -> Result:
    band, draft = DrivenMiniband(s.miniband_mev, s.photon_mev, s.temperature_k * MEV_PER_KELVIN), effort.draft
    width, photon, thermal = (_JOULES_PER_MEV * energy for energy in (band.width, band.photon, band.thermal))
    mass = s.mass_ratio * ELECTRON_MASS
    rate = acoustic_rate(mass, s.deformation_ev * ELECTRON_CHARGE, thermal, 1e-9 * s.period_nm)
    collisions, broadening = 1e-12 * s.relaxation_ps * rate, HBAR * rate / _JOULES_PER_MEV
    unit = 1e-4 * drag_unit(1e6 * s.density_cm3, collisions, mass, s.refractive_index, width, photon)

    states = 32 if draft else 128
    paper, floquet = band.absorption_terms(s.field_a, states), band.floquet_terms(s.field_a, 12 if draft else 48)
    currents = np.array([paper[1].sum(), floquet[1].sum(), band.classical(s.field_a, broadening)])
    near = np.linspace(1, 3.2, 111)
    peak_a, peak = refine_peak(near, band.absorption_terms(near, states)[1].sum(axis=1))
    warnings = {
        "The wave's angular frequency is under three times the scattering rate: the golden rule, and so both quantum "
        "theories, do not hold here.": band.photon < 3 * broadening,
        f"The relaxation time exceeds the {1e12 / rate:.3g} ps between collisions with phonons, which cannot be. "
        "That inflates the currents in A/cm², but not the curves.": collisions > 1,
    }
    return Result(
        {
            **dict(zip(("drag_paper", "drag_floquet", "drag_classical"), currents, strict=True)),
            "j0_a_cm2": unit,
            "field_kv_cm": s.field_a * _kv_cm_per_a(s),
            "peak_a": peak_a,
            "peak_paper_a_cm2": peak * unit,
            "scattering_time_ps": 1e12 / rate,
        },
        lambda: [
            _current_plot(s, band, broadening, currents, draft),
            *_swing_plots(s),
            _orders_plot(paper, floquet),
            _temperature_plot(s, band, broadening, draft),
        ],
        warnings=[text for text, applies in warnings.items() if applies],
        notes=[f"eEd = {s.field_a * s.photon_mev:.3g} meV; it must stay below the gap to the next miniband."],
    )


def _kv_cm_per_a(s: _Settings) -> float:
    return 10 * s.photon_mev / s.period_nm


def _currents(band: DrivenMiniband, a: Real, broadening: float, draft: bool) -> Real:
    """[theory, a], with as few states as a picture needs."""
    nodes = (4 if draft else 8) * (1 if band.width < 2 * band.photon else 2)
    floquet = [band.floquet_terms(part, nodes)[1].sum(axis=1) for part in np.array_split(a, 1 + len(a) // 16)]
    paper = band.absorption_terms(a, 4 * nodes)[1].sum(axis=1)
    return np.array([paper, np.concatenate(floquet), band.classical(a, broadening)])


@cached
def _curves(band: DrivenMiniband, broadening: float, draft: bool) -> tuple[Real, Real]:
    a = np.append([0.01, 0.03], 0.1 + 19.9 * np.linspace(0, 1, 64 if draft else 160) ** 1.4)
    return a, _currents(band, a, broadening, draft)


def _current_plot(s: _Settings, band: DrivenMiniband, broadening: float, here: Real, draft: bool) -> Plot:
    a, curves = _curves(band, broadening, draft)
    top = 0.15 * 2 ** np.ceil(np.log2(1.15 * curves.max() / 0.15))
    marks = np.array([0.03, 0.3, 12] if s.log_axes else [5, 10, 15])
    layers: list[Layer] = [
        Line(a, a**2 / 4, "a²/4", color="grey", dash="dashed", width=1.2),
        VLine(band.thermal / band.photon, "eEd = kT", color="purple", dash="dotted"),
        Text(marks, 8 if s.log_axes else 0.98 * top, [f"{e:.3g} kV/cm" for e in marks * _kv_cm_per_a(s)], anchor="top"),
    ]
    for (name, color), curve, value in zip(_THEORIES.items(), curves, here, strict=True):
        layers += [Line(a, curve, name, color=color), Points(s.field_a, value, color=color, size=9)]
    x = Axis("Field a = eEd/ħω", "", (0.01 * s.log_axes, 20), log=s.log_axes)
    y = Axis("Current j/j₀", "", (1e-6, 10) if s.log_axes else (0, top), log=s.log_axes)
    return Plot("The drag current", x, y, layers, wide=True)


def _swing_plots(s: _Settings) -> list[Plot]:
    k, turns = np.linspace(-np.pi, np.pi, 101), np.arange(96) / 96
    swing = s.field_a * np.cos(2 * np.pi * turns)[:, None]
    place, energy = (swing / np.pi + 1) % 2 - 1, s.miniband_mev / 2 * (1 - np.cos(swing))
    reach = min(s.field_a, np.pi) * np.linspace(-1, 1, 61)
    layers: list[Layer] = [
        Line(reach / np.pi, s.miniband_mev / 2 * (1 - np.cos(reach)), "visited", color="orange", width=7, alpha=0.4),
        Line(k / np.pi, s.miniband_mev / 2 * (1 - np.cos(k)), "band", color="ink", width=1.5),
        Line(k / np.pi, s.miniband_mev / 2 * (1 - j0(s.field_a) * np.cos(k)), "dressed band", color="blue"),
        Arrows(place, energy, 0.3 * np.sin(swing), 0 * swing, color="red", width=2),
        Points(place, energy, color="red", size=11),
    ]
    axes = (
        Axis("Quasi-momentum k/π", "", (-1, 1)),
        Axis("Energy", "meV", (-0.08 * s.miniband_mev, 1.08 * s.miniband_mev)),
    )
    time = np.linspace(0, 1, 601)
    velocity = Line(time, np.sin(s.field_a * np.cos(2 * np.pi * time)), color="red")
    return [
        Plot("An electron swings over the band", *axes, layers, frames=Frames(turns, "t", "periods")),
        Plot(
            "Its velocity",
            Axis("Time", "periods", (0, 1)),
            Axis("Over the band's highest", "", (-1.1, 1.1)),
            [velocity],
        ),
    ]


def _orders_plot(paper: tuple[Array, Real], floquet: tuple[Array, Real]) -> Plot:
    orders, terms = floquet
    last = 6 * int(np.ceil(abs(orders[abs(terms) > 0.01 * terms.max()]).max() / 6))
    absorbed, emitted = (orders > 0) & (orders <= last), (orders < 0) & (orders >= -last)
    layers: list[Layer] = [
        Bars(paper[0][:last] - 0.2, paper[1][:last], "the paper", color="orange", width=0.4),
        Bars(orders[absorbed] + 0.2, terms[absorbed], "Floquet", color="blue", width=0.4),
        Bars(0.2 - orders[emitted], terms[emitted], "its emission", color="sky", width=0.4),
        HLine(0, color="ink", dash="solid", width=0.8),
    ]
    return Plot("What each process adds", Axis("Photons at once", "", (0.4, last + 0.6)), Axis("Current j/j₀"), layers)


def _temperature_plot(s: _Settings, band: DrivenMiniband, broadening: float, draft: bool) -> Plot:
    kelvins, a = np.linspace(50, 400, 8 if draft else 29), np.array([s.field_a])
    paper, floquet, classical = np.hstack(
        [
            _currents(replace(band, thermal=t * MEV_PER_KELVIN), a, broadening * t / s.temperature_k, draft)
            for t in kelvins
        ]
    )
    layers: list[Layer] = [
        HLine(1, color="grey"),
        Line(kelvins, floquet / paper, "over the paper", color="orange"),
        Line(kelvins, floquet / classical, "over classical", color="green"),
        VLine(s.temperature_k, color="grey", dash="dotted"),
    ]
    top = max(1.2, 1.05 * (floquet / np.minimum(paper, classical)).max())
    axes = Axis("Temperature", "K", (50, 400)), Axis("Floquet's current", "", (0, top))
    return Plot("Which approximation holds?", *axes, layers)


LAB = Lab(
    name="superlattice_drag",
    title="Photon drag in a superlattice: absorbing many photons at once",
    question="A strong terahertz wave drags electrons along. Does the current saturate, or peak and fall?",
    level="advanced",
    minutes=50,
    order=5,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "drag_paper": Metric("Current, the paper", "j₀", "Its formula (9): absorption only, and a narrow band."),
        "drag_floquet": Metric("Current, Floquet", "j₀", "With stimulated emission, for a band of any width."),
        "drag_classical": Metric("Current, classical", "j₀", "By Boltzmann's equation."),
        "j0_a_cm2": Metric("Unit j₀", "A/cm²", "The current density in which the three are measured."),
        "field_kv_cm": Metric("Field E", "kV/cm", "The amplitude inside the sample."),
        "peak_a": Metric("First peak at a", help="Where the paper's current is largest, between 1 and 3.2.", digits=3),
        "peak_paper_a_cm2": Metric("Peak current", "A/cm²", "The paper's current there."),
        "scattering_time_ps": Metric("Scattering time", "ps", "Between collisions with acoustic phonons."),
    },
    presets={
        "linear": Preset("Linear drag", field_a=0.1, relaxation_ps=2, log_axes=True),
        "paper": Preset("Fig. 1 and the paper's estimate"),
        "quantum_limit": Preset("Quantum limit", temperature_k=50),
        "classical_limit": Preset("Classical limit", photon_mev=2, miniband_mev=1, temperature_k=400, relaxation_ps=1),
        "wide_band": Preset("A wide band", photon_mev=7, miniband_mev=45, temperature_k=77, relaxation_ps=5),
    },
    paper=Paper(
        'M. V. Vyazovsky, G. A. Syrodoev, "Drag current due to the multiphoton intraband absorption of an '
        'electromagnetic wave in a superlattice", Izvestiya VUZov, Radiofizika, received 2000.',
        "paper",
        "Heating of the electrons, optical phonons, and tunnelling to the next miniband.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
