"""Panels for a store, and for the maintenance schedule."""

import numpy as np
from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.panel import Panel, picker, slider
from ...authoring.style import COLOURS
from ...methods.sequential.margins import Pieces
from ...methods.sequential.simulate import simulate
from ...methods.sequential.storage import dispatch
from ...model.storage import Storage
from ...model.units import one_by_one
from ...studies import planning
from ...studies.wind_scenarios import scenario


def store_in_a_bad_week() -> Panel:
    """One bad week of scenario 2, taken hour by hour and repeated, with a store of any size."""
    run = simulate(scenario(2), 20, seed=1)
    assert run.by_year is not None
    week = drawing.worst_week(run.year(int(run.by_year.eens.argmax())).hourly)
    hour, margin = np.arange(len(week)), (week.available_mw - week.load_mw).to_numpy()
    pieces = Pieces(0 * hour, hour, hour + 0.0, hour + 1.0, margin)

    def draw(top: Axes, bottom: Axes, power_mw: int, energy_mwh: int, efficiency: float) -> str:
        after, stored = dispatch(pieces, Storage(power_mw, energy_mwh, efficiency), len(week), 1)
        left, short = (
            np.bincount(after.step, mw * (after.end - after.start))
            for mw in (after.margin_mw, np.maximum(-after.margin_mw, 0))
        )
        hours = week.assign(available_mw=week.load_mw + left, storage_mw=left - margin)
        drawing.stored_week(top, bottom, hours.assign(shortfall_mw=short, stored_mwh=stored))
        bottom.set_ylim(0, 4200)
        before = np.maximum(-margin, 0).sum()
        return f"Not served: {short.sum():,.0f} MWh, against {before:,.0f} with no store"

    controls = {
        "power_mw": slider("Power (MW)", 200, 0, 600, 20),
        "energy_mwh": slider("Energy (MWh)", 800, 0, 4000, 100),
        "efficiency": slider("Round-trip efficiency", 0.85, 0.1, 1, 0.05),
    }
    return Panel(draw, controls, heights=(2, 1))


def move_maintenance() -> Panel:
    """The levelled schedule of RTS-79 over its weekly risk, with one unit's outage to move."""
    rts = cases.rts79()
    levelled = planning.level_reserve(rts, planning.rts_maintenance_weeks())
    units, before = (
        one_by_one(rts.units),
        planning.weekly(rts.with_maintenance(levelled)).lole.sum(),
    )
    edges = np.arange(53) + 0.5

    def draw(top: Axes, bottom: Axes, name: str, start: int) -> str:
        start = min(start, 53 - len(levelled[name]))
        out = range(start, start + len(levelled[name]))
        weeks = planning.weekly(rts.with_maintenance(levelled | {name: out}))
        left = rts.capacity_mw - weeks.maintenance_mw
        others = left + units[name].capacity_mw * weeks.index.isin(out)
        blue, grey = COLOURS["capacity"], COLOURS["reference"]
        drawing.stairs(
            top,
            others,
            edges,
            baseline=rts.capacity_mw,
            alpha=0.4,
            label="other maintenance",
            color=grey,
        )
        drawing.stairs(top, left, edges, baseline=others, label="this unit", color=blue)
        drawing.stairs(top, weeks.peak_mw, edges, color=COLOURS["load"], lw=2, label="peak load")
        top.set(ylim=(1900, 3450), ylabel="MW")
        drawing.weekly_risk(bottom, weeks.lole)
        bottom.set_ylim(0, drawing.headroom(max(weeks.lole.max(), 4)))
        lole = weeks.lole.sum()
        return f"Out in weeks {out[0]} to {out[-1]}: LOLE {lole:.1f} h/yr (levelled: {before:.1f})"

    first = next(iter(levelled))
    controls = {
        "name": picker("Unit", first, {name: name for name in levelled}),
        "start": slider("First week", levelled[first].start, 1, 51, 1),
    }
    return Panel(
        draw,
        controls,
        heights=(3, 2),
        presets={"name": lambda name: {"start": levelled[name].start}},
    )
