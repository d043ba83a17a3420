"""Problems of a given size for the main solvers, and a stopwatch.

Each function builds its input and returns the call to be measured, which solves the problem anew every time.
"""

import time
from collections.abc import Callable

import numpy as np

from radiolab.physics.antennas.arrays import array_factor_map
from radiolab.physics.antennas.dipoles import dipole_fields
from radiolab.physics.antennas.revolution import top_loaded_monopole
from radiolab.physics.antennas.spherical_waves import SphereScan
from radiolab.physics.antennas.wires import Wire
from radiolab.physics.constants import C
from radiolab.physics.dynamics.cyclotron import Model, Resonance
from radiolab.physics.dynamics.ladder import Ladder, Transient
from radiolab.physics.dynamics.lossy_mode import LossyMode
from radiolab.physics.dynamics.orotron import Orotron
from radiolab.physics.dynamics.single_wave import Amplifier
from radiolab.physics.dynamics.three_voids import ThreeVoids
from radiolab.physics.guides.slots import BroadWallSlot
from radiolab.physics.media.ionosphere import ParabolicLayer, TwoLayers
from radiolab.physics.media.layers import Stack
from radiolab.physics.media.metals import SILVER
from radiolab.physics.numerics.bessel import cylinder_waves
from radiolab.physics.scattering import boundary_integral
from radiolab.physics.scattering.contours import cassini_oval

Work = Callable[[], object]

_ENOUGH_S, _FEWEST_RUNS, _MOST_RUNS = 0.4, 3, 30


def seconds(work: Work) -> float:
    """The processor time of one call."""
    started = time.process_time()
    work()
    return time.process_time() - started


def best(timing: Callable[[], float]) -> float:
    """The least of three to thirty timings."""
    times: list[float] = []
    started = time.process_time()
    while len(times) < _FEWEST_RUNS or (time.process_time() - started < _ENOUGH_S and len(times) < _MOST_RUNS):
        times.append(timing())
    return min(times)


def array_factor(elements: int = 960, directions: int = 256**2) -> Work:
    random, sines = np.random.default_rng(1), np.linspace(-1, 1, round(directions**0.5))
    x, y = random.uniform(-12, 12, (2, elements))
    weights = np.exp(2j * np.pi * random.random(elements))
    return lambda: array_factor_map(x, y, weights, sines, sines)


def stack(layers: int = 20, frequencies: int = 1000) -> Work:
    """Lossy, dispersive layers at 30 angles."""
    random, nanometres = np.random.default_rng(1), np.linspace(400, 1200, frequencies)
    index = np.outer(random.uniform(1.3, 2.5, layers) - 1j * random.uniform(0.001, 0.05, layers), 1 + 20 / nanometres)
    coating = Stack([1, *index**2, 2.25], random.uniform(30e-9, 200e-9, layers))
    return lambda: coating.responses(C / (1e-9 * nanometres), np.sin(np.radians(np.linspace(0, 80, 30))))


def dipole(segments: int) -> Work:
    return lambda: Wire(0.5, 5e-4, 0.01).impedance(segments)


def near_field(dipoles: int = 600, points: int = 1000) -> Work:
    random = np.random.default_rng(1)
    at, places = 10 + random.random((points, 3)), random.random((dipoles, 3))
    return lambda: dipole_fields(at, places, [0, 1, 0])


def monopole(segments: int) -> Work:
    """A body of revolution with a hat; `segments` is a multiple of 20."""
    return lambda: top_loaded_monopole(0.01, 0.15, 0.005, 0.05, 2 * np.pi, segments // 20).input_impedance


def slot(frequencies: int = 45, sines: int = 5, fineness: int = 20) -> Work:
    """In the broad wall of an X-band guide, before a lossy end wall."""
    k = 2 * np.pi / C * np.linspace(8.2e9, 12.4e9, frequencies)
    shape = 23e-3, 10e-3, 16e-3, 1.5e-3, sines, fineness
    return lambda: BroadWallSlot(*shape, offset=5e-3).respond(k, 0.1 + 0.2j, 20e-3)


def nanowire(nodes: int = 96, wavelengths: int = 120) -> Work:
    """Silver, with a waist."""
    nanometres = np.linspace(305, 900, wavelengths)
    contour, eps = cassini_oval(39.96, 40, nodes), SILVER.permittivity(1e-9 * nanometres)
    return lambda: boundary_integral.solve(contour, 2 * np.pi / nanometres, eps, np.pi / 4).extinction


def bessel_functions(distances: int) -> Work:
    return lambda: cylinder_waves(0.002 - 0.04j, np.linspace(1, 110, distances))


def ionogram(frequencies: int = 500, heights: int | None = None) -> Work:
    """The O trace of two parabolic layers, as they are or from a table of `heights`."""
    profile = TwoLayers(ParabolicLayer(3e6, 110e3, 10e3), ParabolicLayer(7e6, 260e3, 100e3), 2.4e6).profile
    if heights:
        table = profile.refined(heights // len(profile.bends))
        profile = profile.tabulated(table.heights, np.sqrt(table.square))
    return lambda: profile.virtual_height(np.linspace(1.7e6, 6.9e6, frequencies), 1.4e6, np.radians(67))


def ladder(sections: int = 32, steps: int = 32_000) -> Work:
    instants = np.arange(2 * steps + 1) / 32
    source = 0.1 * np.sin(np.pi / 2 * np.minimum(instants / 500, 1)) ** 2 * np.sin(1.534 * instants)
    return lambda: Transient(Ladder(sections), 1 / 16).advance(source)


def orotron(electrons: int = 1024) -> Work:
    return lambda: Orotron(slip=-5, gamma=1.3, phases=electrons // 32).transit(143.0)


def cyclotron(electrons: int = 2000, model: Model = "exact") -> Work:
    return lambda: Resonance(1.2, 1e-3, 0.5, 0.2).follow(model, np.linspace(0, 2 * np.pi, electrons), 1000, 1e-4)


def beam(electrons: int = 1024) -> Work:
    return Amplifier(1e-3, 20, electrons=electrons).run


def oscillators(frequencies: int = 128) -> Work:
    return lambda: LossyMode(20, 0.1, 0.1).ring(0.5, np.linspace(0.5, 2.5, frequencies), 0.1, 200, 4)


def dust(particles: int = 30_000) -> Work:
    return lambda: ThreeVoids(1.0, 0.25).viscous_dust(0.3, 0.01, particles)


def sphere_scan(order: int) -> Work:
    """From samples on a sphere to spherical waves, and on to the far field in the same directions."""
    shape = 2, order + 2, 2 * order + 2
    scan = SphereScan(2 * np.pi, order / 6, order + 1, np.random.default_rng(1).normal(size=shape) + 0j)
    return lambda: scan.expand(order).field(scan.theta, scan.phi)
