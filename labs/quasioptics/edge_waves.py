"""Behind the dish: edge waves, and where physical optics fails."""

import numpy as np

from radiolab import Effort, Lab, LabSettings, Metric, Paper, Preset, Result, Run, cached, choice, slider, toggle
from radiolab.claims import Holds
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.quasioptics import _edge_waves_plots as views
from radiolab.labs.quasioptics._shared import citation
from radiolab.physics import Complex, Real
from radiolab.physics.antennas.edge_rays import BeamSource, FedDish
from radiolab.physics.antennas.physical_optics import Paraboloid
from radiolab.physics.antennas.revolution import FirstOrderCurrents
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.roots import root
from radiolab.plots import Plot

__all__ = ["LAB"]

_FLOOR_DBI = -200
_LARGEST_RIGOROUS_WL = 20
_WIDE_ANGLES = np.radians(np.arange(30.25, 180, 0.5))


class _Settings(LabSettings):
    angle_deg: float = slider(140, 0, 180, "Cursor θ", unit="°", step=0.25, help="From the main beam.", main=True)
    diameter_wl: float = slider(
        10, 4, 100, "Diameter D", unit="λ", step=0.1, log=True, help="The rigorous solution stops at 20.", main=True
    )
    focal_ratio: float = slider(0.4, 0.25, 1.5, "Focal ratio F/D", step=0.01, help="Small is deep.", main=True)
    feed_kb: float = slider(
        1, 0, 10, "Feed's directivity kb", step=0.01, help="A narrower feed lights the rim less.", main=True
    )
    plane: str = choice(
        "e", {"e": "E plane", "h": "H plane"}, "Plane", help="The E plane holds the feed's dipole.", main=True
    )
    feed: str = choice(
        "huygens", ["huygens", "dipole"], "Feed", help="Crossed electric and magnetic dipoles, or the electric alone."
    )
    fresnel: bool = toggle(True, "Smooth the rays' pattern", help="With Fresnel's integral, at the shadow boundary.")
    rigorous: bool = toggle(
        True,
        "Solve rigorously",
        help="By the moment method.",
        when=lambda s: s.diameter_wl <= _LARGEST_RIGOROUS_WL,
    )


def _antenna(s: _Settings) -> FedDish:
    dish = Paraboloid(s.diameter_wl, s.focal_ratio * s.diameter_wl)
    return FedDish(dish, BeamSource(s.feed_kb, float(s.feed == "huygens")))


@cached
def _optics_currents(antenna: FedDish, draft: bool) -> FirstOrderCurrents:
    return antenna.optics_currents(5 if draft else 8)


@cached
def _exact_currents(antenna: FedDish, draft: bool) -> FirstOrderCurrents:
    return antenna.exact_currents(6 if draft else 15)


def _patterns_at(theta: Real, antenna: FedDish, rigorous: bool, smooth: bool, draft: bool) -> views.Patterns:
    optics = antenna.total(_optics_currents(antenna, draft), theta)
    exact = antenna.total(_exact_currents(antenna, draft), theta) if rigorous else None
    return views.Patterns(theta, optics, antenna.correction(theta), antenna.keller(theta, smooth), exact)


@cached
def _all_round(antenna: FedDish, rigorous: bool, smooth: bool, draft: bool) -> views.Patterns:
    steps = 360 if draft else 720 * int(1 + antenna.dish.diameter / 40)
    return _patterns_at(np.linspace(0, np.pi, steps + 1), antenna, rigorous, smooth, draft)


@cached
def _errors_dbi(antenna: FedDish, draft: bool) -> Real:
    """[(physical optics, uniform sum), plane]."""
    theta = _WIDE_ANGLES[:: 3 if draft else 1]
    missed = antenna.total(_optics_currents(antenna, draft), theta) - antenna.total(
        _exact_currents(antenna, draft), theta
    )
    return power_db(antenna.gain(np.array([missed, missed + antenna.correction(theta)])).mean(axis=-1), _FLOOR_DBI)


@cached
def _exact_power(antenna: FedDish, plane: int, draft: bool) -> Real:
    rho, z = views.map_grid(antenna, 22 if draft else 64)
    spacing = 0.45 if draft else 0.25 if antenna.dish.diameter < 14 else 0.33
    return abs(antenna.near_field(_exact_currents(antenna, draft), plane, rho, z[:, None], spacing)) ** 2


