"""What the lessons on small plants share: advice, and the parts of their homework problems."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

import relibook as rb
from relibook.authoring import Dice, Problem, worked

TIE = "Did you count a tie as a loss? Capacity equal to the load is enough."
ROUNDING_MW = 1e-3  # so that a budget split into thirds or sevenths still fits


def roll_plant(dice: Dice, count: int) -> tuple[tuple[rb.Unit, ...], list[str | pd.DataFrame]]:
    """Units of rising size, and the words and table that give them."""
    sizes = np.cumsum([dice.roll(50, 150, 10)] + [dice.roll(20, 80, 10) for _ in range(count - 1)])
    units = tuple(
        rb.Unit(mw, dice.roll(0.01, 0.099, 0.001), name=f"G{i}") for i, mw in enumerate(sizes, 1)
    )
    rows = [(unit.name, unit.capacity_mw, unit.outage_rate) for unit in units]
    table = pd.DataFrame(rows, columns=["unit", "capacity (MW)", "outage rate"])
    return units, ["A plant has these units, which fail independently.", table]


def binomial_steps(n: int, q: float) -> list[str | pd.DataFrame]:
    """The binomial table of n units, with the formula for each row."""
    table = rb.binomial_table(n, q).set_axis(["k", "P(k out)", "P(k or more out)"], axis=1)
    table.insert(
        1, "formula", [f"{math.comb(n, k)} × {q:g}^{k} × {1 - q:g}^{n - k}" for k in range(n + 1)]
    )
    return ["The number k of units that are out is binomial.", table]


def against_load(
    dice: Dice,
    ask: str,
    steps: Callable[[rb.System], tuple[list[str | pd.DataFrame], float]],
    unit: str,
) -> Problem:
    """Three units against a straight duration curve. `steps` works out what is asked."""
    units, given = roll_plant(dice, 3)
    peak = 10 * round(sum(u.capacity_mw for u in units) * dice.roll(0.75, 0.98, 0.01) / 10)
    base = peak - 50 * max(1, round(peak * dice.roll(0.45, 0.65, 0.05) / 50))
    system = rb.System(units, rb.DurationCurve([peak, base], [0, 8760]))
    load = f"The load's duration curve is a straight line from {peak} MW at 0 h to {base} MW at 8760 h. {ask}"
    reading = f"A capacity C between those ends is short for t = 8760 × ({peak} − C) / {peak - base} hours."
    working, answer = steps(system)
    return Problem(
        [*given, load], [*worked.state_steps(units), reading, *working], answer, unit, (system,)
    )
