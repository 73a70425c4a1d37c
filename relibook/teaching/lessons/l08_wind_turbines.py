"""Lesson 08: wind turbines."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Choice,
    Design,
    Dice,
    Function,
    Number,
    Panel,
    Problem,
    drawing,
    exercise,
    number,
    picker,
    problem,
    slider,
)
from relibook.studies.wind_scenarios import TURBINE

__all__ = ["turbine_output", "turbine_states"]


def turbine_states() -> None:
    """The bands of wind speed, and the state that each band puts the turbine in."""
    speed = np.arange(2801) / 100
    state = TURBINE.power(speed) / TURBINE.capacity_mw
    starts = [0, *(np.flatnonzero(np.diff(state)) + 1)]
    edges = [*speed[starts], speed[-1]]
    alt = (
        "A line of wind speeds is cut into five bands, with an arrow from each to one of four "
        "states: 0, 0.25, 0.5 and 1 of the rating. The states rise with the wind, but the band "
        "above cut-out leads back to state 0."
    )
    title = "Five bands of wind speed give four states: a storm counts as a calm"
    with drawing.diagram(title, alt, height=3.9) as ax:
        x = 0.3 + 0.3 * np.array(edges)
        boxes = {
            level: drawing.box(ax, (at, 1.1), f"state {level:g}", "wind" if level else "risk")
            for level, at in zip(np.unique(state), (1.2, 2.9, 4.5, 6.1), strict=True)
        }
        for left, right, level in zip(x, x[1:], state[starts], strict=False):
            colour, middle = COLOURS["wind" if level else "risk"], (left + right) / 2
            strength = 0.3 + 0.7 * level
            ax.barh(2.6, right - left, 0.5, left=left, color=colour, alpha=strength, ec="white")
            if left < x[-2]:
                drawing.arrow(ax, (middle, 2.35), boxes[level])
            else:
                ax.plot([middle, middle, 1.2], [2.35, 0.25, 0.25], color=COLOURS["load"], lw=1.6)
                drawing.arrow(ax, (1.2, 0.25), boxes[level])
        for at, edge in zip(x[:-1], edges, strict=False):
            ax.text(at, 2.95, f"{edge:.1f}".removesuffix(".0"), ha="center", size=12)
        ax.text(x[:2].mean(), 2.6, "too little wind", ha="center", va="center", size=12)
        ax.text(x[-2:].mean(), 2.6, "storm", ha="center", va="center", size=12)
        ax.text(4.5, 3.45, "Wind speed at the hub (m/s)", ha="center", size=13)
        ax.text(4.5, 0.45, "Output, as a share of the rating", ha="center", size=13)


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
        "Is the ratio of the heights upside down?": 6 * 0.1 ** (1 / 7),
        "Did you leave out the brackets in ** (1 / 7)?": 6 * 10 / 7,
        "Did you use the lesson's hub of 80 m?": 6 * 8 ** (1 / 7),
        "Did you forget to divide by the height of the measurement?": 6 * 100 ** (1 / 7),
    }
    return Number(6 * (100 / 10) ** (1 / 7), "Use the power law with the exponent 1/7.", slips)


@exercise("8.2")
def _four_state_output() -> Number:
    whole = float(replace(TURBINE, states=None).power(10))
    slips = {
        "Is that before the reduction to four states?": whole,
        "Is that the state, a share of the rating? Multiply by 2.055 MW.": 0.25,
        "Is that the curve's share of the rating? Find its state, then the MW.": whole / 2.055,
        "Did you use three states, or round up?": float(replace(TURBINE, states=3).power(10)),
    }
    return Number(float(TURBINE.power(10)), "Find the share of the rating, then its state.", slips)


@exercise("8.3")
def _yearly_energy() -> Number:
    whole, wind = replace(TURBINE, states=None), rb.cases.jfk_wind()

    def energy(hub_m: float, turbine: rb.Turbine = whole) -> float:
        return float(turbine.power(wind.at_height(hub_m, measured_m=10).speeds).mean()) * 8760

    twice = wind.at_height(80, measured_m=10).at_height(120, measured_m=10)
    at_mean = float(whole.power(wind.at_height(120, measured_m=10).mean_speed))
    slips = {
        "Did you average the wind? Average the power: the curve is not straight.": at_mean * 8760,
        "Is that for a hub at 80 m?": energy(80),
        "Did you raise `wind`, which is already at 80 m? Start from `record`.": 8760
        * float(whole.power(twice.speeds).mean()),
        "Is that for the wind at 10 m?": energy(10),
        "Did you reduce the curve to four states?": energy(120, TURBINE),
        "Is that the mean power? Multiply by 8760 h.": energy(120) / 8760,
        "Did you add up the record's hours? They are fewer than 8760.": energy(120)
        * len(wind.speeds)
        / 8760,
    }
    return Number(
        energy(120), "Raise the wind to 120 m, and average the power of each hour.", slips
    )


@exercise("8.4")
def _standing_still() -> Number:
    calm, storm = 1 - math.exp(-((3.5 / 12) ** 2)), math.exp(-((25 / 12) ** 2))
    slips = {
        "Did you leave out the storms, from cut-out up?": calm,
        "Did you leave out the calms, below cut-in?": storm,
        "Is that the probability that it is between cut-in and cut-out?": 1 - calm - storm,
        "Did you multiply? A calm and a storm never come together, so add.": calm * storm,
    }
    return Number(calm + storm, "Add P(speed < 3.5) and P(speed ≥ 25).", slips)


@exercise("8.5")
def _linear_curve() -> Function:
    def ramp(v: float) -> float:
        return 3 * (v - 4) / (12 - 4)

    def right(v: float) -> float:
        return min(ramp(v), 3) if 4 <= v < 24 else 0

    return Function(
        right,
        [(v,) for v in (6, 10.5, 12, 2, 4, 18, 24, 30)],
        "There are four ranges: below cut-in, up to rated speed, up to cut-out, and from it up.",
        {
            "Did you forget the cut-out?": lambda v: min(max(ramp(v), 0), 3),
            "Does it stop at exactly 24 m/s too?": lambda v: 3 if v == 24 else right(v),
            "Is that a share of the rating? Give MW.": lambda v: right(v) / 3,
            "Does it stay at 0 below cut-in?": lambda v: min(ramp(v), 3) if v < 24 else 0,
        },
    )


@exercise("8.6")
def _two_curves() -> Number:
    line, bent = (
        float(replace(TURBINE, states=None, curve=c).power(10)) for c in ("linear", "quadratic")
    )
    slips = {
        "Is that the linear curve's output? Take away the quadratic's.": line,
        "Is that the quadratic curve's output? Take it from the linear one's.": bent,
        "Is that a share of the rating? Give MW.": (line - bent) / TURBINE.capacity_mw,
    }
    hint = "Go up from 10 m/s, and read the gap between the two curves on the MW axis."
    return Number(line - bent, hint, slips, tolerance=0.15)


@exercise("8.7")
def _steady_or_changeable() -> Choice:
    reasons = {
        "a": "Equal mean speeds give equal outputs only on a straight curve. Is it straight here?",
        "b": "At JFK a windy hour gains more than a calm one loses. What does it gain above 14.5 m/s?",
        "c": "The power in the wind does grow as v³. Does the turbine's, above its rated speed?",
        "d": "The curve is flat above rated speed: the fast hours gain nothing, and the slow ones lose.",
    }
    return Choice("d", reasons)


@exercise("8.8")
def _wrong_line() -> Choice:
    reasons = {
        "a": "`wind` is already at 80 m. Starting from the 10 m record, or measured_m=80, mends it.",
        "b": "That line is sound: it puts every hour through the curve. Are the speeds right?",
        "c": "That line is sound: it averages the power, not the wind. Look at an earlier one.",
        "d": "That line is sound: the capacity factor is the mean output over the rating.",
    }
    return Choice("a", reasons)


@exercise("8.9")
def _rotor() -> Design:
    def fault(turbine: rb.Turbine) -> str | None:
        fixed = ("capacity_mw", "cut_in", "cut_out", "curve")
        changed = any(getattr(turbine, name) != getattr(TURBINE, name) for name in fixed)
        if changed or turbine.states or turbine.outage_rate:
            return "Change only the rated speed of the lesson's turbine, with its full curve."
        speeds = rb.cases.jfk_wind().at_height(80, measured_m=10).speeds

        def factor(rated: float) -> float:
            return float(replace(turbine, rated_speed=rated).power(speeds).mean()) / 2.055

        reached = factor(turbine.rated_speed)
        if reached < 0.3:
            return f"The capacity factor is {reached:.4f}, which is below 0.30."
        if factor(turbine.rated_speed + 0.5) >= 0.3:
            return f"It reaches {reached:.3f}, but a rated speed 0.5 m/s higher would also do."
        return None

    return Design(rb.Turbine, fault)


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
    slips = {
        "Did you use the wind at 10 m, not at the hub?": mw * (speed**3 - 27) / 2170,
        "Did you cube the differences? Cube each speed first.": mw * ((v - 3) / 10) ** 3,
        "Is that the share of the rating? Give MW.": (v**3 - 27) / 2170,
    }
    return Problem([ask], working, mw * (v**3 - 27) / 2170, "MW", (mw, speed, hub), slips=slips)
