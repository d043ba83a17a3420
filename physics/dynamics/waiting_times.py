"""How long it takes to collect runs of successes: an absorbing Markov chain."""

import numpy as np
from numpy.typing import ArrayLike

from radiolab.physics import Real

__all__ = ["absorption_moments", "finished_by", "run_chain", "run_moments", "threshold_success"]


def threshold_success(quality: ArrayLike, by_chance: float) -> Real:
    """The chance that an exponential variable of mean 1 + quality passes the level that one of mean 1 passes `by_chance`."""
    return by_chance ** (1 / (1 + np.asarray(quality, float)))


def run_moments(success: ArrayLike, length: int) -> tuple[Real, Real]:
    """The mean and the variance of the trials until `length` successes come in a row.

    They are sum p^-i for i = 1..r and (1 - (2r + 1) q p^r - p^(2r + 1)) / (q p^r)^2, with q = 1 - p. Unlike the
    fundamental matrix they keep their digits at small p; the variance loses them if q is under about 1e-4.
    """
    p = np.asarray(success, float)
    run = p**length
    return (1 - run) / ((1 - p) * run), (1 - (2 * length + 1) * (1 - p) * run - p * run**2) / ((1 - p) * run) ** 2


def run_chain(success: float, length: int, runs: int = 1) -> Real:
    """The transient matrix Q [from, to] of `runs` runs in series: a failure returns to the start of the current one."""
    states = np.arange(length * runs)
    chain = np.eye(len(states), k=1) * success
    chain[states, states - states % length] = 1 - success
    return chain


def absorption_moments(chain: Real) -> tuple[Real, Real]:
    """From each state, the mean t = F 1 and the variance (2F - I) t - t^2 of the steps left; F = (I - Q)^-1."""
    fundamental = np.linalg.inv(np.eye(len(chain)) - chain)
    mean = fundamental.sum(axis=1)
    return mean, 2 * fundamental @ mean - mean - mean**2


def finished_by(chain: Real, stride: int, count: int = 1) -> Real:
    """The chance that the chain, started in state 0, is absorbed within stride, 2 stride, ... count strides."""
    leap, state, left = np.linalg.matrix_power(chain, stride), np.eye(len(chain))[0], np.empty(count)
    for i in range(count):
        state = state @ leap
        left[i] = state.sum()
    return np.maximum(1 - left, 0)
