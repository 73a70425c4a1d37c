"""Laying simulated capacity over the load to find the shortfalls.

RTS-79 has about 460 failures and repairs a year against 8736 hours, and is short in nine of those
hours. So time is first screened in blocks of many steps. Only in the few blocks that might be short
are the events put in order, and cut into the steps of the load.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.checks import Floats, Ints
from ..distributions import TICKS_PER_MW
from .chronology import Chronology, Draw
from .screening import Bounds
from .unit_histories import Changes

_PIECES = 250_000  # about the most that are held at once


class Pieces(NamedTuple):
    """Stretches of time, in order, in each of which supply and load are constant."""

    year: Ints
    step: Ints
    start: Floats  # in steps from the start of the year
    end: Floats
    margin_mw: Floats

    def where(self, rows: Ints) -> "Pieces":
        """Only these rows."""
        return Pieces._make(column.take(rows) for column in self)


def tight_pieces(
    model: Chronology, draw: Draw, headroom_mw: Floats | float = 0
) -> Iterator[Pieces]:
    """Every piece in which the units are less than `headroom_mw` above the load, and some more.

    Wind only adds to the supply, so it matters only there. They come some whole years at a
    time, which bounds the memory when much of the year is short.
    """
    shape = model.batch_years, model.length // model.block
    bounds = Bounds(draw.at_first, draw.changes, model.block, math.prod(shape))
    worst_mw = bounds.worst.reshape(shape) * (1 / TICKS_PER_MW)
    worst_mw -= headroom_mw
    case = draw.load_case if len(model.weights) > 1 else 0
    tight = (worst_mw < model.block_peak_mw[case]).ravel()
    blocks, (time, change) = np.flatnonzero(tight), bounds.changes_in(tight)
    year = blocks // shape[1]
    lot = np.searchsorted(year, year) * model.block // _PIECES
    for some in np.split(blocks, np.flatnonzero(np.diff(lot)) + 1) if len(blocks) else ():
        inside = slice(*time.searchsorted([some[0] * model.block, (some[-1] + 1) * model.block]))
        edges = _tight_steps(model, some, worst_mw.take(some), draw.load_case)
        changes = Changes(time[inside], change[inside])
        yield _cut(model, edges, bounds.at_start[some], changes, draw.load_case)


def _tight_steps(model: Chronology, blocks: Ints, worst_mw: Floats, load_case: Ints) -> Ints:
    """The clock's steps in these blocks whose load is above the worst, and each block's first."""
    year, block = np.divmod(blocks, per_year := model.length // model.block)
    loads = model.load_mw.reshape(-1, model.block).take(load_case[year] * per_year + block, axis=0)
    tight = loads > worst_mw[:, None]
    tight[:, 0] = True
    return (blocks[:, None] * model.block + np.arange(model.block)).take(np.flatnonzero(tight))


def _cut(
    model: Chronology, edges: Ints, at_start: Ints, changes: Changes, load_case: Ints
) -> Pieces:
    """Cut blocks at these steps and at every event, and find the margin in each piece."""
    time, change = changes
    place = np.searchsorted(edges, time.astype(np.intp), side="right") + np.arange(len(time))
    is_edge = np.ones(len(edges) + len(time), bool)
    is_edge[place] = False
    (at_edge,) = is_edge.nonzero()
    start, level = np.empty(len(is_edge)), np.zeros(len(is_edge), np.int64)
    start[at_edge], start[place], level[place] = edges, time, change
    np.cumsum(level, out=level)
    first = at_edge[edges & (model.block - 1) == 0]
    level += np.repeat(at_start - level[first], np.diff(first, append=len(start)))
    clock = start.astype(np.intp)
    end = np.minimum(np.append(start[1:], np.inf), clock + 1)
    year = clock // model.length
    step = clock - year * model.length
    new_year = clock - step
    margin = level / TICKS_PER_MW - model.load_mw.take(load_case[year] * model.length + step)
    pieces = Pieces(year, step, start - new_year, end - new_year, margin)
    return pieces.where(np.flatnonzero((end > start) & (step <= model.steps)))


def with_wind(pieces: Pieces, draw: Draw, below_mw: float = np.inf) -> Pieces:
    """The pieces whose margin is below a level, with the wind then added to it."""
    pieces = pieces.where(np.flatnonzero(pieces.margin_mw < below_mw))
    wind = sum(farm(pieces.year, pieces.step) for farm in draw.farms)
    return pieces._replace(margin_mw=pieces.margin_mw + wind)
