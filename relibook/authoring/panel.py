"""A slider panel: controls above one picture that follows them."""

import base64
import html
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets
import matplotlib as mpl
from IPython.display import display

from ..model import checks
from . import still
from .canvas import Canvas
from .figures import sharp_png
from .style import RC

if TYPE_CHECKING:
    from asyncio import TimerHandle

# draw(*axes, **values) draws the data and returns the sentence that titles the picture.
Draw = Callable[..., str]

_VIEW = "application/vnd.jupyter.widget-view+json"
_REST_SECONDS = 1.0

# On a narrow screen a control drops below its label.
_STYLE = """<style>
.relibook-panel .widget-inline-hbox:not(.widget-html) { flex-wrap: wrap; height: auto; min-height: 28px }
.relibook-panel .slider-container, .relibook-panel select { flex: 1 1 160px }
</style>"""


def _look() -> dict[str, Any]:
    return {
        "style": {"description_width": "175px"},
        "layout": {"width": "440px", "max_width": "98%"},
    }


def slider(label: str, value: float, low: float, high: float, step: float) -> Any:
    """A slider of whole numbers if `step` is an int, and of decimals otherwise."""
    ends = {"description": label, "value": value, "min": low, "max": high, "step": step}
    if isinstance(step, int):
        return widgets.IntSlider(**ends, **_look())
    places = len(f"{step:.8f}".rstrip("0").partition(".")[2])
    return widgets.FloatSlider(**ends, readout_format=f".{places}f", **_look())


def steps(label: str, value: Any, options: Sequence[Any]) -> Any:
    """A slider over a list of values."""
    named = [(f"{option:,}", option) for option in options]
    return widgets.SelectionSlider(description=label, value=value, options=named, **_look())


def picker(label: str, value: Any, options: Mapping[str, Any]) -> Any:
    """A drop-down list of {what is shown: value}."""
    return widgets.Dropdown(
        description=label, value=value, options=list(options.items()), **_look()
    )


class Panel(widgets.VBox):  # type: ignore[misc]
    """Controls and a picture. `summary` is its key numbers and `error` its last failure, as text.

    `presets` maps a control to a function of its value that gives new values for other controls.
    `button` adds one that draws with `pressed=True`.

    The picture is drawn while the change is being handled. The browser sends no new value until
    that is over, and then only the latest, so a drag never builds up a queue of stale frames.
    """

    def __init__(
        self,
        draw: Draw,
        controls: Mapping[str, Any],
        *,
        widths: Sequence[float] = (1,),
        heights: Sequence[float] = (1,),
        button: str | None = None,
        presets: Mapping[str, Callable[[Any], Mapping[str, Any]]] | None = None,
    ) -> None:
        self.controls, self._draw, self._paused = dict(controls), draw, False
        self.summary = self.error = ""
        self._sharpening: TimerHandle | None = None
        with mpl.rc_context(RC):
            self._canvas = Canvas(widths, heights)
        self.figure = self._canvas.figure
        self.picture = widgets.Image(format="png")
        self.picture.layout = {"width": "900px", "max_width": "100%", "margin": "0"}
        self._message = widgets.HTML()
        row = list(self.controls.values())
        for name, control in self.controls.items():
            control.observe(partial(self._changed, (presets or {}).get(name)), "value")
        self.button = None
        if button:
            self.button = widgets.Button(description=button, button_style="primary")
            self.button.layout = {"width": "250px", "max_width": "90%", "margin": "2px 8px"}
            self.button.on_click(lambda _: self._redraw(pressed=True))
            row.append(self.button)
        top = widgets.Box(row, layout={"flex_flow": "row wrap", "max_width": "900px"})
        super().__init__([top, self._message, self.picture])
        self.add_class("relibook-panel")
        self._redraw()

    def set(self, **values: Any) -> None:
        """Move several controls, and draw once."""
        was_paused, self._paused = self._paused, True
        try:
            for name, value in values.items():
                self.controls[
                    checks.one_of(name, "The control", tuple(self.controls))
                ].value = value
        finally:
            self._paused = was_paused
            self._redraw()

    def _changed(self, preset: Callable[[Any], Mapping[str, Any]] | None, change: Any) -> None:
        self.set(**(preset(change.new) if preset else {}))

    def _redraw(self, **extra: bool) -> None:
        if self._paused:
            return
        values = {name: control.value for name, control in self.controls.items()}
        try:
            with mpl.rc_context(RC):
                self._canvas.clear()
                self.summary = self._draw(*self._canvas.axes, **values, **extra)
                self.picture.value = self._canvas.png(self.summary)
            self.error = ""
        except Exception as error:  # in a callback it would otherwise vanish
            self.summary, self.error = "", str(error) or type(error).__name__
        self.picture.layout.opacity = "0.25" if self.error else "1"
        text = html.escape(self.error or self.summary).replace("$", "<span>$</span>")
        # The picture has the summary as its title; this copy is for screen readers.
        look = "color:#C43A12;font-weight:bold" if self.error else "position:absolute;left:-9999px"
        self._message.value = f'{_STYLE}<span role="status" style="{look}">{text}</span>'
        self._sharpen_soon()

    def _sharpen_soon(self) -> None:
        """A sharp picture takes too long for a moving slider. Draw one once it has come to rest."""
        import asyncio  # slow to import, and needed only once there is a panel

        if self._sharpening:
            self._sharpening.cancel()
        with suppress(RuntimeError):  # outside a notebook there is no loop, and no screen
            self._sharpening = asyncio.get_running_loop().call_later(_REST_SECONDS, self._sharpen)

    def _sharpen(self) -> bytes:
        if self._sharpening:
            self._sharpening.cancel()
        if not self.error:
            with mpl.rc_context(RC):
                self.picture.value = sharp_png(self.figure)[0]
        return bytes(self.picture.value)

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """The live panel, with a still picture and the key numbers for readers without a kernel."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        png = base64.b64encode(self._sharpen()).decode()
        return {_VIEW: view, "image/png": png, "text/plain": repr(self)}

    def _ipython_display_(self) -> None:
        bundle, about = self._repr_mimebundle_(), {"image/png": {"width": 900, "alt": repr(self)}}
        if "google.colab" in sys.modules or "VSCODE_PID" in os.environ:
            display(bundle, metadata=about, raw=True)  # these would show all three outputs at once
            return
        display({_VIEW: bundle.pop(_VIEW)}, raw=True)
        display(bundle, metadata=about, raw=True)
        display({"text/html": still.HTML, "text/plain": still.TEXT}, raw=True)

    def __repr__(self) -> str:
        return f"Panel: {self.error or self.summary}"
