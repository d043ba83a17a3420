"""The claims and exercises of direction_finder."""

import numpy as np

from radiolab import Run
from radiolab.claims import Holds, Quantity, Unchecked
from radiolab.exercises import Choose, Design, Draw, Predict

# The tabulated radius for 4, 8 and 12 elements in all, with and without one at the centre.
_TABLES = {True: {4: 0.432, 8: 0.772, 12: 1.189}, False: {4: 0.358, 8: 1.513, 12: 3.352}}
_SMALLER = ({"rod_length_m": 0.7 * 0.17}, {"disc_radius_m": 0.6 * 0.075})


def rule_radius(ring_elements: int, centre: bool) -> float:
    """The radius in wavelengths that the paper's equation (2) recommends."""
    return float(1 / (4 * np.sin(np.pi / ring_elements) ** (1 if centre else 2)))


def _table(run: Run, centre: bool) -> np.ndarray:
    rows = [run(ring_elements=m - centre, centre_element=centre, radius_m=r) for m, r in _TABLES[centre].items()]
    return np.array([[row["beamwidth_deg"], row["elevation_width_deg"]] for row in rows])


def _pairs(widths: np.ndarray) -> str:
    return ", ".join(f"{azimuth:.1f}/{elevation:.1f}°" for azimuth, elevation in widths)


def _tables_fall(run: Run) -> tuple[bool, str]:
    tables = np.array([_table(run, True), _table(run, False)])
    ratios = tables[:, 0, 0] / tables[:, -1, 0]
    shown = "from 4 to 12 antennas the azimuth width falls {:.1f} times with a centre, {:.1f} without"
    return bool((np.diff(tables, axis=1) < 0).all()), shown.format(*ratios)


def _at_rule(run: Run, metric: str, centre: bool, coupling: bool = True) -> np.ndarray:
    layouts = [{"ring_elements": m - centre, "radius_m": rule_radius(m - centre, centre)} for m in range(4, 13)]
    return np.array([run(None, centre_element=centre, coupling=coupling, **layout)[metric] for layout in layouts])


def _needs_larger_ring(run: Run) -> tuple[bool, str]:
    ratios = [_at_rule(run, "beamwidth_deg", c) / _at_rule(run, "beamwidth_deg", c, False) for c in (True, False)]
    change = 100 * (np.concatenate(ratios) - 1)
    return change.max() >= 10, f"scattering changes the width by {change.min():+.1f} to {change.max():+.1f} %"


def _rule_sidelobes(run: Run) -> str:
    levels = [_at_rule(run, "sidelobe_db", centre) for centre in (True, False)]
    shown = [f"{row.min():.1f} to {row.max():.1f} dB" for row in levels]
    return "{} with a centre antenna, {} without".format(*shown)


def _low_reactance(run: Run) -> tuple[bool, str]:
    values = {f: run(frequency_mhz=f, coupling=False)["input_reactance_ohm"] for f in (30, 120, 200, 270)}
    return max(map(abs, values.values())) < 100, ", ".join(f"{x:+.0f} Ω at {f} MHz" for f, x in values.items())


def _reactance_growth(run: Run, which: int) -> float:
    alone = run.start_from(frequency_mhz=159, coupling=False)
    return alone(None, **_SMALLER[which])["input_reactance_ohm"] / alone()["input_reactance_ohm"]


def _smaller_scatters_less(run: Run) -> tuple[bool, str]:
    usual, rod, disc = (run(None, **change)["phase_error_deg"] for change in ({}, *_SMALLER))
    return max(rod, disc) < usual, f"phase errors {rod:.1f}° and {disc:.1f}°, against {usual:.1f}°"


def _centred_base(run: Run) -> dict[str, float]:
    return run(ring_elements=11, centre_element=True, radius_m=5.54)


