"""The panel for planning a system of one's own."""

from functools import cache

from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.overview import draw_overview
from ...authoring.panel import Panel, slider, steps
from ...authoring.style import COLOURS
from ...files.series import read_load
from ...files.units import read_units
from ...methods.exact.exact import exact
from ...model import checks
from ...model.load import Load
from ...model.profile import Profile
from ...model.system import System, check_system
from ...model.units import Unit


@cache
def template_system() -> System:
    """The invented island of the template files, without its solar output."""
    units, load = (cases.data_path(f"template_{name}.csv") for name in ("units", "load"))
    return System(read_units(units), read_load(load))


def own_system(system: System | None = None, standard_hours: float = 3) -> Panel:
    """Grow the load and add units, against a standard for LOLE in hours a year."""
    base = template_system() if system is None else system
    check_system(base)
    checks.instance(base.load, Load, "The system's load", "a Load in time order")
    if isinstance(load := base.load, Load) and (output := load.demand_mw - load.mw).any():
        base = base.with_load(Load(load.demand_mw, load.step_hours)).with_profile(Profile(output))
    peak = checks.positive(base.load.peak_mw, "The peak load")
    allowed = checks.positive(standard_hours, "standard_hours") * base.load.period_hours / 8736
    sizes = sorted({float(f"{peak * share:.1g}") for share in (0.01, 0.03, 0.07, 0.13, 0.2, 0.3)})

    def draw(left: Axes, right: Axes, growth: int, mw: float, count: int, rate: float) -> str:
        plan = base.with_peak(peak * (1 + growth / 100)).with_units([Unit(mw, rate)] * count)
        lole = exact(plan).lole
        draw_overview(left, right, plan)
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
