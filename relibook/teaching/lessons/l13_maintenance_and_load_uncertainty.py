"""Lesson 13: maintenance and load uncertainty."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Choice,
    Design,
    Dice,
    Number,
    Panel,
    Problem,
    drawing,
    exercise,
    picker,
    problem,
    slider,
)
from relibook.studies import planning

__all__ = ["forecast_tree", "move_maintenance"]


def forecast_tree() -> None:
    """Total probability over three possible peaks of RTS-79."""
    chances = {3100: 0.2, 2850: 0.6, 2600: 0.2}
    risks = {mw: rb.exact(rb.cases.rts79().with_peak(mw)).lole for mw in chances}
    mean = sum(chances[mw] * risks[mw] for mw in chances)
    branches = "; ".join(
        f"{mw} MW with probability {p} and LOLE {risks[mw]:.1f} h" for mw, p in chances.items()
    )
    alt = f"A tree from one forecast to three peaks: {branches}. The weighted mean is {mean:.1f} h."
    title = "Find the risk at each possible peak, and only then take the mean"
    with drawing.diagram(title, alt, height=3.2) as ax:
        root = drawing.box(ax, (0.8, 1.6), "forecast\n2850 MW", "load")
        end = drawing.box(ax, (8.1, 1.6), f"weighted\nmean\n{mean:.1f} h/yr", "risk")
        for y, (mw, chance) in zip((2.8, 1.6, 0.4), chances.items(), strict=True):
            peak = drawing.box(ax, (3.3, y), f"{mw} MW", "load")
            risk = drawing.box(ax, (5.5, y), f"LOLE {risks[mw]:.1f} h/yr", "risk")
            drawing.arrow(ax, root, peak, f"{chance}")
            drawing.arrow(ax, peak, risk)
            drawing.arrow(ax, risk, end)


def move_maintenance() -> Panel:
    """The levelled schedule of RTS-79 over its weekly risk, with one unit's outage to move."""
    rts = rb.cases.rts79()
    levelled = planning.level_reserve(rts, planning.rts_maintenance_weeks())
    before = planning.weekly(rts.with_maintenance(levelled)).lole.sum()
    sizes = {unit.name: unit.capacity_mw for unit in rts.units}
    edges = np.arange(53) + 0.5

    def draw(top: Axes, bottom: Axes, name: str, start: int) -> str:
        start = min(start, 53 - len(levelled[name]))
        out = range(start, start + len(levelled[name]))
        weeks = planning.weekly(rts.with_maintenance(levelled | {name: out}))
        left = rts.capacity_mw - weeks.maintenance_mw
        size = sizes[name.partition(" #")[0]]  # like units are numbered: "Nuclear 400 #2"
        others = left + size * weeks.index.isin(out)
        blue, grey = COLOURS["capacity"], COLOURS["reference"]
        drawing.stairs(
            top,
            others,
            edges,
            baseline=rts.capacity_mw,
            alpha=0.4,
            label="other maintenance",
            color=grey,
        )
        drawing.stairs(top, left, edges, baseline=others, label="this unit", color=blue)
        drawing.stairs(top, weeks.peak_mw, edges, color=COLOURS["load"], lw=2, label="peak load")
        top.set(ylim=(1900, 3450), ylabel="MW")
        drawing.weekly_risk(bottom, weeks.lole)
        bottom.set_ylim(0, drawing.headroom(max(weeks.lole.max(), 4)))
        lole = weeks.lole.sum()
        return f"Out in weeks {out[0]} to {out[-1]}: LOLE {lole:.1f} h/yr (levelled: {before:.1f})"

    first = next(iter(levelled))
    controls = {
        "name": picker("Unit", first, {name: name for name in levelled}),
        "start": slider("First week", levelled[first].start, 1, 51, 1),
    }
    return Panel(
        draw,
        controls,
        heights=(3, 2),
        presets={"name": lambda name: {"start": levelled[name].start}},
    )


@exercise("13.1")
def _three_step_forecast() -> Number:
    results = [rb.exact(rb.cases.rts79().with_peak(mw)) for mw in (2750, 2850, 2950)]
    hours, weights = np.array([r.lole for r in results]), np.array([0.25, 0.5, 0.25])
    days = weights @ [r.lole_days for r in results]
    slips = {
        "Is that the risk at the mean peak, and not the mean of the three risks?": hours[1],
        "Did you forget to weight each risk by its probability?": hours.mean(),
        "Did you use lole_days? LOLE in hours is lole.": days,
        "Did you multiply lole_days by 24? LOLE in hours is lole.": 24 * days,
    }
    return Number(weights @ hours, "Use total probability.", slips)


