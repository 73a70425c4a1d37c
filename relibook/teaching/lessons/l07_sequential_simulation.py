"""Lesson 07: sequential simulation."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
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
    number,
    problem,
    slider,
    steps,
)

__all__ = ["simulated_year", "two_state_unit"]


def two_state_unit() -> None:
    """A unit's two states, the rates between them, and the history that they make."""
    alt = (
        "Two circles, up and down. An arrow from up to down is marked: fails, at rate 1/MTTF. An "
        "arrow back is marked: is repaired, at rate 1/MTTR. Below, a time line has long up times "
        "and short down times in turn. One up time and one down time make a cycle."
    )
    with drawing.diagram("A unit goes round and round between two states", alt, height=4.2) as ax:
        up = drawing.box(ax, (2, 3.1), "  Up  ", "capacity", "circle")
        down = drawing.box(ax, (7, 3.1), "Down", "risk", "circle")
        drawing.arrow(ax, up, down, "fails, at rate 1 / MTTF", bend=-0.28)
        drawing.arrow(ax, down, up, "is repaired, at rate 1 / MTTR", bend=-0.28)
        edges = np.cumsum([0.3, 2.6, 0.9, 1.1, 0.7, 2.1, 1.0])
        for i, (start, width) in enumerate(zip(edges, np.diff(edges), strict=False)):
            name, kind = ("down", "risk") if i % 2 else ("up", "capacity")
            ax.barh(1.1, width, 0.45, left=start, color=COLOURS[kind], edgecolor="white")
            ax.text(start + width / 2, 1.1, name, color="white", ha="center", va="center", size=12)
        for i, mean in enumerate(["mean: MTTF", "mean: MTTR"]):
            ax.text(edges[i : i + 2].mean(), 1.45, mean, ha="center", size=12)
        ax.plot(edges[[0, 0, 2, 2]], [0.78, 0.62, 0.62, 0.78], color=COLOURS["load"], lw=1.5)
        ax.text(edges[[0, 2]].mean(), 0.3, "one cycle, with one failure", ha="center", size=12)
        drawing.arrow(ax, (6.5, 0.55), (8.7, 0.55), "time")


def simulated_year() -> Panel:
    """A hundred simulated years of RTS-79, as repairs get longer at the same outage rates."""

    def draw(ax: Axes, stretch: float, seed: int) -> str:
        rts = rb.cases.rts79()
        units = [
            rb.Unit(u.capacity_mw, mttf=u.mttf * stretch, mttr=u.mttr * stretch, count=u.count)
            for u in rts.units
            if isinstance(u, rb.Unit) and u.mttf and u.mttr
        ]
        system = rb.System(units, rts.load)
        truth, years = rb.exact(system), rb.simulate(system, 100, seed=seed).by_year
        assert years is not None
        ax.vlines(
            years.index, 0, years.lole, COLOURS["simulated"], lw=4, label="one simulated year"
        )
        ax.axhline(truth.lole, color=COLOURS["risk"], linestyle="--", label="exact LOLE")
        ax.set(xlim=(-1, 100), ylim=(0, drawing.headroom(max(years.lole.max(), 150))))
        ax.set(xlabel="Year", ylabel="Hours of lost load")
        return (
            f"LOLE {truth.lole:.2f} h/yr, LOLF {truth.lolf:.2f} events/yr; "
            f"{np.sum(years.lole == 0)} of 100 years had no loss"
        )

    controls = {
        "stretch": steps("MTTF and MTTR ×", 1, [0.25, 0.5, 1, 2, 4, 8, 16]),
        "seed": slider("Seed", 1, 1, 30, 1),
    }
    return Panel(draw, controls)


@exercise("7.1")
def _mttf() -> Number:
    slips = {
        "Is that the whole cycle, MTTF + MTTR?": 60 / 0.04,
        "Did you give back the MTTR? Or is that the MTTF in days, where hours are wanted?": 60,
        "Did you swap MTTF and MTTR? The unit is down for only 4 % of the time.": 60 * 0.04 / 0.96,
        "Did you divide by the availability, where the outage rate belongs?": 60 / 0.96,
    }
    return Number(rb.Unit(1, 0.04, mttr=60).mttf or 0, "Solve q = MTTR / (MTTF + MTTR).", slips)


@exercise("7.2")
def _long_repair() -> Number:
    slips = {
        "Is that the chance that it is over within 300 hours?": 1 - math.exp(-2),
        "Did you use the time to failure? The mean here is 150 h.": math.exp(-300 / 1100),
        "Is the fraction in the exponent upside down?": math.exp(-150 / 300),
        "Did you lose the minus sign in the exponent?": math.exp(2),
    }
    return Number(math.exp(-300 / 150), "P(longer than t) = exp(−t / mean).", slips)


@exercise("7.3")
def _bad_years() -> Number:
    years = rb.simulate(rb.cases.rts79(), 10_000, seed=1).by_year
    assert years is not None
    bad = years.lole > 24
    slips = {
        "Is that the number of years? Divide by 10,000.": bad.sum(),
        "Is that the share with 24 hours or fewer?": 1 - bad.mean(),
        "Did you leave out the years with no loss?": bad[years.lole > 0].mean(),
        "Did you count the years with exactly 24 hours too?": (years.lole >= 24).mean(),
    }
    hint = "Take the mean of result.by_year.lole > 24, for the run of 10,000 years with seed 1."
    return Number(float(bad.mean()), hint, slips)


def _with_repair_time(mttr: float) -> rb.System:
    """RTS-79 with another MTTR for both 400 MW units."""
    rest = rb.cases.rts79().without(400, count=2)
    return rest.with_units(rb.Unit(400, mttf=1100, mttr=mttr, count=2))


