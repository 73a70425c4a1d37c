"""The wind farm and the load levels of Chen, Wei, Huang, Sun and Liu (2014)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..model import checks
from ..model.checks import Floats, InputError, Ints
from ..model.load import DurationCurve, Load, staircase
from ..model.turbines import Turbine, WindFarm
from ..model.wind import Weibull, Wind

__all__ = ["TURBINE", "WIND", "farm", "load_levels"]

TURBINE = Turbine(2, cut_in=4, rated_speed=15, cut_out=25, curve="linear")
WIND = Weibull(scale=8.03, shape=2.02)


def farm(
    count: int,
    *,
    outage_rate: float = 0,
    mttr: float | None = None,
    states: int | None = None,
    wind: Wind = WIND,
) -> WindFarm:
    """The paper's farm. It puts 15 turbines on RBTS and 200 on RTS-79, and uses six states."""
    return WindFarm(
        replace(TURBINE, outage_rate=outage_rate, mttr=mttr), count, wind, states=states
    )


def load_levels(load: Load | DurationCurve, count: int = 20) -> DurationCurve:
    """The load as at most `count` flat levels, by K-means.

    In one dimension the best clusters are runs of the sorted values, so dynamic programming finds
    the least sum of squares itself, with no random start.

    >>> load_levels(Load([10, 12, 30, 32]), 2).mw
    array([31., 31., 11., 11.])
    """
    if not isinstance(load, Load):
        raise InputError("K-means needs the value of every step of the load. Give a Load.")
    mw, steps = np.unique(load.mw.round(9), return_counts=True)
    count = min(checks.whole(count, "The number of levels", 1, 1000), len(mw))
    n, total, squares = (np.append(0, np.cumsum(steps * (mw - mw.mean()) ** k)) for k in range(3))

    def cost(first: Ints, end: Ints) -> Floats:
        """The sum of squares of each run mw[first:end] about its own mean."""
        size = np.maximum(n[end] - n[first], 1)
        return squares[end] - squares[first] - (total[end] - total[first]) ** 2 / size

    ends = np.arange(len(n))
    least, splits = cost(0 * ends, ends), []
    for _ in range(count - 1):
        splits.append(_best_splits(least, cost))
        least = least[splits[-1]] + cost(splits[-1], ends)
    edges = [len(mw)]
    for split in reversed(splits):
        edges.append(split[edges[-1]])
    starts = np.unique([0, *edges])[:-1]
    sizes = np.add.reduceat(steps, starts)
    return staircase(np.add.reduceat(mw * steps, starts) / sizes, sizes * load.step_hours, load)


def _best_splits(least: Floats, cost: Callable[[Ints, Ints], Floats]) -> Ints:
    """For every end, where the last cluster should begin.

    A later end never has an earlier split. So each end need only search between the splits of two
    neighbours that are already solved, and the gap between solved ends halves on each pass.
    """
    last = len(least) - 1
    stride = 1 << last.bit_length()
    split = np.full(2 * stride, last)
    split[0] = 0
    while stride := stride // 2:
        end = np.arange(stride, last + 1, 2 * stride)
        low, high = split[end - stride], np.minimum(split[end + stride], end)
        tries = high - low + 1
        first = np.cumsum(tries) - tries
        start = np.repeat(low - first, tries) + np.arange(tries.sum())
        value = least[start] + cost(start, np.repeat(end, tries))
        best = np.flatnonzero(value == np.repeat(np.minimum.reduceat(value, first), tries))
        split[end] = start[best[np.searchsorted(best, first)]]
    return split[: last + 1]
