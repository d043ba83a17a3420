"""Modes of a plate waveguide with a chiral layer and a magnetized ferrite layer."""

from collections.abc import Sequence

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider, toggle
from radiolab.labs.matter import _chiral_ferrite_guide_plots as plots
from radiolab.labs.matter._chiral_ferrite_guide_teaching import CLAIMS, EXERCISES
from radiolab.physics.guides.chiral_ferrite import ChiralFerriteGuide
from radiolab.plots import Plot

__all__ = ["LAB"]

_LITERAL_DEPTH = 2.0


def _two_layers(s: "_Settings") -> bool:
    return s.ferrite_ratio > 0 or s.literal_geometry


def _magnetized(s: "_Settings") -> bool:
    return _two_layers(s) and s.km_y1 > 0


class _Settings(LabSettings):
    k_y1: float = slider(
        0.7,
        0.02,
        2.5,
        "Frequency w",
        log=False,
        step=0.002,
        help="k times the chiral layer's thickness; for 5 mm, 1 is 9.54 GHz.",
        main=True,
    )
    ferrite_ratio: float = slider(
        1, 0, 3, "Ferrite thickness", help="Over that of the chiral layer.", when=lambda s: not s.literal_geometry
    )
    eps_chiral: float = slider(3.5, 1, 12, "Chiral layer's ε", help="Its permittivity without the chirality.")
    mu_chiral: float = slider(2.2, 1, 3, "Chiral layer's μ", help="Its permeability.")
    chirality: float = slider(0.3, -0.7, 0.7, "Chirality ξ", help="Its sign is the handedness of the layer.", main=True)
    eps_ferrite: float = slider(11, 1, 16, "Ferrite's ε", help="Its permittivity.", when=_two_layers)
    k0_y1: float = slider(
        0.5, 0.05, 1.5, "Bias w₀", help="The frequency at which the spins precess.", main=True, when=_magnetized
    )
    km_y1: float = slider(
        0.25, 0, 1, "Magnetization wₘ", help="As a frequency; 0 leaves a plain dielectric.", main=True, when=_two_layers
    )
    bias_sign: int = choice(
        1,
        {1: "along +x", -1: "along −x"},
        "Bias direction",
        help="Across the wave, along the plates.",
        when=_magnetized,
    )
    index_max: float = slider(20, 10, 50, "Largest index", help="Slower waves than this are not sought.")
    shown_mode: int = slider(
        1, 1, 12, "Show mode", help="Counted from the slowest; past the last, the fastest is shown.", main=True
    )
    shown_direction: str = choice(
        "forward", ["forward", "backward"], "Mode's direction", help="Of the shown mode's phase, along z."
    )
    squared_axis: bool = toggle(False, "Plot n², as the paper does", help="It folds the two directions together.")
    literal_geometry: bool = toggle(
        False, "Hold ky₂ at 2", help="The paper's text read literally: the ferrite thins as the frequency rises."
    )


_cutoffs = cached(ChiralFerriteGuide.cutoffs)


def _compute(s: _Settings, effort: Effort) -> Result:
    media = s.eps_chiral, s.mu_chiral, s.chirality, s.eps_ferrite
    total = _LITERAL_DEPTH if s.literal_geometry else None
    guide = ChiralFerriteGuide(*media, s.ferrite_ratio, s.k0_y1, s.km_y1, s.bias_sign, total)
    modes, draft = guide.modes(s.k_y1, s.index_max), effort.draft
    forward, backward = np.flatnonzero(modes.index > 0)[::-1], np.flatnonzero(modes.index < 0)
    first, second, *_ = *_cutoffs(guide), None, None

    def pictures() -> Sequence[Plot]:
        ways = (forward, backward) if s.shown_direction == "forward" else (backward, forward)
        shown, partner = (modes[way[: s.shown_mode][-1:]] for way in ways)
        top = 1 + s.ferrite_ratio if total is None else total / s.k_y1
        return [
            plots.diagram_plot(guide, s.k_y1, shown, s.index_max, s.squared_axis, draft),
            plots.field_plot(shown, top, draft),
            plots.profile_plot(shown, partner, top),
            plots.function_plot(guide, s.k_y1, modes, s.index_max, draft),
        ]

    return Result(
        {
            "modes_forward": len(forward),
            "modes_backward": len(backward),
            "index_forward": modes.index[forward[0]] if len(forward) else None,
            "index_backward": -modes.index[backward[0]] if len(backward) else None,
            "te_fraction": round(modes[forward[:1]].te_fraction()[0], 12) if len(forward) else None,
            "cutoff_1": first,
            "cutoff_2": second,
        },
        pictures,
    )


LAB = Lab(
    name="chiral_ferrite_guide",
    title="Modes of a plate waveguide with a chiral layer and a magnetized ferrite layer",
    question="What do handedness and a magnetic bias do to a guide's modes, and which roots of its equation are real waves?",
    level="advanced",
    minutes=60,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "modes_forward": Metric("Modes forward", help="Real roots with n > 0, up to the largest index."),
        "modes_backward": Metric("Modes backward", help="Real roots with n < 0, down to minus the largest index."),
        "index_forward": Metric("Index forward", help="That of the slowest forward mode.", digits=5),
        "index_backward": Metric("Index backward", help="|n| of the slowest backward mode.", digits=5),
        "te_fraction": Metric(
            "TE fraction", help="Of the slowest forward mode: the share of |E|² along the bias.", digits=3
        ),
        "cutoff_1": Metric("First cutoff", help="The lowest w with n = 0 above the ferrite's resonances."),
        "cutoff_2": Metric("Second cutoff", help="The next one; the two may be equal."),
    },
    presets={
        "two_dielectrics": Preset("Two dielectrics", chirality=0, km_y1=0),
        "chiral_guide": Preset("A chiral guide", ferrite_ratio=0, km_y1=0, k_y1=1.5),
        "isolator": Preset("A ferrite isolator", chirality=0, k_y1=0.57),
        "fig2": Preset("Fig. 2: bias along −x", bias_sign=-1),
        "paper": Preset("Fig. 3: bias along +x"),
    },
    paper=Paper(
        'V. A. Neganov, O. V. Osipov, "Eigenwaves of a plane two-layer chiral-ferrite waveguide", Izvestiya VUZov, '
        "Radiofizika, received 2000.",
        "paper",
        "Loss, exchange, the dispersion of the chiral medium, and modes that decay or vary along the bias.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
