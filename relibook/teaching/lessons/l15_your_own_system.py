"""Lesson 15: your own system.

The answers are for the template files, whatever the student has read since.
"""

from functools import cache

from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import COLOURS, Design, Number, Panel, drawing, exercise, slider, steps

__all__ = ["own_system"]


@cache
def _template_system() -> rb.System:
    """The invented island of the template files, without its solar output."""
    units, load = (rb.cases.data_path(f"template_{name}.csv") for name in ("units", "load"))
    return rb.System(rb.read_units(units), rb.read_load(load))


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
        "That is the energy. Divide it by the length of the step in hours.": 62.5,
        "Divide by 0.25 h: you multiplied.": 62.5 * 0.25,
    }
    return Number(62.5 / 0.25, "Power is energy divided by time, in hours.", slips)


@exercise("15.2")
def _with_solar() -> Number:
    island, net = (
        _template_system(),
        rb.read_load(rb.cases.data_path("template_load.csv"), subtract="Solar"),
    )
    slips = {
        "That is without the solar output.": rb.exact(island).lole,
        "The sun is not firm capacity.": rb.exact(island.with_units(rb.Unit(40, 0))).lole,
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
