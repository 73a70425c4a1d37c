"""Lesson 10: three methods compared."""

import math
from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Choice,
    Dice,
    Function,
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

__all__ = ["farm_table", "three_routes", "wind_to_table"]


def wind_to_table() -> None:
    """How one wind and many turbines become a short table."""
    alt = (
        "One wind speed passes through the power curve to give one turbine's output. That is multiplied "
        "by the binomial number of working turbines, and rounded to the nearest of six states."
    )
    with drawing.diagram("One wind drives every turbine that works", alt, height=3) as ax:
        wind = drawing.box(ax, (0.9, 2.3), "wind speed\n(Weibull)", "wind")
        one = drawing.box(ax, (4.3, 2.3), "one turbine's\noutput", "wind")
        working = drawing.box(ax, (1.3, 0.7), "turbines that work\n(binomial)")
        product = drawing.box(ax, (4.3, 0.7), "multiply:\nfarm output", "wind")
        drawing.arrow(ax, wind, one, "power\ncurve")
        drawing.arrow(ax, one, product)
        drawing.arrow(ax, working, product)
        drawing.arrow(ax, product, (6.5, 0.7))
        ax.text(5.8, 0.85, "round", ha="center", fontsize=12)
        table = rb.outage_table(three_methods.farm(15, outage_rate=0.1, states=6))
        x = 6.8 + table.available_mw / 15
        ax.bar(x, 5 * table.probability, 0.3, bottom=0.7, color=COLOURS["wind"])
        for place, mw in zip(x, table.available_mw, strict=True):
            ax.text(place, 0.42, f"{mw:g}", ha="center", fontsize=12)
        ax.text(7.8, 0.1, "farm output (MW)", ha="center", fontsize=12)
        ax.text(7.8, 2.6, "probability", ha="center", fontsize=12)


def three_routes() -> None:
    """What each method does with one system, and what it gives."""
    routes = {
        "analytical:\nweigh every state": ("LOLE and EENS,\nno sampling error", "capacity"),
        "sampling:\ndraw separate states": ("LOLE and EENS,\neach with an error", "simulated"),
        "sequential:\nfollow the hours": ("the same, and the\nstory of each loss", "simulated"),
    }
    alt = (
        "Units, wind and load lead to three methods. The analytical method weighs every state and has no "
        "sampling error. Sampling draws separate states. The sequential method follows each loss in time."
    )
    with drawing.diagram("Three routes from one system to its risk", alt, height=3.4) as ax:
        system = drawing.box(ax, (0.8, 1.7), "units,\nwind\nand load", "load")
        for row, (method, (result, kind)) in enumerate(routes.items()):
            step = drawing.box(ax, (4, 2.85 - 1.15 * row), method, kind)
            drawing.arrow(ax, system, step)
            drawing.arrow(ax, step, drawing.box(ax, (7.6, 2.85 - 1.15 * row), result, "risk"))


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
    slips = {
        "Did you use ln U where ln(1 − U) belongs?": float(WIND.quantile(0.1)),
        "Did you raise to the power k, and not 1/k?": WIND.scale * math.log(10) ** WIND.shape,
        "Did you leave out the power 1/k?": WIND.scale * math.log(10),
        "Did you take the logarithm to base 10? Use np.log.": WIND.scale,
    }
    return Number(float(WIND.quantile(0.9)), "Solve 1 − exp(−(v/c)^k) = 0.9 for v.", slips)


@exercise("10.2")
def _one_level_moves() -> Number:
    def lole(count: int) -> float:
        return rb.exact(
            rb.cases.rbts().with_load(three_methods.load_levels(rb.cases.rbts().load, count))
        ).lole

    slips = {
        "Did you use 20 levels?": lole(20),
        "Did you keep the hourly load?": rb.exact(rb.cases.rbts()).lole,
    }
    return Number(lole(21), "Use load_levels(rbts.load, 21) as the load.", slips)


@exercise("10.3")
def _enough_states() -> Number:
    def lole(states: int | None) -> float:
        return rb.exact(rb.cases.rts79().with_wind(three_methods.farm(200, states=states))).lole

    limit = 1.01 * lole(None)
    states = next(n for n in range(2, 100) if lole(n) <= limit)
    slips = {
        "Is that the last number that misses the 1 %?": states - 1,
        "Did you take the paper's six states without testing them?": 6,
    }
    return Number(states, "Try states=2, 3, 4, ... and compare each with states=None.", slips)


@exercise("10.4")
def _samples_for_a_safer_system() -> Number:
    def needed(lolp: float) -> float:
        return (1 - lolp) / (lolp * 0.05**2)

    lolp = rb.exact(rb.cases.rbts()).lolp
    slips = {
        "Did you forget to square the coefficient of variation?": needed(lolp) * 0.05,
        "Is that the number of losses, and not of samples?": needed(lolp) * lolp,
        "Did you use RTS-79?": needed(rb.exact(rb.cases.rts79()).lolp),
    }
    return Number(needed(lolp), "Solve 0.05 = √((1 − LOLP) / (n · LOLP)) for n.", slips)


@exercise("10.5")
def _sample_weight() -> Function:
    def weight(n: int, k: int, q: float, drawn: float) -> float:
        return (q / drawn) ** k * ((1 - q) / (1 - drawn)) ** (n - k)

    return Function(
        weight,
        [(3, 1, 0.01, 0.5), (5, 2, 0.05, 0.3), (4, 0, 0.1, 0.2), (2, 2, 0.02, 0.4)],
        "Divide the sample's true probability by the probability with which it was drawn.",
        {
            "Did you leave out the units that are up?": lambda n, k, q, d: (q / d) ** k,
            "Is the fraction upside down?": lambda n, k, q, d: weight(n, k, d, q),
            "Did you count k as the units that are up?": lambda n, k, q, d: weight(n, n - k, q, d),
        },
    )


@exercise("10.6")
def _one_calm_for_all() -> Choice:
    reasons = {
        "a": "Those are the cut-in and cut-out speeds, so this step holds.",
        "b": "Try 1 − exp(−(4/8.03)^2.02). Storms add almost nothing to it.",
        "c": "The turbines share one wind, so their calms are not independent.",
        "d": "The arithmetic follows from the step before. Is that step sound?",
    }
    return Choice("c", reasons)


@exercise("10.7")
def _method_for_a_battery() -> Choice:
    reasons = {
        "a": "A table takes each hour alone. Can it know whether the battery is empty?",
        "b": "The battery's charge depends on the hours before, so the length of a calm matters.",
        "c": "That was without storage. Persistence made the losses longer. Can the battery last?",
        "d": "It draws separate states, in no order. Can it know the battery's charge?",
    }
    return Choice("b", reasons)


@exercise("10.8")
def _no_correlation() -> Choice:
    reasons = {
        "a": "A correlation of 1 needs the points on one rising straight line. Are they?",
        "b": "If they were independent, the speed would tell you nothing about the output. Does it?",
        "c": "The output falls on the right, but it rises just as much on the left.",
        "d": "Correlation sees only a straight-line trend, and these points have none.",
    }
    return Choice("d", reasons)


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
    hours = 8760 * (above[0] - above[1])
    slips = {
        "Did you find the hours below the rated speed?": 8760 * (1 - above[0]),
        "Is that the probability, and not the hours?": hours / 8760,
        "Did you forget that the turbine stops at 25 m/s?": 8760 * above[0],
    }
    return Problem([ask], working, hours, "h/yr", (scale, shape, rated), slips=slips)
