"""How the time and the memory of the main solvers grow when a problem becomes ten times as large.

    python -m benchmarks.scaling

Each row runs a usual size n and 10 n. A method of order p may then cost 10^p times as much, and less while fixed costs
or terms of lower order still matter. A ratio over twice that is marked, and makes the exit status 1.

Time is processor time on one thread, the best of several runs. Memory is the peak that
tracemalloc sees during one call: the answer and the scratch arrays, but neither the input nor the buffers that BLAS and
LAPACK take for themselves. That it sees the arrays of numpy and of compiled kernels is checked first.
"""

import sys
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numba
import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import _workloads as workloads
from benchmarks._workloads import Work, best, seconds

_GROWTH, _ALLOWANCE = 10, 2
_ORDERS = ("1", "n", "n²", "n³")


@dataclass(frozen=True)
class _Case:
    """The argument `grows` of `problem` is n. The orders are the powers of n that the method needs."""

    solver: str
    problem: Callable[..., Work]
    grows: str
    usual: int
    time_order: int
    memory_order: int


_CASES = [
    _Case("array factor", workloads.array_factor, "elements", 960, 1, 1),
    _Case("array factor", workloads.array_factor, "directions", 256**2, 1, 1),
    _Case("layered recursion", workloads.stack, "layers", 20, 1, 1),
    _Case("layered recursion", workloads.stack, "frequencies", 1000, 1, 1),
    _Case("wire, Toeplitz moment method", workloads.dipole, "segments", 400, 2, 1),
    _Case("body of revolution", workloads.monopole, "segments", 20, 3, 2),
    _Case("slot in a guide", workloads.slot, "frequencies", 45, 1, 1),
    _Case("slot in a guide", workloads.slot, "sines", 5, 3, 2),
    _Case("slot in a guide", partial(workloads.slot, frequencies=1), "fineness", 60, 2, 2),
    _Case("boundary integral", partial(workloads.nanowire, wavelengths=1), "nodes", 96, 3, 2),
    _Case("boundary integral", workloads.nanowire, "wavelengths", 120, 1, 1),
    _Case("ionogram", workloads.ionogram, "frequencies", 500, 1, 1),
    _Case("ionogram from a table", workloads.ionogram, "heights", 1000, 1, 1),
    _Case("ladder", workloads.ladder, "sections", 12, 1, 1),
    _Case("ladder", workloads.ladder, "steps", 32_000, 1, 1),
    _Case("orotron", workloads.orotron, "electrons", 1024, 1, 1),
    _Case("cyclotron resonance", workloads.cyclotron, "electrons", 2000, 1, 1),
    _Case("beam in a single wave", workloads.beam, "electrons", 1024, 1, 1),
    _Case("spherical-wave transform", workloads.sphere_scan, "order", 25, 3, 2),
]


def _peak_bytes(work: Work) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _sees_arrays() -> bool:
    count, compiled = 10**6, numba.njit(lambda size: np.ones(size))
    compiled(1)
    return all(_peak_bytes(partial(ones, count)) >= 8 * count for ones in (np.ones, compiled))


def _cost(case: _Case, size: int) -> tuple[float, float]:
    """Milliseconds and megabytes. The timed runs come first, so that compiling is not taken for memory."""
    work = case.problem(**{case.grows: size})
    return 1e3 * best(partial(seconds, work)), _peak_bytes(work) / 2**20


def main() -> int:
    if not _sees_arrays():
        sys.exit("tracemalloc does not see the arrays of this numpy or numba, so memory cannot be measured.")
    print("| solver | n | usual n | time: order | ms | ratio | memory: order | MB | ratio |")
    print("|---|---|--:|---|--:|--:|---|--:|--:|")
    marked = False
    for case in _CASES:
        with threadpool_limits(1):
            usual, large = _cost(case, case.usual), _cost(case, _GROWTH * case.usual)
        cells = [case.solver, case.grows, str(case.usual)]
        for order, before, after in zip((case.time_order, case.memory_order), usual, large, strict=True):
            excessive = after / before > _ALLOWANCE * _GROWTH**order
            marked |= excessive
            ratio = f"{after / before:.1f}" + " (above its order)" * excessive
            cells += [_ORDERS[order], f"{before:.2f} → {after:.2f}", ratio]
        print("|", " | ".join(cells), "|", flush=True)
    return marked


if __name__ == "__main__":
    sys.exit(main())
