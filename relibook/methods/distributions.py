"""The independent parts of a system's supply, each as a small probability distribution."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..model.checks import TIE_MW, Floats, Ints
from ..model.system import System
from ..model.units import AnyUnit, Unit

# Capacities are added as whole milliwatts ("ticks"), so that sums are free of rounding.
TICKS_PER_MW = 10**9


def ticks(mw: ArrayLike) -> Ints:
    """MW as whole ticks."""
    return np.rint(np.multiply(mw, float(TICKS_PER_MW))).astype(np.int64)


class Part(NamedTuple):
    """Levels of available capacity, in ticks, with their probabilities.

    Summed over the levels below x, `flow` is how often per hour the capacity falls through x. It
    is None where durations are unknown. A `smooth` part stands for a continuous distribution.
    """

    level: Ints
    probability: Floats
    flow: Floats | None = None
    smooth: bool = False


def normal_cdf(score: ArrayLike) -> Floats:
    """The probability that a standard normal number is below each score."""
    return np.asarray(np.frompyfunc(math.erfc, 1, 1)(np.divide(score, -math.sqrt(2))), float) / 2


def binomial(n: int, q: float) -> Floats:
    """The probability that 0, 1, ..., n of n units are out, each with probability q."""
    if n <= 20:
        return np.array([math.comb(n, k) * q**k * (1 - q) ** (n - k) for k in range(n + 1)])
    k = np.arange(n + 1.0)
    if q in (0, 1):
        return (k == q * n) * 1.0
    log_factorial = np.fromiter(map(math.lgamma, range(1, n + 2)), float)  # logs do not overflow
    ways = log_factorial[-1] - log_factorial - log_factorial[::-1]
    p: Floats = np.exp(ways + k * math.log(q) + (n - k) * math.log1p(-q))
    return p / p.sum()


def changing_states(unit: AnyUnit) -> tuple[list[float], list[float] | None]:
    """The MW of the states that a unit really visits, and its mean hours in each.

    A unit that never changes state has no need of durations, and gets an empty list.
    """
    visited = [i for i, p in enumerate(unit.states.values()) if p > 0]
    levels, hours = list(unit.states), unit.mean_hours
    if len(visited) == 1:
        return [levels[visited[0]]], []
    return [levels[i] for i in visited], None if hours is None else [hours[i] for i in visited]


def unit_parts(units: Iterable[AnyUnit]) -> list[Part]:
    """One binomial part for each kind of two-state unit, and one for each other unit."""
    kinds: Counter[tuple[float, float, float | None]] = Counter()
    parts = []
    for unit in units:
        if isinstance(unit, Unit):
            kinds[unit.capacity_mw, unit.outage_rate, unit.mttf] += unit.count
        else:
            parts += [_cycle_part(unit)] * unit.count
    return [_binomial_part(*kind, count) for kind, count in kinds.items()] + parts


def _binomial_part(mw: float, rate: float, mttf: float | None, count: int) -> Part:
    size = round(mw * TICKS_PER_MW)
    if rate in (0, 1) or size == 0:
        return Part(np.array([size * count * (rate == 0)], np.int64), np.ones(1), np.zeros(1))
    working = np.arange(count, -1, -1, dtype=np.int64)
    p = binomial(count, rate)
    flow = None
    if mttf is not None:
        failures = p * working / mttf  # each leaves its own level and enters the next one down
        flow = -failures
        flow[1:] += failures[:-1]
    return Part(working * size, p, flow)


def _cycle_part(unit: AnyUnit) -> Part:
    mw, hours = changing_states(unit)
    level, p = ticks(mw), np.array([p for p in unit.states.values() if p > 0])
    flow = None
    if hours is not None:
        falls = (np.roll(level, -1) < level) / (sum(hours) or 1)  # each move happens once a cycle
        flow = np.roll(falls, 1) - falls
    return Part(level, p / p.sum(), flow)


def ceiling_for(system: System, load_mw: Floats) -> float:
    """A round level above all these loads, if a grid for wind would be wasted on MW beyond it.

    A part that gives this much meets the load alone, so what more it gives does not matter.
    """
    if not system.farms:
        return math.inf
    peak = max(float(load_mw.max()), TIE_MW)
    digit = 10.0 ** math.floor(math.log10(peak))
    ceiling = math.ceil(peak / digit) * digit
    sizes = [u.capacity_mw * u.count for u in system.units] + [f.capacity_mw for f in system.farms]
    return ceiling if max(sizes) > ceiling else math.inf


def capped(part: Part, ceiling_mw: float) -> Part:
    """The part with every level above the ceiling brought down to it."""
    if part.level.max() <= ceiling_mw * TICKS_PER_MW:
        return part
    level, row = np.unique(np.minimum(part.level, ticks(ceiling_mw)), return_inverse=True)
    return Part(level, np.bincount(row, part.probability).astype(float), smooth=part.smooth)
