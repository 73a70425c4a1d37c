"""Adding independent parts: the distribution of their total capacity.

The probabilities of a sum are the convolution p₁ * p₂. The sum falls through a level when either
part moves while the other stands still, so flows follow the product rule f₁ * p₂ + p₁ * f₂.
"""

import math

import numpy as np

from ...model.checks import Floats
from ..distributions import TICKS_PER_MW, Part

_SMALL_GRID = 200_000  # steps; a grid this small is the quickest way
_LARGE_GRID = 5_000_000
_GRID_WORK = 6e9  # multiplications; a few seconds
_SHARED_WORK = 1.5e9  # once levels are being shared anyway, a finer step is worth less
_LIST_WORK = 3_000_000  # sums to sort
_TRIM_EVERY = 230  # parts added between one trimming of a grid's ends and the next
_SMOOTH_STEPS = 4000  # a continuous part gains nothing from a finer grid than this
_LOG_NEGLIGIBLE = 230  # outages rarer than exp(-230), or 1e-100, may be left off a grid


def total(units: list[Part], farms: list[Part]) -> tuple[Part, float | None]:
    """The sum of the parts, levels ascending, and the step in MW if any level had to be shared."""
    parts = units + farms
    if any(part.flow is None for part in parts):
        parts = [part._replace(flow=None) for part in parts]
    parts = parts or [Part(np.zeros(1, np.int64), np.ones(1), np.zeros(1))]
    step = _common_step(parts) or TICKS_PER_MW
    span = _largest_outage(parts)
    smooth = [int(np.ptp(part.level)) for part in parts if part.smooth]

    def fits(step: int, limit: int, work: float = _GRID_WORK) -> bool:
        passes = sum(len(part.level) for part in parts if not part.smooth) + sum(smooth) / step
        return span / step <= limit and min(passes, len(parts) * span / step) * span / step <= work

    if not smooth:
        if fits(step, _SMALL_GRID):
            return _on_grid(parts, step, span), None
        if listed := _by_listing(parts):
            return listed, None
        if fits(step, _LARGE_GRID):
            return _on_grid(parts, step, span), None
    finest = max(smooth, default=0) / _SMOOTH_STEPS
    steps = (digit * 10**power for power in range(6, 18) for digit in (1, 2, 5))
    limit = _SMALL_GRID if smooth else _LARGE_GRID
    step = next(s for s in steps if s >= finest and fits(s, limit, _SHARED_WORK))
    # A capacity that just meets a load must not be shared to a level below it. So the step divides
    # the units' own if it can, and each farm's grid starts from its calm.
    own = _common_step(units)
    if own % step and fits(finer := math.gcd(own, step), limit, _SHARED_WORK):
        step = finer
    parts = parts[: len(units)] + [_topped_up(farm, step) for farm in parts[len(units) :]]
    return _on_grid(parts, step, span + step * min(len(parts), 1000)), step / TICKS_PER_MW


def _common_step(parts: list[Part]) -> int:
    """The largest step of which every outage is a multiple; 0 if there are none."""
    return math.gcd(*(int(np.gcd.reduce(part.level.max() - part.level)) for part in parts))


def _topped_up(part: Part, step: int) -> Part:
    """The part with an empty level on top, a whole number of steps above 0."""
    top = -(-part.level.max() // step) * step
    if top == part.level.max():
        return part
    return Part(np.append(part.level, top), np.append(part.probability, 0))


def _largest_outage(parts: list[Part]) -> int:
    """The largest outage worth a place. In a big fleet Bernstein's inequality bounds it."""
    ranges = [int(part.level.max() - part.level.min()) for part in parts]
    if len(parts) < _LOG_NEGLIGIBLE:
        return sum(ranges)
    mean = variance = 0.0
    for part in parts:
        outage = (part.level.max() - part.level).astype(float)
        average = part.probability @ outage
        mean, variance = mean + average, variance + part.probability @ (outage - average) ** 2
    reach = _LOG_NEGLIGIBLE * max(ranges) / 3
    return min(
        sum(ranges), int(mean + reach + math.sqrt(reach**2 + 2 * _LOG_NEGLIGIBLE * variance))
    )


def _by_listing(parts: list[Part]) -> Part | None:
    """Form every sum of levels and merge the equal ones. None if there are too many."""
    result, work = parts[0], 0
    for part in [*parts[1:], Part(np.zeros(1, np.int64), np.ones(1), np.zeros(1))]:
        work += len(result.level) * len(part.level)
        if work > _LIST_WORK:
            return None
        level, row = np.unique(np.add.outer(result.level, part.level).ravel(), return_inverse=True)
        p = np.bincount(row, np.outer(result.probability, part.probability).ravel())
        flow = None
        if result.flow is not None and part.flow is not None:
            both = np.outer(result.flow, part.probability) + np.outer(result.probability, part.flow)
            flow = np.bincount(row, both.ravel()).astype(float)
        result = Part(level, p.astype(float), flow)
    return result


def _on_grid(parts: list[Part], step: int, span: int) -> Part:
    """Convolve on an even grid of outages: entry i is the chance that i steps are out."""
    timed = parts[0].flow is not None
    p: Floats = np.ones(1)
    flow: Floats = np.zeros(1)
    first = 0  # the steps that are out at entry 0
    for count, part in enumerate(parts, 1):
        shifts, chances, flows = _in_steps(part, step)
        size = min(len(p) + max(shifts), span // step + 1 - first)
        if timed:
            flow = _add(_add(np.zeros(size), flow, shifts, chances), p, shifts, flows)
        p = _add(np.zeros(size), p, shifts, chances)
        if count % _TRIM_EVERY == 0:  # a big fleet is as unlikely to be all up as all down
            low, high = np.flatnonzero(p > math.exp(-_LOG_NEGLIGIBLE))[[0, -1]].tolist()
            p, flow, first = p[low : high + 1], flow[low : high + 1], first + low
    rows = np.flatnonzero(p)[::-1]
    top = sum(int(part.level.max()) for part in parts)
    return Part(
        top - (first + rows.astype(np.int64)) * step, p[rows], flow[rows] if timed else None
    )


def _in_steps(part: Part, step: int) -> tuple[list[int], Floats, Floats]:
    """A part's outages in grid steps. One between two steps is shared so that the mean holds."""
    below, rest = np.divmod(part.level.max() - part.level, step)
    flow = np.zeros(len(below)) if part.flow is None else part.flow
    if not rest.any():
        return below.tolist(), part.probability, flow
    shifts, row = np.unique(np.append(below, below + (rest > 0)), return_inverse=True)
    share = np.append(1 - rest / step, rest / step)
    p, f = (np.bincount(row, share * np.tile(x, 2)).astype(float) for x in (part.probability, flow))
    return shifts.tolist(), p, f


def _add(result: Floats, table: Floats, shifts: list[int], weights: Floats) -> Floats:
    """Add shifted, weighted copies of `table` to `result`, as far as they fit."""
    size = len(result)
    if len(shifts) > 50 and 5 * len(shifts) > max(shifts):  # so dense that NumPy's own is quicker
        return result + np.convolve(table, np.bincount(shifts, weights))[:size]
    for shift, weight in zip(shifts, weights.tolist(), strict=True):
        if weight and shift < size:
            result[shift : shift + len(table)] += weight * table[: size - shift]
    return result
