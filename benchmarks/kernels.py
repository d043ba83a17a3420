"""A class at work: many kernels on this machine, each with a panel whose slider moves once a second.

    python -m benchmarks.kernels [--students 30] [--seconds 60] [--lab planar_sidelobes] [--slider steer_deg]

Each student speaks the widgets' protocol to a real kernel, as a browser does. A delay runs from a move until a picture
arrives for that move or a later one. The exit status is 1 if a kernel fails, or its last picture is not the full
answer for its last move.
"""

import argparse
import asyncio
import os
import random
import sys
import time
from collections import deque
from typing import Any

import numpy as np
import psutil
from jupyter_client.manager import start_new_async_kernel

from benchmarks.labs import ONE_THREAD
from radiolab.widgets._packet import header_of

_PATIENCE_S = 120


class _Student:
    def __init__(self, lab: str, parameter: str) -> None:
        self._lab, self._parameter = lab, parameter
        self._widgets: dict[str, dict[str, Any]] = {}
        self._moves: deque[tuple[float, float]] = deque()
        self._wanted: float | None = None
        self._settled = asyncio.Event()
        self.delays: list[float] = []
        self.failures: list[str] = []

    async def start(self) -> None:
        self.manager, self._client = await start_new_async_kernel(_PATIENCE_S, env=os.environ | ONE_THREAD)
        self._listener = asyncio.create_task(self._listen())
        opening = f"lab = radiolab.load({self._lab!r}); panel = explore(lab, next(iter(lab.presets)))"
        await self._client.execute(
            f"import radiolab; from radiolab.widgets import explore; {opening}", allow_stdin=True, reply=True
        )
        await self.settle()
        box = next(w for w in self._widgets.values() if f"rl-for-{self._parameter}" in w.get("_dom_classes", ()))
        self._slider = box["children"][0].removeprefix("IPY_MODEL_")

    async def _listen(self) -> None:
        while True:
            message = await self._client.get_iopub_msg()
            content = message["content"]
            data = content.get("data", {})
            if message["msg_type"] == "comm_open":
                self._widgets[content["comm_id"]] = data["state"]
            elif message["msg_type"] == "error":
                self.failures.append(content["evalue"])
            if refused := data.get("state", {}).get("status", {}).get("refused"):
                self.failures.append(refused)
            for path, buffer in zip(data.get("buffer_paths", ()), message["buffers"], strict=True):
                if path == ["picture"] and len(buffer):
                    self._see(header_of(bytes(buffer)))

    def _see(self, picture: dict[str, Any]) -> None:
        shown = picture["settings"][self._parameter]
        while shown in (value for value, _ in self._moves):
            self.delays.append(time.monotonic() - self._moves.popleft()[1])
        if not picture["draft"] and self._wanted in (None, shown):
            self._settled.set()

    async def settle(self) -> None:
        try:
            await asyncio.wait_for(self._settled.wait(), _PATIENCE_S)
        except TimeoutError:
            self.failures.append("The last picture is stale.")

    async def work(self, seconds: int, rng: random.Random) -> None:
        """Step to and fro about the opening value, never to the same place twice in a row."""
        state = self._widgets[self._slider]
        await asyncio.sleep(rng.random())
        for second in range(seconds):
            self._wanted = float(f"{state['value'] + (1 + second % 20) * state['step']:.10g}")
            self._settled.clear()
            self._moves.append((self._wanted, time.monotonic()))
            update = {"method": "update", "state": {"value": self._wanted}, "buffer_paths": []}
            self._client.shell_channel.send(
                self._client.session.msg("comm_msg", {"comm_id": self._slider, "data": update})
            )
            await asyncio.sleep(1)
        await self.settle()

    async def stop(self) -> None:
        self._listener.cancel()
        self._client.stop_channels()
        await self.manager.shutdown_kernel(now=True)


async def _lesson(o: argparse.Namespace) -> int:
    students: list[_Student] = []
    try:
        for _ in range(o.students):
            students.append(_Student(o.lab, o.slider))
            await students[-1].start()
        kernels = [psutil.Process(s.manager.provisioner.pid) for s in students]
        before = sum(sum(kernel.cpu_times()[:2]) for kernel in kernels)
        await asyncio.gather(*(s.work(o.seconds, random.Random(i)) for i, s in enumerate(students)))
        busy = sum(sum(kernel.cpu_times()[:2]) for kernel in kernels) - before
        memory = [kernel.memory_full_info() for kernel in kernels]
    finally:
        await asyncio.gather(*(s.stop() for s in students))
    delays, failures = [1e3 * d for s in students for d in s.delays], [f for s in students for f in s.failures]
    print(f"{o.students} kernels, {len(delays)} moves answered, {len(failures)} failures", *failures, sep="\n")
    print(f"delay: median {np.median(delays):.0f} ms, 95th percentile {np.percentile(delays, 95):.0f} ms")
    print(f"processor: {1e3 * busy / (o.students * o.seconds):.0f} ms a move")
    resident, own = (np.mean([getattr(m, kind) for m in memory]) / 2**20 for kind in ("rss", "uss"))
    print(f"memory a kernel: {resident:.0f} MB resident, {own:.0f} MB of it not shared")
    return bool(failures)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--lab", default="planar_sidelobes")
    parser.add_argument("--slider", default="steer_deg", help="a parameter with a linear slider")
    return asyncio.run(_lesson(parser.parse_args()))


if __name__ == "__main__":
    sys.exit(main())
