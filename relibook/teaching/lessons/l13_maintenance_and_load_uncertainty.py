"""Lesson 13: maintenance and load uncertainty."""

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
    picker,
    problem,
    slider,
)
from relibook.studies import planning

__all__ = ["move_maintenance"]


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
    low, middle, high = (rb.exact(rb.cases.rts79().with_peak(mw)).lole for mw in (2750, 2850, 2950))
    slips = {
        "That is the risk at the mean peak. Average the three risks instead.": middle,
        "Weight each risk by its probability.": (low + middle + high) / 3,
    }
    return Number(0.25 * low + 0.5 * middle + 0.25 * high, "Use total probability.", slips)


@exercise("13.2")
def _peak_with_uncertainty() -> Number:
    rts = rb.cases.rts79()
    slips = {"That is with a perfect forecast.": planning.peak_at_standard(rts, 3)}
    peak = planning.peak_at_standard(rts.with_load_uncertainty(0.05), 3)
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
    return Problem([ask], working, float(lole @ weights), "h/yr", (mw, q, peaks))
