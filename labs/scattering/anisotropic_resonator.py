"""Can an open anisotropic body trap a wave for ever?"""

from dataclasses import replace
from typing import Any

import numpy as np

from radiolab import Effort, Lab, LabError, LabSettings, Metric, Paper, Preset, Result, cached, choice, slider
from radiolab.labs.scattering import _anisotropic_resonator_teaching as teaching
from radiolab.labs.scattering._field_plots import incident_arrow, round_limit, wave_image
from radiolab.physics import Array, Complex, Real
from radiolab.physics.scattering.cylinders import RodField
from radiolab.physics.scattering.hyperbolic_rod import HyperbolicRod
from radiolab.physics.scattering.magnetized_rod import MagnetizedRod
from radiolab.plots import Axis, HLine, HSpan, Image, Layer, Line, Plot, Points, Scale, VLine, VSpan, circle, strands

__all__ = ["LAB"]

_Rod = HyperbolicRod | MagnetizedRod
_RESOLVED = 11  # lg Q
_WEAKEST_FIELD = 0.1  # for bulk modes
_REACH = 2.0
_FREQUENCY = "Frequency ω/ωₚ"


def _is_hyperbolic(s: "_Settings") -> bool:
    return s.medium == "hyperbolic"


class _Settings(LabSettings):
    medium: str = choice(
        "hyperbolic",
        ["hyperbolic", "magnetized"],
        "Medium",
        help="A plasma along y and a dielectric along x; or a plasma in a field along the rod.",
        main=True,
    )
    size: float = slider(0.5, 0.05, 1, "Size", help="The radius times ωₚ/c.", main=True)
    mode_order: int = slider(3, 1, 5, "Mode order n", help="The periods of the field round the rim.", main=True)
    mode_index: int = slider(
        1, 0, 8, "Mode index q", help="Which mode of that order. The hyperbolic rod has 0 to n − 1.", main=True
    )
    collision_ratio: float = slider(0.001, 0.0001, 0.1, "Collisions ν", help="The collision rate over ωₚ.", main=True)
    eps_x: float = slider(
        2.5, 1.5, 4, "Permittivity along x", help="It does not depend on frequency.", when=_is_hyperbolic
    )
    cyclotron_ratio: float = slider(
        0.6,
        0,
        1.5,
        "Static field Y",
        help="The electrons' gyrofrequency over ωₚ.",
        when=lambda s: not _is_hyperbolic(s),
    )
    frequency_ratio: float = slider(
        0.6, 0.1, 2, "Frequency of the wave", unit="ωₚ", step=0.002, help="Of the plane wave that lights the rod."
    )
    incidence_deg: float = slider(45, 0, 90, "Incidence", unit="°", help="That wave's direction, from the x axis.")


def _rod(s: _Settings, draft: bool) -> _Rod:
    if _is_hyperbolic(s):
        if s.mode_index >= s.mode_order:
            raise LabError(
                f"mode_index = {s.mode_index} is not allowed with mode_order = {s.mode_order}: "
                f"the hyperbolic rod has indices from 0 to {s.mode_order - 1}."
            )
        return HyperbolicRod(s.size, s.eps_x, s.collision_ratio, 5 if draft else 8)
    if s.mode_index and s.cyclotron_ratio < _WEAKEST_FIELD:
        raise LabError(
            f"mode_index = {s.mode_index} needs cyclotron_ratio of at least {_WEAKEST_FIELD}, and it is "
            f"{s.cyclotron_ratio:g}: without a static field there is only the surface mode, of index 0."
        )
    return MagnetizedRod(s.size, s.cyclotron_ratio, s.collision_ratio)


def _names(rod: _Rod) -> tuple[Array, Array]:
    """Order and index of every mode on the chart."""
    order, index = np.mgrid[1:6, :9]
    exists = index < order if isinstance(rod, HyperbolicRod) else (index == 0) | (rod.cyclotron >= _WEAKEST_FIELD)
    return order[exists], index[exists]


@cached
def _chart(rod: _Rod, draft: bool) -> Complex:
    return rod.modes(*_names(rod), 2, 1e-8) if draft else rod.modes(*_names(rod))


def _mode(s: _Settings, rod: _Rod, draft: bool) -> complex:
    order, index = _names(rod)
    chosen = (order == s.mode_order) & (index == s.mode_index)
    w = _chart(rod, True)[chosen][0] if draft else np.nan
    if np.isnan(w):
        w = rod.modes(order[chosen], index[chosen])[0]
    if np.isnan(w):
        raise LabError(
            "At these settings the mode merges with a neighbour, and cannot be followed. Change the size a little."
        )
    return complex(w)


def _log_q(w: Any) -> Any:
    """Held just above what rounding lets us resolve."""
    return np.log10(w.real / np.maximum(2 * w.imag, w.real * 10 ** -(_RESOLVED + 0.5)))


