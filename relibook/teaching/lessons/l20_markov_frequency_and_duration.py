"""Lesson 20: Markov models, frequency and duration."""

import math

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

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
    picker,
    problem,
    slider,
)

__all__ = ["loss_boundary", "pair_states", "repair_crews", "two_ways_into_a_loss", "unit_rates"]

# The failure and repair rates of the lesson's small units, per day.
LAM, MU = 0.01, 0.49


def _steady_state(rates: ArrayLike) -> NDArray[np.float64]:
    """The long-run probabilities, where `rates[i][j]` is the rate from state i to state j."""
    arrows = np.array(rates, float)
    equations = (arrows - np.diag(arrows.sum(axis=1))).T
    equations[-1] = 1
    return np.asarray(np.linalg.solve(equations, np.eye(len(arrows))[-1]), float)


def _pair(lam: float, mu: float, crews: int, common: float = 0) -> NDArray[np.float64]:
    """The probabilities of 0, 1 and 2 units down, out of two like ones."""
    return _steady_state([[0, 2 * lam, common], [mu, 0, lam], [0, crews * mu, 0]])


def unit_rates() -> None:
    """The state diagram of one unit."""
    alt = (
        "Two circles, up and down. An arrow from up to down carries the failure rate lambda, and "
        "an arrow back carries the repair rate mu."
    )
    with drawing.diagram(
        "A state diagram: states, and the rates between them", alt, height=2.4
    ) as ax:
        up = drawing.box(ax, (1.7, 1.2), "state 0\nup", shape="circle")
        down = drawing.box(ax, (7.3, 1.2), "state 1\ndown", "risk", "circle")
        drawing.arrow(ax, up, down, "failure: λ = 1 / MTTF", bend=-0.28, kind="risk")
        drawing.arrow(ax, down, up, "repair: μ = 1 / MTTR", bend=-0.28, kind="capacity")


def pair_states() -> None:
    """Two like units, with the arrows that crews and a common cause change."""
    alt = (
        "Three states in a row: both up, one down, both down. Failures lead right at 2 lambda and "
        "lambda. Repairs lead left at crews times mu, and mu. A common cause leads "
        "straight from both up to both down."
    )
    with drawing.diagram("Two like units need only three states", alt, height=3.3) as ax:
        none = drawing.box(ax, (0.9, 1.1), "state 0\nboth up")
        one = drawing.box(ax, (4.5, 1.1), "state 1\none down")
        both = drawing.box(ax, (8.1, 1.1), "state 2\nboth down", "risk")
        drawing.arrow(ax, none, one, "2λ", bend=-0.25, kind="risk")
        drawing.arrow(ax, one, both, "λ", bend=-0.25, kind="risk")
        drawing.arrow(ax, one, none, "μ", bend=-0.35, kind="capacity")
        drawing.arrow(ax, both, one, "crews × μ", bend=-0.35, kind="capacity")
        drawing.arrow(ax, none, both, "common cause", bend=-0.5, kind="reference")


