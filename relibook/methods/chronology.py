"""Laying simulated capacity over the load to find the shortfalls.

RTS-79 has about 460 failures and repairs a year against 8736 hours, and is short in nine of those
hours. So the work is done on the spans between events, and only the few spans that might be short
are cut into the steps of the load.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.checks import TIE_MW, Floats, InputError, Ints
from ..model.load import Load, daily_peak_steps
from ..model.system import System
from . import runs
from .outages import MOMENT_BITS, Outages
from .parts import TICKS_PER_MW
from .weather import FarmHistory, Lookup

YEARLY = ("lole", "eens", "lolf", "lole_days")

# What one batch holds at once, unless a single year is larger.
_BATCH_EVENTS = 140_000
_BATCH_STEPS = 2_300_000
_PIECES = 250_000

_MAX_EVENTS = 20_000_000
_MAX_STEPS = 6_000_000
_NEAR = 32  # steps; most spans are shorter


class Pieces(NamedTuple):
    """Stretches of time, in order, in each of which supply and load are constant."""

    year: Ints
    step: Ints
    start: Floats  # in steps from the start of the year
    end: Floats
    margin_mw: Floats

    def where(self, rows: Ints) -> "Pieces":
        """Only these rows."""
        return Pieces._make(column[rows] for column in self)


class Draw(NamedTuple):
    """Everything random about one batch of years."""

    events: Ints
    farms: list[Lookup]


class Chronology:
    """A system made ready for simulation, one batch of independent years at a time.

    Each year runs one step past its end, into the load's first step. That shows whether an event
    begins as the load wraps round, and counts for nothing else.
    """

    def __init__(self, system: System, seed: int) -> None:
        load = system.load
        if not isinstance(load, Load):
            raise InputError(
                "simulate needs the load in time order, and a duration curve has none. "
                "Give a Load, or use exact or sample."
            )
        self.system, self.seed = system, seed
        # Wind may change more often than the load does.
        finest = min([load.step_hours] + [farm.wind.step_hours for farm in system.farms])
        self.split = math.ceil(load.step_hours / finest - 1e-9)
        self.steps, self.step_hours = len(load.mw) * self.split, load.step_hours / self.split
        if self.steps > _MAX_STEPS:
            raise InputError(f"The period has over {_MAX_STEPS:,} steps of wind. Use a shorter load.")
        self.load_mw = np.append(np.repeat(load.mw, self.split), load.mw[0])
        self.outages = Outages(system.units, self.steps + 1, self.step_hours)
        self.farms = [FarmHistory(farm, self.steps + 1, self.step_hours) for farm in system.farms]
        events = self.outages.events_per_year
        most = max([events] + [farm.turbines.events_per_year for farm in self.farms])
        if most > _MAX_EVENTS:
            raise InputError(
                f"One period has about {most:.2g} failures and repairs, past the limit of "
                f"{_MAX_EVENTS:,}. Check that MTTF and MTTR are in hours, or use exact."
            )
        # Wind is left out of this if it can be, so that adding a farm keeps the same outages.
        room = min(_BATCH_EVENTS / events, _BATCH_STEPS / (self.steps + 1), 4e6 / most, 4096)
        self.batch_years = max(1, int(room))
        self.day_weight = None
        if (peaks := daily_peak_steps(load)) is not None:
            is_peak = np.bincount(peaks, minlength=len(load.mw))
            self.day_weight = np.append(np.repeat(is_peak / self.split, self.split), 0)
        self._highest_ahead = _highest_ahead(self.load_mw)

    def draw(self, batch: int) -> Draw:
        """The outages and winds of a batch. They do not depend on the level of the load."""
        years = self.batch_years
        return Draw(
            self.outages.draw(runs.stream(self.seed, batch, 0), years),
            [f.draw(runs.stream(self.seed, batch, 2, i), years) for i, f in enumerate(self.farms)],
        )

    def yearly(self, batch: int) -> Floats:
        """The indices of each year of a batch: one row for each of `YEARLY`."""
        totals = np.zeros((len(YEARLY), self.batch_years))
        draw = self.draw(batch)
        for pieces in self.cut(draw, *self._tight_spans(draw)):
            short = pieces.where(np.flatnonzero(pieces.margin_mw < -TIE_MW))
            for row, values in zip(totals, self._indices(short), strict=False):
                row += np.bincount(short.year, values, self.batch_years)
        return totals

    def _indices(self, short: Pieces) -> Iterator[Floats]:
        steps = (short.end - short.start) * (short.step < self.steps)
        yield steps * self.step_hours
        yield steps * self.step_hours * -short.margin_mw
        begins = short.start > 0
        begins[1:] &= (short.start[1:] != short.end[:-1]) | (short.year[1:] != short.year[:-1])
        yield begins & (short.start <= self.steps)
        if self.day_weight is not None:
            yield steps * self.day_weight[short.step]

    def _tight_spans(self, draw: Draw) -> tuple[Ints, Ints, Floats]:
        """The start, end and MW of the spans whose capacity may be below the load.

        Wind only adds to the supply, so it matters only in these spans.
        """
        moment, level = self.outages.capacity(draw.events)
        rows = np.flatnonzero(level[:-1] < int(self._highest_ahead[1, 0] * TICKS_PER_MW))
        start, end, mw = moment[rows], moment[rows + 1], level[rows] / TICKS_PER_MW
        long = end - start > (_NEAR - 1) << MOMENT_BITS
        step = (start >> MOMENT_BITS) % (self.steps + 1)
        highest = self._highest_ahead.take(step + long * (self.steps + 1))
        rows = np.flatnonzero((mw < highest) & (end > start))
        return start[rows], end[rows], mw[rows]

    def cut(self, draw: Draw, start: Ints, end: Ints, mw: Floats) -> Iterator[Pieces]:
        """Spans cut at every step of the load, some whole years at a time to bound the memory."""
        year = start // self.outages.length
        start, end = start - year * self.outages.length, end - year * self.outages.length
        first = start >> MOMENT_BITS
        count = ((end - 1) >> MOMENT_BITS) - first + 1
        before = np.cumsum(count) - count
        lot = before[np.searchsorted(year, year)] // _PIECES
        for rows in np.split(np.arange(len(year)), np.flatnonzero(np.diff(lot)) + 1):
            if not len(rows):
                return
            span = np.repeat(rows, count[rows])
            step = (first - before)[span] + np.arange(len(span)) + before[rows[0]]
            years, margin = year[span], mw[span] - self.load_mw[step]
            for farm in draw.farms:
                margin += farm(years, step)
            begin = np.maximum(start[span] / 2**MOMENT_BITS, step)
            yield Pieces(years, step, begin, np.minimum(end[span] / 2**MOMENT_BITS, step + 1), margin)


def _highest_ahead(load_mw: Floats) -> Floats:
    """From each step on: the highest load in the next few steps, and in the rest of the year."""
    near, reach = load_mw.copy(), 1
    while reach < _NEAR:
        near[:-reach] = np.maximum(near[:-reach], near[reach:])
        reach *= 2
    return np.stack([near, np.maximum.accumulate(load_mw[::-1])[::-1]])
