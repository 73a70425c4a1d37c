"""State sampling: independent snapshots of the system."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ..model import checks
from ..model.checks import TIE_MW, Floats, InputError, Ints
from ..model.load import DurationCurve, Load, daily_peak_steps
from ..model.maintenance import in_service, weeks_of
from ..model.system import System, check_system, load_factors
from ..model.turbines import WindFarm, farm_output
from ..model.units import one_by_one, split
from ..model.wind import Weibull
from . import runs
from .parts import TICKS_PER_MW, Part, unit_parts
from .result import Result, build

MAX_SAMPLES = 10**10
_LARGEST_BATCH = 65_536


def sample(
    system: System,
    samples: int | None = None,
    *,
    seed: int | None = None,
    target_cov: float | None = None,
    by_level: bool = False,
    progress: bool | None = None,
) -> Result:
    """The indices of a system, by drawing the state of every unit and a moment of the load.

    It draws `samples` states (a million unless told). With `target_cov` it stops once the standard
    error of EENS is that share of its value, and `samples` is the most it will draw (a hundred
    million unless told). Snapshots have no order, so frequency and duration are None.

    `by_level` draws that many states for every level (or straight piece) of a duration curve, and
    weights each level by its hours, instead of drawing the load.

    >>> from relibook import rts79
    >>> lole = sample(rts79(), samples=200_000, seed=1).lole
    >>> abs(lole - 9.394) < 3 * lole.stderr
    True
    """
    check_system(system, "sample")
    target_cov = runs.target(target_cov)
    default = 10**8 if target_cov else 10**6
    samples = checks.whole(default if samples is None else samples, "samples", 1, MAX_SAMPLES)
    rng = runs.stream(runs.entropy(seed))
    draw = (_LevelByLevel if by_level else _Snapshots)(system)
    tallies: dict[str, runs.Tally] = defaultdict(runs.Tally)
    history = []
    with runs.progress_bar(samples, "samples", progress) as bar:
        for size in _batches(samples):
            for name, values in draw(rng, size).items():
                tallies[name].add(values)
            lole, eens = tallies["lole"], tallies["eens"]
            history.append((lole.count, lole.mean, lole.stderr, eens.mean, eens.stderr))
            bar.update(size)
            if eens.reached(target_cov):
                break
    return build(
        "sample",
        system.load.period_hours,
        {name: tally.mean for name, tally in tallies.items()},
        {name: tally.stderr for name, tally in tallies.items()},
        runs.no_loss_bounds(system, eens.count),
        samples=eens.count,
        converged=eens.reached(target_cov) if target_cov else None,
        _history=partial(_history_frame, history),
    )


def _batches(samples: int) -> Iterator[int]:
    """Batches that grow by a tenth, so the history is even on a log axis and a stop is prompt."""
    done = 0
    while done < samples:
        size = min(max(100, done // 10), _LARGEST_BATCH, samples - done)
        done += size
        yield size


def _history_frame(rows: list[tuple[int, float, float, float, float]]) -> pd.DataFrame:
    columns = ["samples", "lole", "lole_stderr", "eens", "eens_stderr"]
    return pd.DataFrame(rows, columns=columns).set_index("samples")


def pick(cumulative: Floats, uniform: Floats) -> Ints:
    """The inverse transform: the row whose slice of 0 to 1 holds each uniform number."""
    return np.searchsorted(cumulative[:-1], uniform, side="right")


class _Snapshots:
    """Draws states. Each gives the indices that a whole period spent in that state would have."""

    def __init__(self, system: System) -> None:
        self.system = system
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
        return level / TICKS_PER_MW + sum(_farm_mw(farm, rng, size) for farm in self.system.farms)

    def planned_mw(self, rng: np.random.Generator, step: Ints) -> Floats | float:
        """What the other units give: nothing in their weeks of maintenance."""
        level = sum(
            _ticks(part, rng, len(step)) * self.in_service[row, step // self.per_week]
            for row, part in enumerate(self.planned)
        )
        return level / TICKS_PER_MW


class _LevelByLevel(_Snapshots):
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
