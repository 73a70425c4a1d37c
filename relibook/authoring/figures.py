"""Whole figures and diagrams in the course's style, each with words for those who cannot see it."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

from .style import COLOURS, RC

Point = tuple[float, float]


@contextmanager
def figure(
    title: str,
    alt: str = "",
    *,
    height: float = 4.2,
    widths: Sequence[float] = (1,),
    heights: Sequence[float] = (1,),
) -> Iterator[list[Axes]]:
    """A list of axes to draw on, under a title, with one legend for all that has a label.

    `alt` describes the figure for a screen reader. Without it, the axes and the legend are named.
    """
    with plt.rc_context(RC):
        whole, grid = plt.subplots(
            len(heights),
            len(widths),
            figsize=(9, height),
            width_ratios=widths,
            height_ratios=heights,
            sharex="col",
            squeeze=False,
        )
        whole.set_label(alt)
        yield list(grid.ravel())
        whole.suptitle(title, x=0.01, ha="left", fontsize=15)
        if len(entries := legend_entries(grid.ravel())) > 1:
            fits = sum(len(name) + 7 for name in entries) < 85
            across = len(entries) if fits else 2 + (len(entries) > 4)
            whole.legend(entries.values(), entries, loc="outside lower center", ncols=across)


def legend_entries(axes: Iterable[Axes]) -> dict[str, Any]:
    """Each label on these axes, once, with what it labels."""
    pairs = (zip(*ax.get_legend_handles_labels(), strict=True) for ax in axes)
    return {name: handle for pair in pairs for handle, name in pair}


@contextmanager
def diagram(title: str, alt: str, *, height: float = 4) -> Iterator[Axes]:
    """A blank sheet for a diagram: x runs from 0 to 9, and y from 0 to `height`, in inches."""
    with figure(title, alt, height=height + 0.5) as (ax,):
        ax.set(xlim=(0, 9), ylim=(0, height), aspect="equal")
        ax.set_axis_off()
        yield ax


def box(ax: Axes, at: Point, text: str, kind: str = "capacity", shape: str = "round") -> Text:
    """Text in a box in the colour of its kind. `shape` may also be "circle" or "square"."""
    colour = COLOURS[kind]
    pale = tuple(0.86 + 0.14 * np.array(to_rgb(colour)))
    look = {"boxstyle": f"{shape},pad=0.4", "facecolor": pale, "edgecolor": colour, "lw": 2}
    return ax.text(*at, text, ha="center", va="center", bbox=look, zorder=3)


def arrow(
    ax: Axes,
    start: Text | Point,
    end: Text | Point,
    label: str = "",
    *,
    bend: float = 0,
    kind: str = "load",
    head: bool = True,
) -> None:
    """An arrow between two boxes or points. A `bend` of 0.3 lets one go each way between them."""
    (a, box_a), (b, box_b) = (
        (np.array(e.get_position()), e.get_bbox_patch())
        if isinstance(e, Text)
        else (np.array(e), None)
        for e in (start, end)
    )
    look: dict[str, Any] = {"arrowstyle": "-|>" if head else "-", "color": COLOURS[kind], "lw": 1.6}
    look |= {"patchA": box_a, "patchB": box_b, "shrinkA": 0, "shrinkB": 2 * head}
    look |= {"connectionstyle": f"arc3,rad={bend}", "mutation_scale": 18}
    ax.annotate("", tuple(b), tuple(a), arrowprops=look, zorder=4)  # after the boxes are sized
    if label:
        x, y = (a + b) / 2 + bend / 2 * np.array([b[1] - a[1], a[0] - b[0]])
        paper = {"facecolor": "white", "edgecolor": "none", "pad": 2}
        ax.text(x, y, label, ha="center", va="center", fontsize=12, bbox=paper, zorder=5)


def describe(whole: Figure) -> str:
    """A figure in words: its title, and then its own description or what it plots."""
    titles = [
        whole.get_suptitle(),
        *(ax.get_title(p) for ax in whole.axes for p in ("left", "center")),
    ]
    plotted = [
        " against ".join(filter(None, (ax.get_ylabel(), ax.get_xlabel()))) for ax in whole.axes
    ]
    if len(names := legend_entries(whole.axes)) > 1:
        plotted.append(f"It shows: {'; '.join(names)}")
    sentences = [*titles, *([str(whole.get_label())] if whole.get_label() else plotted)]
    return " ".join(" ".join(f"{text.rstrip('.')}." for text in sentences if text).split())


def sharp_png(whole: Figure) -> tuple[bytes, dict[str, Any]]:
    """The picture with two pixels for each of an ordinary screen's, and its size and description."""
    file = io.BytesIO()
    whole.savefig(file, format="png", dpi=2 * whole.dpi, pil_kwargs={"compress_level": 3})
    width = round(whole.get_figwidth() * whole.dpi)
    return file.getvalue(), {"width": width, "alt": describe(whole)}
