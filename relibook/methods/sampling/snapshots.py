"""Drawing the state of a system at one moment."""

import numpy as np

from ...model.checks import Floats, Ints
from ...model.load import Load, daily_peak_steps
from ...model.system import System, calendar_of, load_cases, planned_places
from ...model.turbines import WindFarm, farm_output
from ...model.units import one_by_one, split
from ...model.wind import Weibull
from ..distributions import TICKS_PER_MW, Part, unit_parts
from .exposed import Exposed


def pick(cumulative: Floats, uniform: Floats) -> Ints:
    """The inverse transform: the row whose slice of 0 to 1 holds each uniform number."""
    return np.searchsorted(cumulative[:-1], uniform, side="right")


class Snapshots:
    """Draws the parts of a state: the supply, and the error of the forecast."""

    theta = 0.0  # how far importance sampling tilts the draws

    def __init__(self, system: System) -> None:
        self.system, self.farms, self.exposed = system, system.farms, Exposed(system)
        self.load, (self.load_mw, self.weights) = system.net_load, load_cases(system)
        places = [p - self.exposed.singles for p in planned_places(system)]
        places = [place for place in places if place >= 0]
        planned, others = split(system.units[self.exposed.reach :], frozenset(places))
        self.parts: list[Part] = unit_parts(others)
        self.planned: list[Part] = []
        if planned:
            whole = calendar_of(system)
            self.calendar = whole._replace(in_service=whole.in_service[-len(places) :])
            self.planned = [unit_parts([unit])[0] for unit in one_by_one(planned).values()]
        self.peaks = None
        if isinstance(self.load, Load):
            self.peaks = daily_peak_steps(self.load_mw, self.load.step_hours)

    def load_case(self, rng: np.random.Generator, size: int) -> Ints:
        """The error of the forecast in each sample, as a row of `load_mw`."""
        cases = len(self.weights)
        if cases == 1:
            return np.zeros(1, np.intp)
        return rng.choice(cases, size, p=self.weights).astype(np.intp)

    def available_mw(self, rng: np.random.Generator, size: int) -> Floats:
        """What the farms give, and the units that are the same in every step."""
        level = sum(_ticks(part, rng, size) for part in self.parts) + np.zeros(size, np.int64)
        return level / TICKS_PER_MW + sum(_farm_mw(farm, rng, size) for farm in self.farms)

    def step_mw(self, rng: np.random.Generator, step: Ints) -> Floats | float:
        """What the other units give: less in bad weather, and nothing in their weeks of maintenance."""
        exposed = self.exposed.mw(rng, step, self.theta) if self.exposed.reach else 0
        if not self.planned:
            return exposed
        week = self.calendar.week_of(step)
        level = sum(
            _ticks(part, rng, len(step)) * on[week]
            for part, on in zip(self.planned, self.calendar.in_service, strict=True)
        )
        return level / TICKS_PER_MW + exposed


def _ticks(part: Part, rng: np.random.Generator, size: int) -> Ints:
    return part.level[pick(np.cumsum(part.probability), rng.random(size))]


def _farm_mw(farm: WindFarm, rng: np.random.Generator, size: int) -> Floats:
    wind, rate = farm.wind, farm.turbine.outage_rate
    if isinstance(wind, Weibull):
        speed = wind.quantile(rng.random(size))
    else:
        speed = rng.choice(wind.speeds, size)
    working = rng.binomial(farm.count, 1 - rate, size) if rate else farm.count
    return farm_output(farm, farm.turbine.power(speed), working)
