"""Lesson 01: a plant of two units."""

import math
from collections.abc import Callable

from matplotlib.axes import Axes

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
    number,
    problem,
    slider,
    worked,
)

from .small_plants import ROUNDING_MW, TIE, roll_plant

__all__ = ["probability_tree", "two_unit_distribution", "two_units"]

_STATES = ("both up", "G1 down", "G2 down", "both down")


def probability_tree() -> None:
    """The four states of the two-unit plant, as paths through a tree."""
    first, second = rb.cases.two_unit_plant().units
    alt = (
        "A tree splits into G2 up and G2 down, and each branch splits into G1 up and G1 down. The "
        "four paths end at 250, 150, 100 and 0 MW, each with the product of its two probabilities."
    )

    def branches(unit: rb.Unit) -> list[tuple[str, float, float, str]]:
        q = unit.outage_rate
        return [("up", unit.capacity_mw, 1 - q, "capacity"), ("down", 0, q, "risk")]

    assert isinstance(first, rb.Unit) and isinstance(second, rb.Unit)
    with drawing.diagram("Multiply along a path to get the probability of a state", alt) as ax:
        root = drawing.box(ax, (0.45, 1.85), "plant", "reference")
        ax.text(6.1, 3.75, "Available", ha="right", weight="bold")
        ax.text(6.4, 3.75, "Probability", weight="bold")
        for y2, (word2, mw2, p2, kind2) in zip((2.75, 0.95), branches(second), strict=True):
            fork = drawing.box(ax, (2.3, y2), f"G2 {word2}", kind2)
            drawing.arrow(ax, root, fork, number(p2))
            for dy, (word1, mw1, p1, kind1) in zip((0.48, -0.48), branches(first), strict=True):
                y = y2 + dy
                drawing.arrow(
                    ax, fork, drawing.box(ax, (4.55, y), f"G1 {word1}", kind1), number(p1)
                )
                ax.text(6.1, y, f"{mw1 + mw2:g} MW", ha="right", va="center")
                ax.text(6.4, y, f"{p2:g} × {p1:g} = {number(p1 * p2)}", va="center")


def two_unit_distribution() -> None:
    """The distribution of the available capacity, on an ordinary axis and on a logarithmic one."""
    table = rb.state_table(rb.cases.two_unit_plant().units)
    mw, p = table.available_mw, table.probability
    alt = (
        "Probability against available capacity, twice. On an ordinary axis only 250 MW stands out. "
        "On a logarithmic axis 100 and 150 MW lie about two grid lines lower, and 0 MW nearly four."
    )
    title = "Both units are nearly always up. A log scale shows the rare states"
    with drawing.figure(title, alt, widths=(1, 1)) as (plain, log):
        drawing.log_axis(log, "y")
        plain.set(ylim=(0, 1.05), ylabel="Probability")
        log.set(
            ylim=(1e-5, 10), yticks=[1e-4, 1e-3, 0.01, 0.1, 1], ylabel="Probability (log scale)"
        )
        for ax in (plain, log):
            ax.vlines(mw, 1e-5, p, COLOURS["capacity"])
            ax.plot(mw, p, "o", color=COLOURS["capacity"], clip_on=False)
            ax.set(xlim=(-55, 295), xticks=sorted(mw), xlabel="Available capacity (MW)")
        for name, x, y, dx in zip(_STATES, mw, p, (0, 18, -10, 4), strict=True):
            text = f"{name}\n{number(y)}"
            log.annotate(text, (x, y), (dx, 7), textcoords="offset points", ha="center", size=12)


def two_units() -> Panel:
    """The four states of the two-unit plant, as its outage rates change."""

    def draw(ax: Axes, q1: float, q2: float) -> str:
        table = rb.state_table([rb.Unit(100, q1, name="G1"), rb.Unit(150, q2, name="G2")])
        drawing.log_axis(ax, "y")
        rows = zip(_STATES, table.available_mw, table.probability, strict=True)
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
        "Did you divide by the hours up? Divide by all the hours.": 219 / 8541,
        "Is that the availability p? The outage rate is 1 − p.": 8541 / 8760,
    }
    return Number(219 / (219 + 8541), "Divide the hours down by the total hours.", slips)


@exercise("1.2")
def _exactly_one_down() -> Number:
    q1, q2 = 0.03, 0.06
    slips = {
        "Did you add the rates? When one unit is down, the other must be up.": q1 + q2,
        "Is that 'at least one down'? Leave out the state with both down.": q1 + q2 - q1 * q2,
        "Is that only the first unit down? It can also be the second.": q1 * (1 - q2),
        "Is that only the second unit down? It can also be the first.": q2 * (1 - q1),
        "Is that the state with both down?": q1 * q2,
    }
    return Number(q1 * (1 - q2) + q2 * (1 - q1), "Two states fit. Add their probabilities.", slips)


@exercise("1.3")
def _short_of_150() -> Number:
    table = rb.outage_table([*rb.cases.two_unit_plant().units, rb.Unit(50, 0.05)])
    slips = {
        TIE: float(table.lolp(150.5)),
        "Is that the chance of having enough?": 1 - float(table.lolp(150)),
        "Did you leave out the new unit? With G1, it can stand in for G2.": 0.02,
        "Is that only the state with all three down?": 0.01 * 0.02 * 0.05,
        "Did you miss the states with G1 and G2 both down?": 0.99 * 0.02 * 0.05,
    }
    return Number(float(table.lolp(150)), "Add the states with less than 150 MW available.", slips)


