"""Lesson 15: your own system.

The answers are for the template files, whatever the student has read since.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Choice,
    Design,
    Function,
    Number,
    Panel,
    drawing,
    exercise,
    slider,
    steps,
)

__all__ = ["own_system", "study_steps"]


@cache
def _template_system() -> rb.System:
    """The invented island of the template files, without its solar output."""
    units, load = (rb.cases.data_path(f"template_{name}.csv") for name in ("units", "load"))
    return rb.System(rb.read_units(units), rb.read_load(load))


def study_steps() -> None:
    """A study from its files to its report, with the loop that makes the plan."""
    alt = (
        "A flow chart. Files of units and load are read and checked. The risk is assessed and "
        "compared with the standard. If it misses, change the plan and assess again. "
        "If it meets the standard, write the report."
    )
    title = "A study is a loop: assess, compare with the standard, change the plan"
    with drawing.diagram(title, alt, height=3) as ax:
        units = drawing.box(ax, (0.75, 2.5), "1 Units\nfile")
        load = drawing.box(ax, (0.75, 1.2), "1 Load\nfile", "load")
        read = drawing.box(ax, (2.5, 1.85), "2 Check\nwhat was\nread", "reference")
        assess = drawing.box(ax, (4.2, 1.85), "3 Assess\nthe risk", "risk")
        meets = drawing.box(ax, (6.05, 1.85), "Meets the\nstandard?", "reference")
        plan = drawing.box(ax, (5.1, 0.35), "4 Change the plan")
        report = drawing.box(ax, (8.35, 1.85), "5 Report", "reference")
        for start, end in (
            (units, read),
            (load, read),
            (read, assess),
            (assess, meets),
            (plan, assess),
            (meets, plan),
            (meets, report),
        ):
            drawing.arrow(ax, start, end)
        ax.text(7.2, 2, "yes", ha="center")
        ax.text(5.8, 0.9, "no")


def own_system(system: rb.System | None = None, standard_hours: float = 3) -> Panel:
    """Grow the load and add units, against a standard for LOLE in hours a year."""
    base = _template_system() if system is None else system
    drawing.check_overview(base, standard_hours)
    if isinstance(load := base.load, rb.Load) and (output := load.demand_mw - load.mw).any():
        base = base.with_load(rb.Load(load.demand_mw, load.step_hours)).with_profile(
            rb.Profile(output)
        )
    peak = base.load.peak_mw
    allowed = float(standard_hours) * base.load.period_hours / 8736
    sizes = sorted({float(f"{peak * share:.1g}") for share in (0.01, 0.03, 0.07, 0.13, 0.2, 0.3)})

    def draw(left: Axes, right: Axes, growth: int, mw: float, count: int, rate: float) -> str:
        plan = base.with_peak(peak * (1 + growth / 100)).with_units([rb.Unit(mw, rate)] * count)
        lole = rb.exact(plan).lole
        drawing.overview(left, right, plan)
        right.axhline(allowed, color=COLOURS["reference"], linestyle="--", label="standard")
        left.set_ylim(top=drawing.headroom(max(plan.capacity_mw, 1.5 * peak) / 1.1))
        right.set_ylim(top=drawing.headroom(max(lole, allowed)))
        verdict = "meets" if lole <= allowed else "misses"
        return f"With {count * mw:g} MW more, LOLE is {drawing.short(lole)} h: it {verdict} the standard"

    controls = {
        "growth": slider("Load growth (%)", 0, 0, 50, 1),
        "count": slider("New units", 1, 0, 12, 1),
        "mw": steps("Size of each (MW)", sizes[1], sizes),
        "rate": slider("Their outage rate", 0.05, 0, 0.2, 0.01),
    }
    return Panel(draw, controls, widths=(1, 1))


@exercise("15.1")
def _energy_to_power() -> Number:
    slips = {
        "Is that still the energy? Divide it by the length of the step in hours.": 62.5,
        "Did you multiply by 0.25 h? Divide by it.": 62.5 * 0.25,
        "Did you divide by 15 minutes? Use hours.": 62.5 / 15,
    }
    return Number(62.5 / 0.25, "Power is energy divided by time, in hours.", slips)


@exercise("15.2")
def _with_solar() -> Number:
    island, net = (
        _template_system(),
        rb.read_load(rb.cases.data_path("template_load.csv"), subtract="Solar"),
    )
    slips = {
        "Did you leave out the solar output? with_profile returns a new system.": rb.exact(
            island
        ).lole,
        "Did you count the sun as a unit that always gives 40 MW?": rb.exact(
            island.with_units(rb.Unit(40, 0))
        ).lole,
        "Is that LOLE in days? Give hours.": rb.exact(island.with_load(net)).lole_days or 0,
    }
    return Number(
        rb.exact(island.with_load(net)).lole,
        'Read the column "Solar", and add it with with_profile.',
        slips,
    )


@exercise("15.3")
def _plan() -> Design:
    def fault(units: list[rb.Unit]) -> str | None:
        new = rb.System(units, _template_system().load).units
        if any(not isinstance(unit, rb.Unit) or unit.outage_rate < 0.05 for unit in new):
            return "Every new unit needs an outage rate of at least 0.05."
        if (mw := sum(unit.capacity_mw * unit.count for unit in new)) > 95:
            return f"That is {mw:g} MW. Use at most 95."
        lole = rb.exact(_template_system().with_peak(360).with_units(new)).lole
        return f"LOLE is {lole:.2f} h/yr, above the standard." if lole > 3 else None

    return Design(list, fault)


@exercise("15.4")
def _from_the_meter() -> Function:
    table = rb.outage_table(_template_system().units)

    def lole(mwh: Sequence[float], step: float) -> float:
        return float(table.lolp(np.array(mwh) / step).sum() * step)

    return Function(
        lole,
        [([62.5, 70.5, 74], 0.25), ([121, 144, 149, 133], 0.5), ([502, 584], 2)],
        "Turn each energy into MW, look up its LOLP, add, and multiply by the step.",
        {
            "Does each row last one hour?": lambda mwh, step: lole(mwh, step) / step,
            "Did you read the MWh as MW?": lambda mwh, step: lole(mwh, 1) * step,
            "Did you take the mean, not the sum?": lambda mwh, step: lole(mwh, step) / len(mwh),
        },
    )


@exercise("15.5")
def _missing_weeks() -> Choice:
    reasons = {
        "a": "They are 4 % of the hours. Do they hold 4 % of the risk? Look at the panel's red line.",
        "b": "That is right only if these weeks are as risky as the average. Are they?",
        "c": "The mean load is far below a winter peak. How much risk would those weeks then show?",
        "d": "Risk comes at high load, so the missing weeks need a load like their own.",
    }
    return Choice("d", reasons)


@exercise("15.6")
def _largest_peak() -> Design:
    def lole(peak_mw: float) -> float:
        return rb.exact(_template_system().with_peak(peak_mw)).lole

    def fault(peak_mw: float) -> str | None:
        if (hours := lole(peak_mw)) > 3:
            return f"LOLE is {hours:.3f} h/yr, above the standard."
        if lole(peak_mw + 1) <= 3:
            return "That cuts more load than is needed: 1 MW more would still meet the standard."
        return None

    return Design(float, fault)


@exercise("15.7")
def _wrong_step() -> Choice:
    reasons = {
        "a": "The net load is the load minus the sun, so this is right for today.",
        "b": "Scaling the net load makes the solar output grow too. Use a profile, or scale first.",
        "c": "The units have not changed, so their table is right.",
        "d": "The steps are one hour long, so the sum is in hours.",
    }
    return Choice("b", reasons)
