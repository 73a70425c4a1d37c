"""Lesson 02: the binomial distribution and outage tables."""

from math import comb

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

from .small_plants import TIE, binomial_steps, roll_plant

__all__ = ["identical_units", "shift_and_add"]


def shift_and_add() -> None:
    """One step of convolution, with outage rates large enough to see."""
    mw, q = 100, 0.3
    old = rb.outage_table(rb.Unit(50, 0.2, count=2)).to_frame().set_index("outage_mw").probability
    up, down = old * (1 - q), (old * q).set_axis(old.index + mw)
    alt = (
        f"Four rows of bars against MW out. The old table has bars at 0, 50 and 100 MW. One copy is "
        f"scaled by {1 - q:g}. Another is scaled by {q:g} and moved {mw} MW to the right. The new "
        "table is their sum, and its bar at 100 MW has a part from each copy."
    )
    rows = {
        "Old table": [(old, "reference")],
        f"New unit up:\n× {1 - q:g}": [(up, "capacity")],
        f"New unit down:\n× {q:g}, and shift": [(down, "risk")],
        "New table:\nadd the two": [(up, "capacity"), (down, "risk")],
    }
    title = f"To add a {mw} MW unit with q = {q:g}: copy, shift and add"
    with drawing.figure(title, alt, height=5.4, heights=(1, 1, 1, 1)) as axes:
        for ax, (name, parts) in zip(axes, rows.items(), strict=True):
            total = old.iloc[:0]
            for part, kind in parts:
                below = total.reindex(part.index, fill_value=0)
                ax.bar(part.index, part, 22, bottom=below, color=COLOURS[kind])
                total = total.add(part, fill_value=0)
            for x, p in zip(total.index, total, strict=True):
                ax.text(x, p + 0.03, f"P = {p:.3f}", ha="center", size=12)
            ax.set(xlim=(-25, 225), ylim=(0, 0.9), yticks=[], xticks=range(0, 201, 50))
            ax.set_ylabel(name, rotation=0, ha="right", va="center")
        drawing.arrow(axes[2], (0, 0.12), (mw - 14, 0.12), kind="risk")
        axes[2].text(43, 0.22, f"{mw} MW more is out", ha="center", size=12)
        axes[3].set_xlabel("Capacity on outage (MW)")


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
        "Is that one particular pair? Multiply by the number of pairs.": p[2] / 15,
        "Is that two or more? Exactly two is wanted.": p[2:].sum(),
        "Is that two units up? The power of q is the number down.": p[4],
        "Did you leave out the four units that must be up?": 15 * 0.04**2,
        "Did you count each pair twice? There are comb(6, 2) pairs.": 2 * p[2],
    }
    return Number(p[2], "Use the binomial formula with n = 6, k = 2 and q = 0.04.", slips)


@exercise("2.2")
def _cumulative() -> Number:
    table = rb.outage_table([rb.Unit(50, 0.03, count=3), rb.Unit(100, 0.05)])
    or_more, more = float(table.lolp(150.5)), float(table.lolp(150))
    slips = {
        "Is that exactly 100 MW out? Add the larger outages too.": or_more - more,
        "Is that more than 100 MW out? Include 100 MW itself.": more,
        "Did you count twice the states with the large unit and two or three small ones down?": 0.05
        + float(rb.binomial_table(3, 0.03).probability.iloc[2:].sum()),
        "Did you count only the large unit? Two small ones also make 100 MW.": 0.05,
    }
    return Number(or_more, "Build the table, and read its cumulative column.", slips)


@exercise("2.3")
def _derated() -> Number:
    table = rb.outage_table(rb.MultiStateUnit({200: 0.9, 100: 0.06, 0: 0.04}, count=2))
    slips = {
        TIE: float(table.lolp(200.5)),
        "Is that only the state with both down?": 0.04**2,
        "Did you count 'one down, one derated' once? It can happen in two ways.": 0.04 * 0.1,
        "Did you leave out the state with both down?": 2 * 0.04 * 0.06,
        "Did you count two derated units as short? They give exactly 200 MW.": 0.1**2,
    }
    return Number(float(table.lolp(200)), "Add the states with 100 MW or 0 MW in all.", slips)


@exercise("2.4")
def _spare_units() -> Number:
    count = next(
        n for n in range(10, 30) if rb.outage_table(rb.Unit(50, 0.05, count=n)).lolp(500) < 1e-3
    )
    slips = {
        TIE: count + 1,
        "Did you read the cumulative column one row too far down?": count - 1,
        "Is that only the spare units? Give the number of all of them.": count - 10,
    }
    return Number(count, "Try 10, 11, 12, ... units until the risk is below 0.001.", slips)


