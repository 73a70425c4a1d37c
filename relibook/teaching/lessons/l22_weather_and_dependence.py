"""Lesson 22: weather as a shared cause, and what dependence does to the tail."""

from math import comb

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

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

__all__ = ["cold_spell", "shared_cause"]

Array = NDArray[np.float64]

_COLD_HOURS, _FACTOR = 200, 3


def _tail(k: int, n: int, rate: ArrayLike) -> Array:
    """The probability that `k` or more of `n` independent units are down, at each rate."""
    q = np.asarray(rate, dtype=float)
    return np.sum([comb(n, j) * q**j * (1 - q) ** (n - j) for j in range(k, n + 1)], axis=0)


def _at_least(k: int, n: int, share: ArrayLike, rate: ArrayLike) -> float:
    """The same over all kinds of weather, each with its share of the hours."""
    return float(np.dot(share, _tail(k, n, rate)))


def _cold(hours: int = _COLD_HOURS, when: str = "highest") -> Array:
    """The probability that each hour of RTS-79 is cold."""
    load = np.asarray(rb.cases.rts_load().mw)
    if when == "any":
        return np.full(len(load), hours / len(load))
    cold = np.zeros(len(load))
    cold[np.argsort(-load if when == "highest" else load, kind="stable")[:hours]] = 1
    return cold


def _factors() -> Array:
    return 1 + (_FACTOR - 1) * _cold()


def shared_cause() -> None:
    """The two paths from cold weather to a loss of load."""
    alt = (
        "Arrows lead from cold weather to three units, each of which fails more often, and on to less "
        "capacity. Another leads from cold weather to more heating, and on to more load. Both paths end "
        "at a loss of load. No arrow joins one unit to another."
    )
    with drawing.diagram(
        "One cause lowers the capacity and raises the load", alt, height=3.7
    ) as ax:
        cold = drawing.box(ax, (0.7, 1.85), "cold\nweather", "reference")
        capacity = drawing.box(ax, (6.2, 2.5), "less\ncapacity")
        for unit, y in enumerate((3.3, 2.5, 1.7), 1):
            box = drawing.box(ax, (3.6, y), f"unit {unit} fails more")
            drawing.arrow(ax, cold, (2.72, y))
            drawing.arrow(ax, box, capacity)
        heating = drawing.box(ax, (3.6, 0.55), "more heating", "load")
        load = drawing.box(ax, (6.2, 0.55), "more\nload", "load")
        loss = drawing.box(ax, (8.3, 1.5), "loss of\nload", "risk")
        for start, end in ((cold, (2.85, 0.55)), (heating, load), (load, loss), (capacity, loss)):
            drawing.arrow(ax, start, end)


def cold_spell() -> Panel:
    """RTS-79 with higher outage rates in some hours, beside the same mean rates in every hour."""
    rts = rb.rts79()
    load, mild = rts.load.mw, rb.outage_table(rts.units)
    out_mw = np.arange(0, 2001, 20)

    def draw(left: Axes, right: Axes, factor: float, hours: int, when: str) -> str:
        cold = _cold(hours, when)
        share = float(cold.mean())
        harsh, even = (
            rb.outage_table(rts.with_outage_factor(f).units)
            for f in (factor, 1 + (factor - 1) * share)
        )
        level = rts.capacity_mw - out_mw
        tail = share * harsh.lolp(level) + (1 - share) * mild.lolp(level)
        left.plot(out_mw, tail, color=COLOURS["risk"], label="cold spell")
        left.plot(out_mw, even.lolp(level), "--", color=COLOURS["capacity"], label="spread evenly")
        drawing.log_axis(left, "y")
        left.set(xlim=(0, 2000), ylim=(1e-6, 1), xlabel="Capacity out (MW)")
        left.set(ylabel="P(more than this is out)")
        lole = float(cold @ harsh.lolp(load) + (1 - cold) @ mild.lolp(load))
        spread = float(even.lolp(load).sum())
        bars = {
            "no\ncold": (float(mild.lolp(load).sum()), "reference"),
            "spread\nevenly": (spread, "capacity"),
            "cold\nspell": (lole, "risk"),
        }
        drawing.labelled_bars(right, bars)
        right.set(ylim=(0, drawing.headroom(max(lole, spread))), ylabel="LOLE (h/yr)")
        return f"LOLE {lole:.1f} h with the cold spell, and {spread:.1f} h if spread evenly"

    whens = {"of highest load": "highest", "any, at random": "any", "of lowest load": "lowest"}
    controls = {
        "factor": slider("Outage factor", float(_FACTOR), 1.0, 5.0, 0.5),
        "hours": slider("Cold hours", _COLD_HOURS, 50, 1000, 50),
        "when": picker("Which hours", "highest", whens),
    }
    return Panel(draw, controls, widths=(3, 2))


