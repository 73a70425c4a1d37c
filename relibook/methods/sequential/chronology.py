"""Laying simulated capacity over the load to find the shortfalls.

RTS-79 has about 460 failures and repairs a year against 8736 hours, and is short in nine of those
hours. So time is first screened in blocks of many steps. Only in the few blocks that might be short
are the events put in order, and cut into the steps of the load.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.checks import TIE_MW, Floats, InputError, Ints
from ...model.load import Load, daily_peak_steps
from ...model.storage import Storage
from ...model.system import System, load_cases
from .. import monte_carlo
from ..distributions import TICKS_PER_MW
from .farm_histories import FarmHistory, Lookup
from .maintenance import Service
from .margins import Pieces
from .screening import block_bounds
from .storage import dispatch
from .unit_histories import Changes, Cycles, Outages

YEARLY = ("lole", "eens", "lolf", "lole_days", "event_days")

# What one batch holds at once, unless a single year is larger.
_BATCH_EVENTS = 140_000
_BATCH_STEPS = 2_300_000
_PIECES = 250_000

_MAX_EVENTS = 20_000_000
_MAX_STEPS = 6_000_000
_EVENTS_PER_BLOCK = 2


class Draw(NamedTuple):
    """One batch of years: all that is random in it, and the stores that act on it."""

    histories: list[Cycles]
    at_first: int  # the ticks in service, before any of the changes
    changes: list[Changes]
    load_case: Ints  # each year's error of the forecast, as a row of the load
    farms: list[Lookup]
    stores: tuple[Storage, ...]


class Chronology:
    """A system made ready for simulation, one batch of independent years at a time.

    Each year runs one step past its end, into the load's first step. That shows whether an event
    begins as the load wraps round, and counts for nothing else.
    """

    def __init__(self, system: System, seed: int) -> None:
        load = system.net_load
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
            raise InputError(
                f"The period has over {_MAX_STEPS:,} steps of wind. Use a shorter load."
            )
        self.outages = Outages(system.units, self.step_hours)
        # A block has a power of two of steps, and a year takes up whole blocks on the clock.
        wanted = _EVENTS_PER_BLOCK / (self.outages.events_per_step + 1e-9)
        self.block = 2 ** int(math.log2(max(1, min(wanted, 64, self.steps / 4))))
        self.length = (self.steps // self.block + 1) * self.block
        mw, self.weights = load_cases(system)
        self.load_mw = np.full((len(mw), self.length), -np.inf)
        self.load_mw[:, : self.steps + 1] = np.hstack([np.repeat(mw, self.split, 1), mw[:, :1]])
        self.farms = [FarmHistory(farm, self.length, self.step_hours) for farm in system.farms]
        events = self.outages.size(self.length)
        most = max([events] + [farm.turbines.size(self.length) for farm in self.farms])
        if most > _MAX_EVENTS:
            raise InputError(
                f"One period has about {most:.2g} failures and repairs, past the limit of "
                f"{_MAX_EVENTS:,}. Check that MTTF and MTTR are in hours, or use exact."
            )
        # Wind is left out of this if it can be, so that adding a farm keeps the same outages.
        room = min(_BATCH_EVENTS / events, _BATCH_STEPS / self.length, 4e6 / most, 4096)
        self.batch_years = max(1, int(room))
        self.day_weight = np.zeros(self.load_mw.shape)  # the share of a daily peak in each step
        if (peaks := daily_peak_steps(mw, load.step_hours)) is not None:
            for part in range(self.split):
                np.put_along_axis(self.day_weight, peaks * self.split + part, 1 / self.split, 1)
        self._block_peak_mw = self.load_mw.reshape(len(mw), -1, self.block).max(axis=2)
        self._service = None
        if system._plan:
            self._service = Service(system, self.outages, self.steps, self.length, self.split)
        _keep_freed_memory()

    def draw(self, batch: int) -> Draw:
        """The outages and winds of a batch. They do not depend on the level of the load."""
        years, case = self.batch_years, np.zeros(self.batch_years, np.int64)
        histories = self.outages.draw(monte_carlo.stream(self.seed, batch, 0), years, self.length)
        if self._service:
            changes = self._service.changes(histories, years)
        else:
            changes = self.outages.first_ticks, self.outages.changes(histories)
        if len(self.weights) > 1:
            case = monte_carlo.stream(self.seed, batch, 1).choice(
                len(self.weights), years, p=self.weights
            )
        farms = [
            f.draw(monte_carlo.stream(self.seed, batch, 2, i), years)
            for i, f in enumerate(self.farms)
        ]
        return Draw(histories, *changes, case, farms, self.system.stores)

    def yearly(self, batch: int) -> Floats:
        """The indices of each year of a batch: one row for each of `YEARLY`."""
        return self.assess(self.draw(batch), np.zeros(1))[0]

    def assess(self, draw: Draw, extra_mw: Floats) -> Floats:
        """The yearly indices with each of these constant loads added."""
        totals = np.zeros((len(extra_mw), len(YEARLY), self.batch_years))
        # With a surplus above this, every store just charges as fast as it can.
        storing_mw = sum(store.power_mw for store in draw.stores)
        headroom_mw = storing_mw + float(extra_mw.max())
        for tight in self.pieces(draw, headroom_mw):
            tight = with_wind(tight, draw, headroom_mw)
            for rows, extra in zip(totals, extra_mw, strict=True):
                pieces = tight._replace(margin_mw=tight.margin_mw - extra)
                if draw.stores:
                    pieces = pieces.where(np.flatnonzero(pieces.margin_mw < storing_mw))
                for store in draw.stores:
                    pieces, _ = dispatch(pieces, store, self.steps, self.step_hours)
                short = pieces.where(np.flatnonzero(pieces.margin_mw < -TIE_MW))
                for row, values in zip(rows, self._indices(short, draw), strict=True):
                    row += np.bincount(short.year, values, self.batch_years)
        return totals

    def _indices(self, short: Pieces, draw: Draw) -> Iterator[Floats]:
        steps = (short.end - short.start) * (short.step < self.steps)
        yield steps * self.step_hours
        yield steps * self.step_hours * -short.margin_mw
        begins = short.start > 0
        begins[1:] &= (short.start[1:] != short.end[:-1]) | (short.year[1:] != short.year[:-1])
        yield (begins & (short.start <= self.steps)).astype(float)
        yield steps * self.day_weight[draw.load_case[short.year], short.step]
        # Each piece adds the days that it touches, less one if the piece before touched its first.
        first = np.floor(short.start * self.step_hours / 24 + 1e-9)
        last = np.maximum(np.ceil(short.end * self.step_hours / 24 - 1e-9) - 1, first)
        first[1:] += (first[1:] == last[:-1]) & (short.year[1:] == short.year[:-1])
        yield (last - first + 1) * (short.step < self.steps)

    def pieces(self, draw: Draw, headroom_mw: Floats | float = 0) -> Iterator[Pieces]:
        """Every piece in which the units are less than `headroom_mw` above the load, and some more.

        Wind only adds to the supply, so it matters only there. They come some whole years at a
        time, which bounds the memory when much of the year is short.
        """
        shape = self.batch_years, self.length // self.block
        bounds = block_bounds(draw.at_first, draw.changes, self.block, math.prod(shape))
        worst_mw = bounds.worst.reshape(shape) * (1 / TICKS_PER_MW)
        worst_mw -= headroom_mw
        case = draw.load_case if len(self.weights) > 1 else 0
        tight = (worst_mw < self._block_peak_mw[case]).ravel()
        blocks, (time, change) = np.flatnonzero(tight), bounds.changes_in(tight)
        year = blocks // shape[1]
        lot = np.searchsorted(year, year) * self.block // _PIECES
        for some in np.split(blocks, np.flatnonzero(np.diff(lot)) + 1) if len(blocks) else ():
            inside = slice(
                *np.searchsorted(time, [some[0] * self.block, (some[-1] + 1) * self.block])
            )
            edges = self._tight_steps(some, worst_mw.take(some), draw.load_case)
            yield self._cut(
                edges,
                bounds.at_start[some],
                Changes(time[inside], change[inside]),
                draw.load_case,
            )

    def _tight_steps(self, blocks: Ints, worst_mw: Floats, load_case: Ints) -> Ints:
        """The clock's steps in these blocks whose load is above the worst, and each block's first."""
        year, block = np.divmod(blocks, per_year := self.length // self.block)
        loads = self.load_mw.reshape(-1, self.block).take(
            load_case[year] * per_year + block, axis=0
        )
        tight = loads > worst_mw[:, None]
        tight[:, 0] = True
        return (blocks[:, None] * self.block + np.arange(self.block)).take(np.flatnonzero(tight))

    def _cut(self, edges: Ints, at_start: Ints, changes: Changes, load_case: Ints) -> Pieces:
        """Cut blocks at these steps and at every event, and find the margin in each piece."""
        time, change = changes
        place = np.searchsorted(edges, time.astype(np.int64), side="right") + np.arange(len(time))
        is_edge = np.ones(len(edges) + len(time), bool)
        is_edge[place] = False
        (at_edge,) = is_edge.nonzero()
        start, level = np.empty(len(is_edge)), np.zeros(len(is_edge), np.int64)
        start[at_edge], start[place], level[place] = edges, time, change
        np.cumsum(level, out=level)
        first = at_edge[edges & (self.block - 1) == 0]
        level += np.repeat(at_start - level[first], np.diff(first, append=len(start)))
        clock = start.astype(np.int64)
        end = np.minimum(np.append(start[1:], np.inf), clock + 1)
        year = clock // self.length
        step = clock - year * self.length
        new_year = clock - step
        margin = level / TICKS_PER_MW - self.load_mw.take(load_case[year] * self.length + step)
        pieces = Pieces(year, step, start - new_year, end - new_year, margin)
        return pieces.where(np.flatnonzero((end > start) & (step <= self.steps)))


def with_wind(pieces: Pieces, draw: Draw, below_mw: float = np.inf) -> Pieces:
    """The pieces whose margin is below a level, with the wind then added to it."""
    pieces = pieces.where(np.flatnonzero(pieces.margin_mw < below_mw))
    wind = sum(farm(pieces.year, pieces.step) for farm in draw.farms)
    return pieces._replace(margin_mw=pieces.margin_mw + wind)


def _keep_freed_memory() -> None:
    """Stop the C library from returning each batch's memory to the system, only to ask again.

    glibc keeps up to twice the largest block that it has seen freed. Showing it one large block,
    never touched, halves the time of a simulation. Elsewhere this does nothing.
    """
    np.empty(30_000_000, np.uint8)
