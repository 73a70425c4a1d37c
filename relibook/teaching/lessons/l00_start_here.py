"""Lesson 00: start here."""

import numpy as np
from matplotlib.axes import Axes

from relibook.authoring import COLOURS, Choice, Function, Number, Panel, drawing, exercise, slider

__all__ = ["supply_and_load", "warm_up"]


def supply_and_load() -> None:
    """The course's question: two made-up days in which the same unit breaks down twice."""
    hour = np.linspace(0, 48, 961)
    load = 170 - 55 * np.cos(2 * np.pi * (hour - 4) / 24)
    broken = ((hour > 1) & (hour < 7)) | ((hour > 35) & (hour < 43))
    supply = np.where(broken, 170, 270)
    alt = (
        "A sketch of two days. The load rises each day and falls each night. The available capacity "
        "drops twice. At night it stays above the load. By day it falls below, and the gap is red."
    )
    with drawing.figure("The lights go out when a breakdown meets a high load", alt) as (ax,):
        ax.plot(hour, supply, color=COLOURS["capacity"], label="supply (available capacity)")
        ax.plot(hour, load, color=COLOURS["load"], label="load")
        red = COLOURS["risk"]
        ax.fill_between(hour, supply, np.maximum(load, supply), color=red, lw=0, label="not served")
        ax.text(1, 282, "A unit breaks at night:\nthere is still enough", fontsize=12)
        ax.text(34, 282, "It breaks by day:\nthere is too little", fontsize=12, color=red)
        ax.set(xlim=(0, 48), ylim=(0, 340), xticks=range(0, 49, 6))
        ax.set(xlabel="Hours from midnight", ylabel="Power (MW)")


def warm_up() -> Panel:
    """One unit, and how many days of the year it is out."""

    def draw(ax: Axes, outage_rate: float) -> str:
        down = 365 * outage_rate
        bars = {"running": (365 - down, "capacity"), "broken": (down, "risk")}
        drawing.labelled_bars(ax, bars, "{:.1f}".format)
        ax.set(ylim=(0, 400), ylabel="Days in an average year")
        return f"A unit that is broken {outage_rate:.0%} of the time loses {down:.1f} days a year"

    return Panel(draw, {"outage_rate": slider("Share of time broken", 0.1, 0, 1, 0.01)})


@exercise("0.1")
def _hours_in_a_week() -> Number:
    slips = {"Is that in days? Give hours.": 7, "Is that one day? A week has seven.": 24}
    return Number(7 * 24, "A week has 7 days of 24 hours.", slips)


@exercise("0.2")
def _read_the_sketch() -> Choice:
    reasons = {
        "a": "That is the highest load. Was none of it served?",
        "b": "That is the capacity that broke down. Was all of it needed?",
        "c": "That is the height of the red patch: a load of 225 MW, less a supply of 170 MW.",
    }
    return Choice("c", reasons)


@exercise("0.3")
def _power_missing() -> Function:
    slips = {
        "Can less than nothing be missing? Give 0 if there is enough.": lambda load, mw: load - mw,
        "Did you count spare power as missing?": lambda load, mw: abs(load - mw),
        "Did you swap the load and the supply?": lambda load, mw: max(mw - load, 0),
    }
    cases = [(225, 170), (120, 170), (170, 170), (80, 0)]
    hint = "Give the load minus the supply, or 0 if there is enough."
    return Function(lambda load, mw: max(load - mw, 0), cases, hint, slips)
