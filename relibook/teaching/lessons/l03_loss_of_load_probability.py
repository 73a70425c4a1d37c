"""Lesson 03: the loss of load probability."""

import numpy as np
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
    problem,
    slider,
    worked,
)

from .small_plants import ROUNDING_MW, against_load

__all__ = ["load_against_plant", "paths_to_a_loss"]

_Array = NDArray[np.float64]
_TIE = "Did you count a tie as a loss? Capacity equal to the load is enough."


def paths_to_a_loss() -> None:
    """The two-unit plant's LOLP, as a sum over the paths of a tree."""
    plant = rb.cases.two_unit_plant()
    table = rb.state_table(plant.units, plant.load).sort_values("available_mw", ascending=False)
    alt = (
        "A tree leads from a random moment to the plant's four states, each with its probability. "
        "Beside each state, a bar stands for the year and is filled for the hours that are short: "
        "none at 250 MW, nearly half at 150 MW, and all at 100 and 0 MW. "
        f"The four products of probability and share add up to {table.lolp.sum():.4f}."
    )
    with drawing.diagram("Multiply along each path, then add the paths", alt, height=4.4) as ax:
        start = drawing.box(ax, (0.6, 2.2), "a random\nmoment", "reference")
        heads = {2.7: "Which state?", 5.7: "Short, given that state?", 8.2: "Both"}
        for x, head in heads.items():
            ax.text(x, 4.15, head, ha="center", weight="bold")
        rows = table[["available_mw", "probability", "hours_short", "lolp"]].to_numpy()
        for y, (mw, p, hours, lolp) in zip((3.5, 2.65, 1.8, 0.95), rows, strict=True):
            drawing.arrow(ax, start, (2.0, y))
            drawing.box(ax, (2.75, y), f"{mw:g} MW\nP = {p:.4f}").set_fontsize(12)
            drawing.arrow(ax, (3.5, y), (4.4, y))
            ax.text(3.9, y + 0.1, "×", ha="center")
            ax.barh(y, 2.4, 0.26, 4.5, color=COLOURS["reference"], alpha=0.25)
            ax.barh(y, 2.4 * hours / 8760, 0.26, 4.5, color=COLOURS["risk"])
            ax.text(5.7, y + 0.2, f"{hours:g} h / 8760 h", ha="center", fontsize=12)
            ax.text(8.8, y, f"=  {lolp:.4f}", ha="right", va="center")
        ax.plot([7.5, 8.8], [0.6, 0.6], color=COLOURS["load"], lw=1)
        total = f"LOLP = {table.lolp.sum():.4f}"
        ax.text(8.8, 0.2, total, ha="right", color=COLOURS["risk"], weight="bold")


def load_against_plant() -> Panel:
    """The three-unit plant's LOLP, as the peak load and the outage rates change."""
    plant = rb.cases.three_unit_plant()

    def draw(left: Axes, right: Axes, peak_mw: int, factor: float) -> str:
        system = plant.with_peak(peak_mw).with_outage_factor(factor)
        table, curve = rb.outage_table(system.units), system.load
        assert isinstance(curve, rb.DurationCurve)
        hours = curve.hours_above(table.available_mw)
        left.plot(curve.hours, curve.mw, color=COLOURS["load"], label="load")
        left.hlines(table.available_mw, 0, 8760, COLOURS["capacity"], lw=1, label="capacity states")
        left.hlines(table.available_mw, 0, hours, COLOURS["risk"], lw=4, label="hours short")
        left.set(xlim=(0, 8760), ylim=(-15, 520), ylabel="MW")
        left.set_xlabel("Hours with the load above this level")
        lole = table.probability * hours
        right.hlines(table.available_mw, 0, lole, COLOURS["risk"], lw=10)
        right.set(xlim=(0, drawing.headroom(lole.max())), ylim=(-15, 520))
        right.set(xlabel="Probability × hours (h/yr)", ylabel="Available capacity (MW)")
        result = rb.exact(system)
        return f"LOLP {result.lolp:.4g}, so LOLE {result.lole:.1f} h/yr"

    controls = {
        "peak_mw": slider("Peak load (MW)", 450, 200, 500, 10),
        "factor": slider("All outage rates ×", 1, 0.25, 4, 0.25),
    }
    return Panel(draw, controls, widths=(3, 2))


@exercise("3.1")
def _hours_from_lolp() -> Number:
    slips = {
        "Did you multiply by 365? That gives days, and hours are wanted.": 0.002 * 365,
        "Did you find the hours in which the load is served?": 0.998 * 8760,
        "Did you divide by the hours, where you should multiply?": 0.002 / 8760,
    }
    return Number(0.002 * 8760, "LOLE is LOLP times the hours in the period.", slips)


@exercise("3.2")
def _one_day() -> Number:
    units = rb.cases.two_unit_plant().units
    result = rb.exact(rb.System(units, rb.Load([100, 150, 220, 150], 6)))
    slips = {
        _TIE: rb.exact(rb.System(units, rb.Load([101, 151, 221, 151], 6))).lole,
        "Is that LOLP? Multiply it by the 24 hours.": result.lolp,
        "Did you let each level last 1 hour, not 6?": result.lole / 6,
        "Did you count the 150 MW load only once?": result.lole - 6 * 0.02,
        "Is that for a year? One day is wanted.": result.lolp * 8760,
    }
    return Number(result.lole, "For each level, multiply its chance of a loss by 6 hours.", slips)