def _compute(s: _Settings, effort: Effort) -> Result:
    antenna, plane, draft = _antenna(s), "eh".index(s.plane), effort.draft
    rigorous, cursor = s.rigorous and s.diameter_wl <= _LARGEST_RIGOROUS_WL, np.radians(s.angle_deg)
    here = _patterns_at(np.array([0, cursor]), antenna, rigorous, s.fresnel, draft)
    optics_error, uniform_error = _errors_dbi(antenna, draft)[:, plane] if rigorous else (None, None)

    def at_cursor(field: Complex | None) -> float | None:
        if field is None or np.isnan(field[plane, 1]):
            return None
        return float(power_db(antenna.gain(field[plane, 1]), _FLOOR_DBI))

    def plots() -> list[Plot]:
        found = _all_round(antenna, rigorous, s.fresnel, draft)
        maps = [
            views.map_plot(antenna, "What the rays say", views.ray_power(antenna, plane, 36 if draft else 100), cursor)
        ]
        if rigorous:
            maps.append(views.map_plot(antenna, "What Maxwell's equations say", _exact_power(antenna, plane, draft)))
        return [
            views.pattern_plot(antenna, found, plane, s.angle_deg),
            *maps,
            views.error_plot(antenna, found, plane),
            views.currents_plot(
                antenna, _optics_currents(antenna, draft), _exact_currents(antenna, draft) if rigorous else None
            ),
            views.parts_plot(antenna, found, plane),
        ]

    # Beyond this the feed's own near zone reaches the rim, and its wave no longer comes from the focus.
    close = s.feed_kb / (2 * np.pi) > 0.25 * np.hypot(*antenna.rim)
    return Result(
        {
            "gain_dbi": power_db(antenna.gain(here.uniform[plane, 0]), _FLOOR_DBI),
            "po_dbi": at_cursor(here.optics),
            "gtd_dbi": at_cursor(here.keller),
            "uniform_dbi": at_cursor(here.uniform),
            "exact_dbi": at_cursor(here.exact),
            "po_error_dbi": optics_error,
            "uniform_error_dbi": uniform_error,
        },
        plots,
        warnings=["So narrow a feed is large against this dish, and the edge rays take it for a point."]
        if close
        else [],
        notes=[] if s.diameter_wl <= _LARGEST_RIGOROUS_WL else ["Above 20 λ there is no rigorous solution here."],
    )


def _default_dish(diameter: float = 10) -> FedDish:
    return FedDish(Paraboloid(diameter, 0.4 * diameter), BeamSource(1))


def _finite_on_boundary(run: Run) -> tuple[bool, str]:
    m = run("keller_pole", angle_deg=116)
    shown = "at 116°: {uniform_dbi:.1f} dBi, rigorous {exact_dbi:.1f}, unsmoothed rays {gtd_dbi:.0f}".format(**m)
    return abs(m["uniform_dbi"] - m["exact_dbi"]) < 1, shown


def _finite_on_axis(run: Run) -> tuple[bool, str]:
    m = run(angle_deg=180)
    shown = "back lobe {uniform_dbi:.1f} dBi, rigorous {exact_dbi:.1f}, physical optics {po_dbi:.1f}".format(**m)
    return abs(m["uniform_dbi"] - m["exact_dbi"]) < 1, shown


def _becomes_keller(run: Run) -> tuple[bool, str]:
    theta, below = np.radians(np.linspace(130, 170, 321)), []
    for diameter in (10, 100):
        found = _patterns_at(theta, _default_dish(diameter), False, True, False)
        below.append(power_db(np.sum(abs(found.uniform[0]) ** 2) / np.sum(abs((found.uniform - found.keller)[0]) ** 2)))
    shown = "over 130–170° in the E plane they differ by {:.0f} dB less than the field at 10 λ, and {:.0f} dB at 100 λ"
    return below[1] > below[0] > 15, shown.format(*below)


def _false_field(run: Run) -> tuple[bool, str]:
    antenna, theta = _default_dish(), np.radians(np.linspace(130, 170, 321))
    whole = antenna.total(antenna.optics_currents(), theta)[0]
    excess = power_db(np.sum(abs(whole - antenna.source.far_field(theta)[0]) ** 2) / np.sum(abs(whole) ** 2))
    return excess > 10, f"without the feed's field, the E plane is {excess:.0f} dB too high over 130–170°"


def _quantitative(run: Run) -> tuple[bool, str]:
    found = {name: run(plane=name.lower()) for name in "HE"}
    shown = (f"{name} plane: {m['po_error_dbi']:.1f} to {m['uniform_error_dbi']:.1f} dBi" for name, m in found.items())
    return all(m["uniform_error_dbi"] < m["po_error_dbi"] - 3 for m in found.values()), "The error falls. " + "; ".join(
        shown
    )


_CLAIMS = [
    Holds(
        "Eq. 8",
        "The sum is finite on the shadow boundary",
        _finite_on_boundary,
        note="The abstract gives no coefficients, so these verdicts test its construction with the half-plane's.",
    ),
    Holds("Ch. 3", "Bessel functions of orders 0, 1 and 2 remove the infinity on the axis", _finite_on_axis),
    Holds("Eq. 8", "At wide angles the sum turns into Keller's theory", _becomes_keller),
    Holds(
        "Ch. 3",
        "The currents of physical optics give a false field in the shadow, which the feed's cancels",
        _false_field,
    ),
    Holds(
        "Ch. 3",
        "The correction makes physical optics quantitative at wide angles",
        _quantitative,
        note="In the H plane, and behind the dish in the E plane. In front it gains little there, probably "
        "because the dish reflects edge rays once more.",
    ),
]


