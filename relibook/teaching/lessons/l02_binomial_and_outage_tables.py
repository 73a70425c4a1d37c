"""Lesson 02: the binomial distribution and outage tables."""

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
    problem,
    slider,
    worked,
)

from .small_plants import TIE, binomial_steps, roll_plant

__all__ = ["identical_units"]


def identical_units() -> Panel:
    """600 MW built as few large units or as many small ones."""

    def draw(ax: Axes, count: int, outage_rate: float) -> str:
        table = rb.binomial_table(count, outage_rate)
        outage_mw, p = table.units_out * 600 / count, table.probability
        large = outage_mw > 150 + 1e-9
        ax.set(xlim=(-15, 615), ylim=(1e-6, 1.5))
        drawing.log_axis(ax, "y")
        for rows, kind, name in ((~large, "capacity", "up to"), (large, "risk", "more than")):
            label = f"{name} 150 MW out"
            ax.vlines(outage_mw[rows], 1e-9, p[rows], COLOURS[kind], linewidth=8, label=label)
        ax.set(xlabel="Capacity on outage (MW)", ylabel="Probability (log scale)")
        return f"{count} × {600 / count:.3g} MW: P(more than 150 MW out) = {p[large].sum():.3g}"

    controls = {
        "count": slider("Number of units", 4, 1, 24, 1),
        "outage_rate": slider("Outage rate", 0.05, 0.01, 0.2, 0.01),
    }
    return Panel(draw, controls)


@exercise("2.1")
def _two_of_six() -> Number:
    p = rb.binomial_table(6, 0.04).probability.to_numpy()
    slips = {
        "That is one particular pair. Multiply by the number of pairs.": p[2] / 15,
        "That is two or more. Exactly two is wanted.": p[2:].sum(),
        "That is two units up. Swap p and q.": p[4],
    }
    return Number(p[2], "Use the binomial formula with n = 6, k = 2 and q = 0.04.", slips)


@exercise("2.2")
def _cumulative() -> Number:
    table = rb.outage_table([rb.Unit(50, 0.03, count=3), rb.Unit(100, 0.05)])
    or_more, more = float(table.lolp(150.5)), float(table.lolp(150))
    slips = {
        "That is exactly 100 MW out. Add the larger outages too.": or_more - more,
        "That is more than 100 MW out. Include 100 MW itself.": more,
        "You counted twice the states with the large unit and two or three small ones down.": 0.05
        + float(rb.binomial_table(3, 0.03).probability.iloc[2:].sum()),
    }
    # Counting twice is only 0.25 % out, so the usual tolerance would accept it.
    return Number(or_more, "Build the table, and read its cumulative column.", slips, 0.001)


@exercise("2.3")
def _derated() -> Number:
    table = rb.outage_table(rb.MultiStateUnit({200: 0.9, 100: 0.06, 0: 0.04}, count=2))
    slips = {TIE: float(table.lolp(200.5)), "That is only the state with both down.": 0.04**2}
    return Number(float(table.lolp(200)), "Add the states with 100 MW or 0 MW in all.", slips)


@exercise("2.4")
def _spare_units() -> Number:
    count = next(
        n for n in range(10, 30) if rb.outage_table(rb.Unit(50, 0.05, count=n)).lolp(500) < 1e-3
    )
    slips = {
        f"One too many. {TIE}": count + 1,
        "Give the number of all the units, not only the spare ones.": count - 10,
    }
    return Number(count, "Try 10, 11, 12, ... units until the risk is below 0.001.", slips)


@problem("binomial", lesson=2, title="Identical units")
def _binomial(dice: Dice) -> Problem:
    n, q = int(dice.roll(3, 7)), dice.roll(0.01, 0.12, 0.001)
    ask = (
        f"A station has {n} identical, independent units, each with an outage rate of {q:g}. What is "
        "the probability that two or more are out?"
    )
    working = [*binomial_steps(n, q), "Take the last column at k = 2. It is also 1 − P(0) − P(1)."]
    return Problem([ask], working, rb.binomial_table(n, q).cumulative[2], "", (n, q))


@problem("outage-table", lesson=2, title="The cumulative probability")
def _cumulative_problem(dice: Dice) -> Problem:
    units, given = roll_plant(dice, 3)
    table = rb.state_table(units)
    mw = table.outage_mw.iloc[int(dice.roll(2, 5))]
    rows = table.probability[table.outage_mw >= mw]
    working = [
        *worked.state_steps(units),
        f"Add states {rows.index[0]} to 8: {' + '.join(map(number, rows))}.",
    ]
    ask = f"What is the probability that {mw:g} MW or more is on outage?"
    return Problem([*given, ask], working, rows.sum(), "", (units, mw))
