"""Lesson 00: start here."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text

from relibook.authoring import COLOURS, Choice, Function, Number, Panel, drawing, exercise, slider

__all__ = ["course_map", "supply_and_load", "warm_up"]

_TOOLS, _WALK, _STUDIES = "The probability toolbox", "From two units to wind", "Planning studies"
_BEYOND = "Weather and neighbours"
# Each part's left and right edges, and its top and bottom.
_PARTS = {
    _WALK: (3.3, 5.7, 7.3, 0),
    _STUDIES: (5.8, 9, 7.3, 0),
    _TOOLS: (0, 3.2, 7.3, 2.05),
    _BEYOND: (0, 3.2, 1.95, 0),
}


class _Lesson(NamedTuple):
    name: str
    part: str
    needs: tuple[int, ...]
    x: float
    row: float  # counted from the top


_COURSE = {
    0: _Lesson("Start here", _WALK, (), 4.5, 0),
    1: _Lesson("Two units", _WALK, (0,), 4.5, 1),
    2: _Lesson("Outage tables", _WALK, (1,), 4.5, 2),
    3: _Lesson("Loss of load", _WALK, (2,), 4.5, 3),
    4: _Lesson("Energy deficit", _WALK, (3,), 4.5, 4),
    5: _Lesson("IEEE test system", _WALK, (4,), 4.5, 5),
    6: _Lesson("State sampling", _WALK, (5,), 4.5, 6),
    7: _Lesson("Simulation", _WALK, (6,), 4.5, 7),
    8: _Lesson("Wind turbines", _WALK, (7,), 4.5, 8),
    9: _Lesson("Wind scenarios", _WALK, (8,), 4.5, 9),
    10: _Lesson("Three\nmethods", _STUDIES, (9,), 6.5, 9),
    11: _Lesson("A farm\nas one unit", _STUDIES, (10,), 8.2, 7.9),
    12: _Lesson("Credit\nand storage", _STUDIES, (10,), 8.2, 9),
    13: _Lesson("Maintenance", _STUDIES, (7,), 7.2, 7),
    14: _Lesson("A pool market", _STUDIES, (6,), 7.2, 6),
    15: _Lesson("Your own system", _STUDIES, (5,), 7.2, 5),
    16: _Lesson("Conditional\nprobability", _TOOLS, (1,), 1, 1),
    17: _Lesson("Failures\nin time", _TOOLS, (2,), 2.5, 2),
    18: _Lesson("Estimating\noutage rates", _TOOLS, (6, 17), 1, 6),
    19: _Lesson("Series\nand parallel", _TOOLS, (16,), 1, 2.4),
    20: _Lesson("Markov\nmodels", _TOOLS, (5, 17), 2.5, 5),
    21: _Lesson("Feeders", _TOOLS, (19,), 1, 3.6),
    22: _Lesson("Weather", _BEYOND, (9, 16), 1.6, 9),
    23: _Lesson("Two areas", _BEYOND, (5, 16), 1.6, 8.15),
}
# The corners, as x and row, of each arrow that must go round other lessons.
_DETOURS: dict[tuple[int, int], list[tuple[float, float]]] = {
    (16, 22): [(0.1, 1), (0.1, 9)],
    (16, 23): [(0.1, 1), (0.1, 8.15)],
    (5, 23): [(3.25, 5.6), (3.25, 8.15)],
}


def course_map() -> None:
    """The lessons in their four parts, with an arrow to each from the lessons that it needs."""
    alt = f"The lessons in four parts: {'; '.join(_PARTS)}. " + " ".join(
        f"{number:02} needs {' and '.join(f'{need:02}' for need in lesson.needs)}."
        for number, lesson in _COURSE.items()
        if lesson.needs
    )
    title, top = "The map of the course: each arrow comes from a lesson that you need first", 7.3
    with drawing.diagram(title, alt, height=top) as ax:
        for part, (left, right, high, low) in _PARTS.items():
            ax.fill_between([left, right], low, high, color=COLOURS["reference"], alpha=0.1, lw=0)
            ax.text((left + right) / 2, high - 0.3, part, ha="center", size=12, weight="bold")

        def at(x: float, row: float) -> tuple[float, float]:
            return x, top - 0.75 - 0.68 * row

        boxes = {}
        for number, lesson in _COURSE.items():
            name = f"{number:02} {lesson.name}"
            boxes[number] = drawing.box(ax, at(lesson.x, lesson.row), name, "reference")
            boxes[number].set(fontsize=12, backgroundcolor="white")
        for number, lesson in _COURSE.items():
            for need in lesson.needs:
                start: Text | tuple[float, float] = boxes[need]
                for corner in _DETOURS.get((need, number), []):
                    drawing.arrow(ax, start, at(*corner), head=False)
                    start = at(*corner)
                drawing.arrow(ax, start, boxes[number])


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