def loss_boundary() -> None:
    """The six states of a 25 + 25 + 50 MW plant, and the boundary round those with 50 MW out."""
    alt = (
        "Six states in two rows. In the top row the large unit is up, and 0, 25 or 50 MW is out. In "
        "the bottom row it is down, and 50, 75 or 100 MW is out. A dashed boundary parts states 0 "
        "and 1 from the rest. Three failure arrows cross it: 0 to 3, 1 to 4, and 1 to 2."
    )
    title = "A loss begins only on an arrow that crosses the boundary"
    with drawing.diagram(title, alt, height=4.3) as ax:
        out = [25 * small + 50 * large for large in range(2) for small in range(3)]
        boxes = [
            drawing.box(
                ax,
                (1.9 + 3.1 * (i % 3), 3.5 - 2.7 * (i // 3)),
                f"state {i}\n{mw} MW out",
                "risk" if mw >= 50 else "capacity",
            )
            for i, mw in enumerate(out)
        ]
        across = [
            (i + k, i + k + 1, ("2λ", "λ")[k], ("μ", "2μ")[k]) for i in (0, 3) for k in (0, 1)
        ]
        for i, j, fail, repair in [*across, *((i, i + 3, "λ", "μ") for i in range(3))]:
            kind = "risk" if out[i] < 50 <= out[j] else "reference"
            drawing.arrow(ax, boxes[i], boxes[j], fail, bend=-0.22, kind=kind)
            drawing.arrow(ax, boxes[j], boxes[i], repair, bend=-0.22, kind="reference")
        ax.plot([0.05, 6.05, 6.05], [2.5, 2.5, 4.25], "--", color=COLOURS["load"], lw=1.5)
        ax.text(3.45, 2.44, "boundary", ha="center", va="top", size=12)
        for y, state in ((3.5, "up"), (0.8, "down")):
            ax.text(0.05, y, f"large unit\n{state}", va="center", size=12)


def two_ways_into_a_loss() -> None:
    """A made-up day on which one loss begins with a rise of load, and one with a failure."""
    hours = np.arange(13)
    load = np.array([60, 65, 85, 90, 70, 60, 60, 65, 65, 65, 60, 55])
    edges, capacity = np.array([0, 7.5, 10.4, 12]), np.array([75, 50, 75])
    alt = (
        "Load and available capacity over twelve hours. At hour 2 the load steps above the capacity. "
        "Later a unit fails, and the capacity steps below the load. Both shortages are shaded."
    )
    with drawing.figure("A loss can begin in two ways (a made-up day)", alt, height=3.8) as (ax,):
        fine = np.union1d(hours, edges)
        need = load[fine[:-1].astype(int)]
        have = capacity[np.searchsorted(edges, fine[:-1], "right") - 1]
        drawing.stairs(ax, need, fine, color=COLOURS["load"], label="load")
        drawing.stairs(ax, have, fine, color=COLOURS["capacity"], label="available capacity")
        served = np.minimum(need, have)
        drawing.stairs(ax, need, fine, served, color=COLOURS["risk"], alpha=0.5, label="not served")
        for text, at in (("the load rises", (2, 85)), ("a unit fails", (7.5, 75))):
            arrow = {"arrowstyle": "-|>", "color": COLOURS["risk"]}
            ax.annotate(text, at, (at[0] - 0.6, at[1] + 13), ha="center", size=12, arrowprops=arrow)
        ax.set(xlim=(0, 12), ylim=(40, 105), xlabel="Hour", ylabel="MW")


def repair_crews() -> Panel:
    """How likely, how often and how long two like units are both down."""

    def indices(mu: float, crews: int, common: float) -> tuple[float, float, float]:
        p = float(_pair(LAM, mu, crews, common)[2])
        return 8760 * p, 365 * p * crews * mu, 24 / (crews * mu)

    def draw(*axes: Axes, crews: int, mu: float, common: float) -> str:
        start, yours = indices(MU, 2, 0), indices(mu, crews, common)
        names = ("Hours a year", "Events a year", "Hours an event")
        for ax, name, old, new in zip(axes, names, start, yours, strict=True):
            drawing.labelled_bars(ax, {"at first": (old, "reference"), "yours": (new, "risk")})
            ax.set(ylabel=name, ylim=(0, drawing.headroom(max(2 * old, new))))
        total, events, each = map(drawing.short, yours)
        return f"Both down for {total} h a year: {events} events a year, of {each} h each"

    controls = {
        "crews": picker("Repair crews", 2, {"two": 2, "one": 1}),
        "mu": slider("Repair rate μ (per day)", MU, 0.1, 1.0, 0.01),
        "common": slider("Common cause (per day)", 0.0, 0.0, 0.002, 0.0001),
    }
    return Panel(draw, controls, widths=(1, 1, 1))


@exercise("20.1")
def _failures_a_year() -> Number:
    slips = {
        "Is that the failure rate? The unit can fail only while it is up.": 8760 / 950,
        "Is that for one hour? A year is wanted.": 1 / 1000,
        "Is that the hours down in a year? Count the failures.": 8760 * 0.05,
    }
    return Number(8760 / 1000, "Frequency is P(up) × λ, or one over the cycle time.", slips)


@exercise("20.2")
def _back_tomorrow() -> Number:
    gone = 1 - math.exp(-24 * (1 / 1100 + 1 / 150))
    slips = {
        "Is that the chance that the repair has ended? The unit may fail again.": 1
        - math.exp(-24 / 150),
        "Did you start with the unit up?": 1 - 0.12 * gone,
        "Is that the probability that it is down?": 1 - 0.88 * gone,
        "Is that the steady state? One day is too short to reach it.": 0.88,
    }
    return Number(0.88 * gone, "Start from the probabilities [0, 1].", slips)


@exercise("20.3")
def _wrong_frequency() -> Choice:
    reasons = {
        "a": "That line is right: the units are independent, and each is down with probability 0.1.",
        "b": "That line is right: state 1 is left by a repair or a failure, state 2 by two repairs.",
        "c": "The sum also counts moves between states 1 and 2, which begin no spell. Only "
        "0.81 × 0.2 = 0.162 a day cross the boundary.",
        "d": "Probability over frequency is the right rule. Is the frequency right?",
    }
    return Choice("c", reasons)


@exercise("20.4")
def _deep_outage() -> Number:
    q = LAM / (LAM + MU)
    four, five = 2 * q * (1 - q) * q, q**3
    slips = {
        "Did you miss an arrow? State 5 is also entered from state 2.": 365 * four * 2 * MU,
        "Did you count the moves between states 4 and 5? They cross no boundary.": 365
        * (four * (2 * MU + LAM) + five * 3 * MU),
        "Is that the days a year in those states? Count the events.": 365 * (four + five),
        "Is that for one day? A year is wanted.": four * 2 * MU + five * MU,
    }
    hint = "Draw a boundary round states 4 and 5, and add the flows that cross it one way."
    return Number(365 * (four * 2 * MU + five * MU), hint, slips)


@exercise("20.5")
def _derated_spell() -> Number:
    p = _steady_state([[0, 0.02, 0.01], [0.25, 0, 0.05], [0.1, 0, 0]])
    slips = {
        "Did you count the move from derated to down as a new spell?": (1 - p[0])
        / (p[1] * 0.3 + p[2] * 0.1),
        "Is that the mean spell at full power?": 1 / 0.03,
        "Did you add the mean stays? Not every spell visits both states.": 1 / 0.3 + 1 / 0.1,
        "Did you add two repair rates? They start from different states.": 1 / 0.35,
    }
    hint = "Find the steady state. Divide P(below full power) by the flow out of full power."
    return Number((1 - p[0]) / (p[0] * 0.03), hint, slips)


@exercise("20.6")
def _cold_spare() -> Function:
    def both_down(lam: float, mu: float, crews: int = 1) -> float:
        return float(_steady_state([[0, lam, 0], [mu, 0, lam], [0, crews * mu, 0]])[2])

    slips = {
        "Can your spare fail while it waits? Only one pump runs at a time.": lambda lam, mu: float(
            _pair(lam, mu, 1)[2]
        ),
        "Did you use two crews?": lambda lam, mu: both_down(lam, mu, 2),
        "Did you take the pumps as independent?": lambda lam, mu: (lam / (lam + mu)) ** 2,
        "Do your three probabilities add up to 1?": lambda lam, mu: (lam / mu) ** 2,
    }
    hint = "Draw the states with 0, 1 and 2 pumps broken. In each, how many pumps can fail?"
    return Function(both_down, [(0.01, 0.49), (0.2, 0.5), (1.0, 1.0), (0.05, 2.0)], hint, slips)


@exercise("20.7")
def _repair_contract() -> Design:
    def fault(hours: float) -> str | None:
        if not 0.001 <= hours <= 8760:
            return "Give a mean repair time in hours: above 0.001, and no more than a year."
        down = 8760 * _pair(LAM, 24 / hours, 1)[2]
        said = f"With repairs of {hours:g} h, both units are down for {down:.4g} h a year"
        if down > 1:
            return f"{said}, which is above 1. Did you allow for the single crew?"
        if down < 0.9:
            return f"{said}. That is faster than you need. Did you give hours, and not days?"
        return None

    return Design(float, fault)


@exercise("20.8")
def _twice_as_fast() -> Choice:
    reasons = {
        "a": "Units do fail twice as often. But do most losses begin with a failure?",
        "b": "The outage rates stay, so LOLE does. But does `falls` depend only on outage rates?",
        "c": "Faster repairs shorten an outage. Do they make outages fewer?",
        "d": "The part that failures begin doubles. The far larger part from the load stays.",
    }
    return Choice("d", reasons)


@exercise("20.9")
def _flat_load() -> Number:
    rts = rb.rts79()

    def result(mw: float) -> rb.Result:
        return rb.exact(rb.System(rts.units, rb.Load(np.full(24, mw))))

    flat, tie, real = result(2850), result(2850.5), rb.exact(rts)
    assert flat.lold and flat.lolf and tie.lold and real.lold
    slips = {
        "Did you count exactly 2850 MW as a loss? That is enough.": float(tie.lold),
        "Is that for the real load? Here the load never falls.": float(real.lold),
        "Is that the number of losses in a year?": float(flat.lolf) * 364,
        "Is that the time from the start of one loss to the next?": 24 / float(flat.lolf),
    }
    return Number(float(flat.lold), "Duration is probability over frequency, at 2850 MW.", slips)


@problem("one-crew", lesson=20, title="Two units and one repair crew")
def _one_crew(dice: Dice) -> Problem:
    lam, mu = dice.roll(0.01, 0.05, 0.001), dice.roll(0.2, 0.6, 0.01)
    ask = (
        f"Two like units each fail at a rate of {lam:g} a day while up. One crew repairs them, one "
        f"at a time, at a rate of {mu:g} a day. Times are exponential, and there is no common cause. "
        "In the long run, what is the probability that both are down?"
    )
    one, two = 2 * lam / mu, 2 * (lam / mu) ** 2
    p = _pair(lam, mu, 1)
    working = [
        "Let P0, P1 and P2 be the probabilities of 0, 1 and 2 units down. The flow across a boundary "
        "is the same each way.",
        f"Between 0 and 1: P0 × 2λ = P1 × μ, so P1 = {number(one)} × P0.",
        f"Between 1 and 2, with one crew: P1 × λ = P2 × μ, so P2 = {number(two)} × P0.",
        f"They add up to 1, so P2 = {number(two)} / {number(1 + one + two)} = {number(p[2])}.",
    ]
    slips = {
        "Did you use two crews, or take the units as independent?": _pair(lam, mu, 2)[2],
        "Did you forget that either of two units can fail first?": two / (2 + one + two),
        "Do your three probabilities add up to 1?": two,
    }
    return Problem([ask], working, p[2], "", (lam, mu), slips=slips)


@problem("loss-frequency", lesson=20, title="How often a plant falls short")
def _loss_frequency(dice: Dice) -> Problem:
    n, mttf, mttr = int(dice.roll(3, 5)), dice.roll(600, 1500, 10), dice.roll(30, 90, 5)
    ask = (
        f"A plant has {n} like, independent units, each with an MTTF of {mttf:g} h and an MTTR of "
        f"{mttr:g} h. It is short whenever two or more are down. How many shortages begin in an "
        "average year of 8760 h?"
    )
    q = mttr / (mttf + mttr)
    one = n * q * (1 - q) ** (n - 1)
    events = 8760 * one * (n - 1) / mttf
    working = [
        f"Each unit is down with probability q = {mttr:g} / {mttf + mttr:g} = {number(q)}.",
        "A shortage begins only when exactly one unit is down and another fails.",
        f"P(one down) = {n} × q × (1 − q)^{n - 1} = {number(one)}.",
        f"Then {n - 1} units can fail, at a rate of {n - 1} / {mttf:g} an hour in all.",
        f"Frequency = {number(one)} × {n - 1} / {mttf:g} × 8760 = {number(events)} a year.",
    ]
    slips = {
        "Did you let the unit that is down fail too?": events * n / (n - 1),
        "Did you let only one of the running units fail?": events / (n - 1),
        "Is that the hours short in a year? Count the events.": 8760 * (1 - (1 - q) ** n - one),
    }
    return Problem([ask], working, events, "events/yr", (n, mttf, mttr), slips=slips)
