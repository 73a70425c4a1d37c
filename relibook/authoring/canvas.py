"""A figure that is redrawn quickly, many times over."""

import struct
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .figures import legend_entries


class Canvas:
    """Keeps one figure. Its axes, ticks and legend are painted again only when they change."""

    def __init__(self, widths: Sequence[float], heights: Sequence[float]) -> None:
        self.figure = Figure(figsize=(9, 2.7 + 1.2 * len(heights)))
        self._agg = FigureCanvasAgg(self.figure)
        shares = {"width_ratios": widths, "height_ratios": heights}
        grid = self.figure.subplots(
            len(heights), len(widths), gridspec_kw=shares, sharex="col", squeeze=False
        )
        self.axes: list[Axes] = list(grid.ravel())
        self._title = self.figure.suptitle("", x=0.01, ha="left", fontsize=15)
        self._backdrops: dict[str, Any] = {}  # the last few, since a slider goes back and forth

    def clear(self) -> None:
        """Remove the data, and keep the axes."""
        for artist in self._data():
            artist.remove()
        for ax in self.axes:
            ax.containers.clear()
            ax.relim()  # so that neither the limits nor the colours depend on earlier pictures
            ax.set_prop_cycle(None)

    def png(self, title: str) -> bytes:
        """The figure as it now stands."""
        self._title.set_text(title)
        moving = [*self._data(), self._title]
        if (key := repr(self._backdrop_key())) not in self._backdrops:
            self._paint_backdrop(moving)
            kept = list(self._backdrops.items())[-7:]
            self._backdrops = dict(kept) | {key: self._agg.copy_from_bbox(self.figure.bbox)}
        self._agg.restore_region(self._backdrops[key])
        for artist in sorted(moving, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
        return _quick_png(np.asarray(self._agg.buffer_rgba()))

    def _data(self) -> list[Artist]:
        drawn = ((ax.lines, ax.patches, ax.collections, ax.texts, ax.images) for ax in self.axes)
        return [artist for groups in drawn for group in groups for artist in group]

    def _backdrop_key(self) -> list[Any]:
        key: list[Any] = list(legend_entries(self.axes))
        for ax in self.axes:
            ticks = ax.xaxis.get_major_formatter().format_ticks(list(ax.xaxis.get_majorticklocs()))
            key += [ax.axis(), ax.get_xlabel(), ax.get_ylabel(), ax.get_title("left"), ticks]
        return key

    def _paint_backdrop(self, moving: list[Artist]) -> None:
        self.figure.legends.clear()
        if entries := legend_entries(self.axes):
            self.figure.legend(
                entries.values(),
                entries,
                loc="outside lower center",
                ncols=len(entries),
                columnspacing=1,
            )
        if not self._backdrops:
            # Lay out once, with room for longer numbers, so that the picture never jumps.
            self.figure.set_layout_engine("constrained", w_pad=0.18)
            self.figure.draw_without_rendering()
            self.figure.set_layout_engine("none")
        for artist in moving:
            artist.set_visible(False)
        self._agg.draw()
        for artist in moving:
            artist.set_visible(True)


def _quick_png(rgba: np.ndarray) -> bytes:
    """A PNG with unfiltered rows. Pillow tries every filter on each row, and takes much longer."""
    height, width, _ = rgba.shape
    rows = np.pad(rgba.reshape(height, -1), ((0, 0), (1, 0)))  # each begins with its filter: 0
    header = struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0)  # 8 bits for each of R, G, B and A
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
