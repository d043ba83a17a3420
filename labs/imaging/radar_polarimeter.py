"""Telling a dish from a panel with a wideband polarimeter."""

from collections.abc import Iterator

import numpy as np

from radiolab import Effort, Lab, LabError, Metric, Paper, Preset, Result, Study, spread
from radiolab.labs.imaging import _radar_polarimeter_plots as plots
from radiolab.labs.imaging._radar_polarimeter_setup import (
    CENTRES,
    SHAPES,
    Found,
    Settings,
    identify,
    is_synthetic,
    observe,
    read_record,
)
from radiolab.labs.imaging._radar_polarimeter_teaching import CLAIMS, EXERCISES
from radiolab.physics.scattering.polarimetry import Huynen
from radiolab.plots import Axis, Line, Plot, Points

__all__ = ["LAB"]

_TRIALS = 30


def _degrees(angle: float | None) -> float | None:
    """Rounded, so that an exact zero does not read as 1e-14."""
    return None if angle is None else round(float(np.degrees(angle)), 4) + 0.0


def _probe_metrics(found: Found, index: int) -> dict[str, float | None]:
    angles = Huynen.of(found.matrices[index])
    return {
        "alpha_pole": found.estimate.pole_exponents[index],
        "alpha_fit": found.estimate.centres[index, 0],
        "psi_deg": _degrees(angles.orientation) if angles.oriented else None,
        "tau_deg": _degrees(angles.helicity) if angles.oriented else None,
        "nu_deg": _degrees(angles.skip),
        "gamma_deg": _degrees(angles.polarizability),
    }


def _warnings(found: Found, effort: Effort) -> list[str]:
    settled = found.estimate.converged or effort.draft
    return [] if settled else ["The fit did not settle: the record does not support this many separate reflectors."]


def _own_record(s: Settings, path: str, effort: Effort) -> Result:
    if s.probe_number > s.reflectors:
        raise LabError(f"probe_number = {s.probe_number} is more than the {s.reflectors} reflectors sought.")
    sweep, echo = read_record(path)
    half_view = sweep.range_window / 2, sweep.cross_window / 2
    cross_ranges = np.linspace(-half_view[1], half_view[1], 4 * len(sweep.aspects) + 1)
    found = identify(
        sweep.estimate(echo, s.reflectors, cross_ranges, effort.pick(draft=2, full=60)), s.keep_phase, s.features
    )
    held = np.count_nonzero(found.estimate.singular_values > 1e-12 * found.estimate.singular_values[0])
    if held < s.reflectors:
        raise LabError(f"The separate echoes in this record number only {held}: lower reflectors to that.")
    if not found.matrices.any(axis=(1, 2)).all():
        raise LabError(
            "A reflector of this file has no echo once HV and VH are averaged. Check their signs, or seek fewer."
        )
    half_view = (
        min(half_view[0], 1.4 * abs(found.estimate.centres[:, 1]).max() + 4 * sweep.range_window / len(echo)),
        half_view[1],
    )
    probe = s.probe_number - 1
    places = (
        f"{(name or 'unnamed').replace('_', ' ')} at ({x:z.3f}, {y:z.3f}) m"
        for name, (_, x, y) in zip(found.names, found.estimate.centres, strict=True)
    )
    return Result(
        _probe_metrics(found, probe) | {"alpha_bound": None, "identified": None},
        lambda: [
            plots.record(sweep, echo),
            plots.image(sweep, echo, found, half_view, 270),
            plots.class_map(found, None),
            plots.signature(found.matrices[probe]),
            plots.singular_values(found, wide=True),
        ],
        notes=[f"Your own record: {'; '.join(places)}."],
        warnings=_warnings(found, effort),
    )


def _compute(s: Settings, effort: Effort) -> Result:
    if s.echo_file is not None:
        return _own_record(s, s.echo_file, effort)
    sweep, echo, found = observe(s, effort.pick(draft=3, full=100))
    assigned, probe, snr = found.nearest(CENTRES[:, 1:]), SHAPES.index(s.probe), 10 ** (s.snr_db / 10)
    return Result(
        _probe_metrics(found, assigned[probe])
        | {
            "alpha_bound": sweep.exponent_bound(CENTRES[probe, 0], snr),
            "identified": sum(found.names[i] == shape for i, shape in zip(assigned, SHAPES, strict=True)),
        },
        lambda: [
            plots.scene(np.radians(s.roll_deg), probe),
            plots.record(sweep, echo),
            plots.image(sweep, echo, found, plots.HALF_VIEW, effort.pick(draft=165, full=330)),
            plots.class_map(found, np.array([sweep.exponent_bound(a, snr) for a in found.estimate.centres[:, 0]])),
            plots.signature(found.matrices[assigned[probe]]),
            plots.singular_values(found, wide=False),
        ],
        warnings=_warnings(found, effort),
    )


