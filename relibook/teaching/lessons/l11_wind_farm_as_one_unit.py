"""Lesson 11: a wind farm as one unit."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Design,
    Dice,
    Number,
    Panel,
    Problem,
    exercise,
    number,
    picker,
    problem,
    slider,
)
from relibook.studies.equivalent_unit import PAPER, matched_unit, printed_farm

from .small_farms import roll_farm

__all__ = ["equivalent_unit"]


def equivalent_unit() -> Panel:
    """The risk of RTS-79 with the equivalent unit, as zzc changes."""
    rts = rb.cases.rts79()
    farm = rb.exact(rts.with_wind(printed_farm())).lole
    table, without = rb.outage_table(rts.units), rb.exact(rts).lole
    zzcs = np.linspace(0.0001, 0.004, 40)

    def draw(ax: Axes, zzc: float, capacity_mw: float) -> str:
        # The unit is either up or down, so LOLE is a weighted mean of two values.
        while_up = table.lolp(rb.cases.rts_load().mw - capacity_mw).sum()
        rates = np.array([PAPER.unit(value).outage_rate for value in (*zzcs, zzc)])
        lole = rates * without + (1 - rates) * while_up
        ax.plot(zzcs, lole[:-1], color=COLOURS["risk"], label="equivalent unit")
        ax.plot(zzc, lole[-1], "o", color=COLOURS["risk"], markersize=12)
        ax.axhline(farm, color=COLOURS["wind"], linestyle="--", label="the farm itself")
        ax.set(xlim=(0, 0.0041), ylim=(0, 10), xlabel="zzc", ylabel="LOLE (h/yr)")
        return f"MTTS {PAPER.mtts(zzc):.1f} h, down {rates[-1]:.0%} of the time: LOLE {lole[-1]:.2f} h/yr"

    capacities = {"245.314 MW, as printed": 245.314, "163.54 MW, from its table": 163.54}
    controls = {
        "zzc": slider("zzc", 0.003, 0.0001, 0.004, 0.0001),
        "capacity_mw": picker("Equivalent capacity", 245.314, capacities),
    }
    return Panel(draw, controls)


@exercise("11.1")
def _mtts() -> Number:
    k_sum = 0.7 + 10 * 0.08 + 100 * 0.02
    slips = {
        "That is z. MTTS is 1/z.": 0.003 * k_sum,
        "The weights are 1, 10 and 100 for k1, k2 and k3, and k0 is left out.": 1 / (0.03 * k_sum),
    }
    return Number(1 / (0.003 * k_sum), "Find z = zzc · (k1 + 10 k2 + 100 k3), then 1/z.", slips)


@exercise("11.2")
def _matched_capacity() -> Number:
    mean, square = 0.3 * 50 + 0.2 * 100, 0.3 * 50**2 + 0.2 * 100**2
    slips = {
        "That is the mean output. Divide the mean square by it.": mean,
        "Use the mean square, not the variance.": (square - mean**2) / mean,
    }
    return Number(square / mean, "Divide the mean square by the mean.", slips)


@exercise("11.3")
def _better_equivalent() -> Design:
    def fault(unit: rb.Unit) -> str | None:
        truth, result = (
            rb.exact(rb.cases.rts79().with_wind(printed_farm())),
            rb.exact(rb.cases.rts79().with_units(unit)),
        )
        matched = matched_unit(printed_farm())
        mean_mw = matched.capacity_mw * (1 - matched.outage_rate)
        if unit.count != 1 or abs(unit.capacity_mw * (1 - unit.outage_rate) / mean_mw - 1) > 0.01:
            return f"Give one unit whose mean output is within 1 % of the farm's {mean_mw:.1f} MW."
        if abs(result.lole / truth.lole - 1) > 0.01:
            return f"It gives {result.lole:.3f} h/yr, and the farm gives {truth.lole:.3f}."
        return None

    return Design(rb.Unit, fault)


@problem("matched-unit", lesson=11, title="A farm as one unit")
def _matched(dice: Dice) -> Problem:
    states, given = roll_farm(dice)
    mean, square = (sum(p * mw**power for mw, p in states.items()) for power in (1, 2))
    terms = [" + ".join(f"{p:g} × {mw:g}{sign}" for mw, p in states.items()) for sign in ("", "²")]
    working: list[str | pd.DataFrame] = [
        f"The mean is {terms[0]} = {number(mean)} MW.",
        f"The mean square is {terms[1]} = {number(square)}.",
        "A unit of capacity c and availability p has mean p × c and mean square p × c². So divide.",
    ]
    ask = "What is the capacity of the two-state unit with the same mean and variance?"
    return Problem([*given, ask], working, square / mean, "MW", (states,))
