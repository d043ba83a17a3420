"""The one way in which hot loops are compiled."""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.dispatcher import Dispatcher

__all__ = ["inline_kernel", "kernel", "sincos"]

_F = TypeVar("_F", bound=Callable[..., Any])

# Reordering sums lets loops vectorise; NaN and infinity keep their meaning.
_FAST = {"reassoc", "contract", "arcp", "nsz"}


def _callee_stamp(function: Callable[..., Any]) -> str:
    """A digest of the other files whose kernels `function` could call: numba's cache watches only its own."""
    visible = list(function.__globals__.values())
    for module in [v for v in visible if isinstance(v, ModuleType) and v.__name__.startswith("radiolab.")]:
        visible += vars(module).values()
    callees = {
        (inspect.getfile(v.py_func), v.py_func.__qualname__)
        for v in visible
        if isinstance(v, Dispatcher) and v.py_func.__module__ != function.__module__
    }
    digest = hashlib.sha256(repr(sorted(name for _, name in callees)).encode())
    for file in sorted({Path(file) for file, _ in callees}):
        digest.update(file.read_bytes() if file.is_file() else b"")
    return f"_{digest.hexdigest()[:8]}" if callees else ""


def _compile(function: _F, inline: str) -> _F:
    function.__qualname__ += _callee_stamp(function)
    options = {"nogil": True, "fastmath": _FAST, "error_model": "numpy", "inline": inline}
    try:
        return cast(_F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder that the cache could be written to
        return cast(_F, numba.njit(**options)(function))


def kernel(function: _F) -> _F:
    """Compile with numba: cached on disk, single-threaded, and releasing the interpreter's lock."""
    return _compile(function, "never")


def inline_kernel(function: _F) -> _F:
    """A small kernel that is merged into its callers, so that their loops still vectorise."""
    return _compile(function, "always")


@inline_kernel
def sincos(x: float) -> tuple[float, float]:
    """(sin x, cos x) without a library call, so that a loop over it uses vector instructions.

    Taylor series of a quarter of the angle reduced to [-pi, pi], doubled twice. The error is about
    2e-15 + 2e-16 |x|.
    """
    turns = x * 0.15915494309189535
    q = (turns - np.floor(turns + 0.5)) * 1.5707963267948966
    z = q * q
    s = -1 / 39916800 + z * (1 / 6227020800 - z / 1307674368000)
    s = q * (1 + z * (-1 / 6 + z * (1 / 120 + z * (-1 / 5040 + z * (1 / 362880 + z * s)))))
    c = -1 / 3628800 + z * (1 / 479001600 + z * (-1 / 87178291200 + z / 20922789888000))
    c = 1 + z * (-1 / 2 + z * (1 / 24 + z * (-1 / 720 + z * (1 / 40320 + z * c))))
    s, c = 2 * s * c, (c - s) * (c + s)
    return 2 * s * c, (c - s) * (c + s)
