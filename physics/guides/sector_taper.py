"""TE01 in a sector guide that opens and turns, by the method of cross-sections.

The modes' voltages and currents obey V' = -(Gamma / y) I + T V and I' = -Gamma y V - T^T I, with evanescent and
backward waves. The guide becomes a chain of uniform lines and ideal transformers exp(T dz), which is eliminated from
the output backward, so that no evanescent wave grows. Lengths are in radii and admittances in units of 1 / Z0.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Complex, ModelError, Real
from radiolab.physics.guides.sector_modes import SectorModes, sector_attenuation
from radiolab.physics.numerics.quadrature import panels
from radiolab.physics.numerics.small_matrices import inverses

__all__ = ["SectorTaper", "TaperLaw", "TaperWaves", "transmit"]

TaperLaw = Literal["linear", "cosine"]
"""How the angles change along a section: evenly, or with no kink at its ends."""

_BATCH = 16  # transformers made at once


@dataclass(frozen=True)
class SectorTaper:
    """Sections of these `lengths`. `openings` and `directions` (of the sector's middle) hold at their ends."""

    lengths: tuple[float, ...]
    openings: tuple[float, ...]
    directions: tuple[float, ...]
    law: TaperLaw = "linear"

    @property
    def joints(self) -> Real:
        """The ends of the sections."""
        return np.append(0, np.cumsum(self.lengths))

    def angles(self, z: ArrayLike) -> tuple[Real, Real]:
        """The opening and the direction at places along the guide."""
        counted = np.arange(len(self.openings))
        section, part = np.divmod(np.interp(np.asarray(z, float), self.joints, counted), 1)
        along = section + (part if self.law == "linear" else np.sin(np.pi / 2 * part) ** 2)
        return np.interp(along, counted, self.openings), np.interp(along, counted, self.directions)

    def mesh(self, step: float) -> Real:
        """The edges of cells at most `step` long, in which no wall moves by more than 1.5 `step` of the opening."""
        edges = [np.zeros(1)]
        for start, length in zip(self.joints, self.lengths, strict=False):
            z = start + length * np.sin(np.linspace(0, np.pi / 2, 201)) ** 2
            opening, direction = self.angles(z)
            moved = (abs(np.diff(opening)) + abs(np.diff(direction))) / np.sqrt(opening[1:] * opening[:-1])
            effort = np.append(0, np.cumsum(np.hypot(np.diff(z), moved / 1.5))) / step
            edges.append(np.interp(np.linspace(0, effort[-1], 3 + int(effort[-1]))[1:], effort, z))
        return np.concatenate(edges)

    def wall_loss(self, k: ArrayLike, radius: float, conductivity: float) -> Real:
        """The nepers that TE01 loses on its way, to first order. `radius` is in metres, and k per radius."""
        z, weights = panels(self.joints, 48)
        wavenumber = np.asarray(k)[..., None] / radius
        return sector_attenuation(wavenumber, radius, self.angles(z)[0], conductivity) @ weights * radius


@dataclass(frozen=True)
class TaperWaves:
    """What a TE01 wave of unit power does between perfect walls. Powers are [frequency, mode]."""

    modes: SectorModes
    reflection: Complex
    """Of TE01, at the input."""
    reflected: Real
    transmitted: Real
    places: Real
    voltages: Complex
    """[place, frequency, mode], if they were asked for."""

    @property
    def spurious(self) -> Real:
        """The power that goes on in all other modes."""
        return self.transmitted[:, 1:].sum(axis=1)

    def te(self, m: int) -> Real:
        """The power that goes on in the lowest TE mode with m half-waves."""
        return self.transmitted @ ((self.modes.m == m) & (self.modes.n == 1) & ~self.modes.tm)


def _exponential(matrices: Real) -> Real:
    """Taylor's series, scaled and squared: far quicker than scipy's for many matrices that are nearly zero."""
    halvings = int(np.log2(max(4 * abs(matrices).sum(axis=-1).max(), 1)))
    small, unit = matrices / 2**halvings, np.eye(matrices.shape[-1])
    square = small @ small
    return np.linalg.matrix_power(unit + small + square @ (unit / 2 + small / 6 + square / 24), 2**halvings)


def _decay_squared(cutoffs: Real, k: Real) -> Real:
    """Gamma^2 [..., frequency, mode], kept off zero, where a TM mode's admittance is infinite."""
    squared = cutoffs[..., None, :] ** 2 - k[:, None] ** 2
    return np.where(abs(squared) < 1e-6, 1e-6, squared)


def _line(squared: Real, k: Real, tm: Array, length: Real) -> tuple[Real, Real]:
    """A uniform line's own and through susceptances: y coth(Gamma l) and y / sinh(Gamma l), over j."""
    rate = np.sqrt(abs(squared))
    phase, fading = rate * length, squared > 0
    through = (
        np.where(tm, k[:, None] / squared, -1 / k[:, None]) * rate / np.where(fading, np.sinh(phase), np.sin(phase))
    )
    return through * np.where(fading, np.cosh(phase), np.cos(phase)), through


def _cells_backward(modes: SectorModes, taper: SectorTaper, edges: Real, k: Real) -> Iterator[tuple[Real, Real, Real]]:
    """Each cell's transformer, and the susceptances of the line that leads to it from the cell before."""
    places = (edges[1:] + edges[:-1]) / 2
    opening, (opened, turned) = taper.angles(places)[0], np.diff(taper.angles(edges))
    cutoffs, lengths = modes.cutoffs(taper.angles(edges)[0]), np.diff(places, prepend=0)[:, None, None]
    for end in range(len(places), 0, -_BATCH):
        cells = slice(max(end - _BATCH, 0), end)
        transformers = _exponential(modes.coupling(opening[cells], opened[cells], turned[cells]))
        own, through = _line(_decay_squared(cutoffs[cells], k), k, modes.tm, lengths[cells])
        yield from zip(transformers[::-1], own[::-1], through[::-1], strict=True)


def transmit(
    modes: SectorModes,
    taper: SectorTaper,
    k: ArrayLike,
    step: float = 0.05,
    *,
    voltages: bool = False,
    progress: Callable[[float], None] = lambda fraction: None,
) -> TaperWaves:
    """Send TE01 through a taper between matched guides, at one or more wavenumbers. The error falls as `step`^2.

    The chain is lossless, so it is reduced in real numbers, with currents fed into the output's travelling modes;
    their matched loads are put on at the end.
    """
    k, edges = np.atleast_1d(np.asarray(k, float)), taper.mesh(step)
    places, cutoffs = (edges[1:] + edges[:-1]) / 2, modes.cutoffs(taper.angles(edges[[0, -1]])[0])
    decay = np.sqrt(_decay_squared(cutoffs, k) + 0j)
    if decay[0, :, 0].real.any():
        raise ModelError("TE01 is cut off: k times the radius must exceed 3.832.")
    entry, load = np.where(modes.tm, 1j * k[:, None] / decay, decay / (1j * k[:, None]))
    unit, ports = np.eye(len(modes.m)), load.real.any(axis=0)
    diagonal = np.arange(len(unit))

    # At each plane the current over j is susceptance V - feed c, and the ports' voltages are feed^T V + direct c.
    susceptance, feed = load.imag[:, :, None] * unit, np.tile(unit[:, ports], (len(k), 1, 1))
    direct, stages = np.zeros((len(k), ports.sum(), ports.sum())), []
    cells = zip(range(len(places))[::-1], _cells_backward(modes, taper, edges, k), strict=True)
    for cell, (transformer, own, through) in cells:
        susceptance, feed = transformer.T @ susceptance @ transformer, transformer.T @ feed
        onward = fed = None
        if cell:
            susceptance[:, diagonal, diagonal] += own
            inverse = inverses(susceptance)
            onward, fed = inverse * through[:, None, :], inverse @ feed
            direct += feed.swapaxes(1, 2) @ fed
            susceptance, feed = -through[:, :, None] * onward, through[:, :, None] * fed
            susceptance[:, diagonal, diagonal] += own
        if voltages:
            stages.append((transformer, onward, fed))
        if cell % _BATCH == 0:
            progress(1 - cell / len(places))

    matched = 1j * load.real[:, ports, None]
    drawn = np.linalg.solve(np.eye(ports.sum()) - matched * direct, matched * feed.swapaxes(1, 2))
    admittance = 1j * (susceptance - feed @ drawn) + entry[:, :, None] * unit
    here = np.linalg.solve(admittance, 2 * entry[:, :1, None] * unit[:, :1])
    currents, returning, transmitted = drawn @ here, here[..., 0] - unit[0], np.zeros(load.shape)
    transmitted[:, ports] = abs(feed.swapaxes(1, 2) @ here + direct @ currents)[..., 0] ** 2

    found = []
    for transformer, onward, fed in reversed(stages):
        before = here if onward is None else onward @ here + fed @ currents
        here = transformer @ before
        found.append((before + here)[..., 0] / 2)
    reflection, incident = returning[:, 0] * np.exp(-2 * decay[0, :, 0] * places[0]), entry[:, :1].real
    powers = abs(returning) ** 2 * entry.real / incident, transmitted * load.real / incident
    return TaperWaves(modes, reflection, *powers, places, np.array(found))