def _compute(s: _Settings, effort: Effort) -> Result:
    draft, direction = effort.draft, float(np.radians(s.incidence_deg))
    rod = _rod(s, draft)
    lossless = replace(rod, collisions=0.0)
    free, damped = _mode(s, lossless, draft), _mode(s, rod, draft)
    (scattering,), (absorption,) = rod.widths(s.frequency_ratio, direction)
    cone, resolved = rod.cone_angle(s.frequency_ratio), _log_q(free) <= _RESOLVED

    def plots() -> list[Plot]:
        mode, pixels = lossless.mode_field(free, s.mode_order, s.mode_index), 56 if draft else 200
        field = _sampled(mode, pixels)
        peak = complex(field.flat[np.argmax(abs(field))])
        driven = _sampled(rod.driven_field(s.frequency_ratio, direction), 40 if draft else 160)
        return [
            _map_plot(f"H of mode ({s.mode_order}, {s.mode_index})", field / peak, "H over its peak", 1),
            _chart_plot(rod, free, damped, draft),
            _leak_plot(mode, abs(peak)),
            _spectrum_plot(s, rod, draft),
            _map_plot("H under a plane wave", driven, "H over the incident", round_limit(abs(driven).max()), direction),
            _cone_plot(s),
        ]

    return Result(
        {
            "static_frequency": rod.static_frequency(s.mode_order, s.mode_index),
            "mode_frequency": free.real,
            "log10_q_radiation": _log_q(free) if resolved else None,
            "q_total": 10 ** _log_q(damped),
            "k_sigma_scat": scattering,
            "k_sigma_abs": absorption,
            "cone_angle_deg": None if np.isnan(cone) else np.degrees(cone),
        },
        plots,
        notes=[] if resolved else ["The radiative Q is above 10¹¹, and unresolved: rounding hides so slow a leak."],
    )


def _axis(pixels: int) -> Real:
    return (2 * np.arange(pixels) + 1 - pixels) * _REACH / pixels


def _sampled(field: RodField, pixels: int) -> Complex:
    return field.at(_axis(pixels) + 1j * _axis(pixels)[:, None])


def _map_plot(title: str, field: Complex, label: str, limit: float, direction: float | None = None) -> Plot:
    axis = _axis(len(field))
    layers: list[Layer] = [wave_image(axis, axis, field, label, limit), Line(*circle(0, 0, 1), color="grey", width=1)]
    if direction is not None:
        layers.append(incident_arrow(direction, _REACH, "grey"))
    x, y = (Axis(name, "radii", (-_REACH, _REACH)) for name in "xy")
    return Plot(title, x, y, layers, equal=True)


@cached
def _static_modes(eps_x: float) -> Real:
    order, index = np.tril_indices(30)
    return HyperbolicRod(1, eps_x).static_frequency(order + 1, index)


def _chart_plot(rod: _Rod, free: complex, damped: complex, draft: bool) -> Plot:
    if isinstance(rod, HyperbolicRod):
        bands, statics, top = np.array([[0.0, 1]]), _static_modes(rod.eps_x), 1.1
    else:
        bands, statics, top = np.array(rod.cone_bands), rod.static_frequency(*_names(rod)), 2
    without, with_loss = _chart(replace(rod, collisions=0.0), draft), _chart(rod, draft)
    chosen = np.array([free, damped])
    layers = [
        VSpan(bands[:, 0], bands[:, 1], "a cone exists", color="green", alpha=0.1),
        HSpan(_RESOLVED, 12, "unresolved", color="grey"),
        Line(
            strands(np.outer(statics, [1, 1])),
            np.tile([-0.7, 0, np.nan], len(statics)),
            color="ink",
            width=0.5,
            alpha=0.5,
        ),
        Line(chosen.real, _log_q(chosen), color="red", width=1.5),
        Points(without.real, _log_q(without), "radiation only", color="blue", marker="ring"),
        Points(with_loss.real, _log_q(with_loss), "with collisions", color="orange", size=6),
        Points(chosen.real, _log_q(chosen), color="red", marker="ring", size=13),
    ]
    return Plot(
        "The modes; ticks are a thin rod's", Axis(_FREQUENCY, "", (0, top)), Axis("lg Q", "", (-0.7, 12)), layers
    )


def _leak_plot(mode: RodField, peak: float) -> Plot:
    r = np.geomspace(0.1, 1000, 121)
    r = r[mode.k.imag * r < 0.5]  # farther out the field left when the mode was much stronger, and grows without bound
    rings = mode.at(np.exp(2j * np.pi * np.arange(11) / 11) * r[:, None].astype(complex))
    layers = [
        VSpan(0.1, 1, "the rod", color="grey"),
        Line(r, np.maximum(np.sqrt(np.mean(abs(rings) ** 2, axis=1)) / peak, 1e-16), color="blue"),
        VLine(1 / mode.k.real, "kr = 1", color="grey"),
    ]
    x, y = Axis("Distance", "radii", (0.1, 1000), log=True), Axis("Rms H over its peak", "", (1e-10, 3), log=True)
    return Plot("The leak", x, y, layers)


