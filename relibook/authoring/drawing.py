"""Drawing on given axes: the pieces that lesson figures and slider panels share."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from numpy.typing import ArrayLike

from ..methods.estimate import ROUND_HALF_UP
from ..model.load import DurationCurve
from .figures import arrow, box, diagram, figure
from .overview import check_overview, overview
from .style import COLOURS, label_log_ticks, log_axis, number

__all__ = [
    "arrow",
    "box",
    "check_overview",
    "diagram",
    "figure",
    "headroom",
    "label_log_ticks",
    "labelled_bars",
    "log_axis",
    "overview",
    "short",
    "stairs",
    "stored_week",
    "weekly_risk",
    "worst_week",
]

_DASHES = ["-", "--", "-.", ":"]
_MARKERS = "osD^v"
_HATCHES = ["", "//", "..", "xx"]
_SHADES = [1, 0.6, 1.35, 0.3]


def looks(kinds: str | Sequence[str], count: int) -> list[tuple[str, Any, int]]:
    """For each series: its kind, its colour, and how many of that kind came before it."""
    seen: Counter[str] = Counter()
    result = []
    for kind in [kinds] * count if isinstance(kinds, str) else kinds:
        rgb, shade = np.array(to_rgb(COLOURS[kind])), _SHADES[seen[kind] % 4]
        colour = rgb * shade if shade <= 1 else rgb + (1 - rgb) * (shade - 1)
        result.append((kind, tuple(colour), seen[kind]))
        seen[kind] += 1
    return result


def lines(ax: Axes, table: pd.DataFrame, kinds: str | Sequence[str]) -> None:
    """A line for each column against the index. Printed values and a few estimates are dots."""
    for name, (kind, colour, nth) in zip(table, looks(kinds, table.shape[1]), strict=True):
        column = table[name].dropna()
        style: dict[str, Any] = {"linestyle": _DASHES[nth % 4]}
        if kind in ("printed", "simulated") and len(column) <= 20:
            marker = "Dsv^"[nth % 4] if kind == "printed" else _MARKERS[nth % 5]
            style = {"linestyle": "", "marker": marker, "zorder": 3}
        elif len(column) > 300:
            jagged = column.diff().abs().sum() > 50 * np.ptp(column.to_numpy())
            style["linewidth"] = 0.5 if jagged else 2
        ax.plot(column.index, column.to_numpy(float), color=colour, label=str(name), **style)


def bars(ax: Axes, table: pd.DataFrame, kinds: str | Sequence[str]) -> None:
    """A group of bars for each row, with the values written above them where there is room."""
    width = 0.8 / table.shape[1]
    for i, (_, colour, nth) in enumerate(looks(kinds, table.shape[1])):
        x = np.arange(len(table)) - 0.4 + (i + 0.5) * width
        heights = table.iloc[:, i].to_numpy(float)
        drawn = ax.bar(
            x,
            heights,
            width,
            facecolor=colour,
            edgecolor="white",
            hatch=_HATCHES[nth % 4],
            label=str(table.columns[i]),
        )
        if table.size <= 16:
            ax.bar_label(drawn, [short(height) for height in heights], fontsize=11, padding=2)
    ax.set_xticks(
        range(len(table)), [f"{x:g}" if isinstance(x, float) else str(x) for x in table.index]
    )
    ax.set_xlim(-0.6, len(table) - 0.4)


def labelled_bars(
    ax: Axes, values: dict[str, tuple[float, str]], text: Callable[[float], str] | None = None
) -> None:
    """One bar for each {label: (height, kind)}. A NaN height leaves its place empty.

    `text` writes the height above each bar, in place of `short`.
    """
    for x, (height, kind) in enumerate(values.values()):
        if not np.isnan(height):
            ax.bar_label(
                ax.bar(x, height, 0.65, color=COLOURS[kind]), [(text or short)(height)], padding=2
            )
    ax.set_xticks(range(len(values)), list(values))
    ax.set_xlim(-0.6, len(values) - 0.4)


def shortage(ax: Axes, curve: DurationCurve, available_mw: float) -> None:
    """A duration curve, one level of capacity, and the unserved energy between them."""
    hours = float(curve.hours_above(available_mw))
    inside = curve.hours < hours
    x = np.append(curve.hours[inside], hours)
    y = np.append(curve.mw[inside], max(available_mw, curve.mw[-1]))
    ax.plot(curve.hours, curve.mw, color=COLOURS["load"], label="load")
    ax.axhline(available_mw, color=COLOURS["capacity"], label="available capacity")
    ax.fill_between(x, y, available_mw, color=COLOURS["risk"], alpha=0.7, lw=0, label="not served")
    ax.set(xlim=(0, curve.period_hours), xlabel="Hours with the load above this level", ylabel="MW")


def stairs(
    ax: Axes, values: ArrayLike, edges: ArrayLike, baseline: ArrayLike | None = None, **look: Any
) -> None:
    """A stepped line, or with a `baseline` the area down to it. `Axes.stairs` is ten times slower."""
    x, y = np.repeat(edges, 2)[1:-1], np.repeat(values, 2)
    if baseline is None:
        ax.plot(x, y, **look)
    else:
        ax.fill_between(
            x, y, np.repeat(np.broadcast_to(baseline, len(y) // 2), 2), linewidth=0, **look
        )


def worst_week(hourly: pd.DataFrame) -> pd.DataFrame:
    """The seven days of a simulated year around its worst shortfall."""
    worst = hourly.index[int(hourly.shortfall_mw.argmax())]
    first = max(0.0, min(worst // 24 * 24 - 72, hourly.index[-1] // 24 * 24 - 144))
    return hourly[(hourly.index >= first) & (hourly.index < first + 168)]


def stored_week(top: Axes, bottom: Axes, hours: pd.DataFrame) -> None:
    """The margin before a store acts, what the store covers and what is left, over its charge."""
    step = hours.index[1] - hours.index[0]
    days = np.append(hours.index, hours.index[-1] + step) / 24
    margin = hours.available_mw - hours.storage_mw - hours.load_mw
    stairs(top, margin, days, color=COLOURS["capacity"], lw=1.5, label="capacity − load")
    stairs(
        top,
        -hours.storage_mw,
        days,
        baseline=0,
        color=COLOURS["storage"],
        label="into or out of store",
    )
    given = np.minimum(-hours.storage_mw, 0)
    stairs(
        top,
        given - hours.shortfall_mw,
        days,
        baseline=given,
        color=COLOURS["risk"],
        label="not served",
    )
    deepest = max(-margin.min(), 1)
    top.set(xlim=days[[0, -1]], ylim=(-1.1 * deepest, 1.1 * deepest), ylabel="MW")
    bottom.fill_between(days[1:], hours.stored_mwh, color=COLOURS["storage"], lw=0)
    bottom.set(xlabel="Day of the year", ylabel="Stored\n(MWh)")


def weekly_risk(ax: Axes, lole: "pd.Series[float]") -> None:
    """LOLE week by week."""
    stairs(ax, lole, np.arange(len(lole) + 1) + 0.5, baseline=0, color=COLOURS["risk"])
    ax.set(xlim=(0.5, len(lole) + 0.5), xlabel="Week", ylabel="LOLE (h)")


def short(value: float) -> str:
    """Three significant digits, for a label."""
    if abs(value) >= 100:
        return f"{value:,.0f}"
    return "" if np.isnan(value) else number(float(f"{value * ROUND_HALF_UP:.3g}"))


def headroom(value: float) -> float:
    """A round upper limit above `value`, so that an axis changes seldom as a slider moves."""
    limits = np.outer(10.0 ** np.arange(-9, 12), [1, 2, 5]).ravel()
    return float(limits[np.searchsorted(limits, 1.15 * value)]) if value > 0 else 1.0
