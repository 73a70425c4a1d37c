"""Lesson 04: the capacity deficit and the energy deficit."""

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

from .small_plants import against_load

__all__ = ["better_maintenance", "energy_strips"]


def energy_strips() -> None:
    """The energy that the three-unit plant cannot serve at 250 MW, cut into strips."""
    curve = rb.cases.three_unit_plant().load
    assert isinstance(curve, rb.DurationCurve)
    mw, hours = curve.mw[:4], curve.hours[:4]
    areas = np.diff(curve.energy_above(mw))
    alt = (
        "The area between the load duration curve and a capacity of 250 MW is cut into three level "
        "strips: a triangle from 450 to 350 MW, and trapeziums from 350 to 300 and 300 to 250 MW. "
        f"Each is its height times its mean width. Together they hold {areas.sum():,.0f} MWh."
    )
    title = f"With 250 MW available, three strips add up to {areas.sum():,.0f} MWh not served"
    with drawing.figure(title, alt, height=4.8) as (ax,):
        ax.plot(curve.hours, curve.mw, color=COLOURS["load"], label="load")
        ax.axhline(mw[-1], color=COLOURS["capacity"], label="available capacity")
        for i, area in enumerate(areas):
            levels, widths = mw[i : i + 2], hours[i : i + 2]
            ax.fill_betweenx(levels, 0, widths, color=COLOURS["risk"], alpha=0.2 + 0.12 * i)
            ax.text(100, levels[1] + 8, f"{area:,.0f} MWh", fontsize=12, weight="bold")
            steps = f"{levels[0] - levels[1]:g} MW × ({widths[0]:g} + {widths[1]:g}) h / 2"
            ax.text(widths.mean() + 450, levels.mean() + 3, steps, fontsize=12)
        ax.set(xlim=(0, 8760), ylim=(140, 460), xticks=range(0, 8760, 1000), ylabel="MW")
        ax.set_xlabel("Hours with the load above this level")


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
        "Is that the rectangle? The unserved energy is the triangle inside it.": 2 * area,
        "Did you multiply by the probability? The state lasts all year here.": area * 0.0098,
        "Did you take 150 MW as the height? Only the load above 150 MW is lost.": 1.5 * area,
        "Did you take the whole year as the width?": area * 8760 / 3940,
    }
    return Number(area, "Sketch the load and the capacity. Which shape lies between them?", slips)


@exercise("4.2")
def _two_unit_eens() -> Number:
    plant = rb.cases.two_unit_plant()
    result, deficit = rb.exact(plant), rb.outage_deficit(plant).energy_mwh
    strips = np.array([100 * 3940 / 2, 50 * (3940 + 8760) / 2, 100 * 8760])
    chances = np.array([0.0098, 0.0198, 0.0002])
    slips = {
        "Is that the energy deficit, which charges the whole outage?": deficit,
        "Is that EDNS, in MW? Multiply it by the 8760 hours.": result.edns,
        "Did you leave out the lowest 100 MW, which is lost with both units down?": result.eens
        - chances[2] * strips[2],
        "Did you give each state one strip? It loses all the strips above it.": float(
            chances @ strips
        ),
    }
    return Number(result.eens, "Add probability × area over the four states.", slips)


@exercise("4.3")
def _value_of_maintenance() -> Number:
    plant = rb.cases.three_unit_plant()
    better = plant.without(150).with_units(rb.Unit(150, 0.015))
    saved = rb.exact(plant).eens - rb.exact(better).eens
    charged = rb.outage_deficit(plant).energy_mwh - rb.outage_deficit(better).energy_mwh
    slips = {
        "Is that the energy saved? Multiply it by its value.": saved,
        "Did you use the energy deficit? Customers lose only the EENS.": 2000 * charged,
        "Is that the cost that remains? Find the saving.": 2000 * rb.exact(better).eens,
        "Is that in millions? Give it in dollars.": 2000 * saved / 1e6,
    }
    hint = "Find EENS before and after. Multiply the fall by 2000 dollars."
    return Number(2000 * saved, hint, slips)


@exercise("4.4")
def _two_unit_deficit() -> Number:
    plant = rb.cases.two_unit_plant()
    table, deficit = rb.state_table(plant.units, plant.load), rb.outage_deficit(plant)
    slips = {
        "Is that EENS? The deficit charges the whole outage.": rb.exact(plant).eens,
        "Is that the capacity deficit? Multiply it by the 8760 hours.": deficit.capacity_mw,
        "Did you use the MW available, not the MW out?": 8760
        * (table.lolp * table.available_mw).sum(),
        "Did you charge every hour, not only the short ones?": 8760
        * (table.probability * table.outage_mw).sum(),
    }
    return Number(deficit.energy_mwh, "Add probability × hours short × MW out.", slips)


