"""Lesson 08: wind turbines."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Dice,
    Number,
    Panel,
    Problem,
    exercise,
    number,
    picker,
    problem,
    slider,
)
from relibook.studies.wind_scenarios import TURBINE

__all__ = ["turbine_output"]


def turbine_output() -> Panel:
    """The wind's distribution, the power curve, and the mean output that they give."""

    def draw(left: Axes, right: Axes, scale: float, curve: str, states: int | None) -> str:
        wind, turbine = rb.Weibull(scale, 2), replace(TURBINE, curve=curve, states=states)
        whole = replace(turbine, states=None)
        speed = np.linspace(0, 30, 601)
        density = np.gradient(wind.cdf(speed), speed)
        left.fill_between(speed, density, color=COLOURS["wind"], alpha=0.7, linewidth=0)
        left.set(xlim=(0, 30), ylim=(0, 0.23), xlabel="Wind speed (m/s)")
        left.set_ylabel("Probability density")
        right.plot(speed, whole.power(speed), color=COLOURS["reference"], label="full power curve")
        right.plot(speed, turbine.power(speed), color=COLOURS["wind"], label="as modelled")
        right.set(xlim=(0, 30), ylim=(-0.05, 2.2), xlabel="Wind speed (m/s)", ylabel="Output (MW)")
        kept, full = (
            rb.outage_table(rb.WindFarm(t, 1, wind)).mean_mw / t.capacity_mw
            for t in (turbine, whole)
        )
        return f"Mean wind {wind.mean_speed:.1f} m/s: capacity factor {kept:.3f} (full curve {full:.3f})"

    controls = {
        "scale": slider("Weibull scale (m/s)", 7, 4, 20, 0.5),
        "curve": picker(
            "Power curve", "quadratic", {c: c for c in ("linear", "quadratic", "cubic")}
        ),
        "states": picker("States", 4, {"three": 3, "four": 4, "no reduction": None}),
    }
    return Panel(draw, controls, widths=(1, 1))


@exercise("8.1")
def _hub_speed() -> Number:
    slips = {
        "The ratio of the heights is upside down.": 6 * 0.1 ** (1 / 7),
        "Raise the ratio of the heights to the power 1/7, with brackets: ** (1 / 7).": 6 * 10 / 7,
    }
    return Number(6 * (100 / 10) ** (1 / 7), "Use the power law with the exponent 1/7.", slips)


@exercise("8.2")
def _four_state_output() -> Number:
    whole = float(replace(TURBINE, states=None).power(10))
    slips = {
        "That is before the reduction to four states.": whole,
        "That is the share of the rating. Multiply by 2.055 MW.": 0.25,
        "That is the three-state value.": float(replace(TURBINE, states=3).power(10)),
    }
    return Number(float(TURBINE.power(10)), "Find the share of the rating, then its state.", slips)


@exercise("8.3")
def _yearly_energy() -> Number:
    whole, wind = replace(TURBINE, states=None), rb.cases.jfk_wind()

    def energy(hub_m: float) -> float:
        return float(whole.power(wind.at_height(hub_m, measured_m=10).speeds).mean()) * 8760

    mean_speed = wind.at_height(120, measured_m=10).mean_speed
    slips = {
        "Average the power, not the wind: the curve is not straight.": float(
            whole.power(mean_speed)
        )
        * 8760,
        "That is for a hub at 80 m.": energy(80),
        "That is for the wind at 10 m.": energy(10),
        "That is the mean power. Multiply by 8760 h.": energy(120) / 8760,
    }
    return Number(
        energy(120), "Raise the wind to 120 m, and average the power of each hour.", slips
    )


@problem("turbine", lesson=8, title="From the mast to the hub")
def _turbine(dice: Dice) -> Problem:
    mw, speed, hub = dice.roll(1.5, 4, 0.1), dice.roll(4, 8.5, 0.1), dice.roll(60, 120, 5)
    v = speed * (hub / 10) ** (1 / 7)
    ask = (
        f"The wind at 10 m is {speed:g} m/s. A {mw:g} MW turbine has its hub at {hub:g} m, a cut-in speed "
        "of 3 m/s, a rated speed of 13 m/s, and a cubic curve. With a shear exponent of 1/7, "
        "what does it give?"
    )
    working: list[str | pd.DataFrame] = [
        f"At the hub, v = {speed:g} × ({hub:g}/10)^(1/7) = {number(v)} m/s, between cut-in and rated speed.",
        f"P = {mw:g} × (v³ − 3³) / (13³ − 3³) = {mw:g} × {number(v**3 - 27)} / 2170.",
    ]
    return Problem([ask], working, mw * (v**3 - 27) / 2170, "MW", (mw, speed, hub))