@exercise("2.5")
def _when_binomial() -> Choice:
    reasons = {
        "a": "One frozen pipe stops them all, so the trials are not independent.",
        "b": "Size does not matter while we count units. It matters when we want MW.",
        "c": "The sizes are equal, but the formula needs the same q in every trial.",
    }
    return Choice("b", reasons)


@exercise("2.6")
def _one_step() -> Number:
    slips = {
        "Is that only the copy with the new unit up?": 0.95 * 0.02,
        "Is that only the shifted copy?": 0.05 * 0.18,
        "Did you take the old row at 60 MW? You need the one at 100 − 60.": 0.95 * 0.02
        + 0.05 * 0.08,
        "Did you swap q and 1 − q?": 0.05 * 0.02 + 0.95 * 0.18,
        "Did you forget to multiply the unshifted copy by 1 − q?": 0.02 + 0.05 * 0.18,
    }
    return Number(0.95 * 0.02 + 0.05 * 0.18, "Two rows of the old table lead to 100 MW out.", slips)


@exercise("2.7")
def _longest_table() -> Choice:
    reasons = {
        "a": "No two sets of these units have the same total, so all 16 states keep their own row.",
        "b": "These have 256 states, but only the number down matters: 9 rows.",
        "c": "Many states merge, as 10 + 20 = 30. The totals are 0, 10, ..., 100: 11 rows.",
        "d": "Large units give large totals, but not more of them: 0, 500, ..., 3500 is 8 rows.",
    }
    return Choice("a", reasons)


@exercise("2.8")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: the small unit has either nothing out or all of it.",
        "b": "With 80 MW available, 40 MW is out. The right answer is 0.15 × 0.1 = 0.015.",
        "c": "That follows from the lines above it. Are both of them right?",
        "d": "Multiplying is right for independent units. Is it the right state?",
    }
    return Choice("b", reasons)


@exercise("2.9")
def _tail_function() -> Function:
    def total(n: int, q: float, down: range) -> float:
        return sum(comb(n, j) * q**j * (1 - q) ** (n - j) for j in down)

    slips = {
        "Is that exactly k down?": lambda n, k, q: total(n, q, range(k, k + 1)),
        "Did you leave out k itself?": lambda n, k, q: total(n, q, range(k + 1, n + 1)),
        "Does your range stop before n?": lambda n, k, q: total(n, q, range(k, n)),
        "Is that k or fewer?": lambda n, k, q: total(n, q, range(k + 1)),
    }
    cases = [(5, 2, 0.1), (3, 1, 0.4), (4, 4, 0.2), (12, 3, 0.05), (6, 0, 0.3)]
    hint = "Add the binomial probabilities of k, k + 1, ..., n units down."
    return Function(lambda n, k, q: total(n, q, range(k, n + 1)), cases, hint, slips)


@exercise("2.10")
def _good_enough_units() -> Design:
    def fault(q: float) -> str | None:
        if not 0 <= q <= 1:
            return "An outage rate lies between 0 and 1. Did you give a percentage?"
        risk = float(rb.binomial_table(5, q).cumulative[2])
        if risk > 0.01:
            return f"The plant is short with probability {risk:.4g}, which is above 0.01."
        if risk < 0.009:
            return f"The risk is only {risk:.4g}. You are paying for better units than you need."
        return None

    return Design(float, fault)


@problem("binomial", lesson=2, title="Identical units")
def _binomial(dice: Dice) -> Problem:
    n, q = int(dice.roll(3, 7)), dice.roll(0.01, 0.12, 0.001)
    ask = (
        f"A station has {n} identical, independent units, each with an outage rate of {q:g}. What is "
        "the probability that two or more are out?"
    )
    working = [*binomial_steps(n, q), "Take the last column at k = 2. It is also 1 − P(0) − P(1)."]
    table = rb.binomial_table(n, q)
    slips = {
        "Is that exactly two out? Add the larger outages too.": table.probability[2],
        "Is that more than two out? Include two itself.": table.cumulative[3],
        "Is that one or more out? Take away P(1) too.": table.cumulative[1],
    }
    return Problem([ask], working, table.cumulative[2], "", (n, q), slips=slips)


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
    exactly = table.probability[table.outage_mw == mw].sum()
    slips = {
        f"Is that exactly {mw:g} MW out? Add the larger outages too.": exactly,
        f"Did you leave out {mw:g} MW itself?": rows.sum() - exactly,
        f"Is that less than {mw:g} MW out?": 1 - rows.sum(),
    }
    return Problem([*given, ask], working, rows.sum(), "", (units, mw), slips=slips)
