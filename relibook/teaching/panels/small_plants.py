"""Panels for plants that are small enough to work by hand."""

from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.panel import Panel, slider
from ...authoring.style import COLOURS, log_axis, number
from ...methods.exact.exact import exact
from ...methods.exact.outage_table import outage_table
from ...methods.exact.state_tables import binomial_table, outage_deficit, state_table
from ...model.load import DurationCurve
from ...model.system import System
from ...model.units import Unit


def warm_up() -> Panel:
    """One unit, and how many days of the year it is out."""

    def draw(ax: Axes, outage_rate: float) -> str:
        down = 365 * outage_rate
        bars = {"running": (365 - down, "capacity"), "broken": (down, "risk")}
        drawing.labelled_bars(ax, bars, "{:.1f}".format)
        ax.set(ylim=(0, 400), ylabel="Days in an average year")
        return f"A unit that is broken {outage_rate:.0%} of the time loses {down:.1f} days a year"

    return Panel(draw, {"outage_rate": slider("Share of time broken", 0.1, 0, 1, 0.01)})


def two_units() -> Panel:
    """The four states of the two-unit plant, as its outage rates change."""

    def draw(ax: Axes, q1: float, q2: float) -> str:
        table = state_table([Unit(100, q1, name="G1"), Unit(150, q2, name="G2")])
        names = ("both up", "G1 down", "G2 down", "both down")
        log_axis(ax, "y")
        rows = zip(names, table.available_mw, table.probability, strict=True)
        drawing.labelled_bars(ax, {f"{name}\n{mw:g} MW": (p, "capacity") for name, mw, p in rows})
        ax.set(ylim=(1e-5, 5), ylabel="Probability (log scale)")
        return f"Both units are down with probability {number(table.probability.iloc[-1])}"

    controls = {
        "q1": slider("Outage rate of G1", 0.01, 0.005, 0.2, 0.005),
        "q2": slider("Outage rate of G2", 0.02, 0.005, 0.2, 0.005),
    }
    return Panel(draw, controls)


def identical_units() -> Panel:
    """600 MW built as few large units or as many small ones."""

    def draw(ax: Axes, count: int, outage_rate: float) -> str:
        table = binomial_table(count, outage_rate)
        outage_mw, p = table.units_out * 600 / count, table.probability
        large = outage_mw > 150 + 1e-9
        ax.set(xlim=(-15, 615), ylim=(1e-6, 1.5))
        log_axis(ax, "y")
        for rows, kind, name in ((~large, "capacity", "up to"), (large, "risk", "more than")):
            label = f"{name} 150 MW out"
            ax.vlines(outage_mw[rows], 1e-9, p[rows], COLOURS[kind], linewidth=8, label=label)
        ax.set(xlabel="Capacity on outage (MW)", ylabel="Probability (log scale)")
        return f"{count} × {600 / count:.3g} MW: P(more than 150 MW out) = {p[large].sum():.3g}"

    controls = {
        "count": slider("Number of units", 4, 1, 24, 1),
        "outage_rate": slider("Outage rate", 0.05, 0.01, 0.2, 0.01),
    }
    return Panel(draw, controls)


def load_against_plant() -> Panel:
    """The three-unit plant's LOLP, as the peak load and the outage rates change."""
    plant = cases.three_unit_plant()

    def draw(left: Axes, right: Axes, peak_mw: int, factor: float) -> str:
        system = plant.with_peak(peak_mw).with_outage_factor(factor)
        table, curve = outage_table(system.units), system.load
        assert isinstance(curve, DurationCurve)
        hours = curve.hours_above(table.available_mw)
        left.plot(curve.hours, curve.mw, color=COLOURS["load"], label="load")
        left.hlines(table.available_mw, 0, 8760, COLOURS["capacity"], lw=1, label="capacity states")
        left.hlines(table.available_mw, 0, hours, COLOURS["risk"], lw=4, label="hours short")
        left.set(xlim=(0, 8760), ylim=(-15, 520), ylabel="MW")
        left.set_xlabel("Hours with the load above this level")
        lole = table.probability * hours
        right.hlines(table.available_mw, 0, lole, COLOURS["risk"], lw=10)
        right.set(xlim=(0, drawing.headroom(lole.max())), ylim=(-15, 520))
        right.set(xlabel="Probability × hours (h/yr)", ylabel="Available capacity (MW)")
        result = exact(system)
        return f"LOLP {result.lolp:.4g}, so LOLE {result.lole:.1f} h/yr"

    controls = {
        "peak_mw": slider("Peak load (MW)", 450, 200, 500, 10),
        "factor": slider("All outage rates ×", 1, 0.25, 4, 0.25),
    }
    return Panel(draw, controls, widths=(3, 2))


def better_maintenance() -> Panel:
    """The deficit and the unserved energy, as each unit's outage rate changes."""
    plant = cases.three_unit_plant()
    before = exact(plant).eens

    def draw(ax: Axes, q1: float, q2: float, q3: float) -> str:
        rates = zip(plant.units, (q1, q2, q3), strict=True)
        system = System([Unit(unit.capacity_mw, q) for unit, q in rates], plant.load)
        eens, deficit = exact(system).eens, outage_deficit(system).energy_mwh
        bars = {
            "EENS\nat the start": (before, "reference"),
            "EENS\nnow": (eens, "risk"),
            "energy deficit\nnow": (deficit, "printed"),
        }
        drawing.labelled_bars(ax, bars)
        ax.set(ylim=(0, 110_000), ylabel="MWh/yr")
        return f"EENS {eens:,.0f} MWh/yr, a change of {round(eens - before):,}"

    controls = {
        f"q{i}": slider(f"Outage rate, G{i} ({unit.capacity_mw:g} MW)", rate, 0, 0.04, 0.005)
        for i, unit in enumerate(plant.units, 1)
        for rate in [unit.states[0]]
    }
    return Panel(draw, controls)
