"""Planning a year: when to do maintenance, and how much load a standard allows."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from .. import shipped
from ..methods.exact.exact import indices
from ..methods.exact.spells import Tables
from ..model import checks
from ..model.checks import MAX_MW, InputError
from ..model.load import Load
from ..model.maintenance import calendar
from ..model.system import System, calendar_of, check_system, planned_places
from ..model.units import label, one_by_one

__all__ = ["level_reserve", "peak_at_standard", "rts_maintenance_weeks", "weekly"]


def rts_maintenance_weeks() -> dict[str, int]:
    """The weeks of maintenance that each kind of unit in RTS-79 needs in a year."""
    table = shipped.table("rts79_units")
    return dict(zip(table.name, table.maintenance_weeks.tolist(), strict=True))


def weekly(system: System) -> pd.DataFrame:
    """For each week from 1: `peak_mw`, `maintenance_mw`, `reserve_mw` and the exact `lole` in hours."""
    (_, lolp), load = indices(Tables(system), frequency=False), system.net_load
    starts, _, on = calendar_of(system)
    assert isinstance(load, Load) and lolp is not None
    singles = list(one_by_one(system.units).values())
    mw = np.array([singles[place].capacity_mw for place in planned_places(system)])
    peak, out = np.maximum.reduceat(load.mw, starts), mw @ ~on
    columns = {
        "peak_mw": peak,
        "maintenance_mw": out,
        "reserve_mw": system.capacity_mw - out - peak,
        "lole": np.add.reduceat(lolp, starts) * load.step_hours,
    }
    return pd.DataFrame(columns, index=pd.RangeIndex(1, len(starts) + 1, name="week"))


def level_reserve(system: System, weeks_needed: Mapping[str, int]) -> dict[str, range]:
    """A schedule for `System.with_maintenance`, given {unit's name: weeks that each one needs}.

    The largest unit goes first, into the run of weeks whose least reserve is highest. Ties go to the
    most reserve in all, then to the earliest. This rule is quick and good, but not always the best.
    On a load of several years it plans one year, against each week's highest load in any of them.

    >>> from relibook import rts79
    >>> level_reserve(rts79(), {"Coal 350": 5})
    {'Coal 350': range(9, 14)}
    """
    check_system(system)
    checks.instance(weeks_needed, Mapping, "weeks_needed", 'a dict such as {"Coal 350": 5}')
    starts, numbers, _ = calendar((), system.net_load, yearly=True)
    weeks = int(numbers.max())
    for name, count in weeks_needed.items():
        checks.one_of(name, "A name in weeks_needed", tuple(map(label, system.units)))
        checks.whole(count, f"The number of weeks for {name}", 0, weeks)
    reserve, peaks = np.full(weeks, np.inf), np.maximum.reduceat(system.net_load.mw, starts)
    np.minimum.at(reserve, numbers - 1, system.capacity_mw - peaks)
    schedule = {}
    for name, unit in sorted(one_by_one(system.units).items(), key=lambda u: -u[1].capacity_mw):
        if length := int(weeks_needed.get(label(unit), 0)):
            runs = sliding_window_view(reserve, length)
            first = int(np.lexsort((-runs.sum(axis=1).round(6), -runs.min(axis=1).round(6)))[0])
            reserve[first : first + length] -= unit.capacity_mw
            schedule[name] = range(first + 1, first + 1 + length)
    return schedule


def peak_at_standard(system: System, standard: float, index: str = "lole") -> float:
    """The highest peak in MW, scaling the whole load, at which an exact index is within `standard`.

    `index` is "lole" (hours), "lole_days" or "eens", as a total over the load's period.

    >>> from relibook import rts79
    >>> round(peak_at_standard(rts79(), 9.39418))
    2850
    """
    checks.one_of(index, "index", ("lole", "lole_days", "eens"))
    standard, tables = checks.number(standard, "The standard", 0), Tables(system)

    def within(peak_mw: float) -> bool:
        values, _ = indices(tables, frequency=False, peak_mw=peak_mw)
        if index not in values:
            raise InputError("LOLE in days needs a Load of whole days. Use index='lole'.")
        return values[index] <= standard

    low, high = 0.0, max(system.capacity_mw, 1.0)
    while within(high):
        low, high = high, 2 * high
        if high > MAX_MW / 2:
            raise InputError(f"Every peak meets a standard of {standard:g}. Give a stricter one.")
    for _ in range(36):
        middle = (low + high) / 2
        low, high = (middle, high) if within(middle) else (low, middle)
    return low
