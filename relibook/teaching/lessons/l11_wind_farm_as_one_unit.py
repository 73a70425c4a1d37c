"""Lesson 11: a wind farm as one unit."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Choice,
    Design,
    Dice,
    Function,
    Number,
    Panel,
    Problem,
    drawing,
    exercise,
    number,
    picker,
    problem,
    slider,
)
from relibook.studies.equivalent_unit import PAPER, matched_unit, printed_farm

from .small_farms import roll_farm

__all__ = ["equivalent_unit", "farm_as_unit"]


def farm_as_unit() -> None:
    """The farm's outputs beside those of the unit that has its mean and variance."""
    alt = (
        "On the left, the farm has four outputs from 0 to 450 MW. An arrow leads to a unit on the right "
        "with two: nothing, and about 320 MW. A triangle marks the same mean under each."
    )
    farm = printed_farm()
    sides = {
        "300 turbines": (0.4, rb.outage_table(farm), "wind"),
        "one unit": (5.6, rb.outage_table(matched_unit(farm)), "capacity"),
    }
    title = "Four outputs become two, with the same mean and variance"
    with drawing.diagram(title, alt, height=3.6) as ax:
        for name, (left, table, kind) in sides.items():
            drawing.box(ax, (left + 1.5, 3.3), name, kind)
            ax.plot([left - 0.2, left + 3.2], [0.9, 0.9], color=COLOURS["load"], lw=1)
            for mw, p in zip(table.available_mw, table.probability, strict=True):
                x = left + mw / 150
                ax.bar(x, 3 * p, 0.14, bottom=0.9, color=COLOURS[kind])
                ax.text(
                    x + 0.08 * (mw > 0) - 0.04,
                    0.98 + 3 * p,
                    f"{p:.0%}",
                    ha="center" if mw else "right",
                    fontsize=12,
                )
                ax.text(x, 0.62, f"{mw:.0f}", ha="center" if mw else "right", fontsize=12)
            mean = left + table.mean_mw / 150
            ax.plot(mean, 0.78, "^", color=COLOURS["load"], markersize=10)
            ax.text(mean, 0.25, f"mean {table.mean_mw:.0f} MW", ha="center", fontsize=12)
        drawing.arrow(ax, (3.7, 2), (4.9, 2))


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
        "Is that z? MTTS is 1/z.": 0.003 * k_sum,
        "Did you start the weights at 10? The weight of k1 is 1.": 1 / (0.03 * k_sum),
        "Did you add k0? It is left out.": 1 / (0.003 * (k_sum + 0.2)),
        "Did you leave out zzc?": 1 / k_sum,
    }
    return Number(1 / (0.003 * k_sum), "Find z = zzc · (k1 + 10 k2 + 100 k3), then 1/z.", slips)


@exercise("11.2")
def _matched_capacity() -> Number:
    mean, square = 0.3 * 50 + 0.2 * 100, 0.3 * 50**2 + 0.2 * 100**2
    slips = {
        "Is that the mean output? Divide the mean square by it.": mean,
        "Did you take the root of the mean square?": square**0.5,
        "Did you use the variance in place of the mean square?": (square - mean**2) / mean,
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


@exercise("11.4")
def _matched_outage_rate() -> Function:
    def rate(mw: NDArray[np.float64], p: NDArray[np.float64]) -> float:
        return float(1 - (p @ mw) ** 2 / (p @ mw**2))

    farms = [([0, 40, 80], [0.4, 0.4, 0.2]), ([10, 30, 60, 90], [0.1, 0.4, 0.3, 0.2])]
    return Function(
        rate,
        [(np.array(mw, float), np.array(p)) for mw, p in farms],
        "Find the capacity c first. The availability is the mean divided by c.",
        {
            "Is that the availability?": lambda mw, p: 1 - rate(mw, p),
            "Did you keep the farm's full capacity?": lambda mw, p: 1 - p @ mw / mw.max(),
            "Is that the farm's own chance of giving nothing?": lambda mw, p: p @ (mw == 0),
        },
    )


@exercise("11.5")
def _calms_counted_twice() -> Choice:
    reasons = {
        "a": "0.5 × 60 + 0.25 × 120 is 60, so this step holds.",
        "b": "That is the probability of 0 MW, so this step holds.",
        "c": "It counts the calms twice: the unit's mean is 0.75 × 60 = 45 MW.",
        "d": "100 / (300 + 100) is 0.25, so the times fit. Look at an earlier step.",
    }
    return Choice("c", reasons)


@exercise("11.6")
def _slower_unit() -> Choice:
    reasons = {
        "a": "MTTR / (MTTF + MTTR) is unchanged, and so is each hour's probability of a loss.",
        "b": "Outages are ten times as long, but how often do they begin?",
        "c": "Outages begin a tenth as often, but how long does each last?",
        "d": "The length of a calm changes the duration of a loss. Does an outage table use it?",
    }
    return Choice("a", reasons)


@exercise("11.7")
def _consistent_zzc() -> Number:
    up_hours = 149.25 * (1 - 0.0959) / 0.0959
    slips = {
        "Is that MTTS? Go on to zzc.": up_hours,
        "Is that z? Divide it by the sum of the k rates.": 1 / up_hours,
        "Did you take the outage rate as MTTR / MTTS?": 0.0959 / (9 * 149.25),
    }
    hint = "Solve 0.0959 = MTTR / (MTTS + MTTR) for MTTS, and then use MTTS = 1 / (zzc × 9.0)."
    return Number(1 / (9 * up_hours), hint, slips)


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
    slips = {
        "Is that the mean output?": mean,
        "Did you use the variance in place of the mean square?": square / mean - mean,
        "Did you take the root of the mean square?": square**0.5,
    }
    return Problem([*given, ask], working, square / mean, "MW", (states,), slips=slips)
