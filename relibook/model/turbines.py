"""Wind turbines and wind farms."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import MAX_MW, MAX_UNITS, Floats, InputError
from .units import failure_data
from .wind import MAX_SPEED, Wind

# The state that stands for an output in each quarter of the rating.
_REDUCED = {3: (0, 0.5, 0.5, 1), 4: (0, 0.25, 0.5, 1)}


@dataclass(frozen=True)
class Turbine:
    """A wind turbine of `capacity_mw`. Speeds are in m/s.

    It gives nothing below `cut_in` or from `cut_out` up, and its rating from `rated_speed` up.
    Between cut-in and rated speed it follows `curve`: "linear", "quadratic" or "cubic". `states`
    (3 or 4) reduces the output to that many levels. Failures are described as for a `Unit`; with
    none given, it never fails.

    >>> Turbine(2, cut_in=4, rated_speed=14, cut_out=25, curve="linear").power([3, 9, 20, 25])
    array([0., 1., 2., 0.])
    """

    capacity_mw: float
    _: KW_ONLY
    cut_in: float
    rated_speed: float
    cut_out: float
    curve: str = "quadratic"
    states: int | None = None
    outage_rate: float | None = None
    mttf: float | None = None
    mttr: float | None = None

    def __post_init__(self) -> None:
        for name in ("cut_in", "rated_speed", "cut_out"):
            speed = checks.number(getattr(self, name), f"{name} in m/s", 0, MAX_SPEED)
            checks.assign(self, **{name: speed})
        if not self.cut_in < self.rated_speed <= self.cut_out:
            raise InputError(
                f"The turbine's speeds are {self.cut_in:g}, {self.rated_speed:g} and "
                f"{self.cut_out:g} m/s. They must rise from cut_in to rated_speed to cut_out."
            )
        checks.one_of(self.curve, "curve", ("linear", "quadratic", "cubic"))
        checks.one_of(self.states, "states", (None, 3, 4))
        given = (self.outage_rate, self.mttf, self.mttr)
        rate = 0 if all(value is None for value in given) else self.outage_rate
        rate, mttf, mttr = failure_data(rate, self.mttf, self.mttr, "the turbine")
        mw = checks.positive(self.capacity_mw, "The turbine's capacity in MW", MAX_MW)
        checks.assign(self, capacity_mw=mw, outage_rate=rate, mttf=mttf, mttr=mttr)

    def power(self, speed: ArrayLike) -> Floats:
        """The output of one working turbine, in MW, at each wind speed."""
        v = np.asarray(speed, dtype=float)
        if not np.all(v >= 0):
            raise InputError("A wind speed is negative or NaN. Give speeds of 0 m/s or more.")
        share = np.where(v < self.cut_out, rising_share(self, v), 0)
        return self.capacity_mw * reduced_share(self, share)


def rising_share(turbine: Turbine, speed: Floats) -> Floats:
    """Output as a share of the rating, before cut-out and the reduction to states."""
    low, high = turbine.cut_in, turbine.rated_speed
    v = np.clip(speed, low, high)
    x = (v - low) / (high - low)
    if turbine.curve == "cubic":
        return np.where(v < high, np.maximum(v**3 - low**3, 0) / (high**3 - low**3), 1) * (v > low)
    if turbine.curve == "linear":
        return x
    # A + Bv + Cv², written in x: the parabola from 0 to 1 that passes through k half way.
    k = ((low + high) / (2 * high)) ** 3
    return np.clip(x + (4 * k - 2) * x * (1 - x), 0, 1)


def reduced_share(turbine: Turbine, share: Floats) -> Floats:
    """The state that stands for each share of the rating."""
    if turbine.states is None:
        return share
    quarter = np.minimum(4 * share + 1e-12, 3).astype(int)
    return np.array(_REDUCED[turbine.states], dtype=float)[quarter]


@dataclass(frozen=True)
class WindFarm:
    """`count` turbines that share one wind and fail independently.

    Separate farms are independent sites. `states` rounds the farm's output to the nearest of that
    many evenly spaced levels, from nothing to its rating.
    """

    turbine: Turbine
    count: int
    wind: Wind
    _: KW_ONLY
    states: int | None = None

    def __post_init__(self) -> None:
        checks.instance(self.turbine, Turbine, "turbine", "a Turbine")
        checks.instance(self.wind, Wind, "wind", "Weibull(scale, shape) or WindRecord(speeds)")
        checks.assign(self, count=checks.whole(self.count, "The turbine count", 0, MAX_UNITS))
        checks.number(self.capacity_mw, "The farm's capacity in MW", 0, MAX_MW)
        if self.states is not None:
            checks.assign(self, states=checks.whole(self.states, "The farm's states", 2, 1000))

    @property
    def capacity_mw(self) -> float:
        """The rating of all the turbines together."""
        return self.count * self.turbine.capacity_mw


def farm_output(farm: WindFarm, turbine_mw: Floats, working: ArrayLike) -> Floats:
    """The farm's MW when `working` turbines each give `turbine_mw`."""
    mw = turbine_mw * np.asarray(working)
    if farm.states is None or farm.count == 0:
        return mw
    gap = farm.capacity_mw / (farm.states - 1)
    return np.floor(mw / gap + 0.5 + 1e-9) * gap
