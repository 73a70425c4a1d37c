"""A wind farm's output as a probability distribution."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..model.checks import Floats
from ..model.turbines import Turbine, WindFarm, farm_output, reduced_share, rising_share
from ..model.wind import Weibull
from .distributions import Part, binomial, capped, ticks

# A power curve is cut into this many slices. Every multiple of 0.05 is an edge between two.
_SLICES = 2000
_MOST_OUTPUTS = 3_000_000


def farm_part(farm: WindFarm, ceiling_mw: float = math.inf) -> Part:
    """A farm's output, up to a ceiling: one turbine's output times the binomial number that work."""
    rate = farm.turbine.outage_rate or 0
    if farm.count == 0 or rate == 1:
        return Part(np.zeros(1, np.int64), np.ones(1), np.zeros(1))
    working = binomial(farm.count, rate)[::-1]
    likely = np.flatnonzero(working > 1e-30)
    # Only the share of the power curve that can leave the farm below the ceiling is worth slicing.
    top = min(1, ceiling_mw / farm.turbine.capacity_mw / max(likely[0], 1))
    top = 1 if farm.states or farm.turbine.states else top
    power, chance = _turbine_output(farm, top)
    smooth = isinstance(farm.wind, Weibull) and not farm.turbine.states
    if len(power) > _SLICES + 2 and len(power) * len(likely) > _MOST_OUTPUTS:
        # A long record: let each slice of the curve stand at its own mean.
        row = np.ceil(power / power.max() * _SLICES).astype(int)
        total, chance = np.bincount(row, chance * power), np.bincount(row, chance).astype(float)
        power, smooth = total / np.where(chance > 0, chance, 1), True
    level = ticks(farm_output(farm, power[:, None], likely)).ravel()
    level, position = np.unique(level, return_inverse=True)
    p = np.bincount(position, np.outer(chance, working[likely]).ravel())
    part = Part(level[p > 0], p[p > 0].astype(float), smooth=smooth and not farm.states)
    return capped(part, ceiling_mw)


def _turbine_output(farm: WindFarm, top: float) -> tuple[Floats, Floats]:
    """The distribution of one working turbine's MW, up to the share `top` of its rating."""
    turbine, wind = farm.turbine, farm.wind
    if isinstance(wind, Weibull):
        edges = _slice_speeds(replace(turbine, outage_rate=0, mttf=None, mttr=None), top)
        below = wind.cdf(np.append(edges, turbine.cut_out))
        share = top * np.concatenate([[0], (np.arange(_SLICES) + 0.5) / _SLICES, [1]])
        power = turbine.capacity_mw * reduced_share(turbine, share)
        chance = np.append(below[0] + (1 - below[-1]), np.diff(below))
    else:
        power, chance = turbine.power(wind.speeds), np.full(len(wind.speeds), 1 / len(wind.speeds))
    power, position = np.unique(np.minimum(power, top * turbine.capacity_mw), return_inverse=True)
    return power, np.bincount(position, chance).astype(float)


@lru_cache(maxsize=32)
def _slice_speeds(turbine: Turbine, top: float) -> Floats:
    """The speed at which the output passes each slice's edge, by bisection on all at once."""
    share = np.linspace(0, top, _SLICES + 1)
    low, high = np.full_like(share, turbine.cut_in), np.full_like(share, turbine.rated_speed)
    for _ in range(50):
        middle = (low + high) / 2
        output = rising_share(turbine, middle)
        passed = (output > share) | (output == 1)
        low, high = np.where(passed, low, middle), np.where(passed, middle, high)
    return high