@exercise("13.2")
def _peak_with_uncertainty() -> Number:
    rts = rb.cases.rts79()
    unsure, peak_at = rts.with_load_uncertainty(0.05), planning.peak_at_standard
    slips = {
        "Did you leave out the uncertainty?": peak_at(rts, 3),
        "Did you use lole_days, where the standard is in hours?": peak_at(unsure, 3, "lole_days"),
        "Did you turn 3 hours into days by dividing by 24?": peak_at(unsure, 3 / 24, "lole_days"),
    }
    peak = peak_at(unsure, 3)
    return Number(peak, "Add the uncertainty, then use peak_at_standard.", slips)


@exercise("13.3")
def _better_schedule() -> Design:
    def fault(schedule: dict[str, range]) -> str | None:
        rts = rb.cases.rts79()
        levelled = planning.level_reserve(rts, planning.rts_maintenance_weeks())
        system = rts.with_maintenance(schedule)
        for name, needed in levelled.items():
            weeks = system.maintenance.get(name, ())
            if len(weeks) != len(needed) or weeks[-1] - weeks[0] >= len(weeks):
                return f"{name} needs {len(needed)} weeks in a row."
        lole, before = rb.exact(system).lole, rb.exact(rts.with_maintenance(levelled)).lole
        return (
            f"LOLE is {lole:.2f} h/yr. Get below {before - 0.1:.2f}."
            if lole > before - 0.1
            else None
        )

    return Design(dict, fault)


@exercise("13.4")
def _two_units_take_turns() -> Number:
    both, one = 0.05**2, 0.05
    slips = {
        "Did you leave out the maintenance?": 168 * 52 * both,
        "Did you count the weeks of only one unit?": 168 * (48 * both + 4 * one),
        "Did you count only the weeks of maintenance?": 168 * 8 * one,
        "Did you count all 52 weeks with two units, and then 8 more?": 168 * (52 * both + 8 * one),
    }
    hint = "Find LOLP with both units in service, and with one. Multiply each by its hours."
    return Number(168 * (44 * both + 8 * one), hint, slips)


@exercise("13.5")
def _wrong_line_in_a_report() -> Choice:
    reasons = {
        "a": "Lowest and highest are equally far from 2000 MW, and equally likely. So that line holds.",
        "b": "That is total probability: 0.25 × 0.02 + 0.5 × 0.08 + 0.25 × 0.30 = 0.12.",
        "c": "The standard is 0.1 days a year, and 0.12 is above it. So that line holds.",
        "d": "LOLE in days looks only at each day's peak. It does not say for how many hours the "
        "loss lasts, so the hours need a calculation of their own.",
    }
    return Choice("d", reasons)


@exercise("13.6")
def _when_uncertainty_helps() -> Choice:
    reasons = {
        "a": "At 101 MW the load is never met. At 106 it cannot be worse, and at 96 it is nearly "
        "always met. Here the risk curves downward, so the mean falls.",
        "b": "The mean load is the same. But is the risk at 96 MW the same as at 101?",
        "c": "That holds where risk curves upward. Can it be any higher than it is at 101 MW?",
        "d": "The outage rate is given, and it is all that you need. Find LOLP at 96, 101 and 106 MW.",
    }
    return Choice("a", reasons)


@problem("forecast", lesson=13, title="An uncertain forecast")
def _forecast(dice: Dice) -> Problem:
    mw, q = dice.roll(200, 600, 10), dice.roll(0.002, 0.02, 0.001)
    peak, error = mw - 10 * dice.roll(0, 1), dice.roll(6, 12)
    ask = (
        f"A plant gives {mw:g} MW, or nothing with probability {q:g}. The load's duration "
        "curve is a straight "
        f"line from the peak to half the peak, over 8760 h. The peak will be {peak:g} MW with probability "
        f"0.6, or {error:g} % lower or higher with 0.2 each. What is the LOLE?"
    )
    peaks, weights = peak * (1 + error / 100 * np.arange(-1, 2)), [0.2, 0.6, 0.2]
    hours = np.array([rb.DurationCurve([p, p / 2], [0, 8760]).hours_above(mw) for p in peaks])
    lole = (1 - q) * hours + q * 8760
    working: list[str | pd.DataFrame] = [
        f"While it works, the plant is short for t = 8760 × (peak − {mw:g}) / (peak / 2) hours, if that is "
        f"above 0. So at each peak, LOLE = {1 - q:g} × t + {q:g} × 8760. Weight the three, and add.",
        pd.DataFrame({"peak (MW)": peaks, "t (h)": hours, "LOLE (h)": lole, "weight": weights}),
    ]
    slips = {
        "Is that the risk at the forecast peak alone?": lole[1],
        "Did you forget to weight each risk by its probability?": lole.mean(),
        "Did you leave out the hours when the plant has failed?": (1 - q) * hours @ weights,
    }
    return Problem([ask], working, float(lole @ weights), "h/yr", (mw, q, peaks), slips=slips)
