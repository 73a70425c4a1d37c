"""Lesson 00: start here."""

from matplotlib.axes import Axes

from relibook.authoring import Number, Panel, drawing, exercise, slider

__all__ = ["warm_up"]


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
    return Number(7 * 24, "A week has 7 days of 24 hours.", {"That is in days. Give hours.": 7})
