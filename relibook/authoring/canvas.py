"""A figure that is redrawn quickly, many times over."""

import io
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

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
        pixels = Image.frombuffer("RGBA", self._agg.get_width_height(), self._agg.buffer_rgba())
        file = io.BytesIO()
        pixels.convert("RGB").save(file, "png", compress_level=1)
        return file.getvalue()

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
