"""Running many jobs: in local processes, or on a Dask cluster. Both yield (key, outcome) as each is done."""

import itertools
import time
from collections.abc import Callable, Generator, Mapping
from typing import Any, TypeVar

from radiolab import LabError
from radiolab._study import core_count

K = TypeVar("K")

_ALONE_S = 1.0  # about what it costs to start processes, so less work than this is done here
_IN_FLIGHT = 2000


def _keyed(function: Callable[..., Any], key: K, arguments: tuple[Any, ...]) -> tuple[K, Any]:
    return key, function(*arguments)


def on_this_machine(
    function: Callable[..., Any], jobs: Mapping[K, tuple[Any, ...]], workers: int | None = None
) -> Generator[tuple[K, Any]]:
    from joblib import Parallel, delayed, parallel_config
    from threadpoolctl import threadpool_limits

    waiting, count, started = iter(jobs.items()), workers or core_count(), time.monotonic()
    with threadpool_limits(1):
        for key, arguments in waiting:  # this also compiles once for all the workers
            yield _keyed(function, key, arguments)
            if count > 1 and time.monotonic() - started > _ALONE_S:
                break
    if rest := [delayed(_keyed)(function, key, arguments) for key, arguments in waiting]:
        with parallel_config("loky", inner_max_num_threads=1):
            yield from Parallel(count, return_as="generator_unordered")(rest)


def on_cluster(
    function: Callable[..., Any], jobs: Mapping[K, tuple[Any, ...]], scheduler: str
) -> Generator[tuple[K, Any]]:
    """Dask runs again elsewhere what a lost worker held."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise LabError('--scheduler needs Dask: in radiolab\'s folder, run pip install ".[dask]".') from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise LabError(f"No Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        waiting = (client.submit(_keyed, function, key, arguments, pure=False) for key, arguments in jobs.items())
        running = as_completed(list(itertools.islice(waiting, _IN_FLIGHT)), loop=client.loop)
        for future in running:
            try:
                yield future.result()
            except (KilledWorker, ImportError) as error:
                raise LabError(f"The cluster failed: {error}. Every worker needs radiolab installed.") from None
            running.update(list(itertools.islice(waiting, 1)))
