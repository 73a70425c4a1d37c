"""Lesson 07: sequential simulation."""

import math

import numpy as np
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
    problem,
    slider,
    steps,
)

__all__ = ["simulated_year"]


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
    slips = {"That is the whole cycle, MTTF + MTTR.": 60 / 0.04, "That is in days. Give hours.": 60}
    return Number(rb.Unit(1, 0.04, mttr=60).mttf or 0, "Solve q = MTTR / (MTTF + MTTR).", slips)


@exercise("7.2")
def _long_repair() -> Number:
    slips = {
        "That is the chance that it is over within 300 hours.": 1 - math.exp(-2),
        "Use the repair time, 150 h, not the time to failure.": math.exp(-300 / 1100),
    }
    return Number(math.exp(-300 / 150), "P(longer than t) = exp(−t / mean).", slips)


@exercise("7.3")
def _bad_years() -> Number:
    years = rb.simulate(rb.cases.rts79(), 10_000, seed=1).by_year
    assert years is not None
    share = float((years.lole > 24).mean())
    slips = {
        "That is the number of years. Divide by 10,000.": share * 10_000,
        "That is the share with 24 hours or fewer.": 1 - share,
    }
    # Wide enough for a run with another seed.
    return Number(share, "Take the mean of by_year.lole > 24.", slips, tolerance=0.1)


@exercise("7.4")
def _misprint() -> Number:
    rest = rb.cases.rts79().without(400, count=2)
    lole = rb.exact(rest.with_units(rb.Unit(400, mttf=1100, mttr=120, count=2))).lole
    slips = {
        "That is the true system. Let MTTF and MTTR set the rate.": rb.exact(rb.cases.rts79()).lole
    }
    hint = "Replace both 400 MW units, giving only mttf and mttr. Simulate at least 10,000 years."
    return Number(lole, hint, slips, tolerance=0.075)  # four standard errors of 10,000 years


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
    return Problem([ask], working, 8760 * q1 * q2 * (1 / down1 + 1 / down2), "events/yr", (times,))
