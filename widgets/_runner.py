"""Calculation off the kernel's threads: the newest setting wins, a draft first and the full answer at rest."""

import threading
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Protocol

from radiolab._errors import LabError
from radiolab._lab import Lab
from radiolab._result import Effort, Result

_REST_S = 0.2  # a hand that has been still this long gets the full answer
_PATIENCE_S = 0.35  # work that takes longer says so
_QUICK_S = 0.02  # a full answer this quick needs no draft

_one_at_a_time = threading.Lock()


class Listener(Protocol):
    """What a runner tells its panel. It is called on the runner's thread."""

    def _on_result(self, result: Result) -> None: ...
    def _on_refusal(self, reason: str) -> None: ...
    def _on_busy(self, fraction: float | None) -> None: ...
    def _on_study(self, fraction: float, result: Result | None, problem: str = "") -> None: ...


class _Superseded(Exception):
    pass


def _reason(error: Exception) -> str:
    if isinstance(error, LabError):
        return str(error)
    return "The lab failed here, which is a bug: " + "".join(traceback.format_exception(error, limit=-2))


class Runner:
    """One worker for a panel. Its thread lives only while there is work."""

    def __init__(self, lab: Lab, listener: Listener) -> None:
        self._lab = lab
        self._listener = listener
        self._state = threading.Condition()
        self._wanted: tuple[Mapping[str, Any], bool] | None = None  # the settings, and whether to draft
        self._not_before = 0.0
        self._settled = True
        self._study: Iterator[tuple[float, Result]] | None = None
        self._working = False
        self._full_s = float("inf")

    def request(self, settings: Mapping[str, Any]) -> None:
        """Calculate for these settings, in the place of any that still wait."""
        with self._state:
            self._wanted, self._not_before, self._settled = (settings, self._full_s > _QUICK_S), 0.0, False
            self._wake()

    def study(self, steps: Iterator[tuple[float, Result]] | None) -> None:
        """Start a study, which runs between requests; None cancels."""
        with self._state:
            self._study = steps
            self._wake()

    def stop(self) -> None:
        """Drop all waiting work."""
        with self._state:
            self._wanted, self._study, self._settled = None, None, True
            self._state.notify_all()

    def wait(self, study: bool = False) -> None:
        """Block until the newest settings have their full answer or their refusal."""
        with self._state:
            self._not_before = 0.0
            self._state.notify_all()
            self._state.wait_for(lambda: self._settled and not (study and self._study))

    def _wake(self) -> None:
        self._state.notify_all()
        if not self._working:
            self._working = True
            threading.Thread(target=self._work, name="radiolab", daemon=True).start()

    def _work(self) -> None:
        while (job := self._next_job()) is not None:
            with _one_at_a_time:
                job()

    def _next_job(self) -> Callable[[], None] | None:
        with self._state:
            while self._wanted is not None and (delay := self._not_before - time.monotonic()) > 0:
                self._state.wait(delay)
            wanted, steps, self._wanted = self._wanted, self._study, None
            if wanted is not None:
                return lambda: self._calculate(*wanted)
            if steps is not None:
                return lambda: self._advance(steps)
            self._working = False
            return None

    def _calculate(self, settings: Mapping[str, Any], draft: bool) -> None:
        started = last_told = time.monotonic()

        def on_progress(fraction: float) -> None:
            nonlocal last_told
            if not draft and self._wanted is not None:
                raise _Superseded
            if time.monotonic() - last_told > _PATIENCE_S:
                last_told = time.monotonic()
                self._listener._on_busy(fraction)

        slow = threading.Timer(_PATIENCE_S, self._listener._on_busy, [None])
        slow.start()
        effort, refine = Effort(draft, on_progress), False
        try:
            try:
                result = self._lab.evaluate(settings, effort)
                _ = result.plots  # lazy plots may ask for the effort too
            finally:
                slow.cancel()
                slow.join()
            refine = result.draft = draft and effort._consulted
            if not refine:
                self._full_s = time.monotonic() - started
            self._listener._on_result(result)
        except _Superseded:
            pass
        except Exception as error:
            refine = draft and effort._consulted  # the full calculation may succeed where a draft did not
            if not refine:
                self._listener._on_refusal(_reason(error))
        with self._state:
            if self._wanted is None and refine and not self._settled:
                self._wanted, self._not_before = (settings, False), time.monotonic() + _REST_S
            elif self._wanted is None:
                self._settled = True
            self._state.notify_all()

    def _advance(self, steps: Iterator[tuple[float, Result]]) -> None:
        try:
            step = next(steps, None)
            if self._study is steps:
                self._listener._on_study(*(step or (1.0, None)))
            if step is not None:
                return
        except Exception as error:
            self._listener._on_study(1.0, None, _reason(error))
        with self._state:
            if self._study is steps:
                self._study = None
            self._state.notify_all()
