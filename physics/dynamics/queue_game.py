"""A server against an opponent with a budget, solved by backward induction (Krasovskii's stable bridge).

Each round the server picks a row of a table of rates and the opponent a column, paying its number in chips. The work
done, N, grows by that rate but never passes the work that has arrived; it must never fall behind what arrived a
`dwell` earlier.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Array, Real
from radiolab.physics.numerics.jit import kernel

__all__ = ["Play", "QueueGame", "Stream", "least_winning"]

_SLACK = 1e-9
_HOPELESS = 1e9


@kernel
def _induct(rates: Real, arrived: Real, due: Real, chips: int) -> Real:
    bridge = np.empty((len(arrived), chips + 1))
    bridge[-1] = arrived[-1]
    worst = np.empty(chips + 1)
    for k in range(len(arrived) - 2, -1, -1):
        best, after = bridge[k], bridge[k + 1]
        best[:] = np.inf
        for row in rates:
            worst[:] = due[k]
            for spent in range(min(len(row), chips + 1)):
                for left in range(chips + 1 - spent):
                    worst[left + spent] = max(worst[left + spent], after[left] - row[spent])
            for held in range(chips + 1):
                if worst[held] <= arrived[k] + _SLACK:
                    best[held] = min(best[held], worst[held])
    return bridge


def least_winning(wins: Callable[[float], bool], low: float, high: float, tolerance: float) -> float | None:
    """The least value that wins, from above and by bisection, if more never hurts; None if `high` loses."""
    if not wins(high):
        return None
    if wins(low):
        return low
    while high - low > tolerance:
        middle = (low + high) / 2
        low, high = (low, middle) if wins(middle) else (middle, high)
    return high


@dataclass(frozen=True)
class Stream:
    """`jobs` arrive over `rounds`, at a steady rate or, as a `pulse`, at one that rises and falls as sin^2."""

    jobs: float
    rounds: int
    pulse: bool

    def arrived(self, time: ArrayLike) -> Real:
        """The jobs that have come by this time."""
        x = np.clip(np.asarray(time) / self.rounds, 0, 1)
        return self.jobs * (x - self.pulse * np.sin(2 * np.pi * x) / (2 * np.pi))

    def longest_wait(self, done: Real) -> float | None:
        """The least dwell that the work `done` at each round would have met; None if it never finishes."""
        if done[-1] < self.jobs - _SLACK:
            return None
        times, behind = np.linspace(0, self.rounds, 4001), np.flatnonzero(done < self.jobs - _SLACK)
        return float(np.max(behind - np.interp(done[behind], self.arrived(times), times), initial=0))


@dataclass(frozen=True)
class Play:
    """One game: the work done and the chips left as each round starts, and the two players' moves in it."""

    done: Real
    chips_left: Array
    rows: Array
    spent: Array


@dataclass(frozen=True)
class QueueGame:
    """`rates[server's move, chips spent]` is the work done in a round. An `informed` server sees the chips first."""

    rates: Real
    informed: bool
    stream: Stream
    chips: int

    @cached_property
    def _useful_rates(self) -> Real:
        """An informed server acts as one row of best replies; another never needs a row that a second one beats."""
        if self.informed:
            return self.rates.max(axis=0, keepdims=True)
        beaten = np.all(self.rates[:, None] < self.rates, axis=2)
        return self.rates[~np.any(beaten, axis=1)]

    def bridge(self, dwell: float, rounds: int = 0) -> Real:
        """B[round, chips left]: the least work done from which the server wins whatever happens; infinite if none.

        B_k(n) = max(due_k, min over rows of max over i of B_k+1(n - i) - rate), for at least `rounds` rounds.
        """
        k = np.arange(max(int(np.ceil(self.stream.rounds + dwell)), rounds) + 1)
        return _induct(self._useful_rates, self.stream.arrived(k), self.stream.arrived(k - dwell), self.chips)

    def wins(self, dwell: float) -> bool:
        """Whether the start lies on the bridge."""
        return bool(np.isfinite(self.bridge(dwell)[0, -1]))

    def play(self, dwell: float, rounds: int, moves: Sequence[int] | None = None) -> Play:
        """The server keeps to the bridge of `dwell`, against these `moves` or else against the best opponent.

        That opponent aims at the bridge of a slightly shorter dwell, so at the least winning dwell it forces all of it.
        """
        own, aim = (np.minimum(self.bridge(d, rounds), _HOPELESS) for d in (dwell, max(dwell - 1e-3, 0)))
        arrived = self.stream.arrived(np.arange(rounds + 1))
        done, left, rows, spent = [0.0], [self.chips], [], []
        for k in range(rounds):
            options = np.arange(min(self.rates.shape[1], left[k] + 1))
            rates = self.rates[:, options]
            replies = (
                rates.argmax(axis=0)
                if self.informed
                else np.full(len(options), (rates - own[k + 1, left[k] - options]).min(axis=1).argmax())
            )
            reached = np.minimum(done[k] + rates[replies, options], arrived[k + 1])
            if moves is None:
                # Chips are kept while the server would be off its bridge in any case.
                needed = aim[k + 1, left[k] - options]
                move = 0 if needed[0] == _HOPELESS else int(np.argmax(needed - reached))
            else:
                move = min(moves[k] if k < len(moves) else 0, options[-1])
            done.append(reached[move])
            left.append(left[k] - move)
            rows.append(replies[move])
            spent.append(move)
        return Play(np.array(done), np.array(left), np.array(rows), np.array(spent))