@exercise("1.4")
def _design_a_plant() -> Design:
    def fault(units: list[rb.Unit]) -> str | None:
        if not units or not all(
            isinstance(unit, rb.Unit) and math.isclose(unit.outage_rate, 0.02) for unit in units
        ):
            return "Give a list in which every unit is an rb.Unit with an outage rate of 0.02."
        table = rb.outage_table(units)
        if sum(unit.count for unit in units) > 4 or table.capacity_mw > 200 + ROUNDING_MW:
            return "Use at most four units, and at most 200 MW in all."
        risk = float(table.lolp(100))
        return None if risk < 1e-4 else f"Your plant is short with probability {risk:.3g}."

    return Design(list, fault)


@exercise("1.5")
def _mean_capacity() -> Number:
    slips = {
        "Is that the expected capacity that is down?": 80 * 0.05 + 120 * 0.1,
        "Did you give each state the same weight?": (200 + 120 + 80 + 0) / 4,
        "Did you count only the state with both up?": 200 * 0.95 * 0.9,
        "Did you swap the two outage rates?": 80 * 0.9 + 120 * 0.95,
    }
    hint = "Multiply each state's MW by its probability, and add the four results."
    return Number(80 * 0.95 + 120 * 0.9, hint, slips)


@exercise("1.6")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: 100 MW needs both units, so one failure is enough to be short.",
        "b": "That line is right: an outage rate is the probability of finding the unit down.",
        "c": "Both can be down at once, so adding counts that state twice. The risk is 0.28.",
        "d": "That step is sound, if its probability is right. Where did the 0.3 come from?",
    }
    return Choice("c", reasons)


@exercise("1.7")
def _test_of_independence() -> Choice:
    reasons = {
        "a": "Independent units are sometimes down together too. For how many hours, here?",
        "b": "Independence gives 0.04 × 0.05 × 100,000 = 200 h. Ten times that points to a shared cause.",
        "c": "Independent units may have any outage rates. Compare 'both down' with their product.",
        "d": "That is true of any two units. Compare 'both down' with the product of the rates.",
    }
    return Choice("b", reasons)


@exercise("1.8")
def _best_improvement() -> Choice:
    reasons = {
        "a": "G1 alone cannot give 150 MW, however reliable it is. The risk stays at 0.02.",
        "b": "With G2 down, 140 MW is still too little. The risk stays at 0.02.",
        "c": "G1 and the new unit give only 130 MW together. The risk stays at 0.02.",
        "d": "In all four plans we are short exactly when G2 is down. Only this one makes that rarer.",
    }
    return Choice("d", reasons)


@exercise("1.9")
def _shared_pump() -> Number:
    pump, both = 0.06, 0.15 * 0.18
    slips = {
        "Did you leave out the pump?": both,
        "Did you count twice the time when the pump and both units are all down?": pump + both,
        "Must all three fail? The pump alone is enough.": pump * both,
        "Is that only the branch on which the pump works?": (1 - pump) * both,
        "Did you put the pump into each unit's rate, and multiply? They share it.": (
            (1 - 0.94 * 0.85) * (1 - 0.94 * 0.82)
        ),
    }
    return Number(pump + (1 - pump) * both, "Draw a tree that starts with the pump.", slips)


@exercise("1.10")
def _risk_function() -> Function:
    def risk(counts: Callable[[float, float], bool], swap: bool = False) -> Callable[..., float]:
        def short(mw1: float, q1: float, mw2: float, q2: float, need: float) -> float:
            rates = (1 - q1, 1 - q2) if swap else (q1, q2)
            table = rb.state_table([rb.Unit(mw1, rates[0]), rb.Unit(mw2, rates[1])])
            return float(table.probability[[counts(mw, need) for mw in table.available_mw]].sum())

        return short

    slips = {
        TIE: risk(lambda mw, need: mw <= need),
        "Did you add the states that have enough?": risk(lambda mw, need: mw >= need),
        "Did you swap up and down?": risk(lambda mw, need: mw < need, swap=True),
    }
    cases = [(60, 0.1, 90, 0.2, need) for need in (50, 70, 90, 120, 160)]
    cases += [(100, 0.03, 40, 0.07, 100), (50, 0.05, 50, 0.04, 100)]
    hint = "Loop over the four states. Add up those with less than `need`."
    return Function(risk(lambda mw, need: mw < need), cases, hint, slips)


@problem("two-units", lesson=1, title="Two units")
def _two_units(dice: Dice) -> Problem:
    units, given = roll_plant(dice, 2)
    one, other = rb.state_table(units).probability.iloc[1:3]
    working = [*worked.state_steps(units), f"Add states 2 and 3: {number(one)} + {number(other)}."]
    ask = "What is the probability that exactly one unit is down?"
    q1, q2 = (unit.outage_rate for unit in units)
    slips = {
        "Did you add the rates? When one unit is down, the other must be up.": q1 + q2,
        "Is that 'at least one down'? Leave out the state with both down.": q1 + q2 - q1 * q2,
        "Is that only G1 down? It can also be G2.": q1 * (1 - q2),
    }
    return Problem([*given, ask], working, one + other, "", units, slips=slips)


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
    slips = {
        "Is that the capacity that is available?": table.probability @ table.available_mw,
        "Did you give each state the same weight?": table.outage_mw.mean(),
    }
    mean = table.probability @ table.outage_mw
    return Problem([*given, ask], working, mean, "MW", units, slips=slips)
