"""The claims and exercises of nanowire_plasmons."""

from typing import Any

import numpy as np

from radiolab import Run
from radiolab.claims import Claim, Holds, Quantity
from radiolab.exercises import Design, Draw, Measure, Predict
from radiolab.labs.scattering._nanowire_plasmons_model import Settings, Wire, refined_maximum
from radiolab.physics import Real
from radiolab.physics.media.metals import SILVER
from radiolab.physics.numerics.peaks import local_maxima
from radiolab.physics.numerics.roots import root
from radiolab.physics.scattering.boundary_integral import static_plasmons

_SURVEY_NM = np.r_[322:400:1.0, 400:620:4.0]


def _wire(run: Run, **changes: Any) -> Wire:
    return Wire.of(Settings(**run.start_from(**changes).settings))


def _maxima(run: Run, **changes: Any) -> Real:
    """The wavelengths of the maxima of scattering on the red side of silver's interband edge."""
    return _SURVEY_NM[local_maxima(_wire(run, **changes).solve(_SURVEY_NM).scattering)]


def _listed(nanometres: Real) -> str:
    return ", ".join(f"{value:.0f}" for value in nanometres) + " nm"


def _one_maximum(run: Run) -> tuple[bool, str]:
    along, across = (_maxima(run, shape_ratio=0.7, incidence_deg=angle) for angle in (0, 90))
    holds = len(along) == len(across) == 1 and along[0] >= 335 and across[0] <= 370
    return holds, f"{_listed(along)} at 0°; {_listed(across)} at 90°"


def _parting(run: Run) -> tuple[bool, str]:
    shallow, deep = (_maxima(run, shape_ratio=shape) for shape in (0.96, 0.99))
    holds = min(len(shallow), len(deep)) >= 2 and deep[-1] - deep[-2] > shallow[-1] - shallow[-2]
    return holds, f"shape 0.96: {_listed(shallow)}; shape 0.99: {_listed(deep)}"


def _deep_minimum(run: Run) -> tuple[bool, str]:
    nanometres = np.arange(400.0, 480)
    scattering = _wire(run, b_nm=20, incidence_deg=90).solve(nanometres).scattering
    least = scattering.min()
    return round(np.log10(least)) == -4, f"{least:.1e} at {nanometres[scattering.argmin()]:.0f} nm"


def _splitting(run: Run) -> tuple[bool, str]:
    real, quiet = (found[found < 400] for found in (_maxima(run), _maxima(run, loss_scale=0.1)))
    return len(quiet) > len(real), f"silver: {_listed(real)}; a tenth of its loss: {_listed(quiet)}"


def _higher_modes(run: Run) -> tuple[bool, str]:
    wire = _wire(run)
    modes = static_plasmons(wire.contour(96), "x", 3)
    eps = wire.medium(refined_maximum(wire, 355, 365)[0])[1].real
    nearest = int(np.argmin([abs(mode.permittivity - eps) for mode in modes]))
    listed = ", ".join(f"{mode.permittivity:.2f}" for mode in modes)
    return nearest > 0, f"ε′ = {eps:.2f} at the 360 nm peak; the modes with 2, 6 and 10 nodes need {listed}"


def _quadrupole(run: Run) -> tuple[bool, str]:
    angles = 2 * np.pi * np.arange(16) / 16
    power = abs(np.fft.fft(_wire(run).solve([360.43, 340]).pattern(angles))) ** 2
    share = (power[:, 2] + power[:, -2]) / power.sum(axis=1)
    return share.min() > 0.5, "quadrupole's share of the scattering: {:.0%} at 360 nm, {:.0%} at 340 nm".format(*share)


CLAIMS: list[Claim] = [
    Quantity("Fig. 2d", "The peanut's main maximum", 581, lambda run: run()["red_peak_nm"], unit="nm", abs=1),
    Quantity(
        "Fig. 2d", "Its second maximum", 360.43, lambda run: refined_maximum(_wire(run), 355, 365)[0], unit="nm", abs=1
    ),
    Quantity(
        "Fig. 2d", "Its third maximum", 340, lambda run: refined_maximum(_wire(run), 335, 345)[0], unit="nm", abs=1
    ),
    Holds("Fig. 2a", "A convex oval (0.7) has one maximum, between 335 and 370 nm", _one_maximum),
    Holds("Fig. 2b, c", "A waist gives two maxima, which part as it deepens", _parting),
    Holds("Fig. 4", "Between the maxima of a 20 nm wire, kσ falls to the order of 10⁻⁴", _deep_minimum),
    Holds("Fig. 3", "With less loss the short-wave maximum splits", _splitting),
    Holds("Figs. 6, 7", "The short-wave maxima are higher multipole resonances", _higher_modes),
    Holds(
        "Figs. 6, 7",
        "These resonances are quadrupoles",
        _quadrupole,
        note="Perhaps only the name differs: the paper reads it from field maps. By symmetry the 360 nm mode has six "
        "nodes of charge, and radiates as a dipole.",
    ),
]


def round_wire(draw: Draw) -> Predict:
    host = draw.number(1.33, 1, 1.6, 0.01)
    rows = "; ".join(f"{nm} nm: {SILVER.permittivity(nm * 1e-9).real:.2f}" for nm in range(330, 371, 10))
    return Predict(
        "The colour of a round wire",
        f"A very thin round wire lies in a host of index {host:g}. The real part of silver's permittivity is, at "
        f"{rows}. At what wavelength does it resonate? Compare with the panel at the smallest size.",
        lambda run: root(lambda nm: SILVER.permittivity(nm * 1e-9).real + host**2, 325, 380),
        unit="nm",
        abs=1.5,
        hint="The condition is on the ratio of the metal's permittivity to the host's, and ε = n².",
    )


def tune_the_colour(draw: Draw) -> Design:
    target = draw.integer(532, 470, 560, 2)

    def solution(run: Run) -> dict[str, float]:
        digits = root(lambda d: run(shape_ratio=1 - 10**-d)["red_peak_nm"] - target, 1.6, 2.95, rel=2e-3)
        return {"shape_ratio": round(1 - 10**-digits, 5)}

    return Design(
        "Tune the colour by shape",
        f"Start from *The paper's peanut* and set the incidence to 90°. By the shape alone, put the red peak "
        f"within 2 nm of {target} nm. The fourth decimal matters.",
        ["shape_ratio"],
        {f"red peak within 2 nm of {target} nm": lambda run: abs(run()["red_peak_nm"] - target) <= 2},
        solution,
        fixed={"incidence_deg": 90},
        hint="The peak moves about evenly with the logarithm of 1 − a/b.",
    )


def sensor(draw: Draw) -> Measure:
    host = draw.number(1.33, 1.05, 1.5, 0.01)
    return Measure(
        "A sensor of refractive index",
        f"Immerse *The paper's peanut* in a liquid of index {host:g}. How far does its red peak move per unit of "
        "index? Use a step of 0.01.",
        lambda run: 100 * (run(host_index=host + 0.01)["red_peak_nm"] - run(host_index=host)["red_peak_nm"]),
        unit="nm",
        rel=0.05,
        hint="Read *Red peak* at both indices, and divide the difference by the step.",
    )
