"""Mode matching along a rectangular guide of constant width whose height changes in steps: an E-plane horn.

The modes have one half-wave across the width a and no E_x: E_y = sqrt(2 / a) cos(pi x / a) psi_n(y), with
psi_n = sqrt((2 - delta_n0) / b) cos n pi (y / b + 1/2). Impedances are in units of Z0, lengths in any one unit.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from radiolab.physics import Complex, ModelError, Real
from radiolab.physics.guides.rectangular import phase_constant

__all__ = ["Flare", "FlareNetwork", "mode_profiles"]


def mode_profiles(count: int, height: float | Real, y: Real) -> Real:
    """psi_n(y) [..., n] in a guide centred on y = 0."""
    n, b = np.arange(count), np.asarray(height)[..., None]
    return np.sqrt((2 - (n == 0)) / b) * np.cos(n * np.pi * (y[..., None] / b + 0.5))


@dataclass(frozen=True, eq=False)
class Flare:
    """Uniform sections between the places `edges`, from the feed's height to the mouth's."""

    edges: Real
    heights: Real

    @classmethod
    def two_arcs(cls, feed: float, mouth: float, length: float, sections: int) -> Self:
        """Walls of two equal tangent arcs, parallel to the axis at both ends, from z = 0 to `length`.

        Two feed heights of plain guide come first. With no length, the feed itself is the opening.
        """
        rise = (mouth - feed) / 2
        if rise < 0:
            raise ModelError(f"The mouth ({mouth:g}) is lower than the feed ({feed:g}): a horn must open outward.")
        if 0 < length < rise * (1 - 1e-9):
            raise ModelError(
                f"A horn of length {length:g} is too short for two arcs to rise by {rise:g}. Lengthen it, or set 0 for a step."
            )
        lead = np.linspace(-2 * feed, 0, 2 + sections // 6)
        if length < 1e-5 * feed:
            return cls(lead, np.full(len(lead) - 1, feed))
        # Even steps in the angle round the arcs resolve steep walls too; odd samples are the sections' middles.
        angle = np.linspace(0, max(2 * np.arctan(rise / length), 1e-9), 2 * (sections // 2) + 1)
        z, y = (
            length / 2 * np.sin(angle) / np.sin(angle[-1]),
            rise / 2 * (np.sin(angle / 2) / np.sin(angle[-1] / 2)) ** 2,
        )
        z, y = np.append(z, length - z[-2::-1]), np.append(y, rise - y[-2::-1])
        heights = np.concatenate([np.full(len(lead) - 1, feed), feed + 2 * y[1:-2:2], [mouth]])
        return cls(np.append(lead, z[2::2]), heights)


def _step_overlaps(count: int, ratios: Real) -> Real:
    """[step, wide mode, narrow mode] for steps whose narrow side is `ratios` of the wide one."""
    n, r = np.arange(count), ratios[:, None, None]
    m, norm = n[:, None], np.sqrt(2 - (n == 0))
    terms = [np.sinc((m * r + sign * n) / 2) * np.round(np.cos((m + sign * n) * np.pi / 2)) for sign in (1, -1)]
    return np.sqrt(r) / 2 * np.outer(norm, norm) * (terms[0] + terms[1])


class FlareNetwork:
    """A flare as its mouth sees it: the modal voltages are V = c `source` - `impedance` I for an incident wave c.

    The wave that returns down the feed is c `open_reflection` - `source` . I / 2. Waves are square roots of power.
    """

    def __init__(self, flare: Flare, width: float, k: float, modes: int) -> None:
        self.flare = flare
        axial = phase_constant(k, np.pi / width).real
        beta = phase_constant(axial, np.arange(modes) * np.pi / flare.heights[:, None])
        beta = np.where(abs(beta) < 1e-6 * k, -1e-6j * k, beta)  # a mode exactly at cutoff would give 0 / 0
        line, phase = k * beta / axial**2, 1j * beta * np.diff(flare.edges)[:, None]
        self._through = line / np.sinh(phase)
        self._steps = _step_overlaps(modes, np.append(1, flare.heights[:-1] / flare.heights[1:]))
        self._entries: list[tuple[Complex, Complex, Complex]] = []

        impedance, source, reflection = np.diag(line[0]), 2 * np.sqrt(line[0]) * (np.arange(modes) == 0), 1 + 0j
        for step, own, through in zip(self._steps, line / np.tanh(phase), self._through, strict=True):
            impedance, source = step @ impedance @ step.T, step @ source
            admittance = np.linalg.inv(impedance + np.diag(own))
            self._entries.append((impedance, source, admittance))
            reflection -= source @ admittance @ source / 2
            impedance, source = np.diag(own) - through[:, None] * admittance * through, through * (admittance @ source)
        self.impedance: Complex = impedance
        self.source: Complex = source
        self.open_reflection = complex(reflection)

    def voltages(self, incident: complex, mouth_currents: Complex) -> Complex:
        """The modal voltages [section, mode] at the start of each section, traced back from the mouth."""
        found, currents = [], mouth_currents
        for step, through, (impedance, source, admittance) in zip(
            self._steps[::-1], self._through[::-1], self._entries[::-1], strict=True
        ):
            currents = admittance @ (incident * source + through * currents)
            found.append(incident * source - impedance @ currents)
            currents = step.T @ currents
        return np.array(found[::-1])
