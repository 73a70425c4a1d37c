"""Every step from a small system's units to its indices, as a student would write it out."""

import numpy as np
import pandas as pd

from ..methods.exact.state_tables import has_more_states, state_table
from ..model.checks import InputError
from ..model.load import DurationCurve
from ..model.system import System, check_system, has_weather
from ..model.units import AnyUnit, one_by_one
from .document import Block, Document, Heading
from .style import number

__all__ = ["deficit_steps", "eens_steps", "lole_steps", "state_steps"]

_MOST_STATES = 256
_Steps = list[str | pd.DataFrame]


def working(system: System) -> Document:
    """The state table of a small system, and from it LOLP, LOLE, EENS and the deficit.

    It shows itself in a notebook, and `.to_latex()` gives it for an exam paper.
    """
    check_system(system, "a state table")
    if system.farms or system.maintenance or system.load_uncertainty or has_weather(system):
        raise InputError(
            "Working is shown for units and one known load. Leave out the maintenance, the "
            "uncertainty and any factor for each step, and give any farm as a MultiStateUnit."
        )
    if has_more_states(system.units, _MOST_STATES):
        raise InputError(f"This system has over {_MOST_STATES} states. Use outage_table and exact.")
    sections = {
        "States": state_steps(system.units),
        "Loss of load": lole_steps(system)[0],
        "Energy not served": eens_steps(system)[0],
        "Deficit": deficit_steps(system)[0],
    }
    blocks: list[Block] = []
    for name, steps in sections.items():
        blocks += [Heading(name), *steps]
    return Document(tuple(blocks))


def state_steps(units: tuple[AnyUnit, ...]) -> _Steps:
    """The state table, with each probability written as a product."""
    table, singles = state_table(units), one_by_one(units)
    factors = []
    for place, unit in enumerate(singles.values()):
        alone = state_table(unit)
        chance = dict(zip(alone.iloc[:, 0], map(number, alone.probability), strict=True))
        factors.append([chance[state] for state in table.iloc[:, place]])
    columns = {
        "MW available": table.available_mw,
        "MW out": table.outage_mw,
        "product": [" × ".join(factor[row] for factor in factors) for row in range(len(table))],
        "probability p": table.probability,
    }
    shown = pd.concat([table.iloc[:, : len(singles)], pd.DataFrame(columns)], axis=1)
    shown.insert(0, "state", table.index, allow_duplicates=True)
    return ["The units fail independently, so each state's probability is a product.", shown]


def _short_states(system: System) -> tuple[pd.DataFrame, DurationCurve]:
    load, table = system.net_load, state_table(system.units, system.net_load)
    curve = load if isinstance(load, DurationCurve) else load.duration_curve()
    return table[table.hours_short > 0], curve


def _summed(table: pd.DataFrame, columns: dict[str, object]) -> pd.DataFrame:
    start = {"state": table.index, "MW available": table.available_mw, "p": table.probability}
    return pd.DataFrame(start | columns)


def lole_steps(system: System) -> tuple[_Steps, float]:
    """The steps to LOLE and LOLP, and LOLE."""
    table, curve = _short_states(system)
    terms = table.probability * table.hours_short
    lole, period = float(terms.sum()), curve.period_hours
    return [
        "For each state, read off the hours t in which the load is above the available capacity. "
        "Equal is no loss. States that are never short are left out.",
        _summed(table, {"t (h)": table.hours_short, "p × t": terms}),
        f"LOLE = Σ p × t = {number(lole)} h, and LOLP = {number(lole)} / {period:g} = "
        f"{number(lole / period)}.",
    ], lole


def eens_steps(system: System) -> tuple[_Steps, float]:
    """The steps to EENS, and EENS."""
    table, curve = _short_states(system)
    energy = curve.energy_above(table.available_mw)
    columns: dict[str, object] = {"t (h)": table.hours_short}
    if len(curve.mw) <= 4:
        columns["area"] = [_area(curve, mw) for mw in table.available_mw]
    eens = float(table.probability @ energy)
    return [
        "The energy E that a state leaves unserved is the area under the load's duration curve and "
        "above the available capacity. The load is above that capacity for t hours.",
        _summed(table, columns | {"E (MWh)": energy, "p × E": table.probability * energy}),
        f"EENS = Σ p × E = {number(eens)} MWh.",
    ], eens


def _area(curve: DurationCurve, available_mw: float) -> str:
    """The area as a sum of trapezoids."""
    end = float(curve.hours_above(available_mw))
    inside = curve.hours < end
    hours = np.append(curve.hours[inside], end)
    short = np.maximum(
        np.append(curve.mw[inside], np.interp(end, curve.hours, curve.mw)) - available_mw, 0
    ).round(9)
    sides = zip(np.diff(hours), short, short[1:], strict=False)
    return " + ".join(f"{number(h)} × ({number(a)} + {number(b)})/2" for h, a, b in sides if h)


def deficit_steps(system: System) -> tuple[_Steps, float]:
    """The steps to the energy deficit, and that deficit."""
    table, curve = _short_states(system)
    terms = table.probability * table.hours_short * table.outage_mw
    energy = float(terms.sum())
    return [
        "The deficit charges a state's whole outage for all of the t hours in which it is short.",
        _summed(
            table, {"t (h)": table.hours_short, "MW out": table.outage_mw, "p × t × MW": terms}
        ),
        f"Energy deficit = Σ p × t × MW = {number(energy)} MWh. Divided by {curve.period_hours:g} h, "
        f"that is a capacity deficit of {number(energy / curve.period_hours)} MW.",
    ], energy
