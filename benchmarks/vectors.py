"""Whether the hot loops use vector instructions, and how near they come to the core's arithmetic rate.

    python -m benchmarks.vectors

Instructions. The kernels are compiled into an empty cache, since a cached one cannot be inspected. Packed and scalar
arithmetic is counted in the x86-64 assembly of a kernel and of all that it calls. These are instructions written, not
executed: a vector loop keeps a scalar copy for its remainder, so only the rate tells which of the two does the work.

Operations are counted from the source of the inner loops. A real +, -, *, / or square root is one, and so is a library
function, although it costs as much as dozens; a complex product is six. Comparisons, signs, loop invariants and
repeated subexpressions are free. The series that stand in for sin, cos and exp count in full.

Time is the processor time spent in the kernel while its solver runs, the best of several runs on one thread. The core's
rate is taken as that of a large product of real matrices. That is a yardstick and no ceiling: a core with adders beside
its multiply-add units can pass it, and so can a loop from which the compiler removes operations.
"""

import os
import platform
import re
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from pkgutil import resolve_name
from time import process_time
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks import _workloads as workloads
from benchmarks._workloads import Work, best, seconds
from benchmarks.labs import ONE_THREAD
from radiolab.physics import Complex, Real
from radiolab.physics.antennas import wires
from radiolab.physics.dynamics import three_voids
from radiolab.physics.numerics import bessel
from radiolab.physics.rays import magnetoionic

_FUNCTION = re.compile(r"^([A-Za-z_][^\s:]*):\n(.*?)^\.Lfunc_end", re.MULTILINE | re.DOTALL)
_ARITHMETIC = re.compile(r"^\s+v?(?:add|sub|addsub|mul|div|sqrt|fn?m(?:add|sub)\w*)([ps])d\s(.*)", re.MULTILINE)
_LIBRARY = {"asinh", "atan2", "cos", "exp", "hypot", "log", "log1p", "pow", "sin", "sincos"}
_REGISTER_BITS = {"xmm": 128, "ymm": 256, "zmm": 512}
_MATRIX_SIZE = 1500

_SINCOS = 46  # the reduction 5, the sine's series 15, the cosine's 16, two doublings 10


def _layers(k: Complex, along: Real, permittivity: Complex, thickness: Real, *_: Any) -> float:
    # A layer: the normal index 17, the phase 8, exp 27, the passage 2 with a sincos, the matrix 28, s 28 and p 40.
    return len(k) * len(along) * len(thickness) * (150 + _SINCOS)


def _ionogram(per_node: int, *arguments: Any) -> float:
    # The panels adapt, so their nodes are counted by running the same source in Python.
    nodes = 0

    def count(*_: Any) -> float:
        nonlocal nodes
        nodes += 1
        return 1.0

    plain = {name: getattr(magnetoionic, name).py_func for name in ("_virtual_heights", "_ascend", "_piece_path")}
    with patch.multiple(magnetoionic, _path_rate=count, **plain):
        magnetoionic._virtual_heights(*arguments)
    return nodes * per_node


def _ladder(w: Real, source: Real, step: float, line: tuple[int, ...], *_: Any) -> float:
    # A section in a step: two slopes 7 in each of four stages, and Runge-Kutta's sums 13 for each of two unknowns.
    return len(source) // 2 * line[0] * (4 * 7 + 2 * 13)


