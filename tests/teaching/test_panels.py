"""Panels: the sliders are moved from Python, and the plotted data is checked."""

import ipywidgets
import pytest
from pytest import approx

import relibook as rb
from relibook.authoring.panel import Panel, slider
from relibook.studies.wind_scenarios import scenario
from relibook.teaching import panels


def ends(control):
    if hasattr(control, "options"):
        return [control.options[0][1], control.options[-1][1]]
    return [control.min, control.max]


def heights(ax):
    return [bar.get_height() for bar in ax.patches]


@pytest.mark.parametrize("name", panels.__all__)
def test_every_control_changes_the_picture_and_no_corner_fails(name):
    panel, other = getattr(panels, name)(), getattr(panels, name)()
    start = {key: control.value for key, control in panel.controls.items()}
    for key, control in panel.controls.items():
        pictures = {bytes(panel.picture.value)}
        for value in ends(control):
            control.value = value
            assert not panel.error
            pictures.add(bytes(panel.picture.value))
        assert len(pictures) > 1, key
        panel.set(**start)
    assert panel.picture.value == other.picture.value  # nothing is left over from other settings
    for end in (0, 1):
        panel.set(**{key: ends(control)[end] for key, control in panel.controls.items()})
        assert not panel.error
    assert {key: control.value for key, control in other.controls.items()} == start


def test_two_units():
    panel = panels.two_units()
    panel.set(q1=0.1, q2=0.2)
    assert heights(panel.figure.axes[0]) == approx([0.72, 0.08, 0.18, 0.02])


def test_wind_scenarios():
    panel = panels.wind_scenarios()
    panel.controls["name"].value = "4"
    assert panel.controls["turbines"].value == 40
    panel.set(peak_mw=2950)
    calm = rb.exact(rb.rts79().without(12).without(20).without(50).with_peak(2950)).lole
    assert heights(panel.figure.axes[1]) == approx([calm, 27.010], abs=1e-3)
    panel.set(factor=2, turbines=200)
    expected = rb.exact(scenario(4, turbines=200).with_outage_factor(2).with_peak(2950)).lole
    assert f"{expected:.2f}" in repr(panel)
    panel.button.click()
    assert heights(panel.figure.axes[1])[1:] == approx([expected, expected], rel=0.04)
    panel.set(factor=1)
    assert "simulated" not in panel.summary


def test_an_error_shows_in_place_as_text_and_then_clears():
    def draw(ax, x):
        if x:
            raise rb.InputError("<b>too large</b>")
        return "fine"

    panel = Panel(draw, {"x": slider("x", 0, 0, 1, 1)})
    message = next(child for child in panel.children if isinstance(child, ipywidgets.HTML))
    panel.controls["x"].value = 1
    assert "&lt;b&gt;too large" in message.value
    panel.controls["x"].value = 0
    assert (panel.error, panel.summary) == ("", "fine")