_LEVEL = "We read its errors as widths of the peak; it does not say at what level, or for which azimuth."
_OUR_FREQUENCY = "It names no frequency; 159 MHz is our choice. Above resonance the reactance can fall instead."
CLAIMS = [
    Holds("Tables 1, 2", "More antennas on a wider ring narrow the peak in both angles", _tables_fall),
    Unchecked(
        "Table 1",
        "4, 8 and 12 antennas, one central: 63.1/62.4°, 31.8/44.7°, 22.7/36.5° in azimuth/elevation",
        note=_LEVEL,
        show=lambda run: _pairs(_table(run, True)),
    ),
    Unchecked(
        "Table 2",
        "4, 8 and 12 antennas, none central: 69.3/64.8°, 16.5/31.0°, 6.9/20.7°",
        note=_LEVEL,
        show=lambda run: _pairs(_table(run, False)),
    ),
    Quantity(
        "Text",
        "Twelve antennas on a radius of 9.73 λ: width",
        2,
        lambda run: run("wide_base")["beamwidth_deg"],
        unit="°",
        abs=0.5,
    ),
    Quantity(
        "Text",
        "With one of them at the centre, 5.54 λ gives the same",
        2,
        lambda run: _centred_base(run)["beamwidth_deg"],
        unit="°",
        abs=0.5,
        note="The width goes as one over the radius, so the two figures may be different measures.",
    ),
    Unchecked(
        "Text",
        "The sidelobe of these two wide rings is −2.4 dB",
        note="It varies with the azimuth, which is not stated; ours lie on either side.",
        show=lambda run: f"{run('wide_base')['sidelobe_db']:.1f} and {_centred_base(run)['sidelobe_db']:.1f} dB",
    ),
    Holds(
        "Text",
        "Scattering calls for a ring 10 to 30 % larger",
        _needs_larger_ring,
        note="On our reading of its criterion as a width. Here scattering mainly biases the bearing and moves the sidelobes.",
        slow=True,
    ),
    Unchecked(
        "Eq. 2",
        "At the recommended radii the sidelobes stay under −10 dB",
        note="Even a dense ideal ring has −7.9 dB, so the paper seems to measure them otherwise.",
        show=_rule_sidelobes,
        slow=True,
    ),
    Holds(
        "Text",
        "The reactance stays under 100 Ω in the metre band",
        _low_reactance,
        note="True from about 120 to 270 MHz. The top of the band depends on the feed gap, which we had to choose.",
    ),
    Quantity(
        "Text",
        "A rod 30 % shorter multiplies the reactance by",
        1.67,
        lambda run: _reactance_growth(run, 0),
        rel=0.03,
        note=_OUR_FREQUENCY,
    ),
    Quantity(
        "Text",
        "A disc 40 % smaller multiplies the reactance by",
        2.41,
        lambda run: _reactance_growth(run, 1),
        rel=0.03,
        note=_OUR_FREQUENCY,
    ),
    Holds(
        "Text",
        "Either change weakens the scattering, and allows a ring 10 % smaller",
        _smaller_scatters_less,
        note="Not if the load is matched anew: a small matched antenna scatters alike at any size. "
        "With 50 Ω loads the shorter rod does scatter less.",
    ),
]


def _ideal_width(draw: Draw) -> Predict:
    radius = draw.number(0.8, 0.5, 2, 0.02)
    return Predict(
        "The width of an ideal ring",
        f"A dense ring of ideal antennas has a radius of {radius:g} λ. How wide in azimuth is its peak for a wave "
        "along the horizon? $J_0(x)$ falls to $1/\\sqrt2$ at $x=1.126$.",
        lambda run: run("ideal_ring", radius_m=radius)["beamwidth_deg"],
        unit="°",
        rel=0.02,
        hint="The argument of the Bessel function holds half the offset from the peak, and the width spans both sides.",
    )


def _odd_or_even(draw: Draw) -> Choose:
    def outcome(run: Run) -> str:
        six, seven = (run("ideal_ring", ring_elements=count) for count in (6, 7))
        if seven["beamwidth_deg"] < 0.9 * six["beamwidth_deg"]:
            return "width"
        return "ambiguity" if seven["sidelobe_db"] < six["sidelobe_db"] - 2 else "little"

    return Choose(
        "Six antennas or seven?",
        "On the ideal ring of radius 0.6 m, compare 6 antennas with 7. What does the seventh buy? Explain it "
        "from the pairs of antennas that each ring contains.",
        {"width": "a clearly narrower peak", "ambiguity": "clearly lower false peaks", "little": "very little"},
        outcome,
        hint="Count the different baselines, by length and direction, in a hexagon and in a heptagon.",
    )


def _honest_finder(draw: Draw) -> Design:
    return Design(
        "Sharp, unambiguous and true",
        "Start from *The paper's antennas*. With at most 12 antennas on the ring, reach a width under 25°, a "
        "sidelobe under −6.5 dB and a worst bearing error under 0.1°.",
        ["ring_elements", "radius_m", "load"],
        {
            "at most 12 antennas": lambda run: run.settings["ring_elements"] <= 12,
            "width under 25°": lambda run: run()["beamwidth_deg"] < 25,
            "sidelobe under −6.5 dB": lambda run: run()["sidelobe_db"] < -6.5,
            "worst bearing error under 0.1°": lambda run: run()["worst_bearing_error_deg"] < 0.1,
        },
        lambda run: {"ring_elements": 11, "radius_m": 0.85, "load": "ohm1000"},
        hint="The width fixes the radius. More antennas are not always better, and one that carries little "
        "current scatters little.",
    )


EXERCISES = {"ideal_width": _ideal_width, "odd_or_even": _odd_or_even, "honest_finder": _honest_finder}
