"""Drawing the state of a system at one moment."""

import numpy as np

from ...model.checks import TIE_MW, Floats, InputError, Ints
from ...model.load import DurationCurve, Load, daily_peak_steps
from ...model.maintenance import calendar
from ...model.system import System, load_cases
from ...model.turbines import WindFarm, farm_output
from ...model.units import one_by_one, split
from ...model.wind import Weibull
from ..distributions import TICKS_PER_MW, Part, unit_parts


def pick(cumulative: Floats, uniform: Floats) -> Ints:
    """The inverse transform: the row whose slice of 0 to 1 holds each uniform number."""
    return np.searchsorted(cumulative[:-1], uniform, side="right")


class Snapshots:
    """Draws states. Each gives the indices that a whole period spent in that state would have."""

    def __init__(self, system: System) -> None:
        self.system, self.farms = system, system.farms
        self.load, (self.load_mw, self.weights) = system.net_load, load_cases(system)
        planned, others = split(system.units, frozenset(place for place, _ in system._plan))
        self.parts: list[Part] = unit_parts(others)
        self.planned: list[Part] = []
        if planned:
            self.calendar = calendar(system._plan, self.load)
            self.planned = [unit_parts([unit])[0] for unit in one_by_one(planned).values()]
        self.peaks = None
        if isinstance(self.load, Load):
            self.peaks = daily_peak_steps(self.load_mw, self.load.step_hours)

    def __call__(self, rng: np.random.Generator, size: int) -> dict[str, Floats]:
        available, load = self.available_mw(rng, size), self.load
        case = self.load_case(rng, size)

        def missing_at(step: Ints) -> Floats:
            return self.load_mw[case, step] - available - self.planned_mw(rng, step)

        if isinstance(load, Load):
            missing = missing_at(rng.integers(len(load.mw), size=size))
        else:
            hour = rng.random(size) * load.period_hours
            missing = np.choose(case, [np.interp(hour, load.hours, mw) for mw in self.load_mw])
            missing -= available
        hours = (missing > TIE_MW) * load.period_hours
        values = {"lole": hours, "eens": hours * missing}
        if self.peaks is not None:
            days = self.peaks.shape[1]
            short_day = missing_at(self.peaks[case, rng.integers(days, size=size)]) > TIE_MW
            values["lole_days"] = short_day * float(days)
        return values

    def load_case(self, rng: np.random.Generator, size: int) -> Ints:
        """The error of the forecast in each sample, as a row of `load_mw`."""
        cases = len(self.weights)
        return rng.choice(cases, size, p=self.weights) if cases > 1 else np.zeros(1, np.int64)

    def available_mw(self, rng: np.random.Generator, size: int) -> Floats:
        """What the farms give, and the units that have no maintenance."""
        level = sum(_ticks(part, rng, size) for part in self.parts) + np.zeros(size, np.int64)
        return level / TICKS_PER_MW + sum(_farm_mw(farm, rng, size) for farm in self.farms)

    def planned_mw(self, rng: np.random.Generator, step: Ints) -> Floats | float:
        """What the other units give: nothing in their weeks of maintenance."""
        if not self.planned:
            return 0
        week = self.calendar.week_of(step)
        level = sum(
            _ticks(part, rng, len(step)) * on[week]
            for part, on in zip(self.planned, self.calendar.in_service, strict=True)
        )
        return level / TICKS_PER_MW


class LevelByLevel(Snapshots):
    """Each sample is one independent state for every level of the load."""

    def __call__(self, rng: np.random.Generator, size: int) -> dict[str, Floats]:
        curve = self.load
        if not isinstance(curve, DurationCurve) or np.count_nonzero(np.diff(curve.hours)) > 1000:
            raise InputError(
                "Sampling level by level needs a duration curve of at most 1000 levels. Make one "
                "with relibook.studies.three_methods.load_levels(load, 20)."
            )
        lole, eens = np.zeros((2, size))
        for i in np.flatnonzero(np.diff(curve.hours)):
            hours = curve.hours[i + 1] - curve.hours[i]
            share, case = rng.random(size), self.load_case(rng, size)
            low, high = self.load_mw[case, i + 1], self.load_mw[case, i]
            load_mw = low + share * (high - low)
            missing = load_mw - self.available_mw(rng, size)
            lole += hours * (missing > TIE_MW)
            eens += hours * (missing > TIE_MW) * missing
        return {"lole": lole, "eens": eens}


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
