"""Planned maintenance: the weeks in which each unit is out."""

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import checks
from .checks import InputError, Ints
from .load import DurationCurve, Load, is_year
from .units import AnyUnit, one_by_one

# Pairs of a single unit's place in the fleet, from 0, and its weeks, from 1.
Plan = tuple[tuple[int, tuple[int, ...]], ...]
Schedule = Mapping[str, Iterable[int]]


class Calendar(NamedTuple):
    """The load's weeks: the first step of each, and its number in a schedule."""

    starts: Ints
    numbers: Ints
    in_service: NDArray[np.bool_]  # a row for each unit of the plan: False in the weeks it is out

    def week_of(self, step: Ints) -> Ints:
        """The place of the week that holds each step."""
        return np.searchsorted(self.starts, step, side="right") - 1


def repeats(plan: Plan, load: Load | DurationCurve) -> bool:
    """Whether the load is longer than a year, and the plan is for one."""
    return load.period_hours > 53 * 168 and all(weeks[-1] <= 53 for _, weeks in plan)


def calendar(plan: Plan, load: Load | DurationCurve, yearly: bool = False) -> Calendar:
    """The weeks of a load. They count from 1 in each year if the plan repeats, or if `yearly`.

    The last week of a year, or of the load, may be short.
    """
    if not isinstance(load, Load):
        raise InputError("Maintenance needs the load in time order. Give a Load, not a curve.")
    per_week = round(168 / load.step_hours)
    if not math.isclose(per_week * load.step_hours, 168):
        raise InputError(
            f"Steps of {load.step_hours:g} h do not fill a week. Use a step that does."
        )
    firsts = _new_years(load) if (plan or yearly) and repeats(plan, load) else [0]
    years = [np.arange(a, b, per_week) for a, b in pairwise([*firsts, len(load.mw)])]
    numbers = np.concatenate([np.arange(len(year)) + 1 for year in years])
    on = np.ones((len(plan), max([numbers.max(), *(out[-1] for _, out in plan)]) + 1), bool)
    for row, (_, out) in zip(on, plan, strict=True):
        row[list(out)] = False
    return Calendar(np.concatenate(years), numbers, on[:, numbers])


def _new_years(load: Load) -> list[int]:
    """The first step of each year. Whole years share the period evenly, to the nearest day."""
    hours = load.period_hours / round(load.period_hours / 8760)
    if not is_year(hours):
        hours = 8736 if round(load.period_hours) % 168 == 0 else 8760
    days = np.round(np.arange(0, load.period_hours - 1e-6, hours) / 24)
    return np.round(days * 24 / load.step_hours).astype(int).tolist()


def plan_from(schedule: Schedule, units: Iterable[AnyUnit]) -> Plan:
    """A schedule by labels as a plan by places, which adding units cannot upset."""
    example = 'a dict such as {"Coal 350": range(10, 15)}'
    checks.instance(schedule, Mapping, "The schedule", example)
    places = {name: place for place, name in enumerate(one_by_one(units))}
    plan = []
    for name, weeks in schedule.items():
        if name not in places:
            like = [known for known in places if known.startswith(str(name))] or list(places)
            raise InputError(
                f"There is no unit {name!r}. Name a single one: {', '.join(like[:40])}."
            )
        checks.instance(weeks, Iterable, f"The weeks of {name}", example)
        numbers = {checks.whole(week, f"A week of {name}", 1, 1e6) for week in weeks}
        if numbers:
            plan.append((places[name], tuple(sorted(numbers))))
    return tuple(sorted(plan))


def check_plan(plan: Plan, unit_count: int, load: Load | DurationCurve) -> None:
    """Refuse a plan that does not fit the units and the load."""
    if not plan:
        return
    last, weeks = max(max(weeks) for _, weeks in plan), calendar(plan, load).numbers.max()
    if last > weeks:
        raise InputError(
            f"Maintenance runs to week {last}, but the load has {weeks}. Move it earlier."
        )
    checks.whole(plan[-1][0], "The place of a unit on maintenance", 0, unit_count - 1)
