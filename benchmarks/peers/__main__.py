"""Run our solver and a peer on one thread each, check that they agree, and print the ratio of their times.

python -m benchmarks.peers [MODULE ...]
"""

import importlib
import pkgutil
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

_ENOUGH_S = 1.5


def _best(work: Callable[[], Any]) -> tuple[float, Any]:
    """The least processor time of up to twenty runs, after one that compiles; a slow peer runs twice."""
    answer, times = work(), []
    with threadpool_limits(1):
        while not times or (sum(times) < _ENOUGH_S and len(times) < 20):
            started = time.process_time()
            work()
            times.append(time.process_time() - started)
    return min(times), answer


def main(names: list[str]) -> int:
    print("| work | peer | ours, ms | peer, ms | ratio | target | answers differ by |\n|---|---|--:|--:|--:|--:|--:|")
    disagreements = 0
    for name in names or [m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.name[0] != "_"]:
        for race in importlib.import_module(f"benchmarks.peers.{name}").RACES:
            (ours_s, ours), (theirs_s, theirs) = _best(race.ours), _best(race.theirs)
            difference = race.difference(ours, theirs)
            agree = difference <= race.tolerance
            disagreements += not agree
            target = "" if race.target is None else f"{race.target:g}" + " (missed)" * (theirs_s < race.target * ours_s)
            print(
                f"| {race.work} | {race.peer} | {1e3 * ours_s:.2f} | {1e3 * theirs_s:.0f} | {theirs_s / ours_s:.1f} "
                f"| {target} | {difference:.0e}{'' if agree else ' (too much)'} |",
                flush=True,
            )
    return disagreements


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
