"""The settings of graphene_mixing, and the spectra that its plots and claims share."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from radiolab import LabError, LabSettings, cached, choice, slider
from radiolab.physics import Real
from radiolab.physics.constants import C
from radiolab.physics.media.fresnel import peak_field
from radiolab.physics.media.graphene import Graphene
from radiolab.physics.numerics.decibels import power_db
from radiolab.physics.numerics.peaks import maximize, refine_peak
from radiolab.physics.scattering.periodic_patches import PatchStack, Solution

Level = Literal["draft", "sweep", "fine"]
LOW_INDEX, HIGH_INDEX = 1.45, 1.77
GRID_THZ = np.arange(6, 101) / 20

# Basis functions along the long and the short side, and Floquet orders for a patch a quarter of a period wide.
_LEVELS = {"draft": (3, 2, 9), "sweep": (4, 3, 40), "fine": (8, 6, 100)}


class Settings(LabSettings):
    frequency_thz: float = slider(
        1.18, 0.3, 5, "Pump frequency", unit="THz", step=0.01, help="Of the incident wave.", main=True
    )
    fermi_ev: float = slider(
        0.3, 0.15, 0.6, "Fermi level", unit="eV", help="Set by doping, or by a gate voltage.", main=True
    )
    sheets: int = slider(3, 1, 3, "Sheets", help="Layers of patches; the first faces the air.", main=True)
    intensity_mw_mm2: float = slider(1, 0.01, 1000, "Intensity", unit="mW/mm²", help="Of the pump.", main=True)
    polarization: str = choice(
        "s",
        {"s": "s: along the length", "p": "p: along the width"},
        "Direction of E",
        help="Incidence is normal.",
        main=True,
    )
    length_um: float = slider(20, 2, 40, "Patch length", unit="µm", help="At most 0.95 of the period.")
    width_um: float = slider(7, 2, 20, "Patch width", unit="µm", help="At most 0.95 of the period.")
    period_um: float = slider(30, 10, 60, "Period", unit="µm", help="Of the square lattice of patches.")
    spacer_um: float = slider(17, 2, 50, "Spacer", unit="µm", help="Between two sheets.", when=lambda s: s.sheets > 1)
    buffer_um: float = slider(8, 2, 50, "Buffer", unit="µm", help="Under the last sheet.")
    relaxation_ps: float = slider(1, 0.1, 2, "Relaxation time", unit="ps", help="Between an electron's collisions.")
    mirror_thz: float = slider(
        0,
        0.5,
        5,
        "Mirror for",
        unit="THz",
        zero=True,
        step=0.01,
        help="Three quarter-wave pairs under the buffer; 0 is none.",
    )


@dataclass(frozen=True)
class Device:
    """The patches and their material, at one level of accuracy."""

    stack: PatchStack
    material: Graphene

    @classmethod
    def of(cls, s: Settings, level: Level) -> "Device":
        for name, side in (("length_um", s.length_um), ("width_um", s.width_um)):
            if side > 0.95 * s.period_um * (1 + 1e-12):
                raise LabError(
                    f"{name} = {side:g} is over 0.95 of period_um = {s.period_um:g}: the patches would nearly touch."
                )
        layers = [(LOW_INDEX, s.spacer_um * 1e-6)] * (s.sheets - 1) + [(LOW_INDEX, s.buffer_um * 1e-6)]
        if s.mirror_thz:
            layers += [(n, C / (4e12 * n * s.mirror_thz)) for n in (LOW_INDEX, HIGH_INDEX)] * 3
        x, y = (s.length_um, s.width_um) if s.polarization == "s" else (s.width_um, s.length_um)
        long, short, orders = _LEVELS[level]
        orders = round(orders * np.clip(0.23 * s.period_um / min(x, y), 1, 2.5))
        functions = (long, short) if x >= y else (short, long)
        stack = PatchStack(
            s.period_um * 1e-6, (x * 1e-6, y * 1e-6), s.sheets, tuple(layers), HIGH_INDEX, functions, orders
        )
        return cls(stack, Graphene(s.fermi_ev, s.relaxation_ps * 1e-12))

    def pump(self, thz: ArrayLike) -> Solution:
        hertz = 1e12 * np.asarray(thz)
        return self.stack.solve(hertz, self.material.conductivity(hertz))

    def harmonic(self, thz: ArrayLike, pump: Solution) -> Solution:
        hertz, material = 1e12 * np.asarray(thz), self.material
        source = self.stack.cubic_source(
            pump.currents, material.conductivity(hertz), material.cubic_conductivity(hertz)
        )
        return self.stack.solve(3 * hertz, material.conductivity(3 * hertz), source)


def pump_field(intensity_mw_mm2: ArrayLike) -> Real:
    """In V/m."""
    return peak_field(1e3 * np.asarray(intensity_mw_mm2))


def conversion_db(flux: ArrayLike, intensity_mw_mm2: ArrayLike) -> Real:
    """The harmonic's flux over the pump's, from its value for a pump of 1 V/m."""
    return power_db(np.asarray(flux) * pump_field(intensity_mw_mm2) ** 4, -400)


@cached
def both_waves(device: Device, thz: float | tuple[float, ...]) -> tuple[Solution, Solution]:
    pump = pump_waves(device, thz)
    return pump, device.harmonic(thz, pump)


@cached
def pump_waves(device: Device, thz: float | tuple[float, ...]) -> Solution:
    return device.pump(thz)


@cached
def absorption_peak(sweep: Device, fine: Device | None) -> tuple[float, float] | None:
    """Place and height of the largest absorptance. `sweep` finds the candidates, and `fine` decides between them."""
    absorbed = pump_waves(sweep, tuple(GRID_THZ)).absorbed
    candidates = np.argsort(-absorbed)[:3]
    candidates = candidates[absorbed[candidates] > 0.97 * absorbed.max()]
    best = candidates[0]
    if fine is not None and len(candidates) > 1:
        best = candidates[np.argmax(fine.pump(GRID_THZ[candidates]).absorbed)]
    if best in (0, len(GRID_THZ) - 1):
        return None
    if fine is None:
        return refine_peak(GRID_THZ, absorbed, best)
    return maximize(lambda thz: fine.pump(thz).absorbed[0], GRID_THZ[best - 1], GRID_THZ[best + 1], rel=0.01)
