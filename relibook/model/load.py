"""Load: in time order, or as a duration curve."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import MAX_MW, TIE_MW, Floats, InputError, Ints


@dataclass(frozen=True, eq=False, init=False)
class Load:
    """Load in time order. Each value, in MW, holds for `step_hours`. A net load may be negative.

    >>> Load([100, 300, 200], step_hours=8).energy_mwh
    4800.0
    """

    mw: Floats
    step_hours: float

    def __init__(self, mw: ArrayLike, step_hours: float = 1) -> None:
        step = checks.positive(step_hours, "step_hours", 1e6)
        checks.assign(self, mw=checks.series(mw, "The load in MW"), step_hours=step)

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
        return Load(_scaled(self.mw, peak_mw), self.step_hours)

    def minus(self, output: "Load | ArrayLike") -> "Load":
        """The net load: what is left when wind or solar output, in MW, has served its part.

        An output with longer or shorter steps is held through each, over the same period.
        """
        other = output if isinstance(output, Load) else Load(output, self.step_hours)
        steps = max(len(self.mw), len(other.mw))
        if not math.isclose(self.period_hours, other.period_hours) or steps % min(
            len(self.mw), len(other.mw)
        ):
            raise InputError(
                f"The load has {len(self.mw)} steps of {self.step_hours:g} h, and the output "
                f"{len(other.mw)} of {other.step_hours:g} h. Give both for the same period."
            )
        ours, theirs = (np.repeat(x.mw, steps // len(x.mw)) for x in (self, other))
        return Load(ours - theirs, min(self.step_hours, other.step_hours))

    def hours_above(self, mw: ArrayLike) -> Floats:
        """The hours in which the load is strictly above each level."""
        return self.duration_curve().hours_above(mw)

    def duration_curve(self) -> "DurationCurve":
        """The same values sorted from highest to lowest."""
        levels, counts = np.unique(self.mw, return_counts=True)
        return staircase(levels, counts * self.step_hours)


def daily_peak_steps(load: Load) -> Ints | None:
    """The position of each day's peak, or None if the load is not made of whole days."""
    per_day = round(24 / load.step_hours)
    if not math.isclose(per_day * load.step_hours, 24) or len(load.mw) % per_day:
        return None
    return load.mw.reshape(-1, per_day).argmax(axis=1) + np.arange(0, len(load.mw), per_day)


@dataclass(frozen=True, eq=False, init=False)
class DurationCurve:
    """The `hours` for which the load is above each level `mw`, with straight lines between.

    The peak has 0 hours, and the lowest level has the whole period.

    >>> float(DurationCurve(mw=[450, 350, 150], hours=[0, 2190, 8760]).hours_above(400))
    1095.0
    """

    mw: Floats
    hours: Floats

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
        return DurationCurve(_scaled(self.mw, peak_mw), self.hours)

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


def staircase(levels: Floats, hours: Floats) -> DurationCurve:
    """The curve of a load that stays at each of the ascending `levels` for its `hours`."""
    edges = np.append(0, np.cumsum(hours[::-1]))
    return DurationCurve(np.repeat(levels[::-1], 2), np.repeat(edges, 2)[1:-1])


def _scaled(mw: Floats, peak_mw: float) -> Floats:
    peak = checks.number(peak_mw, "The peak in MW", 0, MAX_MW)
    if mw.max() <= 0:
        raise InputError(
            "This load is never above 0 MW, so it has no peak to scale. Build a new one."
        )
    return mw / mw.max() * peak
