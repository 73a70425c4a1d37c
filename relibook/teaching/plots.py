"""The lessons' figures. Each function draws one and leaves it for the notebook to show.

`kinds` says what each series is, which sets its colour: "capacity", "load", "risk", "wind",
"simulated", "printed", "storage" or "reference".
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..authoring import drawing
from ..authoring.style import COLOURS, label_log_ticks, log_axis
from ..methods.result import Result, Year
from ..model import checks
from ..model.load import DurationCurve
from ..model.system import System
from ..studies.planning import weekly

__all__ = [
    "areas",
    "bars",
    "convergence",
    "histogram",
    "lines",
    "outages",
    "schedule",
    "shortage",
    "storage",
    "week",
]

Table = pd.DataFrame | pd.Series | Mapping[str, Any]


@contextmanager
def _figure(title: str, log: str = "", height: float = 4.2, **labels: str) -> Iterator[Axes]:
    with drawing.figure(title, height=height) as (ax,):
        log_axis(ax, log)
        yield ax
        ax.set(**labels)
        label_log_ticks(ax)


def lines(
    table: Table,
    title: str,
    xlabel: str,
    ylabel: str,
    *,
    kinds: str | Sequence[str] = "risk",
    log: str = "",
) -> None:
    """Each column against the index. `log` is "x", "y" or "xy"."""
    with _figure(title, log, xlabel=xlabel, ylabel=ylabel) as ax:
        drawing.lines(ax, pd.DataFrame(table), kinds)


def bars(
    table: Table,
    title: str,
    xlabel: str,
    ylabel: str,
    *,
    kinds: str | Sequence[str] = "risk",
    log: str = "",
) -> None:
    """A group of bars for each row. `log` may be "y"."""
    with _figure(title, log, xlabel=xlabel, ylabel=ylabel) as ax:
        drawing.bars(ax, pd.DataFrame(table), kinds)
        ax.margins(y=0.12)


def areas(
    table: Table, title: str, xlabel: str, ylabel: str, *, kinds: str | Sequence[str]
) -> None:
    """The area under each column, wherever it is above zero."""
    frame = pd.DataFrame(table)
    with _figure(title, xlabel=xlabel, ylabel=ylabel) as ax:
        for name, (_, colour, _) in zip(frame, drawing.looks(kinds, frame.shape[1]), strict=True):
            y = frame[name].to_numpy()
            ax.fill_between(frame.index, y, where=(y > 0).tolist(), color=colour, label=str(name))
        ax.set_ylim(bottom=0)


def histogram(
    values: ArrayLike,
    bins: ArrayLike,
    title: str,
    xlabel: str,
    *,
    kind: str = "simulated",
    curves: pd.DataFrame | None = None,
    mark_mean: bool = False,
) -> None:
    """How the values are spread, as a probability density, with any model `curves` over it."""
    data, edges = np.asarray(values, dtype=float), np.asarray(bins, dtype=float)
    with _figure(title, xlabel=xlabel, ylabel="Probability density") as ax:
        density = np.histogram(data, edges)[0] / len(data) / np.diff(edges)
        name = "simulated" if kind == "simulated" else "measured"
        ax.stairs(density, edges, fill=True, color=COLOURS[kind], alpha=0.7, label=name)
        if curves is not None:
            for (label, curve), dash in zip(
                curves.items(), ["-", "--", "-.", ":"] * 3, strict=False
            ):
                ax.plot(curve, dash, color="#444444", linewidth=1.8, label=str(label))
        if mark_mean:
            ax.axvline(
                data.mean(), color=COLOURS["risk"], label=f"mean, {drawing.short(data.mean())}"
            )


def shortage(
    curve: DurationCurve, available_mw: float, title: str, *, installed_mw: float | None = None
) -> None:
    """The load above one level of capacity. `installed_mw` adds the deficit's rectangle."""
    with _figure(title) as ax:
        drawing.shortage(ax, curve, available_mw)
        if installed_mw is not None:
            hours = [0, float(curve.hours_above(available_mw))]
            look: dict[str, Any] = {"facecolor": "none", "hatch": "/", "linewidth": 2}
            label = "charged as deficit"
            ax.fill_between(
                hours, available_mw, installed_mw, edgecolor=COLOURS["printed"], label=label, **look
            )
        ax.set_ylim(bottom=0)


