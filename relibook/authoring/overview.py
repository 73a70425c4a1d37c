"""One picture of a whole system: its load, and when its risk comes."""

from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..methods.exact.exact import indices
from ..methods.exact.spells import Tables
from ..model import checks
from ..model.load import Load
from ..model.system import System, check_system
from .style import COLOURS, RC


def check_overview(system: System, standard_hours: float) -> None:
    """Refuse a system that has no overview, or a standard for LOLE that cannot be drawn on it."""
    check_system(system)
    checks.instance(system.load, Load, "The system's load", "a Load in time order")
    assert isinstance(system.load, Load)
    checks.positive(float(system.load.demand_mw.max()), "The peak load")
    checks.positive(standard_hours, "standard_hours")


def overview(left: Axes, right: Axes, system: System) -> None:
    """The load under the installed capacity, and the exact LOLE as it adds up through time."""
    (_, lolp), load = indices(Tables(system), frequency=False), system.net_load
    assert isinstance(load, Load) and lolp is not None
    starts = np.arange(0, len(load.mw), -(-len(load.mw) // 370))  # about a point for each pixel
    days = np.append(starts, len(load.mw)) * load.step_hours / 24
    low, high = (extreme.reduceat(load.mw, starts) for extreme in (np.minimum, np.maximum))
    look = {
        "color": COLOURS["load"],
        "step": "post",
        "label": "net load" if system.profiles else "load",
    }
    left.fill_between(days, np.append(low, low[-1]), np.append(high, high[-1]), **look)  # type: ignore[arg-type]
    left.axhline(system.capacity_mw, color=COLOURS["capacity"], label="installed capacity")
    left.set(xlim=(0, days[-1]), xlabel="Day", ylabel="MW")
    left.set_ylim(bottom=min(0, low.min()))
    lole = np.append(0, np.add.reduceat(lolp, starts).cumsum() * load.step_hours)
    right.plot(days, lole, color=COLOURS["risk"])
    right.set(xlim=(0, days[-1]), ylim=(0, None), xlabel="Day", ylabel="LOLE so far (h)")


def save_overview(system: System, path: Path) -> None:
    """Draw the picture into a file."""
    with mpl.rc_context(RC):
        figure = Figure(figsize=(11, 4.4))
        left, right = figure.subplots(1, 2)
        overview(left, right, system)
        figure.suptitle("The load, and when the risk comes", x=0.01, ha="left", fontsize=15)
        figure.legend(loc="outside lower center", ncols=2)
        figure.savefig(path)
