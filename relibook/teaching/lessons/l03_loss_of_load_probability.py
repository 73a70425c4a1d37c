"""Lesson 03: the loss of load probability."""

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
    worked,
)

from .small_plants import ROUNDING_MW, TIE, against_load

__all__ = ["load_against_plant"]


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
    return Number(0.002 * 8760, "LOLE is LOLP times the hours in the period.")


@exercise("3.2")
def _one_day() -> Number:
    units = rb.cases.two_unit_plant().units
    result = rb.exact(rb.System(units, rb.Load([100, 150, 220, 150], 6)))
    slips = {
        TIE: rb.exact(rb.System(units, rb.Load([101, 151, 221, 151], 6))).lole,
        "That is LOLP. Multiply by the 24 hours.": result.lolp,
        "Each level lasts 6 hours, not 1.": result.lole / 6,
    }
    return Number(result.lole, "For each level, multiply its chance of a loss by 6 hours.", slips)


@exercise("3.3")
def _fourth_unit() -> Number:
    plant = rb.cases.three_unit_plant()
    result = rb.exact(plant.with_units(rb.Unit(100, 0.01)))
    slips = {
        "That is LOLP. Multiply by the 8760 hours.": result.lolp,
        "The new unit can fail too.": rb.exact(plant.with_units(rb.Unit(100, 0))).lole,
        "That is the plant without the new unit.": rb.exact(plant).lole,
    }
    return Number(result.lole, "Add the unit with with_units, then use rb.exact.", slips)


@exercise("3.4")
def _smallest_addition() -> Design:
    def fault(units: list[rb.Unit]) -> str | None:
        plant = rb.cases.three_unit_plant()
        system = plant.with_units(units)
        if any(not isinstance(unit, rb.Unit) or unit.outage_rate != 0.05 for unit in units):
            return "Every new unit must be an rb.Unit with an outage rate of 0.05."
        if system.capacity_mw - plant.capacity_mw > 170 + ROUNDING_MW:
            return "That is more than 170 MW of new capacity."
        lole = rb.exact(system).lole
        return None if lole < 24 else f"LOLE is still {lole:.1f} h/yr."

    return Design(list, fault)


@problem("lole", lesson=3, title="Loss of load")
def _lole(dice: Dice) -> Problem:
    return against_load(dice, "What is the LOLE?", worked.lole_steps, "h/yr")
