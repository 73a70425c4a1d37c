"""Panels for a wind farm's table, and for a farm as one unit."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.panel import Panel, picker, slider
from ...authoring.style import COLOURS
from ...methods.exact.exact import exact
from ...methods.exact.outage_table import outage_table
from ...studies import three_methods
from ...studies.equivalent_unit import PAPER, printed_farm


def farm_table() -> Panel:
    """A farm's capacity table, and what it does for a test system."""
    systems = {"RBTS": (cases.rbts(), 15), "RTS-79": (cases.rts79(), 200)}
    before = {name: exact(system).lole for name, (system, _) in systems.items()}

    def draw(left: Axes, right: Axes, name: str, states: int, rate: float, scale: float) -> str:
        system, count = systems[name]
        wind = replace(three_methods.WIND, scale=scale)
        farm = three_methods.farm(count, outage_rate=rate, states=states, wind=wind)
        table, lole = outage_table(farm), exact(system.with_wind(farm)).lole
        left.vlines(table.available_mw, 0, table.probability, COLOURS["wind"], linewidth=9)
        left.set(xlim=(-0.05 * farm.capacity_mw, 1.05 * farm.capacity_mw), ylim=(0, 1))
        left.set(xlabel="Farm output (MW)", ylabel="Probability")
        drawing.labelled_bars(
            right, {"no wind": (before[name], "reference"), "with farm": (lole, "risk")}
        )
        right.set(ylim=(0, 1.15 * before[name]), ylabel="LOLE (h/yr)")
        return f"{name} with {count} turbines in {states} states: LOLE {lole:.3f} h/yr"

    controls = {
        "name": picker("System", "RTS-79", {name: name for name in systems}),
        "states": slider("Farm states", 6, 2, 21, 1),
        "rate": slider("Turbine outage rate", 0, 0, 0.15, 0.025),
        "scale": slider("Wind: Weibull scale (m/s)", 8.03, 5.03, 12.03, 0.25),
    }
    return Panel(draw, controls, widths=(3, 2))


def equivalent_unit() -> Panel:
    """The risk of RTS-79 with the equivalent unit, as zzc changes."""
    rts = cases.rts79()
    farm = exact(rts.with_wind(printed_farm())).lole
    table, without = outage_table(rts.units), exact(rts).lole
    zzcs = np.linspace(0.0001, 0.004, 40)

    def draw(ax: Axes, zzc: float, capacity_mw: float) -> str:
        # The unit is either up or down, so LOLE is a weighted mean of two values.
        while_up = table.lolp(cases.rts_load().mw - capacity_mw).sum()
        rates = np.array([PAPER.unit(value).outage_rate for value in (*zzcs, zzc)])
        lole = rates * without + (1 - rates) * while_up
        ax.plot(zzcs, lole[:-1], color=COLOURS["risk"], label="equivalent unit")
        ax.plot(zzc, lole[-1], "o", color=COLOURS["risk"], markersize=12)
        ax.axhline(farm, color=COLOURS["wind"], linestyle="--", label="the farm itself")
        ax.set(xlim=(0, 0.0041), ylim=(0, 10), xlabel="zzc", ylabel="LOLE (h/yr)")
        return f"MTTS {PAPER.mtts(zzc):.1f} h, down {rates[-1]:.0%} of the time: LOLE {lole[-1]:.2f} h/yr"

    capacities = {"245.314 MW, as printed": 245.314, "163.54 MW, from its table": 163.54}
    controls = {
        "zzc": slider("zzc", 0.003, 0.0001, 0.004, 0.0001),
        "capacity_mw": picker("Equivalent capacity", 245.314, capacities),
    }
    return Panel(draw, controls)
