"""Lesson 05: the IEEE Reliability Test System."""

import math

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
    drawing,
    exercise,
    problem,
    slider,
)

from .small_plants import ROUNDING_MW, binomial_steps

__all__ = ["rts_risk"]


def rts_risk() -> Panel:
    """Where in the year the risk lies, as the peak load and the outage rates change."""

    def draw(ax: Axes, peak_mw: int, factor: float) -> str:
        table = rb.outage_table(rb.cases.rts79().with_outage_factor(factor).units)
        weekly = table.lolp(rb.cases.rts_load(peak_mw).mw).reshape(52, -1).sum(axis=1)
        ax.vlines(np.arange(1, 53), 0, weekly, COLOURS["risk"], linewidth=8)
        ax.set(xlim=(0, 53), ylim=(0, drawing.headroom(float(weekly.max()))))
        ax.set(xlabel="Week of the year", ylabel="LOLE in the week (h)")
        share = weekly.max() / weekly.sum()
        return f"LOLE {weekly.sum():.3g} h/yr, with {share:.0%} of it in week {weekly.argmax() + 1}"

    controls = {
        "peak_mw": slider("Peak load (MW)", 2850, 2450, 3250, 25),
        "factor": slider("All outage rates ×", 1, 0.25, 3, 0.25),
    }
    return Panel(draw, controls)


@exercise("5.1")
def _one_hour_of_load() -> Number:
    mw = rb.cases.rts_load().mw
    hour = 29 * 168 + 2 * 24 + 14
    weeks_peak = float(mw[29 * 168 : 30 * 168].max())
    slips = {"That is the week's peak. Apply the day and the hour too.": weeks_peak}
    return Number(mw[hour], "Multiply 2850 MW by the three percentages, each as a fraction.", slips)


@exercise("5.2")
def _days_at_2950() -> Number:
    result = rb.exact(rb.cases.rts79().with_peak(2950))
    slips = {
        "That is in hours. LOLE in days comes from the daily peaks.": result.lole,
        "Hours divided by 24 is not LOLE in days. Use the 364 daily peaks.": result.lole / 24,
    }
    return Number(result.lole_days or 0, "Scale the load, then use the daily peaks.", slips)


@exercise("5.3")
def _split_the_big_units() -> Number:
    rest = rb.cases.rts79().without(400, count=2)
    slips = {
        "Retire both 400 MW units first.": rb.exact(
            rb.cases.rts79().with_units(rb.Unit(100, 0.12, count=8))
        ).lole,
        "Add the eight new units.": rb.exact(rest).lole,
    }
    lole = rb.exact(rest.with_units(rb.Unit(100, 0.12, count=8))).lole
    return Number(lole, "Use without(400, count=2), then with_units.", slips)


@exercise("5.4")
def _meet_growth() -> Design:
    def fault(unit: rb.Unit) -> str | None:
        if unit.outage_rate != 0.05 or unit.capacity_mw * unit.count > 190 + ROUNDING_MW:
            return "Use an outage rate of 0.05, and at most 190 MW in all."
        lole, today = (
            rb.exact(rb.cases.rts79().with_peak(3050).with_units(unit)).lole,
            rb.exact(rb.cases.rts79()).lole,
        )
        return None if lole <= today else f"LOLE is {lole:.2f} h/yr, above today's {today:.2f}."

    return Design(rb.Unit, fault)


@problem("lole-days", lesson=5, title="A week of daily peaks")
def _lole_days(dice: Dice) -> Problem:
    mw, q = dice.roll(40, 120, 10), dice.roll(0.02, 0.1, 0.001)
    peaks = [round(mw * dice.roll(2.2, 3.9, 0.1)) for _ in range(7)]
    ask = (
        f"Four identical, independent units each have {mw:g} MW and an outage rate of {q:g}. A week's "
        f"daily peaks are {', '.join(map(str, peaks))} MW. What is the LOLE in days?"
    )
    fatal = [5 - math.ceil(peak / mw) for peak in peaks]
    risks = rb.binomial_table(4, q).cumulative.to_numpy()[fatal]
    days = pd.DataFrame(
        {"peak (MW)": peaks, "lost if this many are out": fatal, "probability": risks}
    )
    working = [
        *binomial_steps(4, q),
        "Find each day's risk. Equal is no loss. Then add the seven.",
        days,
    ]
    return Problem([ask], working, risks.sum(), "days in the week", (mw, q, peaks))