def convergence(result: Result, exact_lole: float, title: str) -> None:
    """The running estimate of LOLE, two standard errors either side of it, and the exact value."""
    history = result.history
    if history is None:
        raise checks.InputError("An exact result has no history. Give one from sample or simulate.")
    history = history[history.lole_stderr > 0]
    xlabel = f"Number of {history.index.name}"
    with _figure(title, "x", xlabel=xlabel, ylabel="LOLE (h/yr)") as ax:
        low, high = (history.lole + sign * 2 * history.lole_stderr for sign in (-1, 1))
        colour = COLOURS["simulated"]
        ax.plot(history.lole, color=colour, label="estimate")
        ax.fill_between(
            history.index, low, high, color=colour, alpha=0.25, label="± 2 standard errors"
        )
        ax.axhline(exact_lole, color=COLOURS["risk"], linestyle="--", label="exact")
        ax.set_ylim(0, 2.5 * exact_lole)


def outages(year: Year, title: str) -> None:
    """When the largest units were out, over each day's peak load and each week's hours short."""
    spells, hourly = year.outages, year.hourly
    names = list(spells.sort_values(["lost_mw", "unit"], ascending=[False, True]).unit.unique())
    shown, others = names[:6], len(names[6:])
    alt = (
        "Three plots over the weeks of one year: when the largest units were out, each day's peak "
        f"load, and each week's hours of lost load, {hourly.hours_short.sum():.0f} in all."
    )
    with drawing.figure(title, alt, height=6, heights=(2.2, 1, 1)) as (top, middle, bottom):
        rows = [min(names.index(name), len(shown)) for name in spells.unit]
        colours = [COLOURS["capacity" if row < len(shown) else "reference"] for row in rows]
        lengths = (spells.end_hour - spells.start_hour) / 168
        top.barh(rows, lengths, 0.7, left=spells.start_hour / 168, color=colours)
        labels = [*shown, *([f"any of {others} more"] if others else [])]
        top.set_yticks(range(len(labels)), labels, parse_math=False)
        top.set(ylim=(max(len(labels), 1) - 0.4, -0.6), ylabel="Units that are out")
        peaks = hourly.load_mw.groupby(hourly.index // 24).max()
        middle.plot((peaks.index + 0.5) / 7, peaks, color=COLOURS["load"], lw=1.2)
        middle.set_ylabel("Daily peak\nload (MW)")
        short = hourly.hours_short.groupby(hourly.index // 168).sum()
        bottom.bar(short.index, short, 1, align="edge", color=COLOURS["risk"])
        bottom.set(xlim=(0, len(peaks) / 7), ylim=(0, None), ylabel="Hours short\nin the week")
        bottom.set_xlabel("Weeks from the start of the year")
        for ax in (top, middle):
            for start in short.index[short > 0]:
                ax.axvspan(start, start + 1, color=COLOURS["risk"], alpha=0.15, lw=0, zorder=0)


def week(year: Year, title: str) -> None:
    """Capacity and load in the seven days around the year's worst shortfall."""
    hours = drawing.worst_week(year.hourly)
    with _figure(title, xlabel="Day of the year", ylabel="MW") as ax:
        days = hours.index / 24
        ax.step(
            days, hours.available_mw, where="post", color=COLOURS["capacity"], label="available"
        )
        ax.step(days, hours.load_mw, where="post", color=COLOURS["load"], lw=1.5, label="load")
        served = hours.load_mw - hours.shortfall_mw
        ax.fill_between(
            days,
            served,
            hours.load_mw,
            step="post",
            color=COLOURS["risk"],
            lw=0,
            label="not served",
        )


def storage(year: Year, title: str) -> None:
    """What the stores did in the seven days around the year's worst shortfall."""
    if "stored_mwh" not in year.hourly:
        raise checks.InputError("This year has no store. Simulate system.with_storage(...).")
    with drawing.figure(title, height=5.2, heights=(2, 1)) as (top, bottom):
        drawing.stored_week(top, bottom, drawing.worst_week(year.hourly))


def schedule(system: System, title: str) -> None:
    """Each unit's weeks of maintenance, over the risk in each week."""
    plan = system.maintenance
    height, shares = 3.2 + 0.17 * len(plan), (1 + len(plan) / 8, 1.5)
    with drawing.figure(title, height=height, heights=shares) as (top, bottom):
        for row, weeks in enumerate(plan.values()):
            top.barh(row, 1, left=np.array(weeks) - 0.5, color=COLOURS["capacity"], linewidth=0)
        top.set_yticks(range(len(plan)), list(plan), fontsize=10)
        top.set_ylim(-1, len(plan))
        drawing.weekly_risk(bottom, weekly(system).lole)
