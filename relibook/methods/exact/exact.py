"""The exact method: the outage table against the load.

The table gives each level of available capacity its probability. Add up the levels below a load,
and you have the chance of a loss at that load. Add that up over the period, and you have the LOLE.
"""

import numpy as np

from ...model.checks import Floats
from ...model.interconnection import Interconnection
from ...model.load import DurationCurve, Load, daily_peak_steps
from ...model.system import System, has_weather, load_cases
from ..result import Result, build
from .outage_table import failures, risk
from .spells import Tables
from .two_areas import area_risks

# The indices by name, and for a load in time order the chance of a loss in each step.
Indices = tuple[dict[str, float], Floats | None]


def exact(system: System | Interconnection) -> Result:
    """The indices of a system, by convolution.

    Frequency and duration need repair times, steady outage rates, a load in time order, one area
    and no wind farm. An event begins when a unit fails or the load steps up, and the load's end
    wraps round to its start.

    >>> from relibook import rts79
    >>> exact(rts79()).lole
    LOLE 9.39418 h/yr
    """
    if isinstance(system, Interconnection):
        return _two_areas(system)
    tables = Tables(system)  # just one table, unless there is maintenance or weather
    return _result(indices(tables), [tables])


def indices(
    tables: Tables, extra_mw: float = 0, frequency: bool = True, peak_mw: float | None = None
) -> Indices:
    """The indices, averaged over the load's uncertainty, at another peak or with load added."""
    system = tables.system
    cases, weights = tables.cases if peak_mw is None else load_cases(system.with_peak(peak_mw))
    load, cases = system.net_load, cases + extra_mw  # a row for each error of the forecast
    if isinstance(load, DurationCurve):
        # Each level's probability, times the hours and the energy of the load above it.
        ((_, table),) = tables.spells(cases)
        curves, p = [DurationCurve(mw, load.hours) for mw in cases], table.probability
        lole = weights @ [p @ curve.hours_above(table.available_mw) for curve in curves]
        eens = weights @ [p @ curve.energy_above(table.available_mw) for curve in curves]
        return {"lole": float(lole), "eens": float(eens)}, None

    lolp, short_mw, begun = np.zeros((3, *cases.shape))
    frequency = frequency and not has_weather(system)
    for steps, table in tables.spells(cases):
        lolp[:, steps], short_mw[:, steps] = risk(table, cases[:, steps])
        if frequency and (rate := failures(table, cases[:, steps])) is not None:
            begun[:, steps] = rate * load.step_hours
        else:
            frequency = False
    values, by_step = _totals(load, cases, weights, lolp, short_mw)
    if frequency:
        # A loss begins when a unit fails, when the load rises, or when maintenance begins.
        rises = np.maximum(lolp - np.roll(lolp, 1, axis=1), 0)
        for step, chances in tables.handovers(cases):
            rises[:, step] = chances
        values["lolf"] = float(weights @ (begun + rises).sum(axis=1))
    return values, by_step


def _totals(
    load: Load, cases: Floats, weights: Floats, lolp: Floats, short_mw: Floats
) -> tuple[dict[str, float], Floats]:
    """The risk at the load of each step, times the hours of a step."""
    by_step, hours = np.minimum(weights @ lolp, 1), load.step_hours
    values = {"lole": by_step.sum() * hours, "eens": weights @ short_mw.sum(axis=1) * hours}
    if (peaks := daily_peak_steps(cases, hours)) is not None:
        values["lole_days"] = weights @ np.take_along_axis(lolp, peaks, 1).sum(axis=1)
    return {name: float(value) for name, value in values.items()}, by_step


def _two_areas(pair: Interconnection) -> Result:
    """P(either is short) = P(the first is) + P(the second is) − P(both are)."""
    tables, load = [Tables(area) for area in pair.areas], pair.first.net_load
    assert isinstance(load, Load)
    areas = []
    for own, other in (tables, tables[::-1]):
        lolp, short_mw, both = area_risks(pair, own, other)
        areas.append(_totals(load, *own.cases, lolp, short_mw))
    (first, p_first), (second, p_second) = areas
    either = np.minimum(p_first + p_second - own.cases[1] @ both, 1)
    values = {"lole": float(either.sum()) * load.step_hours, "eens": first["eens"] + second["eens"]}
    return _result((values, either), tables, tuple(_result(area, tables) for area in areas))


def _result(
    found: Indices, tables: list[Tables], areas: tuple[Result, ...] | None = None
) -> Result:
    (values, by_step), hours = found, tables[0].system.load.period_hours
    step_mw = max(each.step_mw or 0 for each in tables) or None
    title = f"Exact on a grid of {step_mw:g} MW" if step_mw else "Exact"
    return build("exact", title, hours, values, step_mw=step_mw, by_step=by_step, areas=areas)
