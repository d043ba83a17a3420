"""One cache for the costly tables of every lab, bounded in bytes and safe across threads."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")

_BUDGET_BYTES = 96 * 2**20
_OVERHEAD_BYTES = 4096  # bounds the number of small entries too

_entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
_lock = threading.Lock()
_held_bytes = 0


def _size(value: Any, depth: int = 6) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    if depth == 0 or callable(value):
        return 0
    if isinstance(value, Mapping):
        value = list(value.values())
    elif hasattr(value, "__dict__"):
        value = list(vars(value).values())
    return sum(_size(item, depth - 1) for item in value) if isinstance(value, list | tuple) else 32


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Remember results by their hashable arguments. Callers share a result, and must not change it."""

    @wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        global _held_bytes
        key = (function, args, tuple(sorted(kwargs.items())))
        with _lock:
            if key in _entries:
                _entries.move_to_end(key)
                return _entries[key][0]
        value = function(*args, **kwargs)
        size = _size(value) + _OVERHEAD_BYTES
        with _lock:
            if key not in _entries and size <= _BUDGET_BYTES:
                _entries[key] = (value, size)
                _held_bytes += size
                while _held_bytes > _BUDGET_BYTES:
                    _held_bytes -= _entries.popitem(last=False)[1][1]
        return value

    return remembering


def clear_cache() -> None:
    """Forget every cached table."""
    global _held_bytes
    with _lock:
        _entries.clear()
        _held_bytes = 0