@exercise("3.3")
def _fourth_unit() -> Number:
    plant, new = rb.cases.three_unit_plant(), rb.Unit(100, 0.01)
    result, before = rb.exact(plant.with_units(new)), rb.exact(plant).lole
    perfect = rb.exact(plant.with_units(rb.Unit(100, 0))).lole
    wrong_plant = rb.exact(rb.cases.two_unit_plant().with_units(new)).lole
    slips = {
        "Is that LOLP? Multiply it by the 8760 hours.": result.lolp,
        "Did you forget that the new unit can fail too?": perfect,
        "Is that the plant without the new unit? Use the system that with_units gives.": before,
        "Is that the fall in LOLE? Give what remains.": before - result.lole,
        "Did you add the unit to the two-unit plant?": wrong_plant,
    }
    return Number(result.lole, "Add the unit with with_units, then use rb.exact.", slips)


@exercise("3.4")
def _smallest_addition() -> Design:
    def fault(units: list[rb.Unit]) -> str | None:
        if any(not isinstance(unit, rb.Unit) or unit.outage_rate != 0.05 for unit in units):
            return "Every new unit must be an rb.Unit with an outage rate of 0.05."
        plant = rb.cases.three_unit_plant()
        system = plant.with_units(units)
        if system.capacity_mw - plant.capacity_mw > 170 + ROUNDING_MW:
            return "That is more than 170 MW of new capacity."
        lole = rb.exact(system).lole
        return None if lole < 24 else f"LOLE is still {lole:.1f} h/yr."

    return Design(list, fault)


@exercise("3.5")
def _read_a_curve() -> Number:
    hours = rb.cases.three_unit_plant().with_peak(600).load.hours_above([500, 300])
    chances = np.array([0.07, 0.03])
    lole = float(chances @ hours)
    slips = {
        "Did you read the hours with the load below each level?": float(chances @ (8760 - hours)),
        "Did you add the hours without their probabilities?": float(hours.sum()),
        "Did you leave out the 500 MW state?": float(chances[1] * hours[1]),
        "Is that LOLP? Hours are wanted.": lole / 8760,
    }
    hint = (
        "Go across from each capacity to the curve, then down to the hours. Weight them, and add."
    )
    return Number(lole, hint, slips, tolerance=0.08)


@exercise("3.6")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: either unit can be the one that is down, so 2 × 0.9 × 0.1.",
        "b": "That line is right: 100 MW is two thirds of the way from the peak to the base.",
        "c": "With no capacity the plant is short all year, but not for longer: t is 8760 h.",
        "d": "The sum is the right method. It only uses a wrong number from an earlier line.",
    }
    return Choice("c", reasons)


@exercise("3.7")
def _lole_function() -> Function:
    def right(available: _Array, probability: _Array, loads: _Array) -> float:
        return float(probability @ (loads > available[:, None]).sum(axis=1))

    cases = [
        ([100, 0], [0.9, 0.1], [50, 120, 80]),
        ([200, 100, 0], [0.81, 0.18, 0.01], [100, 150, 200, 60]),
        ([80, 50, 30, 0], [0.72, 0.08, 0.18, 0.02], [20, 30, 90, 55, 40]),
    ]
    return Function(
        right,
        [tuple(np.array(values) for values in case) for case in cases],
        "For each state, count the loads above its capacity. Weight the counts, and add.",
        {
            _TIE: lambda mw, p, loads: right(mw, p, loads + 0.5),
            "Is that LOLP? Hours are wanted.": lambda mw, p, loads: (
                right(mw, p, loads) / len(loads)
            ),
            "Did you count the hours that are served?": lambda mw, p, loads: (
                len(loads) - right(mw, p, loads)
            ),
            "Did you leave out the probabilities?": lambda mw, p, loads: right(
                mw, np.ones(len(p)), loads
            ),
        },
    )


@exercise("3.8")
def _highest_peak() -> Design:
    def lole(peak_mw: float) -> float:
        return rb.exact(rb.cases.three_unit_plant().with_peak(peak_mw)).lole

    def fault(peak_mw: float) -> str | None:
        if not 0 < peak_mw <= 450:
            return "Give a peak load in MW, above 0 and no more than the plant's 450 MW."
        found = f"At {peak_mw:g} MW, LOLE is {lole(peak_mw):.4g} h/yr"
        if lole(peak_mw) > 3:
            return f"{found}, which is above 3."
        if lole(peak_mw + 5) <= 3:
            return f"{found}. That is safe, but the plant could serve at least 5 MW more."
        return None

    return Design(float, fault)


@exercise("3.9")
def _not_independent() -> Choice:
    reasons = {
        "a": "The states are as likely as before. But is t/T still the chance of a loss in each?",
        "b": "Outages gather in the hours of high load, so a loss is more likely than t/T says.",
        "c": "The curve is the same, but t/T assumes that an outage is equally likely in any hour.",
        "d": "Outages at low load do become rarer, but those were the ones that did least harm.",
    }
    return Choice("b", reasons)


@problem("lole", lesson=3, title="Loss of load")
def _lole(dice: Dice) -> Problem:
    task = against_load(dice, "What is the LOLE?", worked.lole_steps, "h/yr")
    (system,) = task.given
    table, (peak, base) = rb.state_table(system.units, system.load), system.load.mw
    line = 8760 * (peak - table.available_mw).clip(lower=0) / (peak - base)
    slips = {
        "Is that LOLP? Multiply it by the 8760 hours.": task.answer / 8760,
        "Did you use the hours with the load below each capacity?": 8760 - task.answer,
        "Did you let a state be short for more than 8760 hours?": (table.probability * line).sum(),
    }
    return Problem(task.question, task.working, task.answer, task.unit, task.given, slips=slips)