def _back_lobe(draw: Draw) -> Predict:
    ratio = draw.number(0.6, 0.3, 0.8, 0.05)
    return Predict(
        "The bright spot behind the dish",
        f"In *A large dish, from behind* set F/D to {ratio:g}. The feed's gain is 3 cos⁴(ψ/2) at an angle ψ from its "
        "axis, and the rim is at ψ₀ = 2 arctan(D/4F). Straight behind the dish the gain is the feed's toward the rim, "
        "times cos²(ψ₀/2). Work it out, and explain why a larger dish does not lower it.",
        lambda run: run("textbook", focal_ratio=ratio)["uniform_dbi"],
        unit="dBi",
        abs=0.15,
        hint="A rim twice as far from the feed is lit half as strongly. "
        "What happens to its length, and to the phases of its parts?",
        explain=True,
    )


def _error_slope(draw: Draw) -> Measure:
    small, ratio = draw.pick(5, 6, 7), draw.pick(0.4, 0.5, 0.6)

    def gained(run: Run) -> float:
        before, after = (
            run("shadow_h", diameter_wl=d, focal_ratio=ratio)["uniform_error_dbi"] for d in (small, 2 * small)
        )
        return before - after

    return Measure(
        "Twice the dish",
        f"In *Shadow, H plane* with F/D = {ratio:g}, double the diameter from {small} λ. By how many decibels does the "
        "error of the uniform sum fall? Compare that of physical optics, and explain the difference.",
        gained,
        unit="dB",
        abs=0.3,
        hint="Read *Error of the sum* twice. An edge ray goes as (kD)^−1/2; what is the next term of that series?",
        explain=True,
    )


def _front_to_back(draw: Draw) -> Design:
    wanted = draw.integer(35, 32, 44)

    def ratio(metrics: dict[str, float]) -> float:
        return metrics["gain_dbi"] - metrics["uniform_dbi"]

    return Design(
        "A quiet back",
        f"Start from *Shadow, E plane*, with the cursor at 180°. Narrow the feed until the uniform sum has a "
        f"front-to-back ratio of {wanted} dB, and no further: that would waste gain.",
        ["feed_kb"],
        {f"front-to-back ratio from {wanted} to {wanted + 0.5} dB": lambda run: 0 <= ratio(run()) - wanted <= 0.5},
        lambda run: {"feed_kb": root(lambda kb: ratio(run(feed_kb=kb)) - wanted - 0.2, 1, 8, 1e-3)},
        fixed={"angle_deg": 180, "rigorous": False},
        hint="The back lobe follows the field on the rim. Subtract *Uniform sum* from *Gain*.",
    )


LAB = Lab(
    name="edge_waves",
    title="Behind the dish: edge waves, and where physical optics fails",
    question="Physical optics is right in the beam and edge rays are right beside it. Can one sum be right all round?",
    level="advanced",
    minutes=50,
    order=4,
    settings_class=_Settings,
    compute=_compute,
    metrics={
        "gain_dbi": Metric("Gain", "dBi", "Of the main beam, by the uniform sum."),
        "po_dbi": Metric("Physical optics", "dBi", "At the cursor.", 3),
        "gtd_dbi": Metric(
            "Rays", "dBi", "Keller's theory at the cursor; it has no value on the axis or the boundary.", 3
        ),
        "uniform_dbi": Metric("Uniform sum", "dBi", "At the cursor.", 3),
        "exact_dbi": Metric("Rigorous", "dBi", "The moment method, at the cursor.", 3),
        "po_error_dbi": Metric("Error of optics", "dBi", "The mean gain of its error, from 30° to 180°.", 3),
        "uniform_error_dbi": Metric("Error of the sum", "dBi", "The same for the uniform sum.", 3),
    },
    presets={
        "shadow_e": Preset("Shadow, E plane"),
        "shadow_h": Preset("Shadow, H plane", plane="h"),
        "keller_pole": Preset("Keller's pole", angle_deg=115, fresnel=False),
        "textbook": Preset("A large dish, from behind", diameter_wl=100, feed_kb=0, angle_deg=180),
        "deep_dish": Preset("Deep dish", focal_ratio=0.25),
        "dipole_feed": Preset("Dipole feed", feed="dipole", feed_kb=0),
    },
    paper=Paper(
        citation("§3.1–3.3"), "rebuilt", "The second mirror, struts, blockage by the feed, and repeated diffraction."
    ),
    paper_claims=_CLAIMS,
    exercises={"back_lobe": _back_lobe, "error_slope": _error_slope, "front_to_back": _front_to_back},
)
