"""Draft time, full time, cold compilation and peak memory of each lab, on one core.

    python -m benchmarks.labs [LAB ...] [--cold] [--ranges]

Each lab runs in a process of its own, from its defaults. Times are processor times, of the calculation, the
plots and the message for the browser. "Full" starts with every table forgotten. "Draft" is a drag: the
median over the main sliders, each moved to new values while the tables that do not depend on it are kept.
Both are also timed from every preset, and the slowest preset's are given.
--cold also times the first result with an empty numba cache; --ranges takes the peak memory over both ends
of every range, and over all of them at their upper ends together.
"""

import argparse
import contextlib
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from typing import Any

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "RADIOLAB_THREADS"), "1")


def _measure(name: str, mode: str) -> dict[str, float]:
    started = time.process_time()
    import radiolab
    from radiolab.widgets._packet import pack

    lab = radiolab.load(name)

    def milliseconds(draft: bool, settings: dict[str, Any]) -> float:
        before = time.process_time()
        with contextlib.suppress(radiolab.LabError):
            pack(lab.evaluate(lab.resolve(**settings), radiolab.Effort(draft)), lab.metrics)
        return 1e3 * (time.process_time() - before)

    def full_ms(settings: dict[str, Any]) -> float:
        radiolab.clear_cache()
        return milliseconds(False, settings)

    def timed(settings: dict[str, Any]) -> tuple[float, float, float]:
        """The median and the slowest slider's draft, and the full answer."""
        full = min(full_ms(settings) for _ in range(3))
        milliseconds(True, settings)
        checked = lab.settings_class._checked(settings)
        drags = [
            statistics.median(milliseconds(True, settings | {p.name: v}) for v in _nearby(p, settings[p.name]))
            for p in numbers
            if p.main and (p.when is None or p.when(checked))
        ]
        return statistics.median(drags), max(drags), full

    milliseconds(True, {})
    milliseconds(False, {})
    if mode == "cold":
        return {"cold_s": time.process_time() - started}
    numbers = [p for p in lab.parameters.values() if p.kind in ("number", "integer")]
    figures = dict(zip(("draft_ms", "slowest_drag_ms", "full_ms"), timed(lab.resolve()), strict=True))
    drafts, _, fulls = zip(*(timed(lab.resolve(preset)) for preset in lab.presets), strict=True)
    if mode == "ranges":
        for changes in [{p.name: end} for p in numbers for end in (p.minimum, p.maximum)]:
            milliseconds(False, changes)
        milliseconds(False, {p.name: p.maximum for p in numbers})
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return figures | {"preset_draft_ms": max(drafts), "preset_full_ms": max(fulls), "peak_mb": peak}


def _nearby(p: Any, value: float) -> list[float]:
    notch = (p.step or 1) if p.kind == "integer" else 0.003 * (abs(value) or p.maximum - p.minimum)
    sign = -1 if value + 3 * notch > p.maximum else 1
    return [max(value + sign * n * notch, p.minimum) for n in (1, 2, 3)]


def _in_own_process(name: str, mode: str, **env: str) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.labs", name, "--child", mode]
    return json.loads(subprocess.check_output(command, env=os.environ | ONE_THREAD | env))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("labs", nargs="*")
    parser.add_argument("--cold", action="store_true")
    parser.add_argument("--ranges", action="store_true")
    parser.add_argument("--child", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        print(json.dumps(_measure(options.labs[0], options.child)))
        return
    import radiolab

    columns = ["draft, ms", "slowest slider, ms", "full, ms", "slowest preset: draft, ms", "full, ms", "peak, MB"]
    columns += ["cold start, s"] * options.cold
    print("| lab |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    for name in options.labs or radiolab.catalogue():
        with tempfile.TemporaryDirectory() as cache:
            env = {"NUMBA_CACHE_DIR": cache} if options.cold else {}
            cold = [f"{_in_own_process(name, 'cold', **env)['cold_s']:.1f}"] if options.cold else []
            warm = _in_own_process(name, "ranges" if options.ranges else "warm", **env)
        print("|", " | ".join([name, *(f"{value:.0f}" for value in warm.values()), *cold]), "|", flush=True)


if __name__ == "__main__":
    main()