def _orotron(path: Real, fields: Real, *_: Any) -> float:
    # A stage: the trial state 10, a sincos, the decay 21, velocities 12, fields 6, slopes 24, sums 21. The move 17.
    return path.shape[2] * (len(fields) // 2) * (4 * (94 + _SINCOS) + 17)


def _bessel(k: complex, r: Real, *_: Any) -> float:
    # A distance within the series' reach: its square 3, eight series at 2 a term, and the four functions from them 47.
    terms = len(bessel._series_coefficients(k, abs(k) * r.max()))
    return len(r) * (50 + 16 * (terms - 1))


def _boundary(pairs: Real, nodes: Real, outer: Complex, inner: Complex, *_: Any) -> float:
    # A pair of nodes: Kress's correction 19 in each medium, the metal's window 11, the entries 51, their folding 52.
    return sum(_bessel(k, pairs[0]) for k in (*outer, *inner)) + len(outer) * pairs.shape[1] * (2 * 19 + 114)


def _wire_row(count: int, step: float, radius: float, *_: Any) -> float:
    # A node: its place 2 and four splines 80. A chord: a sincos and the Green's function 7. A node near the source
    # takes 7 more and has several chords, each with a second sincos, 7 to place it and 11 for the sums.
    places = step * np.append(wires._FIRST_NODES, np.arange(1, count + 1)[:, None] + wires._NODES)
    near, chord = int(np.sum(places <= wires._FAR * radius)), 7 + _SINCOS
    near_node = 7 + len(wires._CHORD_NODES) * (chord + _SINCOS + 18)
    return 82 * len(places) + (len(places) - near) * chord + near * near_node


def _levinson(row: Complex, voltages: Real) -> float:
    # An entry of the triangle: two dot products 16, the forward and backward vectors 28, the solution 8.
    return 52 * len(voltages) ** 2 / 2


def _dipoles(points: Real, places: Real, *_: Any) -> float:
    # A pair: the distance and direction 14, a sincos, the Green's function 4, its three factors 47, E 36 and H 42.
    return len(points) * places.shape[1] * (143 + _SINCOS)


def _cyclotron(state: Real, kicks: Real, *_: Any) -> float:
    # A step: the angle 5, a sincos, the turn 6, four pushes 23, Runge-Kutta's sums 24.
    return kicks.size * (58 + _SINCOS)


def _pendulum(state: Real, kicks: Real, *_: Any) -> float:
    # A step: the phase 3, the gain 2, and a sincos without the last 2 of its sine.
    return kicks.size * (3 + _SINCOS)


def _beam(phase: Real, lag: Real, density: float, damping: float, step: float, wave: Complex, *_: Any) -> float:
    # A stage: a sincos, the force 4, the bunching 2. Runge-Kutta's sums 20 a step.
    return len(phase) * (len(wave) - 1) * (4 * (6 + _SINCOS) + 20)


def _oscillators(x: Real, y: Real, step: Real, law: Any, force: Real, periods: int, *_: Any) -> float:
    # A step: four currents 20, the slopes and trial states 20, the new state 12, fractions of the step 2.
    return len(x) * periods * (len(force) // 2) * 54


def _dust(dust: Real, *_: Any) -> float:
    # A particle that is still followed: two interpolated gradients 90, the moves 12.
    return 102 * int(np.sum(abs(dust).max(axis=1) < three_voids._FOLLOWED_REACH))


@dataclass(frozen=True)
class _Loop:
    """`work` calls `kernel`, a name under `radiolab.physics`; `operations` takes the arguments of one such call."""

    title: str
    kernel: str
    work: Work
    operations: Callable[..., float]


def _loops() -> list[_Loop]:
    heights, w = "rays.magnetoionic._virtual_heights", workloads
    return [
        _Loop("20 layers", "media.layers.recurse", w.stack(), _layers),
        # A node: its place 4 (11 in a parabolic piece), the group index 30, and its argument and weight 7.
        _Loop("ionogram, parabolic layers", heights, w.ionogram(), partial(_ionogram, 48)),
        _Loop("ionogram, 1000 heights", heights, w.ionogram(50, 1000), partial(_ionogram, 41)),
        _Loop("ladder, 32 sections", "dynamics.ladder._march", w.ladder(), _ladder),
        _Loop("orotron, 1024 electrons", "dynamics.orotron._fly", w.orotron(), _orotron),
        _Loop("boundary integral, 96 nodes", "scattering.boundary_integral._assemble", w.nanowire(), _boundary),
        _Loop("its Bessel functions alone", "numerics.bessel.fill_cylinder_waves", w.bessel_functions(1300), _bessel),
        _Loop("dipole's matrix, 101 segments", "antennas.wires._matrix_row", w.dipole(101), _wire_row),
        _Loop("dipole's solution, 101 segments", "antennas.wires._levinson", w.dipole(101), _levinson),
        _Loop("near field of 600 dipoles", "antennas.dipoles._vector_sum", w.near_field(), _dipoles),
        _Loop("cyclotron resonance, exact", "dynamics.cyclotron._step_exact", w.cyclotron(), _cyclotron),
        _Loop("the same, pendulum", "dynamics.cyclotron._step_pendulum", w.cyclotron(model="pendulum"), _pendulum),
        _Loop("beam in a single wave", "dynamics.single_wave._march", w.beam(), _beam),
        _Loop("128 driven oscillators", "dynamics.lossy_mode._march", w.oscillators(), _oscillators),
        _Loop("viscous dust", "dynamics.three_voids._heun", w.dust(), _dust),
    ]


def _assembly(kernel: Any) -> str:
    """Of a kernel and the functions that it reaches, without the wrappers through which Python calls it."""
    signature = kernel.signatures[0]
    bodies = dict(_FUNCTION.findall(kernel.inspect_asm(signature)))
    reached = [kernel.overloads[signature].fndesc.mangled_name]
    for caller in reached:
        reached += [name for name in bodies if name not in reached and name in bodies[caller]]
    return "".join(bodies[name] for name in reached)


def _instructions(assembly: str) -> str:
    """The table's cells: packed and scalar arithmetic, its widest register, and the library functions called."""
    found = _ARITHMETIC.findall(assembly)
    packed = [operands for kind, operands in found if kind == "p"]
    bits = max((bits for name, bits in _REGISTER_BITS.items() if any(name in line for line in packed)), default=64)
    calls = ", ".join(sorted(_LIBRARY.intersection(re.findall(r"\w+", assembly))))
    return f"{len(packed)} | {len(found) - len(packed)} | {bits} | {calls}"


def _measure(loop: _Loop) -> tuple[str, float, float]:
    """The cells on the instructions, the operations, and the seconds that they take."""
    name = f"radiolab.physics.{loop.kernel}"
    kernel = resolve_name(name)
    operations: list[float] = []
    times: list[float] = []

    def counted(*arguments: Any) -> Any:
        with patch(name, kernel):  # a count may need the kernel's source
            operations.append(loop.operations(*arguments))
        return kernel(*arguments)

    def timed(*arguments: Any) -> Any:
        started = process_time()
        answer = kernel(*arguments)
        times.append(process_time() - started)
        return answer

    def timing() -> float:
        times.clear()
        loop.work()
        return sum(times)

    with patch(name, counted):
        loop.work()
    with patch(name, timed):
        return _instructions(_assembly(kernel)), sum(operations), best(timing)


def _print_table() -> None:
    matrix = np.random.default_rng(1).random((_MATRIX_SIZE, _MATRIX_SIZE))
    product = 2 * _MATRIX_SIZE**3, best(partial(seconds, lambda: matrix @ matrix))

    def row(title: str, kernel: str, instructions: str, operations: float, time: float) -> None:
        rate = operations / time
        figures = f"{operations / 1e6:.2f} | {1e3 * time:.3f} | {rate / 1e9:.1f} | {rate * product[1] / product[0]:.0%}"
        print(f"| {title} | {kernel} | {instructions} | {figures} |", flush=True)

    print("| work | kernel | packed | scalar | widest, bits | library calls | MFLOP | ms | GFLOP/s | of the core |")
    print("|---|---|--:|--:|--:|---|--:|--:|--:|--:|")
    row(f"product of {_MATRIX_SIZE} × {_MATRIX_SIZE} matrices", "BLAS", "| | |", *product)
    # A complex product and a sum for each element and direction. The time includes the tables of phasors.
    array_time = best(partial(seconds, workloads.array_factor(960, 256**2)))
    row("array factor, 960 elements", "BLAS", "| | |", 8 * 960 * 256**2, array_time)
    for loop in _loops():
        row(loop.title, f"`{loop.kernel.partition('.')[2]}`", *_measure(loop))


def main() -> None:
    if platform.machine().lower() not in ("x86_64", "amd64"):
        sys.exit(f"This benchmark reads x86-64 assembly, and this processor is {platform.machine()}.")
    # numba and BLAS read their settings when they are imported, so the work goes to a new process.
    with tempfile.TemporaryDirectory() as cache:
        os.environ.update(ONE_THREAD, NUMBA_CACHE_DIR=cache)
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            pool.submit(_print_table).result()


if __name__ == "__main__":
    main()
