"""Panels for the exact risk of RTS-79."""

import numpy as np
from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.panel import Panel, slider
from ...authoring.style import COLOURS
from ...methods.exact.outage_table import outage_table


def rts_risk() -> Panel:
    """Where in the year the risk lies, as the peak load and the outage rates change."""

    def draw(ax: Axes, peak_mw: int, factor: float) -> str:
        table = outage_table(cases.rts79().with_outage_factor(factor).units)
        weekly = table.lolp(cases.rts_load(peak_mw).mw).reshape(52, -1).sum(axis=1)
        ax.vlines(np.arange(1, 53), 0, weekly, COLOURS["risk"], linewidth=8)
        ax.set(xlim=(0, 53), ylim=(0, drawing.headroom(float(weekly.max()))))
        ax.set(xlabel="Week of the year", ylabel="LOLE in the week (h)")
        share = weekly.max() / weekly.sum()
        return f"LOLE {weekly.sum():.3g} h/yr, with {share:.0%} of it in week {weekly.argmax() + 1}"

    controls = {
        "peak_mw": slider("Peak load (MW)", 2850, 2450, 3250, 25),
        "factor": slider("All outage rates ×", 1, 0.25, 3, 0.25),
    }
    return Panel(draw, controls)
