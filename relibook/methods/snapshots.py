"""Drawing the state of a system at one moment."""

import numpy as np

from ..model.checks import TIE_MW, Floats, InputError, Ints
from ..model.load import DurationCurve, Load, daily_peak_steps
from ..model.maintenance import in_service, weeks_of
from ..model.system import System, load_factors
from ..model.turbines import WindFarm, farm_output
from ..model.units import one_by_one, split
from ..model.wind import Weibull
from .parts import TICKS_PER_MW, Part, unit_parts


def pick(cumulative: Floats, uniform: Floats) -> Ints:
    """The inverse transform: the row whose slice of 0 to 1 holds each uniform number."""
    return np.searchsorted(cumulative[:-1], uniform, side="right")


class Snapshots:
    """Draws states. Each gives the indices that a whole period spent in that state would have."""

    def __init__(self, system: System) -> None:
        self.system, self.farms = system, system.farms
        self.factors, self.weights = load_factors(system)
        planned, others = split(system.units, frozenset(place for place, _ in system._plan))
        self.parts: list[Part] = unit_parts(others)
        self.planned: list[Part] = []
        if planned:
            self.per_week, weeks = weeks_of(system.load)
            self.planned = [unit_parts([unit])[0] for unit in one_by_one(planned).values()]
            self.in_service = in_service(system._plan, weeks)
        self.peaks = daily_peak_steps(system.load) if isinstance(system.load, Load) else None

    def __call__(self, rng: np.random.Generator, size: int) -> dict[str, Floats]:
        available, load = self.available_mw(rng, size), self.system.load
        factor = self.load_factor(rng, size)

        def missing_at(step: Ints) -> Floats:
            return factor * load.mw[step] - available - self.planned_mw(rng, step)

        if isinstance(load, Load):
            missing = missing_at(rng.integers(len(load.mw), size=size))
        else:
            hour = rng.random(size) * load.period_hours
            missing = factor * np.interp(hour, load.hours, load.mw) - available
        hours = (missing > TIE_MW) * load.period_hours
        values = {"lole": hours, "eens": hours * missing}
        if self.peaks is not None:
            short_day = missing_at(rng.choice(self.peaks, size)) > TIE_MW
            values["lole_days"] = short_day * float(len(self.peaks))
        return values

    def load_factor(self, rng: np.random.Generator, size: int) -> Floats:
        several = len(self.factors) > 1
        return rng.choice(self.factors, size, p=self.weights) if several else self.factors

    def available_mw(self, rng: np.random.Generator, size: int) -> Floats:
        """What the farms give, and the units that have no maintenance."""
        level = sum(_ticks(part, rng, size) for part in self.parts) + np.zeros(size, np.int64)
        return level / TICKS_PER_MW + sum(_farm_mw(farm, rng, size) for farm in self.farms)

    def planned_mw(self, rng: np.random.Generator, step: Ints) -> Floats | float:
        """What the other units give: nothing in their weeks of maintenance."""
        level = sum(
            _ticks(part, rng, len(step)) * self.in_service[row, step // self.per_week]
            for row, part in enumerate(self.planned)
        )
        return level / TICKS_PER_MW


class LevelByLevel(Snapshots):
    """Each sample is one independent state for every level of the load."""

    def __call__(self, rng: np.random.Generator, size: int) -> dict[str, Floats]:
        curve = self.system.load
        if not isinstance(curve, DurationCurve) or np.count_nonzero(np.diff(curve.hours)) > 1000:
            raise InputError(
                "Sampling level by level needs a duration curve of at most 1000 levels. Make one "
                "with relibook.studies.three_methods.load_levels(load, 20)."
            )
        lole, eens = np.zeros((2, size))
        for i in np.flatnonzero(np.diff(curve.hours)):
            hours = curve.hours[i + 1] - curve.hours[i]
            load_mw = rng.uniform(curve.mw[i + 1], curve.mw[i], size) * self.load_factor(rng, size)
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
