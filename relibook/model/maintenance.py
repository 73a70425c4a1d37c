"""Planned maintenance: the weeks in which each unit is out."""

import math
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from . import checks
from .checks import InputError
from .load import DurationCurve, Load
from .units import AnyUnit, one_by_one

# Pairs of a single unit's place in the fleet, from 0, and its weeks, from 1.
Plan = tuple[tuple[int, tuple[int, ...]], ...]
Schedule = Mapping[str, Iterable[int]]


def weeks_of(load: Load | DurationCurve) -> tuple[int, int]:
    """The steps in a week, and the number of weeks, of which the last may be short."""
    if not isinstance(load, Load):
        raise InputError("Maintenance needs the load in time order. Give a Load, not a curve.")
    steps = round(168 / load.step_hours)
    if not math.isclose(steps * load.step_hours, 168):
        raise InputError(
            f"Steps of {load.step_hours:g} h do not fill a week. Use a step that does."
        )
    return steps, math.ceil(len(load.mw) / steps)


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
    last, weeks = max(max(weeks) for _, weeks in plan), weeks_of(load)[1]
    if last > weeks:
        raise InputError(
            f"Maintenance runs to week {last}, but the load has {weeks}. Move it earlier."
        )
    checks.whole(plan[-1][0], "The place of a unit on maintenance", 0, unit_count - 1)


def in_service(plan: Plan, weeks: int) -> NDArray[np.bool_]:
    """A row for each unit of the plan and a column for each week: False while it is out."""
    table = np.ones((len(plan), weeks), bool)
    for row, (_, out) in zip(table, plan, strict=True):
        row[np.array(out) - 1] = False
    return table