@cached
def _spectrum(rod: _Rod, direction: float, draft: bool) -> Real:
    """Rows of frequency, scattering and absorption, with the samples crowded at the resonances."""
    poles = _chart(rod, draft)
    if isinstance(rod, MagnetizedRod):  # the modes that turn the other way are those of the reversed field
        poles = np.append(
            poles, replace(rod, cyclotron=-rod.cyclotron).modes(np.arange(1, 4), np.zeros(3, int), 2, 1e-6)
        )
    offsets = [-4, 0, 4] if draft else [-30, -12, -5, -2, -0.8, 0, 0.8, 2, 5, 12, 30]
    near = (poles.real[:, None] + poles.imag[:, None] * offsets).ravel()
    w = np.unique(np.append(np.linspace(0.1, 2, 36 if draft else 320), near[(near > 0.1) & (near < 2)]).round(5))
    return np.array([w, *np.maximum(rod.widths(w, direction), 1e-12)])


def _spectrum_plot(s: _Settings, rod: _Rod, draft: bool) -> Plot:
    w, scattering, absorption = _spectrum(rod, float(np.radians(s.incidence_deg)), draft)
    layers = [
        Line(w, absorption, "absorption", color="orange", width=1.2),
        Line(w, scattering, "scattering", color="blue", width=1.5),
        VLine(s.frequency_ratio, color="red", dash="dotted"),
    ]
    return Plot(
        "What a plane wave finds", Axis(_FREQUENCY, "", (0, 2)), Axis("Width kσ", "", (1e-8, 30), log=True), layers
    )


@cached
def _cones(hyperbolic: bool) -> tuple[Real, Real, Real]:
    w, rows = np.linspace(0.0067, 1.9933, 150), np.linspace(1.5, 4, 91) if hyperbolic else np.linspace(0, 1.5, 91)
    rod = HyperbolicRod if hyperbolic else MagnetizedRod
    return w, rows, np.degrees([rod(1, row).cone_angle(w) for row in rows])


def _cone_plot(s: _Settings) -> Plot:
    w, rows, angles = _cones(_is_hyperbolic(s))
    name, now = ("Permittivity along x", s.eps_x) if _is_hyperbolic(s) else ("Static field Y", s.cyclotron_ratio)
    layers = [
        Image(w, rows, angles, Scale("Half-angle", "°", (0, 90))),
        HLine(now, color="red", dash="dotted"),
        Points(s.frequency_ratio, now, color="red", marker="ring", size=11),
    ]
    return Plot(
        "The paper's cone; blank if none", Axis(_FREQUENCY, "", (0, 2)), Axis(name, "", (rows[0], rows[-1])), layers
    )


LAB = Lab(
    name="anisotropic_resonator",
    title="Can an open anisotropic body trap a wave for ever?",
    question="An open resonator always leaks. Does a medium whose permittivity vanishes along a cone escape that rule?",
    level="advanced",
    minutes=55,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "mode_frequency": Metric("Mode frequency", "ωₚ", "Of the chosen mode, without collisions.", digits=6),
        "static_frequency": Metric("Thin-rod limit", "ωₚ", "Where that frequency tends as the rod shrinks.", digits=6),
        "log10_q_radiation": Metric("lg Q, radiation", help="Without collisions; unresolved above 11."),
        "q_total": Metric("Q, total", help="With radiation and collisions together."),
        "k_sigma_scat": Metric("Scattering kσ", help="The width that scatters the plane wave, times k."),
        "k_sigma_abs": Metric("Absorption kσ", help="The width that absorbs it, times k."),
        "cone_angle_deg": Metric(
            "Cone angle", "°", "From the special axis to where ε is zero, at the wave's frequency."
        ),
    },
    presets={
        "plain_rod": Preset(
            "Plain plasma rod",
            medium="magnetized",
            cyclotron_ratio=0,
            mode_order=1,
            mode_index=0,
            frequency_ratio=0.676,
        ),
        "paper": Preset("Case A: hyperbolic"),
        "case_b": Preset("Case B: magnetized", medium="magnetized", mode_order=1, mode_index=4, frequency_ratio=1.1),
        "realistic_loss": Preset("Realistic loss", collision_ratio=0.02),
    },
    paper=Paper(
        'A. B. Samokhin, "Conditions for the existence of resonant anisotropic dielectric structures", '
        "Radiotekhnika i Elektronika 66(6), 2021.",
        "rebuilt",
        "The third dimension and graded media: a uniform circular rod stands in for the paper's bodies.",
    ),
    paper_claims=teaching.CLAIMS,
    exercises={
        "shrink_the_rod": teaching.shrink_the_rod,
        "collisions_take_over": teaching.collisions_take_over,
        "best_q": teaching.best_q,
    },
)