@exercise("7.4")
def _misprint() -> Number:
    rts, system = rb.cases.rts79(), _with_repair_time(120)
    one = rts.without(400, count=1).with_units(rb.Unit(400, mttf=1100, mttr=120))
    truth = rb.exact(system)
    slips = {
        "Did you keep the outage rate of 0.12? Let MTTF and MTTR set it.": rb.exact(rts).lole,
        "Did you replace only one unit, or take q as MTTR / MTTF?": rb.exact(one).lole,
    }
    hint = "Replace both 400 MW units, giving only mttf and mttr. Simulate at least 10,000 years."
    stderr = rb.simulate(system, 2500, seed=1).lole.stderr / 2  # four times the years, half of it
    return Number(truth.lole, hint, slips, stderr=stderr)


@exercise("7.5")
def _no_memory() -> Choice:
    reasons = {
        "a": "Did you take 100 from 150? That holds only if every repair takes exactly 150 hours.",
        "b": "Is that the mean of the whole repair? The question asks only for what is left of it.",
        "c": "With no memory, the time that is left has the same distribution as a fresh repair.",
        "d": "Each repair time is drawn afresh. Does it depend on the run that came before it?",
    }
    return Choice("c", reasons)


@exercise("7.6")
def _events() -> Function:
    def changes(short: Sequence[bool]) -> NDArray[np.int64]:
        return np.diff(np.array(short, dtype=np.int64)).astype(np.int64)

    patterns = ["0110010", "1101", "0000", "111", "0101011", "1001110"]
    return Function(
        lambda short: int(short[0]) + int(np.sum(changes(short) == 1)),
        [(np.array([hour == "1" for hour in pattern]),) for pattern in patterns],
        "An event begins in an hour that is short, if the hour before it was not.",
        {
            "Did you count the hours, not the events?": lambda short: int(np.sum(short)),
            "Did you miss an event that begins in the first hour?": lambda short: int(
                np.sum(changes(short) == 1)
            ),
            "Did you miss an event that is still going on in the last hour?": lambda short: int(
                np.sum(changes(short) == -1)
            ),
            "Did you count the ends too? On True and False, np.diff marks every change.": lambda short: (
                int(np.sum(changes(short) != 0))
            ),
        },
    )


@exercise("7.7")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is sound. Each entry is the hours of lost load in one simulated year.",
        "b": "Leaving out the years with no loss gives the mean of the bad years, not of all years.",
        "c": "LOLE is a mean, so the method is sound. Which years does it need the mean of?",
        "d": "The years are independent, so this is the standard error. Look at an earlier line.",
    }
    return Choice("b", reasons)


@exercise("7.8")
def _lone_unit() -> Number:
    q = 40 / (960 + 40)
    slips = {
        "Did you divide by MTTF alone? A unit cannot fail while it is down.": 8760 / 960,
        "Is that LOLE, the hours that are lost? Each event lasts many hours.": 8760 * q,
        "Did you divide the year by MTTR? The unit is down for only a share q of it.": 8760 / 40,
    }
    return Number(8760 * q / 40, "There is one event in each cycle of up and down.", slips)


@exercise("7.9")
def _faster_repairs() -> Design:
    def fault(unit: rb.Unit) -> str | None:
        kept = unit.capacity_mw == 400 and math.isclose(unit.mttf or 0, 1100, rel_tol=1e-6)
        if not kept or not unit.mttr or unit.count > 2:
            return "Keep the two units' 400 MW and MTTF of 1100 h. Choose only their MTTR."
        lole, slower = (rb.exact(_with_repair_time(unit.mttr + more)).lole for more in (0, 5))
        if lole > 5:
            return f"LOLE is {lole:.3f} h/yr, which is above 5."
        if slower <= 5:
            return f"LOLE is {lole:.3f} h/yr, but repairs 5 hours slower would also do, for less."
        return None

    return Design(rb.Unit, fault)


@problem("frequency", lesson=7, title="How often both are down")
def _frequency(dice: Dice) -> Problem:
    times = [(dice.roll(450, 3000, 10), dice.roll(20, 150, 5)) for _ in range(2)]
    (up1, down1), (up2, down2) = times
    q1, q2 = down1 / (up1 + down1), down2 / (up2 + down2)
    ask = (
        f"One unit has MTTF {up1:g} h and MTTR {down1:g} h. Another, independent of it, has {up2:g} h and "
        f"{down2:g} h. Either alone can meet the load. How often, in 8760 h, does a loss of load begin? "
        "Hint: losses begin as often as they end, and a unit that is down returns at a rate of 1/MTTR."
    )
    working: list[str | pd.DataFrame] = [
        f"The outage rates are {down1:g} / {up1 + down1:g} = {number(q1)} and {down2:g} / "
        f"{up2 + down2:g} = {number(q2)}. Both are down with probability {number(q1 * q2)}.",
        f"That state ends when either is repaired, at a rate of 1/{down1:g} + 1/{down2:g} = "
        f"{number(1 / down1 + 1 / down2)} per hour.",
        "It begins as often as it ends, so multiply the probability, the rate and 8760 h.",
    ]
    hours, rate = 8760 * q1 * q2, 1 / down1 + 1 / down2
    slips = {
        "Is that the hours with both down? Multiply by the rate at which that state ends.": hours,
        "Did you count the repair of one unit only? Either one ends the loss.": hours / down1,
        "Did you add the repair times? Add the rates, 1/MTTR.": hours / (down1 + down2),
    }
    return Problem([ask], working, 8760 * q1 * q2 * rate, "events/yr", (times,), slips=slips)
