"""Lesson 10: three methods compared."""

import math
from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Dice,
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
from relibook.studies import three_methods
from relibook.studies.three_methods import WIND

__all__ = ["farm_table"]


def farm_table() -> Panel:
    """A farm's capacity table, and what it does for a test system."""
    systems = {"RBTS": (rb.cases.rbts(), 15), "RTS-79": (rb.cases.rts79(), 200)}
    before = {name: rb.exact(system).lole for name, (system, _) in systems.items()}

    def draw(left: Axes, right: Axes, name: str, states: int, rate: float, scale: float) -> str:
        system, count = systems[name]
        wind = replace(three_methods.WIND, scale=scale)
        farm = three_methods.farm(count, outage_rate=rate, states=states, wind=wind)
        table, lole = rb.outage_table(farm), rb.exact(system.with_wind(farm)).lole
        left.vlines(table.available_mw, 0, table.probability, COLOURS["wind"], linewidth=9)
        left.set(xlim=(-0.05 * farm.capacity_mw, 1.05 * farm.capacity_mw), ylim=(0, 1))
        left.set(xlabel="Farm output (MW)", ylabel="Probability")
        drawing.labelled_bars(
            right, {"no wind": (before[name], "reference"), "with farm": (lole, "risk")}
        )
        right.set(ylim=(0, 1.15 * before[name]), ylabel="LOLE (h/yr)")
        return f"{name} with {count} turbines in {states} states: LOLE {lole:.3f} h/yr"

    controls = {
        "name": picker("System", "RTS-79", {name: name for name in systems}),
        "states": slider("Farm states", 6, 2, 21, 1),
        "rate": slider("Turbine outage rate", 0, 0, 0.15, 0.025),
        "scale": slider("Wind: Weibull scale (m/s)", 8.03, 5.03, 12.03, 0.25),
    }
    return Panel(draw, controls, widths=(3, 2))


@exercise("10.1")
def _inverse_transform() -> Number:
    slips = {"That speed is passed in 90 % of the hours. Use ln(1 − U).": float(WIND.quantile(0.1))}
    return Number(float(WIND.quantile(0.9)), "Solve 1 − exp(−(v/c)^k) = 0.9 for v.", slips)


@exercise("10.2")
def _one_level_moves() -> Number:
    def lole(count: int) -> float:
        return rb.exact(
            rb.cases.rbts().with_load(three_methods.load_levels(rb.cases.rbts().load, count))
        ).lole

    slips = {
        "That is with 20 levels.": lole(20),
        "That is the hourly load.": rb.exact(rb.cases.rbts()).lole,
    }
    return Number(lole(21), "Use load_levels(rbts.load, 21) as the load.", slips)


@exercise("10.3")
def _enough_states() -> Number:
    def lole(states: int | None) -> float:
        return rb.exact(rb.cases.rts79().with_wind(three_methods.farm(200, states=states))).lole

    limit = 1.01 * lole(None)
    states = next(n for n in range(2, 100) if lole(n) <= limit)
    return Number(states, "Try states=2, 3, 4, ... and compare each with states=None.")


@exercise("10.4")
def _samples_for_a_safer_system() -> Number:
    def needed(lolp: float) -> float:
        return (1 - lolp) / (lolp * 0.05**2)

    lolp = rb.exact(rb.cases.rbts()).lolp
    slips = {
        "Square the coefficient of variation.": needed(lolp) * 0.05,
        "That is for RTS-79.": needed(rb.exact(rb.cases.rts79()).lolp),
    }
    return Number(needed(lolp), "Solve 0.05 = √((1 − LOLP) / (n · LOLP)) for n.", slips)


@problem("weibull", lesson=10, title="Hours at full power")
def _weibull(dice: Dice) -> Problem:
    scale, shape, rated = (
        dice.roll(6.5, 10.5, 0.1),
        dice.roll(1.7, 2.5, 0.1),
        dice.roll(11, 15, 0.5),
    )
    above = [math.exp(-((speed / scale) ** shape)) for speed in (rated, 25)]
    ask = (
        f"The wind is Weibull, with scale {scale:g} m/s and shape {shape:g}. A turbine that never fails "
        f"gives its rating from {rated:g} to 25 m/s. For how long does it do so in 8760 h?"
    )
    working: list[str | pd.DataFrame] = [
        f"The wind is above v with probability exp(−(v/{scale:g})^{shape:g}). That is {number(above[0])} "
        f"at {rated:g} m/s, and {number(above[1])} at 25 m/s.",
        f"The difference is {number(above[0] - above[1])}. Multiply by 8760 h.",
    ]
    return Problem([ask], working, 8760 * (above[0] - above[1]), "h/yr", (scale, shape, rated))
