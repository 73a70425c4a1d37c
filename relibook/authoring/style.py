"""How numbers and figures look. A colour means the same thing in every lesson."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.rcsetup import cycler  # type: ignore[attr-defined]
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..methods.estimate import ROUND_HALF_UP

# Okabe and Ito's palette for colour-blind readers, with its red darkened to stand clear of orange.
COLOURS = {
    "capacity": "#0072B2",
    "load": "#222222",
    "risk": "#C43A12",
    "wind": "#009E73",
    "simulated": "#E69F00",
    "printed": "#CC79A7",
    "storage": "#56B4E9",
    "reference": "#808080",
}

RC: dict[Any, Any] = {
    "figure.figsize": (9, 4.2),
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 13,
    "axes.titlesize": 14,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=list(COLOURS.values())),
    "grid.color": "#E6E6E6",
    "lines.linewidth": 2.2,
    "lines.markersize": 7,
    "legend.frameon": False,
    "legend.fontsize": 12,
    "text.parse_math": False,  # a name or a price may hold a dollar sign
}


def number(value: float) -> str:
    """Six significant digits, with an exponent only for very small values."""
    value *= ROUND_HALF_UP
    if abs(value) >= 999_999.5:
        return f"{value:.0f}"
    if 1e-7 <= abs(value) < 1e-4:
        return np.format_float_positional(value, precision=6, fractional=False, trim="-")
    return f"{value + 0.0:.6g}"


def log_axis(ax: Axes, which: str) -> None:
    """Make "x", "y" or "xy" logarithmic, labelled with ordinary numbers."""
    for name in which:
        axis = ax.xaxis if name == "x" else ax.yaxis
        if axis.get_scale() != "log":
            ax.set(**{f"{name}scale": "log"})
            axis.set_major_formatter(
                FuncFormatter(lambda v, _: f"{v:,.0f}" if v >= 1 else number(v))
            )
            axis.set_minor_formatter(NullFormatter())
            axis.set_minor_locator(LogLocator(subs=[1]))


def label_log_ticks(ax: Axes) -> None:
    """Give a log axis that spans under three powers of ten its 2s and 5s too."""
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and high / low < 500:
            axis.set_major_locator(LogLocator(subs=[1, 2, 5]))
