"""Lesson 05: the IEEE Reliability Test System."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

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
    problem,
    slider,
)

from .small_plants import ROUNDING_MW, binomial_steps

__all__ = ["hour_by_hour", "rts_risk"]


def hour_by_hour() -> None:
    """How the loads of one day become chances of a loss, and those become the two kinds of LOLE."""
    rts = rb.rts79()
    table, days = rb.outage_table(rts.units), rts.load.mw.reshape(-1, 24)
    load = days[days.max(axis=1).argmax()]
    lolp, peak, levels = table.lolp(load), int(load.argmax()), np.arange(1600.0, 2900)
    alt = (
        "Three steps for the peak day of RTS-79. Take each hour's load. Read its chance of a loss "
        f"from the outage table. The 24 chances add up to {lolp.sum():.2f} hours, and the largest "
        f"alone gives {lolp.max():.3f} days."
    )
    title = "Each hour's load has a chance of a loss, and LOLE adds the chances"
    with drawing.figure(title, alt, widths=(1, 1, 1.15)) as (left, middle, right):
        red, hours = COLOURS["risk"], np.arange(24)
        left.plot(hours, load, ".-", color=COLOURS["load"])
        left.plot([peak, 24], [load[peak]] * 2, ":", color=red)
        left.plot(peak, load[peak], "o", color=red)
        left.set(xlim=(-1, 24), ylim=(1600, 2950), xlabel="Hour of the day", ylabel="Load (MW)")
        middle.plot(table.lolp(levels), levels, color=COLOURS["capacity"])
        middle.plot([0, lolp[peak], lolp[peak]], [load[peak], load[peak], 1600], ":", color=red)
        middle.plot(lolp[peak], load[peak], "o", color=red)
        middle.set(ylim=(1600, 2950), xlabel="Chance of a loss", yticklabels=[])
        right.bar(hours, lolp, color=red, alpha=0.5)
        right.plot(peak, lolp[peak], "o", color=red)
        sums = f"all bars: {lolp.sum():.2f} hours\npeak only: {lolp.max():.3f} days"
        right.text(0, 1.45 * lolp.max(), sums, va="top", fontsize=12, backgroundcolor="white")
        right.set(ylim=(0, 1.5 * lolp.max()), xlabel="Hour of the day", ylabel="Chance of a loss")
        left.set_title("1. Take the load", loc="left", fontsize=13)
        middle.set_title("2. Read the table", loc="left", fontsize=13)
        right.set_title("3. Add up", loc="left", fontsize=13)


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


def _load_mw(week: int, day: int, hour: int) -> float:
    """The load of RTS-79. Weeks count from 1, and days (from Monday) and hours from 0."""
    return float(rb.cases.rts_load().mw.reshape(52, 7, 24)[week - 1, day, hour])


@exercise("5.1")
def _one_hour_of_load() -> Number:
    slips = {
        "Is that the week's peak, without the day's percentage?": _load_mw(30, 1, 14),
        "Did you leave out the week's percentage?": _load_mw(30, 2, 14) / 0.88,
        "Did you take week 31? Use .loc, which goes by label.": _load_mw(31, 2, 14),
    }
    hint = "Multiply 2850 MW by the three percentages, each as a fraction."
    return Number(_load_mw(30, 2, 14), hint, slips)


@exercise("5.2")
def _days_at_2950() -> Number:
    result = rb.exact(rb.rts79().with_peak(2950))
    slips = {
        "Is that LOLE in hours? LOLE in days comes from the daily peaks.": result.lole,
        "Did you divide the hours by 24? Use the 364 daily peaks.": result.lole / 24,
        "Is the peak still 2850 MW? with_peak returns a new system.": (
            rb.exact(rb.rts79()).lole_days or 0
        ),
    }
    return Number(result.lole_days or 0, "Scale the load, then use the daily peaks.", slips)


@exercise("5.3")
def _split_the_big_units() -> Number:
    rts, small = rb.rts79(), rb.Unit(100, 0.12, count=8)
    rest = rts.without(400, count=2)
    result = rb.exact(rest.with_units(small))
    slips = {
        "Did you retire the 400 MW units?": rb.exact(rts.with_units(small)).lole,
        "Did you retire only one of the two?": rb.exact(rts.without(400).with_units(small)).lole,
        "Did you add the eight units?": rb.exact(rest).lole,
        "Did you leave out count=8?": rb.exact(rest.with_units(rb.Unit(100, 0.12))).lole,
        "Is that LOLE in days?": result.lole_days or 0,
    }
    return Number(result.lole, "Use without(400, count=2), then with_units.", slips)


@exercise("5.4")
def _meet_growth() -> Design:
    def fault(answer: object) -> str | None:
        given = list(answer) if isinstance(answer, list | tuple) else [answer]
        units = [unit for unit in given if isinstance(unit, rb.Unit)]
        if not units or len(units) < len(given):
            return "Give only the units that you add, as rb.Unit(capacity, 0.05, count=...)."
        if len({unit.capacity_mw for unit in units}) > 1:
            return "The units must all have the same capacity."
        added_mw = sum(unit.capacity_mw * unit.count for unit in units)
        if any(unit.outage_rate != 0.05 for unit in units) or added_mw > 190 + ROUNDING_MW:
            return "Use an outage rate of 0.05, and at most 190 MW in all."
        lole = rb.exact(rb.rts79().with_peak(3050).with_units(*units)).lole
        today = rb.exact(rb.rts79()).lole
        return None if lole <= today else f"LOLE is {lole:.3f} h/yr, above today's {today:.3f}."

    return Design(object, fault)


@exercise("5.5")
def _a_weekend_morning() -> Number:
    mw = _load_mw(44, 5, 8)
    days_peak = max(_load_mw(44, 5, hour) for hour in range(24))
    slips = {
        "Is that the day's peak, without the hour's percentage?": days_peak,
        "Did you take a weekday's column?": _load_mw(44, 1, 8) * 0.77,
        "Did you take the row labelled 7?": _load_mw(44, 5, 7),
        "Did you leave out the day's percentage?": mw / 0.77,
    }
    return Number(mw, "The week's season and the kind of day choose the column of hourly.", slips)


@exercise("5.6")
def _read_the_tail() -> Number:
    levels = np.arange(1500.0, 3406)
    lolp = rb.outage_table(rb.rts79().units).lolp(levels)
    at = {p: float(levels[np.searchsorted(lolp, p)]) for p in (1e-4, 1e-3, 1e-2)}
    slips = {
        "Did you read at 0.01, which is 1 in 100?": at[1e-2],
        "Did you read at 0.0001, which is 1 in 10,000?": at[1e-4],
    }
    return Number(at[1e-3], "Go across from 0.001 to the curve, then down.", slips, 0.015)


@exercise("5.7")
def _wrong_line() -> Choice:
    reasons = {
        "a": "Rows count from 0, so row 50 is week 51.",
        "b": "Capacity is in whole MW, so less than 2700.4 does mean less than 2701.",
        "c": "The running sum at x includes x itself, so a capacity that is enough counts as a loss.",
        "d": "The hours do depend on each other, but expected values add all the same.",
    }
    return Choice("c", reasons)


@exercise("5.8")
def _long_repairs() -> Choice:
    reasons = {
        "a": "A loss may last longer, but does the chance of a loss in any one hour change?",
        "b": "Each hour's chance depends only on the outage rates and the load, and LOLE is the sum.",
        "c": "Breakdowns are rarer, but is a unit down for a smaller share of the time?",
        "d": "Independence is needed to multiply chances. Is it needed to add expected values?",
    }
    return Choice("b", reasons)


@exercise("5.9")
def _share_of_the_risk() -> Function:
    def share(lolp: ArrayLike, n: int) -> float:
        return float(np.sort(lolp)[-n:].sum() / np.sum(lolp))

    return Function(
        share,
        [(np.array([0.01, 0.05, 0.0, 0.04]), 2), (np.array([0.2, 0.1, 0.4, 0.05, 0.05]), 1)],
        "Sort the chances, add the n largest, and divide by the sum of all.",
        {
            "Did you take the smallest? np.sort puts them first.": lambda p, n: (
                np.sort(p)[:n].sum() / p.sum()
            ),
            "Did you sort the chances?": lambda p, n: p[:n].sum() / p.sum(),
            "Did you divide by the whole LOLE?": lambda p, n: np.sort(p)[-n:].sum(),
            "Is that a percentage? Give a fraction.": lambda p, n: 100 * share(p, n),
        },
    )


@exercise("5.10")
def _highest_peak() -> Design:
    def fault(peak_mw: float) -> str | None:
        if not 1000 <= peak_mw <= 5000:
            return "Give a peak load in MW, between 1000 and 5000."
        lole, higher = (rb.exact(rb.rts79().with_peak(peak_mw + more)).lole for more in (0, 10))
        if lole > 3:
            return f"LOLE is {lole:.3f} h/yr, above the limit of 3."
        if higher <= 3:
            return f"LOLE is only {lole:.3g} h/yr. The units can carry at least 10 MW more."
        return None

    return Design(float, fault)


@problem("lole-days", lesson=5, title="A week of daily peaks")
def _lole_days(dice: Dice) -> Problem:
    mw, q = dice.roll(40, 120, 10), dice.roll(0.02, 0.1, 0.001)
    peaks = [round(mw * dice.roll(2.2, 3.9, 0.1)) for _ in range(7)]
    ask = (
        f"Four identical, independent units each have {mw:g} MW and an outage rate of {q:g}. A week's "
        f"daily peaks are {', '.join(map(str, peaks))} MW. What is the LOLE in days?"
    )
    fatal = [5 - math.ceil(peak / mw) for peak in peaks]
    table = rb.binomial_table(4, q)
    risks = table.cumulative.to_numpy()[fatal]
    days = pd.DataFrame(
        {"peak (MW)": peaks, "lost if this many are out": fatal, "probability": risks}
    )
    working = [
        *binomial_steps(4, q),
        "Find each day's risk. Equal is no loss. Then add the seven.",
        days,
    ]
    slips = {
        "Did you average the seven days? Add them.": risks.mean(),
        "Did you take only the worst day?": risks.max(),
        "Did you leave out the states with still more units out?": (
            table.probability.to_numpy()[fatal].sum()
        ),
    }
    return Problem([ask], working, risks.sum(), "days in the week", (mw, q, peaks), slips=slips)
