"""Lesson 04: the capacity deficit and the energy deficit."""

from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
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

from .small_plants import against_load

__all__ = ["better_maintenance"]


def better_maintenance() -> Panel:
    """The deficit and the unserved energy, as each unit's outage rate changes."""
    plant = rb.cases.three_unit_plant()
    before = rb.exact(plant).eens

    def draw(ax: Axes, q1: float, q2: float, q3: float) -> str:
        rates = zip(plant.units, (q1, q2, q3), strict=True)
        system = rb.System([rb.Unit(unit.capacity_mw, q) for unit, q in rates], plant.load)
        eens, deficit = rb.exact(system).eens, rb.outage_deficit(system).energy_mwh
        bars = {
            "EENS\nat the start": (before, "reference"),
            "EENS\nnow": (eens, "risk"),
            "energy deficit\nnow": (deficit, "printed"),
        }
        drawing.labelled_bars(ax, bars)
        ax.set(ylim=(0, 110_000), ylabel="MWh/yr")
        return f"EENS {eens:,.0f} MWh/yr, a change of {round(eens - before):,}"

    controls = {
        f"q{i}": slider(f"Outage rate, G{i} ({unit.capacity_mw:g} MW)", rate, 0, 0.04, 0.005)
        for i, unit in enumerate(plant.units, 1)
        for rate in [unit.states[0]]
    }
    return Panel(draw, controls)


@exercise("4.1")
def _triangle() -> Number:
    curve = rb.cases.two_unit_plant().load
    area = rb.exact(rb.System(rb.Unit(150, 0), curve)).eens
    slips = {
        "That is the rectangle. The unserved energy is the triangle inside it.": 2 * area,
        "Do not multiply by the probability: the state lasts all year here.": area * 0.0098,
    }
    return Number(area, "The area is a triangle, 100 MW high and 3940 h wide.", slips)


@exercise("4.2")
def _two_unit_eens() -> Number:
    plant = rb.cases.two_unit_plant()
    slips = {
        "That is the energy deficit, which charges the whole outage.": rb.outage_deficit(plant)[1],
        "That is EDNS, in MW. Multiply by the 8760 hours.": rb.exact(plant).edns,
        "With both units down, the lowest 100 MW of load is lost too, all year.": rb.exact(
            plant
        ).eens
        - 0.0002 * 100 * 8760,
    }
    return Number(rb.exact(plant).eens, "Add probability × area over the four states.", slips)


@exercise("4.3")
def _value_of_maintenance() -> Number:
    plant = rb.cases.three_unit_plant()
    better = plant.without(150).with_units(rb.Unit(150, 0.015))
    saved = rb.exact(plant).eens - rb.exact(better).eens
    slips = {
        "That is the energy saved. Multiply by its value.": saved,
        "You used the energy deficit. Customers lose only the EENS.": 2000
        * (rb.outage_deficit(plant).energy_mwh - rb.outage_deficit(better).energy_mwh),
        "That is the cost that remains. Find the saving.": 2000 * rb.exact(better).eens,
    }
    return Number(
        2000 * saved, "Find EENS before and after. Multiply the fall by 2000 dollars.", slips
    )


@problem("eens", lesson=4, title="Energy not served")
def _eens(dice: Dice) -> Problem:
    return against_load(dice, "What is the EENS?", worked.eens_steps, "MWh/yr")


@problem("deficit", lesson=4, title="The energy deficit")
def _deficit(dice: Dice) -> Problem:
    ask = "What is the energy deficit, which charges the whole outage for every short hour?"
    return against_load(dice, ask, worked.deficit_steps, "MWh/yr")
