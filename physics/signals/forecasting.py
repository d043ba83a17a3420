"""Forecasting a series from the past of an index: baselines, the choice of lags, and honest validation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from radiolab.physics import Array, ModelError, Real

__all__ = ["Selection", "correlations", "leave_blocks_out", "regress", "select_index"]


def _centred(candidates: Real, target: Real) -> tuple[Real, Real]:
    """Both less their means, and the target of unit length."""
    y = target - target.mean()
    if not y.any():
        raise ModelError("The series to be forecast does not vary.")
    return candidates - candidates.mean(axis=-2, keepdims=True), y / np.linalg.norm(y)


def _pearson(products: Real, squares: Real) -> Real:
    return products / np.sqrt(np.where(squares > 0, squares, np.inf))


def correlations(candidates: Real, target: Real) -> Real:
    """Pearson's r of each of candidates[..., sample, candidate] with the target; 0 for a constant one."""
    x, y = _centred(candidates, target)
    return _pearson(y @ x, (x * x).sum(axis=-2))


@dataclass(frozen=True, eq=False)
class Selection:
    """The correlation of each candidate, which of them are `chosen`, and the `correlation` of their mean."""

    singles: Real
    chosen: Array
    correlation: Real

    def index(self, candidates: Real) -> Real:
        """The mean of the chosen ones, for any samples."""
        return (candidates * self.chosen[..., None, :]).sum(axis=-1) / self.chosen.sum(axis=-1, keepdims=True)


def select_index(candidates: Real, target: Real) -> Selection:
    """Average the best of candidates[..., sample, candidate], adding the next for as long as the correlation grows.

    The strongest single correlation sets the sign that counts as best. The rule is Zakharov and Tyrnov's
    (Vestnik of Kharkov University 405, 1998); being greedy, it can stop short of the best set.
    """
    x, y = _centred(candidates, target)
    products, gram = y @ x, x.swapaxes(-1, -2) @ x
    singles = _pearson(products, np.diagonal(gram, axis1=-2, axis2=-1))
    sign = np.sign(np.take_along_axis(singles, abs(singles).argmax(axis=-1, keepdims=True), axis=-1))
    rank = np.argsort(np.argsort(-sign * singles, kind="stable"))
    sets = (rank[..., None, :] <= np.arange(rank.shape[-1])[:, None]).astype(float)  # [size - 1, candidate]
    growing = _pearson((sets @ products[..., None])[..., 0], ((sets @ gram) * sets).sum(axis=-1))
    last = np.cumprod(np.diff(sign * growing) > 0, axis=-1).sum(axis=-1, keepdims=True)
    return Selection(singles, rank <= last, np.take_along_axis(growing, last, axis=-1)[..., 0])


def regress(target: Real, *predictors: Real) -> Real:
    """Least squares: the constant, then the slope of each predictor."""
    return np.linalg.lstsq(np.column_stack([np.ones(len(target)), *predictors]), target)[0]


def leave_blocks_out(blocks: Array, forecast: Callable[[Array], Real]) -> Real:
    """Every sample's forecast by a model that has not seen its block.

    `forecast(known)` fits on the samples where `known` is true, and gives values for all of them.
    """
    found = np.empty(len(blocks))
    for block in np.unique(blocks):
        unseen = blocks == block
        found[unseen] = forecast(~unseen)[unseen]
    return found
