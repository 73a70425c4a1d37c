"""Lesson 01: a plant of two units."""

from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    Design,
    Dice,
    Number,
    Panel,
    Problem,
    drawing,
    exercise,
    number,
    problem,
    slider,
    worked,
)

from .small_plants import ROUNDING_MW, TIE, roll_plant

__all__ = ["two_units"]


def two_units() -> Panel:
    """The four states of the two-unit plant, as its outage rates change."""

    def draw(ax: Axes, q1: float, q2: float) -> str:
        table = rb.state_table([rb.Unit(100, q1, name="G1"), rb.Unit(150, q2, name="G2")])
        names = ("both up", "G1 down", "G2 down", "both down")
        drawing.log_axis(ax, "y")
        rows = zip(names, table.available_mw, table.probability, strict=True)
        drawing.labelled_bars(ax, {f"{name}\n{mw:g} MW": (p, "capacity") for name, mw, p in rows})
        ax.set(ylim=(1e-5, 5), ylabel="Probability (log scale)")
        return f"Both units are down with probability {number(table.probability.iloc[-1])}"

    controls = {
        "q1": slider("Outage rate of G1", 0.01, 0.005, 0.2, 0.005),
        "q2": slider("Outage rate of G2", 0.02, 0.005, 0.2, 0.005),
    }
    return Panel(draw, controls)


@exercise("1.1")
def _outage_rate() -> Number:
    slips = {
        "Divide by all the hours, not only by the running hours.": 219 / 8541,
        "That is the availability p. The outage rate is 1 − p.": 8541 / 8760,
    }
    return Number(219 / (219 + 8541), "Divide the hours down by the total hours.", slips)


@exercise("1.2")
def _exactly_one_down() -> Number:
    q1, q2 = 0.03, 0.06
    slips = {
        "Adding the rates counts 'both down' twice. The other unit must be up.": q1 + q2,
        "That is 'at least one down'. Leave out the state with both down.": q1 + q2 - q1 * q2,
        "That is only one of the two ways in which it can happen.": q1 * (1 - q2),
        "That is only one of two ways. Either unit can be the one that is down.": q2 * (1 - q1),
    }
    return Number(q1 * (1 - q2) + q2 * (1 - q1), "Two states fit. Add their probabilities.", slips)


@exercise("1.3")
def _short_of_150() -> Number:
    table = rb.outage_table([*rb.cases.two_unit_plant().units, rb.Unit(50, 0.05)])
    slips = {
        TIE: float(table.lolp(150.5)),
        "That is the chance of meeting it.": 1 - float(table.lolp(150)),
    }
    return Number(float(table.lolp(150)), "Add the states with less than 150 MW available.", slips)


@exercise("1.4")
def _design_a_plant() -> Design:
    def fault(units: list[rb.Unit]) -> str | None:
        table = rb.outage_table(units)
        if any(not isinstance(unit, rb.Unit) or unit.outage_rate != 0.02 for unit in units):
            return "Every unit must be an rb.Unit with an outage rate of 0.02."
        if sum(unit.count for unit in units) > 4 or table.capacity_mw > 200 + ROUNDING_MW:
            return "Use at most four units, and at most 200 MW in all."
        risk = float(table.lolp(100))
        return None if risk < 1e-4 else f"Your plant is short with probability {risk:.3g}."

    return Design(list, fault)


@problem("two-units", lesson=1, title="Two units")
def _two_units(dice: Dice) -> Problem:
    units, given = roll_plant(dice, 2)
    one, other = rb.state_table(units).probability.iloc[1:3]
    working = [*worked.state_steps(units), f"Add states 2 and 3: {number(one)} + {number(other)}."]
    ask = "What is the probability that exactly one unit is down?"
    return Problem([*given, ask], working, one + other, "", units)


@problem("mean-outage", lesson=1, title="The expected outage")
def _mean_outage(dice: Dice) -> Problem:
    units, given = roll_plant(dice, 3)
    table = rb.state_table(units)
    short = " + ".join(f"{u.capacity_mw:g} × {u.outage_rate:g}" for u in units)
    working = [
        *worked.state_steps(units),
        f"Add up p × MW out. Expected values add, so {short} gives the same.",
    ]
    ask = "What is the expected capacity on outage?"
    return Problem([*given, ask], working, table.probability @ table.outage_mw, "MW", units)
