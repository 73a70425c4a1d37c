"""Load: in time order, or as a duration curve."""

import datetime as dt
import math
import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import MAX_MW, TIE_MW, Floats, InputError, Ints


@dataclass(frozen=True, eq=False, init=False)
class Load:
    """Load in time order. Each value, in MW, holds for `step_hours`. A net load may be negative.

    `demand_mw` is the load before any output was taken off it. Forecast error acts on that.

    >>> Load([100, 300, 200], step_hours=8).energy_mwh
    4800.0
    """

    mw: Floats
    step_hours: float
    demand_mw: Floats = field(init=False, repr=False)
    _start: dt.datetime | None = field(init=False, repr=False)  # if a file gave it

    def __init__(self, mw: ArrayLike, step_hours: float = 1) -> None:
        step = checks.positive(step_hours, "step_hours", 1e6)
        values = checks.series(mw, "The load in MW")
        checks.assign(self, mw=values, step_hours=step, demand_mw=values, _start=None)

    @property
    def period_hours(self) -> float:
        """The time that the load covers."""
        return len(self.mw) * self.step_hours

    @property
    def peak_mw(self) -> float:
        """The highest load."""
        return float(self.mw.max())

    @property
    def energy_mwh(self) -> float:
        """The energy used in the period."""
        return float(self.mw.sum() * self.step_hours)

    def with_peak(self, peak_mw: float) -> "Load":
        """The same shape, scaled to a new peak."""
        net = self.demand_mw is not self.mw
        mw = _scaled(self.mw, peak_mw, net)
        demand_mw = self.demand_mw * (mw.max() / self.peak_mw) if net else None
        return set_origin(Load(mw, self.step_hours), self._start, demand_mw)

    def minus(self, output: "Load | ArrayLike") -> "Load":
        """The net load: what is left when wind or solar output, in MW, has served its part.

        An output with longer or shorter steps is held through each, over the same period.
        """
        other = output if isinstance(output, Load) else Load(output, self.step_hours)
        if self._start and other._start and self._start != other._start:
            raise InputError(
                f"The load starts at {self._start} and the output at {other._start}. Trim the files "
                "to one period. To match them step by step anyway, subtract output.mw."
            )
        fewer, steps = sorted((len(self.mw), len(other.mw)))
        if not math.isclose(self.period_hours, other.period_hours) or steps % fewer:
            raise InputError(
                f"The load has {len(self.mw)} steps of {self.step_hours:g} h, and the output "
                f"{len(other.mw)} of {other.step_hours:g} h. Give both for the same period."
            )
        ours, demand, theirs = (
            np.repeat(mw, steps // len(mw)) for mw in (self.mw, self.demand_mw, other.mw)
        )
        net = Load(ours - theirs, min(self.step_hours, other.step_hours))
        return set_origin(net, self._start, demand)

    def hours_above(self, mw: ArrayLike) -> Floats:
        """The hours in which the load is strictly above each level."""
        return self.duration_curve().hours_above(mw)

    def duration_curve(self) -> "DurationCurve":
        """The same values sorted from highest to lowest."""
        levels, counts = np.unique(self.mw, return_counts=True)
        return staircase(levels, counts * self.step_hours, self)


def set_origin(load: Load, start: dt.datetime | None, demand_mw: Floats | None) -> Load:
    """Tell a load that is being built when it starts and, if it is a net load, its demand."""
    demand = load.mw if demand_mw is None else checks.series(demand_mw, "The demand in MW")
    checks.assign(load, demand_mw=demand, _start=start)
    return load


def start_of(load: Load) -> dt.datetime | None:
    """When a load starts, if a file gave it."""
    return load._start


def daily_peak_steps(mw: Floats, step_hours: float) -> Ints | None:
    """The position of each day's peak in each row of `mw`, or None if the days are not whole."""
    per_day, steps = round(24 / step_hours), mw.shape[-1]
    if not math.isclose(per_day * step_hours, 24) or steps % per_day:
        return None
    return mw.reshape(*mw.shape[:-1], -1, per_day).argmax(axis=-1) + np.arange(0, steps, per_day)


def is_year(hours: float) -> bool:
    """Whether a period is a year: 52 weeks up to a leap year."""
    return 8736 <= round(hours) <= 8784


@dataclass(frozen=True, eq=False, init=False)
class DurationCurve:
    """The `hours` for which the load is above each level `mw`, with straight lines between.

    The peak has 0 hours, and the lowest level has the whole period.

    >>> float(DurationCurve(mw=[450, 350, 150], hours=[0, 2190, 8760]).hours_above(400))
    1095.0
    """

    mw: Floats
    hours: Floats
    _net: bool = field(init=False, repr=False, default=False)  # made from a net load

    def __init__(self, mw: ArrayLike, hours: ArrayLike) -> None:
        levels = checks.series(mw, "The curve's mw")
        times = checks.series(hours, "The curve's hours", 0, 1e13)
        if len(levels) != len(times):
            raise InputError(f"There are {len(levels)} levels but {len(times)} hours. Give pairs.")
        order = np.lexsort((-levels, times))
        levels, times = levels[order], times[order]
        for i in np.flatnonzero(np.diff(levels) > 0)[:1]:
            raise InputError(
                f"The load cannot be above {levels[i + 1]:g} MW for {times[i + 1]:g} h but above "
                f"{levels[i]:g} MW for only {times[i]:g} h. Give the hours above each level."
            )
        if times[0] != 0 or times[-1] == 0:
            raise InputError(
                "A duration curve runs from the peak, with 0 hours, to the lowest load, with the "
                "whole period. Add the missing end."
            )
        levels.flags.writeable = times.flags.writeable = False
        checks.assign(self, mw=levels, hours=times)

    @property
    def period_hours(self) -> float:
        """The time that the load covers."""
        return float(self.hours[-1])

    @property
    def peak_mw(self) -> float:
        """The highest load."""
        return float(self.mw[0])

    @property
    def energy_mwh(self) -> float:
        """The energy used in the period."""
        return float(self._areas()[-1])

    def with_peak(self, peak_mw: float) -> "DurationCurve":
        """The same shape, scaled to a new peak."""
        curve = DurationCurve(_scaled(self.mw, peak_mw, self._net), self.hours)
        checks.assign(curve, _net=self._net)
        return curve

    def hours_above(self, mw: ArrayLike) -> Floats:
        """The hours in which the load is strictly above each level."""
        level = np.asarray(mw, dtype=float)
        above, below = self._points_around(level)
        drop = self.mw[above] - self.mw[below]
        share = np.clip((self.mw[above] - level) / np.where(drop > 0, drop, np.inf), 0, 1)
        return self.hours[above] + share * (self.hours[below] - self.hours[above])

    def energy_above(self, mw: ArrayLike) -> Floats:
        """The area under the curve and above each level, in MWh."""
        level = np.asarray(mw, dtype=float)
        above, _ = self._points_around(level)
        triangle = (self.hours_above(level) - self.hours[above]) * (self.mw[above] - level) / 2
        return np.maximum(self._areas()[above] - level * self.hours[above] + triangle, 0)

    def _points_around(self, level: Floats) -> tuple[Ints, Ints]:
        higher = np.searchsorted(-self.mw, -level - TIE_MW)
        return np.maximum(higher - 1, 0), np.minimum(higher, len(self.mw) - 1)

    def _areas(self) -> Floats:
        return np.append(0, np.cumsum(np.diff(self.hours) * (self.mw[1:] + self.mw[:-1]) / 2))


def staircase(levels: Floats, hours: Floats, load: Load) -> DurationCurve:
    """The curve of `load`, if it stays at each of the ascending `levels` for its `hours`."""
    edges = np.append(0, np.cumsum(hours[::-1]))
    curve = DurationCurve(np.repeat(levels[::-1], 2), np.repeat(edges, 2)[1:-1])
    checks.assign(curve, _net=load.demand_mw is not load.mw)
    return curve


def at_factors(load: Load | DurationCurve, factors: Floats) -> Floats:
    """The load's MW with its demand multiplied by each factor: a row for each."""
    if isinstance(load, Load):
        return load.mw + np.outer(factors - 1, load.demand_mw)
    if load._net and len(factors) > 1:
        raise InputError(
            "Forecast error acts on the demand, and this curve of a net load no longer holds it. "
            "Give the load in time order, with its output subtracted or added by with_profile."
        )
    return np.outer(factors, load.mw)


def _scaled(mw: Floats, peak_mw: float, net: bool) -> Floats:
    peak = checks.number(peak_mw, "The peak in MW", 0, MAX_MW)
    if net:
        warnings.warn(
            "This is a net load, so a new peak scales the subtracted output too. To grow the "
            "demand alone, give the system the whole demand and use with_profile(Profile(output)).",
            stacklevel=checks.callers_level(),
        )
    if mw.max() <= 0:
        raise InputError(
            "This load is never above 0 MW, so it has no peak to scale. Build a new one."
        )
    return mw / mw.max() * peak
