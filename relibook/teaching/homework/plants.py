"""Problems on small plants, for lessons 01 to 05."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from ...authoring.document import Block
from ...authoring.problems import Dice, Problem, problem
from ...authoring.style import number
from ...authoring.worked import deficit_steps, eens_steps, lole_steps, state_steps
from ...methods.exact.state_tables import binomial_table, state_table
from ...model.load import DurationCurve
from ...model.system import System
from ...model.units import Unit


def _plant(dice: Dice, count: int) -> tuple[tuple[Unit, ...], list[Block]]:
    """Units of rising size, and the words and table that give them."""
    sizes = np.cumsum([dice.roll(50, 150, 10)] + [dice.roll(20, 80, 10) for _ in range(count - 1)])
    units = tuple(
        Unit(mw, dice.roll(0.01, 0.099, 0.001), name=f"G{i}") for i, mw in enumerate(sizes, 1)
    )
    rows = [(unit.name, unit.capacity_mw, unit.outage_rate) for unit in units]
    table = pd.DataFrame(rows, columns=["unit", "capacity (MW)", "outage rate"])
    return units, ["A plant has these units, which fail independently.", table]


@problem("two-units", 1, "Two units")
def _two_units(dice: Dice) -> Problem:
    units, given = _plant(dice, 2)
    one, other = state_table(units).probability.iloc[1:3]
    working = [*state_steps(units), f"Add states 2 and 3: {number(one)} + {number(other)}."]
    ask = "What is the probability that exactly one unit is down?"
    return Problem([*given, ask], working, one + other, "", units)


@problem("mean-outage", 1, "The expected outage")
def _mean_outage(dice: Dice) -> Problem:
    units, given = _plant(dice, 3)
    table = state_table(units)
    short = " + ".join(f"{u.capacity_mw:g} × {u.outage_rate:g}" for u in units)
    working = [
        *state_steps(units),
        f"Add up p × MW out. Expected values add, so {short} gives the same.",
    ]
    ask = "What is the expected capacity on outage?"
    return Problem([*given, ask], working, table.probability @ table.outage_mw, "MW", units)


def _binomial_steps(n: int, q: float) -> list[Block]:
    table = binomial_table(n, q).set_axis(["k", "P(k out)", "P(k or more out)"], axis=1)
    table.insert(
        1, "formula", [f"{math.comb(n, k)} × {q:g}^{k} × {1 - q:g}^{n - k}" for k in range(n + 1)]
    )
    return ["The number k of units that are out is binomial.", table]


@problem("binomial", 2, "Identical units")
def _binomial(dice: Dice) -> Problem:
    n, q = int(dice.roll(3, 7)), dice.roll(0.01, 0.12, 0.001)
    ask = (
        f"A station has {n} identical, independent units, each with an outage rate of {q:g}. What is "
        "the probability that two or more are out?"
    )
    working = [*_binomial_steps(n, q), "Take the last column at k = 2. It is also 1 − P(0) − P(1)."]
    return Problem([ask], working, binomial_table(n, q).cumulative[2], "", (n, q))


@problem("outage-table", 2, "The cumulative probability")
def _cumulative(dice: Dice) -> Problem:
    units, given = _plant(dice, 3)
    table = state_table(units)
    mw = table.outage_mw.iloc[int(dice.roll(2, 5))]
    rows = table.probability[table.outage_mw >= mw]
    working = [
        *state_steps(units),
        f"Add states {rows.index[0]} to 8: {' + '.join(map(number, rows))}.",
    ]
    ask = f"What is the probability that {mw:g} MW or more is on outage?"
    return Problem([*given, ask], working, rows.sum(), "", (units, mw))


def _against_load(
    dice: Dice, ask: str, steps: Callable[[System], tuple[list[Block], float]], unit: str
) -> Problem:
    units, given = _plant(dice, 3)
    peak = 10 * round(sum(u.capacity_mw for u in units) * dice.roll(0.75, 0.98, 0.01) / 10)
    base = peak - 50 * max(1, round(peak * dice.roll(0.45, 0.65, 0.05) / 50))
    system = System(units, DurationCurve([peak, base], [0, 8760]))
    load = f"The load's duration curve is a straight line from {peak} MW at 0 h to {base} MW at 8760 h. {ask}"
    reading = f"A capacity C between those ends is short for t = 8760 × ({peak} − C) / {peak - base} hours."
    working, answer = steps(system)
    return Problem(
        [*given, load], [*state_steps(units), reading, *working], answer, unit, (system,)
    )


@problem("lole", 3, "Loss of load")
def _lole(dice: Dice) -> Problem:
    return _against_load(dice, "What is the LOLE?", lole_steps, "h/yr")


@problem("eens", 4, "Energy not served")
def _eens(dice: Dice) -> Problem:
    return _against_load(dice, "What is the EENS?", eens_steps, "MWh/yr")


@problem("deficit", 4, "The energy deficit")
def _deficit(dice: Dice) -> Problem:
    ask = "What is the energy deficit, which charges the whole outage for every short hour?"
    return _against_load(dice, ask, deficit_steps, "MWh/yr")


@problem("lole-days", 5, "A week of daily peaks")
def _lole_days(dice: Dice) -> Problem:
    mw, q = dice.roll(40, 120, 10), dice.roll(0.02, 0.1, 0.001)
    peaks = [round(mw * dice.roll(2.2, 3.9, 0.1)) for _ in range(7)]
    ask = (
        f"Four identical, independent units each have {mw:g} MW and an outage rate of {q:g}. A week's "
        f"daily peaks are {', '.join(map(str, peaks))} MW. What is the LOLE in days?"
    )
    fatal = [5 - math.ceil(peak / mw) for peak in peaks]
    risks = binomial_table(4, q).cumulative.to_numpy()[fatal]
    days = pd.DataFrame(
        {"peak (MW)": peaks, "lost if this many are out": fatal, "probability": risks}
    )
    working = [
        *_binomial_steps(4, q),
        "Find each day's risk. Equal is no loss. Then add the seven.",
        days,
    ]
    return Problem([ask], working, risks.sum(), "days in the week", (mw, q, peaks))
