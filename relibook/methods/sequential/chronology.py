"""A system made ready for simulation: its clock, and the random draws of each batch of years."""

import math
from typing import NamedTuple

import numpy as np

from ...model.checks import InputError, Ints
from ...model.load import Load, daily_peak_steps
from ...model.storage import Storage
from ...model.system import System, has_weather, load_cases, planned_places
from .. import monte_carlo
from .farm_histories import FarmHistory
from .maintenance import Service
from .on_demand import Lookup
from .unit_histories import Changes, Cycles, Outages

# What one batch holds at once, unless a single year is larger.
_BATCH_EVENTS = 140_000
_BATCH_STEPS = 2_300_000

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
        if has_weather(system):
            raise InputError(
                "A simulation draws up and down times at steady rates. An outage factor for each "
                "step says how many units are out, but not when they fail or return. Use exact or "
                "sample, or for a capacity credit leave out years=."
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
        most = max([events] + [farm.size for farm in self.farms])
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
        self.block_peak_mw = self.load_mw.reshape(len(mw), -1, self.block).max(axis=2)
        self._service = None
        if planned_places(system):
            self._service = Service(system, self.outages, self.steps, self.length, self.split)
        # glibc keeps up to twice the largest block that it has seen freed. Showing it one, never
        # touched, stops it giving back each batch's memory, and halves the time of a simulation.
        np.empty(30_000_000, np.uint8)

    def draw(self, batch: int) -> Draw:
        """The outages and winds of a batch. They do not depend on the level of the load."""
        years, case = self.batch_years, np.zeros(self.batch_years, np.intp)
        histories = self.outages.draw(monte_carlo.stream(self.seed, batch, 0), years, self.length)
        if self._service:
            changes = self._service.changes(histories, years)
        else:
            changes = self.outages.first_ticks, self.outages.changes(histories)
        if len(self.weights) > 1:
            rng = monte_carlo.stream(self.seed, batch, 1)
            case = rng.choice(len(self.weights), years, p=self.weights).astype(np.intp)
        farms = [
            f.draw(monte_carlo.stream(self.seed, batch, 2, i), years)
            for i, f in enumerate(self.farms)
        ]
        return Draw(histories, *changes, case, farms, self.system.stores)
