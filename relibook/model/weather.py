"""Weather: a factor on the outage rates in each step of the load.

Units are independent *given* the step, each at its own rate times that step's factor. Over the whole
period they are not: they fail together in the steps whose factor is high.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Floats, InputError, Ints
from .load import DurationCurve, Load
from .units import AnyUnit, Unit, label

_MOST_RATES = 50_000_000


@dataclass(frozen=True, eq=False)
class Weather:
    """Factors that share a period evenly. They act on the first `reach` entries of a system's units."""

    factors: Floats
    period_hours: float
    reach: int


def step_factors(factors: ArrayLike, load: Load | DurationCurve, net_steps: int) -> Floats:
    """The checked factors: one for each step of the load, or of a net load with shorter steps."""
    values = checks.series(factors, "The list of outage factors", 0)
    steps = len(_timed(load).mw)
    if len(values) not in (steps, net_steps):
        raise InputError(
            f"There are {len(values)} outage factors, but the load has {steps} steps. Give one "
            "factor for each step, or one number for them all."
        )
    return values


def two_state(units: tuple[AnyUnit, ...]) -> list[Unit]:
    """The units, if each has a rate that a factor can act on."""
    for unit in units:
        if not isinstance(unit, Unit):
            raise InputError(
                f"{label(unit)} has no single outage rate. Rebuild it instead, or add it after the "
                "factor."
            )
    return [unit for unit in units if isinstance(unit, Unit)]


def outage_rates(
    weather: tuple[Weather, ...], units: tuple[AnyUnit, ...], load: Load | DurationCurve
) -> tuple[Ints, Floats]:
    """The kind of weather in each step, and for each unit that it reaches a rate in each kind."""
    steps, reached = len(_timed(load).mw), two_state(units[: max(w.reach for w in weather)])
    kind = np.zeros(steps, np.int64)
    for w in weather:
        if steps % len(w.factors) or not math.isclose(w.period_hours, load.period_hours):
            raise InputError(
                f"The outage factors have {len(w.factors)} steps over {w.period_hours:g} h, and the "
                f"load {steps} over {load.period_hours:g} h. Set the load first, and then its factors."
            )
        code = np.unique(w.factors, return_inverse=True)[1].repeat(steps // len(w.factors))
        _, first, kind = np.unique(kind * steps + code, return_index=True, return_inverse=True)
        kind = kind.astype(np.int64)
    if len(reached) * len(first) > _MOST_RATES:
        raise InputError(
            f"{len(first):,} different outage factors on {len(reached):,} kinds of unit are too "
            "many. Round the factors, such as by np.round(factors, 1)."
        )
    factors = np.ones((len(reached), len(first)))
    for w in weather:
        factors[: w.reach] *= w.factors[first // (steps // len(w.factors))]
    rates = np.array([unit.outage_rate for unit in reached])[:, None] * factors
    if rates.max(initial=0) > 1 + 1e-12:
        row, column = np.unravel_index(rates.argmax(), rates.shape)
        unit = reached[row]
        raise InputError(
            f"The factor of {factors[row, column]:g} at position {first[column]} takes the outage "
            f"rate of {label(unit)} from {unit.outage_rate:g} past 1. Use {most_factor(unit)} or less."
        )
    return kind, np.minimum(rates, 1)


def most_factor(unit: Unit) -> str:
    """The largest factor that a unit can take, rounded down so that it works as written."""
    return f"{math.floor(100 / unit.outage_rate) / 100:.12g}"


def _timed(load: Load | DurationCurve) -> Load:
    if not isinstance(load, Load):
        raise InputError(
            "An outage factor for each step needs the load in time order. Give a Load, not a curve."
        )
    return load