@exercise("4.5")
def _thin_strip() -> Number:
    curve = rb.cases.three_unit_plant().load
    at_275, at_277 = (rb.exact(rb.System(rb.Unit(mw, 0), curve)).eens for mw in (275, 277))
    saved = at_275 - at_277
    slips = {
        "Did you use the extra 2 MW all year? They help only in the short hours.": 2 * 8760,
        "Did you leave out the height, or halve as for a triangle?": saved / 2,
        "Is that all the energy not served? Only the saving is wanted.": at_277,
    }
    hint = "The saving is one thin strip, between 275 and 277 MW. How wide is it?"
    return Number(saved, hint, slips, tolerance=0.06)


@exercise("4.6")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: 80 MW is a third of the way from the peak to the base.",
        "b": "That line is right: with the unit up, the area is a triangle 20 MW high.",
        "c": "That line is right: with the unit down all the load is lost, and its mean is 70 MW.",
        "d": "The plant is short with its unit up too. That state must be in the sum.",
    }
    return Choice("d", reasons)


@exercise("4.7")
def _eens_function() -> Function:
    def right(capacity_mw: float, q: float, loads: NDArray[np.float64]) -> float:
        return float((1 - q) * np.maximum(loads - capacity_mw, 0).sum() + q * loads.sum())

    cases = [
        (100, 0.1, np.array([60, 130, 110])),
        (50, 0.02, np.array([20, 50, 40, 10])),
        (80, 0.25, np.array([90, 200])),
    ]
    return Function(
        right,
        cases,
        "Find the energy lost with the unit up, and with it down. Weight the two, and add.",
        {
            "Did you let spare capacity count as a negative loss?": lambda mw, q, loads: (
                loads - (1 - q) * mw
            ).sum(),
            "Did you forget that the load can be too high with the unit up?": lambda mw, q, loads: (
                q * loads.sum()
            ),
            "Did you use the mean capacity in place of the two states?": lambda mw, q, loads: right(
                (1 - q) * mw, 0, loads
            ),
            "Did you take the mean over the hours? That is EDNS.": lambda mw, q, loads: (
                right(mw, q, loads) / len(loads)
            ),
        },
    )


@exercise("4.8")
def _twice_the_size() -> Choice:
    reasons = {
        "a": "The same states are short in the same hours, but each strip is twice as high.",
        "b": "The load doubles, but so does every state's capacity. Is any other hour short?",
        "c": "The same hours are short. But by how many MW is each of them short?",
        "d": "A strip grows in height, which is MW. Its width is hours: does that change?",
    }
    return Choice("a", reasons)


@exercise("4.9")
def _least_cost() -> Design:
    plant = rb.cases.three_unit_plant()

    def cost(mw: float) -> float:
        return 100_000 * mw + 2000 * float(rb.exact(plant.with_units(rb.Unit(mw, 0.05))).eens)

    def fault(mw: float) -> str | None:
        if not 0 < mw <= 450:
            return "Give a size in MW, above 0. More than the peak of 450 MW can never be used."
        best = min(range(5, 455, 5), key=cost)
        if cost(mw) <= 1.01 * cost(best):
            return None
        why = (
            "The last MW cost more than they save."
            if mw > best
            else "More MW would pay for themselves."
        )
        return f"The total is {cost(mw) / 1e6:.2f} million dollars a year. {why}"

    return Design(float, fault)


@problem("eens", lesson=4, title="Energy not served")
def _eens(dice: Dice) -> Problem:
    task = against_load(dice, "What is the EENS?", worked.eens_steps, "MWh/yr")
    (system,) = task.given
    table = rb.state_table(system.units, system.load)
    rectangles = 8760 * (table.lolp * (system.load.peak_mw - table.available_mw)).sum()
    slips = {
        "Is that EDNS? Multiply it by the 8760 hours.": task.answer / 8760,
        "Did you take rectangles, as if the load stayed at its peak?": rectangles,
        "Is that the energy deficit?": rb.outage_deficit(system).energy_mwh,
    }
    return Problem(task.question, task.working, task.answer, task.unit, task.given, slips=slips)


@problem("deficit", lesson=4, title="The energy deficit")
def _deficit(dice: Dice) -> Problem:
    ask = "What is the energy deficit, which charges the whole outage for every short hour?"
    task = against_load(dice, ask, worked.deficit_steps, "MWh/yr")
    (system,) = task.given
    table = rb.state_table(system.units, system.load)
    slips = {
        "Is that the capacity deficit? Multiply it by the 8760 hours.": task.answer / 8760,
        "Is that EENS? The deficit charges the whole outage.": rb.exact(system).eens,
        "Did you charge every hour, not only the short ones?": 8760
        * (table.probability * table.outage_mw).sum(),
    }
    return Problem(task.question, task.working, task.answer, task.unit, task.given, slips=slips)
