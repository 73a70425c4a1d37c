"""Problems on sampling, time and wind, for lessons 06 to 11."""

import math

import numpy as np
import pandas as pd

from ...authoring.document import Block
from ...authoring.problems import Dice, Problem, problem
from ...authoring.style import number


@problem("standard-error", 6, "The error of an estimate")
def _standard_error(dice: Dice) -> Problem:
    samples, losses = int(dice.roll(20_000, 200_000, 1000)), int(dice.roll(20, 250))
    p = losses / samples
    error = math.sqrt(p * (1 - p) / samples)
    ask = (
        f"State sampling finds a loss of load in {losses} of {samples:,} samples. The year has 8736 "
        "hours. What is the standard error of the estimate of LOLE?"
    )
    working: list[Block] = [
        f"The estimate of LOLP is p = {losses} / {samples} = {number(p)}.",
        f"Its standard error is √(p × (1 − p) / n) = {number(error)}. Multiply by 8736 h.",
    ]
    return Problem([ask], working, 8736 * error, "h/yr", (samples, losses))


@problem("frequency", 7, "How often both are down")
def _frequency(dice: Dice) -> Problem:
    times = [(dice.roll(450, 3000, 10), dice.roll(20, 150, 5)) for _ in range(2)]
    (up1, down1), (up2, down2) = times
    q1, q2 = down1 / (up1 + down1), down2 / (up2 + down2)
    ask = (
        f"One unit has MTTF {up1:g} h and MTTR {down1:g} h. Another, independent of it, has {up2:g} h and "
        f"{down2:g} h. Either alone can meet the load. How often, in 8760 h, does a loss of load begin? "
        "Hint: losses begin as often as they end, and a unit that is down returns at a rate of 1/MTTR."
    )
    working: list[Block] = [
        f"The outage rates are {down1:g} / {up1 + down1:g} = {number(q1)} and {down2:g} / "
        f"{up2 + down2:g} = {number(q2)}. Both are down with probability {number(q1 * q2)}.",
        f"That state ends when either is repaired, at a rate of 1/{down1:g} + 1/{down2:g} = "
        f"{number(1 / down1 + 1 / down2)} per hour.",
        "It begins as often as it ends, so multiply the probability, the rate and 8760 h.",
    ]
    return Problem([ask], working, 8760 * q1 * q2 * (1 / down1 + 1 / down2), "events/yr", (times,))


@problem("turbine", 8, "From the mast to the hub")
def _turbine(dice: Dice) -> Problem:
    mw, speed, hub = dice.roll(1.5, 4, 0.1), dice.roll(4, 8.5, 0.1), dice.roll(60, 120, 5)
    v = speed * (hub / 10) ** (1 / 7)
    ask = (
        f"The wind at 10 m is {speed:g} m/s. A {mw:g} MW turbine has its hub at {hub:g} m, a cut-in speed "
        "of 3 m/s, a rated speed of 13 m/s, and a cubic curve. With a shear exponent of 1/7, "
        "what does it give?"
    )
    working: list[Block] = [
        f"At the hub, v = {speed:g} × ({hub:g}/10)^(1/7) = {number(v)} m/s, between cut-in and rated speed.",
        f"P = {mw:g} × (v³ − 3³) / (13³ − 3³) = {mw:g} × {number(v**3 - 27)} / 2170.",
    ]
    return Problem([ask], working, mw * (v**3 - 27) / 2170, "MW", (mw, speed, hub))


def _farm(dice: Dice) -> tuple[dict[float, float], list[Block]]:
    """A farm of three states, and the words and table that give it."""
    mw, calm, full = dice.roll(40, 300, 4), dice.roll(0.35, 0.6, 0.01), dice.roll(0.08, 0.25, 0.01)
    states = {0: calm, mw / 2: round(1 - calm - full, 2), mw: full}
    table = pd.DataFrame({"output (MW)": list(states), "probability": list(states.values())})
    return states, ["A wind farm has these three states.", table]


@problem("wind-risk", 9, "A farm beside two units")
def _wind_risk(dice: Dice) -> Problem:
    states, given = _farm(dice)
    mw, q = 10 * math.ceil(max(states) * dice.roll(0.8, 1.5, 0.1) / 10), dice.roll(0.02, 0.1, 0.001)
    load = mw + round(max(states) * dice.roll(0.1, 0.7, 0.1))
    ask = (
        f"Beside it are two independent units, each of {mw} MW with an outage rate of {q:g}. The load "
        f"is a constant {load} MW. What is the LOLP?"
    )
    chances = {2 * mw: (1 - q) ** 2, mw: 2 * q * (1 - q), 0: q**2}
    risks = [sum(p for units, p in chances.items() if units + wind < load) for wind in states]
    columns = {"wind (MW)": list(states), "units must give": [load - wind for wind in states]}
    working: list[Block] = [
        "The two units have these states.",
        pd.DataFrame({"MW available": list(chances), "probability": list(chances.values())}),
        "Find the risk in each state of the wind. Weight it by that state's probability, and add.",
        pd.DataFrame(columns | {"risk": risks, "weight": list(states.values())}),
    ]
    return Problem(
        [*given, ask],
        working,
        float(np.dot(risks, list(states.values()))),
        "",
        (states, mw, q, load),
    )


@problem("weibull", 10, "Hours at full power")
def _weibull(dice: Dice) -> Problem:
    scale, shape, rated = (
        dice.roll(6.5, 10.5, 0.1),
        dice.roll(1.7, 2.5, 0.1),
        dice.roll(11, 15, 0.5),
    )
    above = [math.exp(-((speed / scale) ** shape)) for speed in (rated, 25)]
    ask = (
        f"The wind is Weibull, with scale {scale:g} m/s and shape {shape:g}. A turbine that never fails "
        f"gives its rating from {rated:g} to 25 m/s. For how long does it do so in 8760 h?"
    )
    working: list[Block] = [
        f"The wind is above v with probability exp(−(v/{scale:g})^{shape:g}). That is {number(above[0])} "
        f"at {rated:g} m/s, and {number(above[1])} at 25 m/s.",
        f"The difference is {number(above[0] - above[1])}. Multiply by 8760 h.",
    ]
    return Problem([ask], working, 8760 * (above[0] - above[1]), "h/yr", (scale, shape, rated))


@problem("matched-unit", 11, "A farm as one unit")
def _matched(dice: Dice) -> Problem:
    states, given = _farm(dice)
    mean, square = (sum(p * mw**power for mw, p in states.items()) for power in (1, 2))
    terms = [" + ".join(f"{p:g} × {mw:g}{sign}" for mw, p in states.items()) for sign in ("", "²")]
    working: list[Block] = [
        f"The mean is {terms[0]} = {number(mean)} MW.",
        f"The mean square is {terms[1]} = {number(square)}.",
        "A unit of capacity c and availability p has mean p × c and mean square p × c². So divide.",
    ]
    ask = "What is the capacity of the two-state unit with the same mean and variance?"
    return Problem([*given, ask], working, square / mean, "MW", (states,))
