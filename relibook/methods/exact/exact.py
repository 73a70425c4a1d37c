"""The exact method: the outage table against the load.

The table gives each level of available capacity its probability. Add up the levels below a load,
and you have the chance of a loss at that load. Add that up over the period, and you have the LOLE.
"""

from collections import Counter

import numpy as np

from ...model.checks import Floats
from ...model.load import DurationCurve, Load, daily_peak_steps
from ...model.system import System, load_cases
from ..result import Result, build
from .outage_table import OutageTable, risk
from .spells import Tables


def exact(system: System) -> Result:
    """The indices of a system, by convolution.

    Frequency and duration need repair times, a load in time order, and no wind farm. An event
    begins when a unit fails or the load steps up, and the load's end wraps round to its start.

    >>> from relibook import rts79
    >>> exact(rts79()).lole
    LOLE 9.39418 h/yr
    """
    tables = Tables(system)  # just one table, unless there is maintenance
    values = indices(tables)
    title = f"Exact on a grid of {tables.step_mw:g} MW" if tables.step_mw else "Exact"
    return build("exact", title, system.load.period_hours, values, step_mw=tables.step_mw)


def indices(
    tables: Tables, extra_mw: float = 0, frequency: bool = True, peak_mw: float | None = None
) -> dict[str, float]:
    """The indices, averaged over the load's uncertainty, at another peak or with load added."""
    system = tables.system
    cases, weights = tables.cases if peak_mw is None else load_cases(system.with_peak(peak_mw))
    load, cases = system.net_load, cases + extra_mw
    spells, totals = tables.spells(cases), Counter[str]()
    for mw, weight in zip(cases, weights, strict=True):
        if isinstance(load, Load):
            values = _in_time_order(tables, spells, mw, load.step_hours, frequency)
        else:
            values = _on_curve(spells[0][1], DurationCurve(mw, load.hours))
        totals.update({name: weight * value for name, value in values.items()})
    return dict(totals)


def _on_curve(table: OutageTable, curve: DurationCurve) -> dict[str, float]:
    """Each level's probability, times the hours and the energy of the load above it."""
    return {
        "lole": float(table.probability @ curve.hours_above(table.available_mw)),
        "eens": float(table.probability @ curve.energy_above(table.available_mw)),
    }


def _in_time_order(
    tables: Tables,
    spells: list[tuple[slice, OutageTable]],
    mw: Floats,
    hours: float,
    frequency: bool,
) -> dict[str, float]:
    """The risk at the load of each step, times the `hours` of a step."""
    chances, short_mw, failures = zip(*(risk(t, mw[steps]) for steps, t in spells), strict=True)
    lolp = np.concatenate(chances)
    values = {"lole": lolp.sum() * hours, "eens": sum(short_mw) * hours}
    if (peaks := daily_peak_steps(mw, hours)) is not None:
        values["lole_days"] = lolp[peaks].sum()
    if frequency and None not in failures:
        # A loss begins when a unit fails, when the load rises, or when maintenance begins.
        rises = np.maximum(lolp - np.roll(lolp, 1), 0)
        for step, chance in tables.handovers(mw).items():
            rises[step] = chance
        values["lolf"] = sum(failures) * hours + rises.sum()
    return values