@exercise("22.1")
def _mild_rate() -> Number:
    year, share, cold = 0.06, 0.04, 0.3
    rest = year - share * cold
    slips = {
        "Is that P(mild and down)? Divide by the share of mild hours.": rest,
        "Is that the rate for the whole year? The cold hours pull it up.": year,
        "Is that P(cold and down)? Take it away from the year's rate.": share * cold,
    }
    return Number(rest / (1 - share), "The year's rate is the weighted mean of the two.", slips)


@exercise("22.2")
def _all_three() -> Number:
    share, rate = np.array([0.05, 0.95]), np.array([0.4, 0.02])
    slips = {
        "Did you average the rates first? Multiply inside each weather.": (share @ rate) ** 3,
        "Is that for a stormy hour? Weight each weather by its share.": rate[0] ** 3,
        "Did you take a plain mean? Storms are only 5 % of the hours.": (rate**3).mean(),
        "Is that for one or more down? One generator is enough.": _at_least(1, 3, share, rate),
    }
    return Number(share @ rate**3, "Find P(all three down) in each weather, then weight.", slips)


@exercise("22.3")
def _wrong_line() -> Choice:
    reasons = {
        "a": "That line is right: it is total probability, for one unit.",
        "b": "That line is right: means add, whether or not the units are independent.",
        "c": "They are independent only given the weather. Both are down with probability 0.01.",
        "d": "That follows from the line above it. Is that one right?",
    }
    return Choice("c", reasons)


@exercise("22.4")
def _turbines_in_the_cold() -> Number:
    rates = rb.cases.published("outages_by_temperature")["Combustion turbine"] / 100
    cold, mild = float(rates.loc[-15]), float(rates.loc[10])
    right = float(_tail(3, 10, cold))
    slips = {
        "Is that for 10 °C? Use the row for −15 °C.": float(_tail(3, 10, mild)),
        "Is that for exactly three? Add four, five and so on.": right - float(_tail(4, 10, cold)),
        "Did you leave out exactly three?": float(_tail(4, 10, cold)),
        "Is that for two or fewer?": 1 - right,
    }
    return Number(right, "Given the temperature, the number that are down is binomial.", slips)


@exercise("22.5")
def _any_plant() -> Function:
    slips = {
        "Did you average the rates first? Average the probabilities.": (
            lambda k, n, share, rate: _at_least(k, n, 1, np.dot(share, rate))
        ),
        "Did you leave out exactly k?": lambda k, n, share, rate: _at_least(k + 1, n, share, rate),
        "Is that for exactly k? Add the larger numbers too.": (
            lambda k, n, share, rate: (
                _at_least(k, n, share, rate) - _at_least(k + 1, n, share, rate)
            )
        ),
        "Did you leave out the shares?": lambda k, n, share, rate: float(_tail(k, n, rate).sum()),
    }
    rows = [
        (3, 4, [0.1, 0.9], [0.32, 0.02]),
        (2, 6, [0.05, 0.8, 0.15], [0.3, 0.03, 0.1]),
        (1, 3, [1.0], [0.2]),
    ]
    cases = [(k, n, np.array(share), np.array(rate)) for k, n, share, rate in rows]
    return Function(_at_least, cases, "Add the binomial terms in each weather, then weight.", slips)


@exercise("22.6")
def _cold_given_a_loss() -> Number:
    rts, cold = rb.rts79(), _cold()
    lolp = np.asarray(rb.exact(rts.with_outage_factor(_factors())).by_step)
    plain = np.asarray(rb.exact(rts).by_step)
    slips = {
        "Is that P(loss | cold)? Divide by the hours with a loss.": cold @ lolp / cold.sum(),
        "Is that P(cold), before you know of the loss?": cold.mean(),
        "Is that with the ordinary rates in every hour?": cold @ plain / plain.sum(),
        "Is that a number of hours? Divide by the year's LOLE.": cold @ lolp,
    }
    return Number(cold @ lolp / lolp.sum(), "What share of LOLE falls in the cold hours?", slips)


