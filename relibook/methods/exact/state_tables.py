"""Tables for working by hand: every state of a small plant."""

import itertools
import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...model import checks
from ...model.checks import MAX_UNITS, InputError
from ...model.load import DurationCurve, Load
from ...model.units import AnyUnit, Unit, fleet, one_by_one
from ..distributions import binomial

MAX_STATES = 65_536


def binomial_table(count: int, outage_rate: float) -> pd.DataFrame:
    """The probability that exactly k, and k or more, of `count` identical units are out.

    >>> binomial_table(2, 0.1)
       units_out  probability  cumulative
    0          0         0.81        1.00
    1          1         0.18        0.19
    2          2         0.01        0.01
    """
    n = checks.whole(count, "count", 0, MAX_UNITS)
    p = binomial(n, checks.fraction(outage_rate, "The outage rate"))
    cumulative = np.minimum(np.cumsum(p[::-1])[::-1], 1)
    return pd.DataFrame({"units_out": range(n + 1), "probability": p, "cumulative": cumulative})


def state_table(
    units: AnyUnit | Iterable[AnyUnit], load: Load | DurationCurve | None = None
) -> pd.DataFrame:
    """One row for every combination of unit states, numbered from 1, highest capacity first.

    With a `load`, each row also has its hours of shortage and its share of the LOLP.
    """
    units = fleet(units)
    if has_more_states(units, MAX_STATES):
        raise InputError(f"These units have over {MAX_STATES:,} states. Use outage_table instead.")
    singles = one_by_one(units)
    combinations = list(itertools.product(*(unit.states.items() for unit in singles.values())))
    available = np.round([math.fsum(mw for mw, _ in states) for states in combinations], 9)
    installed = sum(unit.capacity_mw for unit in singles.values())
    numbers = {
        "available_mw": available,
        "outage_mw": np.round(installed - available, 8) + 0.0,
        "probability": np.array([math.prod(p for _, p in states) for states in combinations]),
    }
    if load is not None:
        checks.instance(load, Load | DurationCurve, "The load", "Load([...]) or a DurationCurve")
        numbers["hours_short"] = load.hours_above(available)
        numbers["lolp"] = numbers["probability"] * numbers["hours_short"] / load.period_hours
    words = {
        f"unit {name}" if name in numbers else name: [_word(unit, s[i][0]) for s in combinations]
        for i, (name, unit) in enumerate(singles.items())
    }
    table = pd.DataFrame(words | numbers).sort_values("outage_mw", kind="stable")
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="state"))


def has_more_states(units: Iterable[AnyUnit], limit: int) -> bool:
    """Whether the units have more combinations of states than the limit."""
    return sum(unit.count * math.log2(len(unit.states)) for unit in units) > math.log2(limit)


def _word(unit: AnyUnit, mw: float) -> str:
    return ("up" if mw else "down") if isinstance(unit, Unit) else f"{mw:g} MW"
