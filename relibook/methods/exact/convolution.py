"""Adding independent parts: the distribution of their total capacity.

The probabilities of a sum are the convolution p₁ * p₂. The sum falls through a level when either
part moves while the other stands still, so flows follow the product rule f₁ * p₂ + p₁ * f₂.
"""

import math

import numpy as np

from ..distributions import TICKS_PER_MW, Part
from .grid import LOG_NEGLIGIBLE, Grid

_SMALL_GRID = 200_000  # steps; a grid this small is the quickest way
_LARGE_GRID = 5_000_000
_GRID_WORK = 6e9  # multiplications; a few seconds
_SHARED_WORK = 1.5e9  # once levels are being shared anyway, a finer step is worth less
_LIST_WORK = 3_000_000  # sums to sort
_SMOOTH_STEPS = 4000  # a continuous part gains nothing from a finer grid than this


def total(units: list[Part], farms: list[Part]) -> tuple[Part, float | None]:
    """The sum of the parts, levels ascending, and the step in MW if any level had to be shared."""
    parts = units + farms
    if any(part.flow is None for part in parts):
        parts = [part._replace(flow=None) for part in parts]
    parts = parts or [Part(np.zeros(1, np.int64), np.ones(1), np.zeros(1))]
    smooth = [int(np.ptp(part.level)) for part in parts if part.smooth]
    if not smooth:
        if grid := exact_grid(parts, _SMALL_GRID):
            return grid.plus(parts).total(), None
        if listed := _by_listing(parts):
            return listed, None
        if grid := exact_grid(parts, _LARGE_GRID):
            return grid.plus(parts).total(), None
    span, limit = _largest_outage(parts), _SMALL_GRID if smooth else _LARGE_GRID

    def fits(step: int) -> bool:
        passes = sum(len(part.level) for part in parts if not part.smooth) + sum(smooth) / step
        work = min(passes, len(parts) * span / step) * span / step
        return span / step <= limit and work <= _SHARED_WORK

    finest = max(smooth, default=0) / _SMOOTH_STEPS
    steps = (digit * 10**power for power in range(6, 18) for digit in (1, 2, 5))
    step = next(s for s in steps if s >= finest and fits(s))
    # A capacity that just meets a load must not be shared to a level below it. So the step divides
    # the units' own if it can, and each farm's grid starts from its calm.
    own = _common_step(units)
    if own % step and fits(finer := math.gcd(own, step)):
        step = finer
    parts = parts[: len(units)] + [_topped_up(farm, step) for farm in parts[len(units) :]]
    grid = _empty_grid(parts, step, span + step * min(len(parts), 1000))
    return grid.plus(parts).total(), step / TICKS_PER_MW


def exact_grid(parts: list[Part], most_steps: int | None = None) -> Grid | None:
    """An empty grid on which these parts add up exactly, if there is one of a fair size."""
    step, span = _common_step(parts) or TICKS_PER_MW, _largest_outage(parts)
    if most_steps is None:  # a few parts with odd sizes are better listed
        most_steps = _LARGE_GRID if len(parts) > 20 else _SMALL_GRID
    steps = span / step
    work = min(sum(len(part.level) for part in parts), len(parts) * steps) * steps
    return _empty_grid(parts, step, span) if steps <= most_steps and work <= _GRID_WORK else None


def _empty_grid(parts: list[Part], step: int, span: int) -> Grid:
    return Grid(step, span, None if any(part.flow is None for part in parts) else np.zeros(1))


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
    if len(parts) < LOG_NEGLIGIBLE:
        return sum(ranges)
    mean = variance = 0.0
    for part in parts:
        outage = (part.level.max() - part.level).astype(float)
        average = part.probability @ outage
        mean, variance = mean + average, variance + part.probability @ (outage - average) ** 2
    reach = LOG_NEGLIGIBLE * max(ranges) / 3
    return min(sum(ranges), int(mean + reach + math.sqrt(reach**2 + 2 * LOG_NEGLIGIBLE * variance)))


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