@exercise("22.7")
def _solar() -> Number:
    rts = rb.rts79()
    solar = 400 * np.maximum(0, np.sin(np.pi * (np.arange(8736) % 24 - 5.5) / 12))

    def lole(mw: Array) -> float:
        return float(rb.outage_table(rts.units).lolp(rts.load.mw - mw).sum())

    slips = {
        "Did you use the mean output? Keep each hour's own.": lole(np.full(8736, solar.mean())),
        "Did you add the output to the load? Take it away.": lole(-solar),
        "Is that without the solar farm?": lole(0 * solar),
        "Did you keep the cold spell? Use the ordinary outage rates.": float(
            rb.exact(rts.with_outage_factor(_factors()).with_profile(rb.Profile(solar))).lole
        ),
    }
    return Number(lole(solar), "The units must meet the load minus the solar output.", slips)


@exercise("22.8")
def _protect_from_cold() -> Design:
    most_mw, target_h = 1200, 25
    rts = rb.rts79()
    kinds = [unit.name for unit in rts.units]

    def fault(names: list[object]) -> str | None:
        chosen = [str(name) for name in names]
        for name in chosen:
            if name not in kinds:
                return f"There is no kind of unit {name!r:.40}. Choose from {kinds}."
        safe = [unit for unit in rts.units if unit.name in chosen]
        mw = sum(unit.capacity_mw * unit.count for unit in safe)
        if mw > most_mw:
            return f"That is {mw:g} MW, and you can protect at most {most_mw} MW."
        exposed = rb.System([unit for unit in rts.units if unit.name not in chosen], rts.load)
        lole = rb.exact(exposed.with_outage_factor(_factors()).with_units(safe)).lole
        if lole > target_h:
            return (
                f"LOLE is {lole:.4g} h, above {target_h} h. Which units lose most MW to the cold?"
            )
        return None

    return Design(list, fault)


@problem("cold-weather-lole", lesson=22, title="LOLE with a shared cause")
def _cold_weather_lole(dice: Dice) -> Problem:
    n, mw = int(dice.roll(4, 6)), dice.roll(50, 200, 10)
    cold_h = dice.roll(100, 600, 10)
    rate = np.array([dice.roll(0.12, 0.35, 0.01), dice.roll(0.02, 0.06, 0.005)])
    hours, load = np.array([cold_h, 8760 - cold_h]), mw * np.array([n - 1.5, n - 2.5])
    data = {"Weather": ["cold", "mild"], "Hours a year": hours.astype(int)}
    question = [
        f"A plant has {n} units of {mw:g} MW. Given the weather, they fail independently.",
        pd.DataFrame(data | {"Outage rate": rate, "Load (MW)": load.astype(int)}),
        "What is LOLE, in hours a year?",
    ]
    lolp = np.array([_tail(2, n, rate[0]), _tail(3, n, rate[1])])
    working = ["Solve each weather by itself, with its own outage rate and its own load."]
    for name, k, q, level, p in zip(("Cold", "Mild"), (2, 3), rate, load, lolp, strict=True):
        fewer = " − ".join(f"{comb(n, j)} × {q:g}^{j} × {1 - q:g}^{n - j}" for j in range(1, k))
        working.append(
            f"{name}: {level:g} MW needs {n - k + 1} units, so a loss takes {k} or more down. "
            f"LOLP = 1 − {1 - q:g}^{n} − {fewer} = {number(p)}."
        )
    working.append(f"LOLE = {cold_h:g} × {number(lolp[0])} + {hours[1]:g} × {number(lolp[1])}.")
    mean = hours @ rate / 8760
    slips = {
        "Did you use the year's mean outage rate? Each weather has its own.": (
            hours @ [_tail(2, n, mean), _tail(3, n, mean)]
        ),
        "Did you use the mild load in the cold hours too?": _at_least(3, n, hours, rate),
        "Did you use the cold load in the mild hours too?": _at_least(2, n, hours, rate),
        "Did you leave out the mild hours?": cold_h * lolp[0],
    }
    given = (n, mw, hours, rate, load)
    return Problem(question, working, hours @ lolp, "h a year", given, slips=slips)