def _noise_study(s: Settings) -> Iterator[tuple[float, Result]]:
    levels, truth = np.arange(0, 61, 10.0), CENTRES[SHAPES.index(s.probe), 0]
    squares, named = np.zeros((2, len(levels))), np.zeros(len(levels))
    for trial in range(1, _TRIALS + 1):
        records = (
            s.but(noise=True, snr_db=level, seed=s.seed + trial * len(levels) + i) for i, level in enumerate(levels)
        )
        runs = list(spread(lambda noisy: _compute(noisy, Effort()).metrics, records))
        found = {name: np.array([run[name] for run in runs], float) for name in runs[0]}
        squares += (np.array([found["alpha_pole"], found["alpha_fit"]]) - truth) ** 2
        named += found["identified"]
        pole, fit = np.sqrt(squares / trial)
        errors = [
            Points(levels, pole, "poles alone"),
            Points(levels, fit, "full fit"),
            Line(levels, found["alpha_bound"], "Cramér–Rao bound", color="ink", width=1),
        ]
        x = Axis("Signal to noise", "dB", (-3, 63))
        yield (
            trial / _TRIALS,
            Result(
                {},
                [
                    Plot(f"Error of α in {trial} records", x, Axis("Rms error", "", (1e-4, 10), log=True), errors),
                    Plot("Shapes named rightly", x, Axis("Mean count", "", (0, 7.4)), [Line(levels, named / trial)]),
                ],
            ),
        )


LAB = Lab(
    name="radar_polarimeter",
    title="Telling a dish from a panel with a wideband polarimeter",
    question="Can a radar name the shape of a reflector that it cannot resolve, and how much signal and "
    "calibration does that take?",
    level="advanced",
    minutes=60,
    order=4,
    settings_class=Settings,
    compute=_compute,
    metrics={
        "alpha_pole": Metric(
            "α from the pole", help="The probe's frequency exponent from the middle aspect alone.", digits=3
        ),
        "alpha_fit": Metric("α from the fit", help="The same after least squares on the whole record.", digits=3),
        "alpha_bound": Metric(
            "Bound on α", help="The least rms error of any unbiased estimate, at this signal to noise.", digits=3
        ),
        "psi_deg": Metric("Orientation ψ", "°", "The tilt of the ellipse that the probe returns best."),
        "tau_deg": Metric("Helicity τ", "°", "That ellipse's ellipticity: 0 for a symmetric target."),
        "nu_deg": Metric("Skip angle ν", "°", "0 for a single bounce, ±45° for a double one."),
        "gamma_deg": Metric(
            "Polarizability γ", "°", "0 for an edge, 45° for a target that returns all polarizations alike."
        ),
        "identified": Metric("Named rightly", help="Of the seven reflectors."),
    },
    presets={
        "polarization": Preset("Polarization alone", features="polarization"),
        "frequency": Preset("Frequency alone", features="frequency"),
        "paper": Preset("The paper's band"),
        "moduli_only": Preset("Eq. 5 as printed", keep_phase=False),
        "weak_echo": Preset("A weak echo", noise=True, snr_db=0),
        "uncalibrated": Preset("An uncalibrated radar", imbalance_deg=40),
    },
    studies={
        "noise": Study(
            "noise",
            _noise_study,
            "The error of both estimates of α against the signal, beside the bound.",
            is_synthetic,
        )
    },
    paper=Paper(
        "V. V. Neelov, S. E. Shaldaev, A. A. Samorodov, \"Identifying the shape of a spacecraft's local reflectors "
        'with a wideband polarimeter", Radiotekhnika i Elektronika 66(6), 2021.',
        "reduced",
        "Seven synthetic points replace the paper's full-wave satellite, so shadowing, extended reflectors and "
        "changes with aspect are lost.",
    ),
    paper_claims=CLAIMS,
    exercises=EXERCISES,
)
