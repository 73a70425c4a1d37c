"""Lesson 09: the wind scenarios on RTS-79."""

import math
from collections.abc import Sequence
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
    picker,
    problem,
    slider,
)
from relibook.studies.wind_scenarios import FITTED_WIND, SCENARIOS, TURBINE, scenario

from .small_farms import roll_farm

__all__ = ["bad_week", "risk_by_wind_state", "wind_scenarios"]


def risk_by_wind_state() -> None:
    """The law of total probability as a tree, with a branch for each state of scenario 2's farm."""
    rest, wind = scenario(2, turbines=0), rb.outage_table(scenario(2).farms[0])
    title = "Find the risk in each state of the wind, then weight and add"
    alt = (
        "A tree with four branches, one for each output of the farm, marked with its probability. "
        "Each leads to the LOLE at that output, and the four join in one weighted sum. "
        "The branch with no output is both the most likely and the most risky."
    )
    with drawing.diagram(title, alt, height=3.8) as ax:
        root = drawing.box(ax, (0.55, 1.7), "The\nwind", "wind")
        total = drawing.box(ax, (8.1, 1.7), f"LOLE\n{rb.exact(scenario(2)).lole:.1f} h/yr", "risk")
        for x, heading in ((2.3, "The farm gives"), (4.5, "LOLE then"), (6.5, "× probability")):
            ax.text(x, 3.6, heading, ha="center", va="center", fontweight="bold")
        for i, (mw, chance) in enumerate(zip(wind.available_mw, wind.probability, strict=True)):
            y, lole = 3.05 - 0.9 * i, _lole_with_steady_wind(rest, mw)
            state = drawing.box(ax, (2.3, y), f"{mw:g} MW", "wind")
            risk = drawing.box(ax, (4.5, y), f"{lole:.1f} h/yr", "risk")
            weight = drawing.box(ax, (6.3, y), f"× {chance:.3f}", "wind")
            for start, end in ((root, state), (state, risk), (risk, weight), (weight, total)):
                drawing.arrow(ax, start, end)
        ax.text(8.1, 3.6, "Add", ha="center", va="center", fontweight="bold")


def bad_week() -> None:
    """The week round the worst shortfall in the first simulated year of scenario 2."""
    week = drawing.worst_week(rb.simulate(scenario(2), years=20, seed=1).year(0).hourly)
    days = np.append(week.index, week.index[-1] + 1) / 24
    # Rows are hourly means, so an hour can be partly short though its mean capacity is enough.
    calm = np.maximum(week.load_mw - week.units_mw, week.shortfall_mw)
    title = (
        f"One bad week: the units fall short in {(calm > 0).sum()} hours, "
        f"and wind closes the gap in {((calm > 0) & (week.shortfall_mw == 0)).sum()}"
    )
    alt = (
        "Above: seven days of load, the capacity of the working units, and a thin band of wind on "
        "top of it. Below: the MW that the units cannot give, split into the part that wind covers "
        f"and the part not served, which reaches {week.shortfall_mw.max():.0f} MW."
    )
    with drawing.figure(title, alt, height=6, heights=(2, 1)) as (top, bottom):
        wind, risk = {"color": COLOURS["wind"]}, {"color": COLOURS["risk"]}
        served = week.load_mw - week.shortfall_mw
        drawing.stairs(top, week.units_mw, days, color=COLOURS["capacity"], lw=1.5, label="units")
        drawing.stairs(top, week.available_mw, days, week.units_mw, label="wind", **wind)
        drawing.stairs(top, week.load_mw, days, color=COLOURS["load"], lw=1.2, label="load")
        drawing.stairs(top, week.load_mw, days, served, label="not served", **risk)
        top.set(xlim=days[[0, -1]], ylabel="MW (axis not from 0)")
        drawing.stairs(bottom, week.shortfall_mw, days, 0, **risk)
        drawing.stairs(bottom, calm, days, week.shortfall_mw, **wind)
        bottom.set(ylim=(0, None), xlabel="Day of the year", ylabel="Load − units\n(MW)")


def _lole_with_steady_wind(system: rb.System, wind_mw: float) -> float:
    """LOLE of a system's units under RTS load, if the wind always gave so many MW."""
    load = rb.cases.rts_load(system.load.peak_mw).mw
    return float(rb.outage_table(system.units).lolp(load - wind_mw).sum())


class _ScenarioPanel(Panel):
    """The title is one number, so the words for a screen reader also say what is drawn."""

    def __repr__(self) -> str:
        drawn = "LOLE against peak load, beside the same system with no wind and RTS-79"
        return f"{super().__repr__()}. {drawn}"


def wind_scenarios() -> Panel:
    """LOLE of RTS-79 in the wind scenarios, exactly, and by simulation when the button is pressed."""
    peaks = np.linspace(2650, 3150, 6)
    shares = np.sort(rb.cases.rts_load(1).mw)  # a table is quicker to read in order

    def draw(
        left: Axes,
        right: Axes,
        name: str,
        factor: float,
        peak_mw: int,
        turbines: int,
        scale: float,
        pressed: bool = False,
    ) -> str:
        wind = replace(FITTED_WIND, scale=scale)
        system = scenario(name, wind=wind, turbines=turbines).with_outage_factor(factor)
        calm = scenario(name, turbines=0).with_outage_factor(factor)
        base = rb.cases.rts79().with_outage_factor(factor)
        drawing.log_axis(left, "y")
        loads, at_peak = np.outer([peak_mw, *peaks], shares), []
        for s, kind, dashes, label in (
            (system, "risk", "-", "this scenario"),
            (calm, "reference", "-", "the same, no wind"),
            (base, "capacity", "--", "RTS-79, nothing retired"),
        ):
            table = rb.outage_table([*s.units, *s.farms])
            here, *curve = table.lolp(loads).sum(axis=1)
            left.plot(peaks, curve, dashes, color=COLOURS[kind], label=label)
            at_peak.append(here)
        lole, without, before = at_peak
        left.plot(peak_mw, lole, "o", color=COLOURS["risk"], markersize=12, clip_on=False)
        left.set(
            xlim=(2640, 3160), ylim=(min(1, 10 ** np.floor(np.log10(min(lole, before)))), 2000)
        )
        left.set(xlabel="Peak load (MW)", ylabel="LOLE (h/yr, log scale)")
        drawing.label_log_ticks(left)
        run = rb.simulate(system.with_peak(peak_mw), 5000, seed=1).lole if pressed else None
        bars = {
            "no wind": (without, "reference"),
            "exact": (lole, "risk"),
            "simulated": (np.nan if run is None else run, "simulated"),
        }
        drawing.labelled_bars(right, bars)
        right.axhline(before, color=COLOURS["capacity"], linestyle="--")
        right.set(ylim=(0, drawing.headroom(without)), ylabel="LOLE (h/yr)")
        beside = (
            "" if run is None else f"; 5000 simulated years give {str(run).removeprefix('LOLE ')}"
        )
        return f"LOLEH = {lole:.2f} h/yr{beside}"

    names = {f"{name}: retire {sum(plan.retired_mw)} MW": name for name, plan in SCENARIOS.items()}
    controls = {
        "name": picker("Scenario", "2", names),
        "factor": slider("Outage rate (FOR) ×", 1, 0.25, 2.5, 0.05),
        "peak_mw": slider("Peak load (MW)", 2850, 2650, 3150, 10),
        "turbines": slider("Turbine count", 80, 0, 600, 4),
        "scale": slider("Wind: Weibull scale (m/s)", FITTED_WIND.scale, 4.13, 14.13, 0.25),
    }
    return _ScenarioPanel(
        draw,
        controls,
        widths=(5, 4),
        button="Simulate 5000 years",
        presets={"name": lambda name: {"turbines": SCENARIOS[name].turbines}},
    )


@exercise("9.1")
def _wind_share() -> Number:
    system = scenario(4)
    wind, installed = system.farms[0].capacity_mw, system.capacity_mw
    slips = {
        "Did you leave the wind out of the installed capacity?": wind / (installed - wind),
        "Did you forget that 82 MW are retired?": wind / (installed + 82),
        "Did you divide by the peak load?": wind / system.load.peak_mw,
    }
    return Number(wind / installed, "Divide the farm's rating by the installed capacity.", slips)


@exercise("9.2")
def _scenario_by_hand() -> Number:
    system, calm = scenario(4).with_peak(2950), scenario(4, turbines=0).with_peak(2950)
    result, wind = rb.exact(system), rb.outage_table(system.farms[0])
    mean_mw = float(wind.probability @ wind.available_mw)
    slips = {
        "Is the peak still 2850 MW?": rb.exact(scenario(4)).lole,
        "Did you leave out the wind?": rb.exact(calm).lole,
        "Did you take the mean wind from the load? Find the risk in each state first.": (
            _lole_with_steady_wind(calm, mean_mw)
        ),
        "Did you keep the 80 turbines of scenario 2?": rb.exact(
            scenario(4, turbines=80).with_peak(2950)
        ).lole,
        "Is that LOLE in days? Give hours.": result.lole_days or 0,
    }
    return Number(result.lole, "Weight the LOLE in each wind state by its probability.", slips)


@exercise("9.3")
def _floor() -> Number:
    calm = rb.exact(scenario(2, turbines=0)).lole
    floor = rb.exact(scenario(2, turbines=100_000)).lole
    slips = {
        "Is that the LOLE while the farm gives nothing? How often is that?": calm,
        "Did you weight by the chance that the farm gives something?": calm - floor,
        "Did you stop at the panel's 600 turbines?": rb.exact(scenario(2, turbines=600)).lole,
        "Can any number of turbines help while the farm is in its zero state?": 0,
    }
    return Number(floor, "With enough turbines, only the zero state can be short.", slips)


@exercise("9.4")
def _several_sites() -> Design:
    def fault(system: rb.System) -> str | None:
        retired = scenario(2, turbines=0)
        start = "Start from scenario(2, turbines=0), and add only wind farms."
        if system.units != retired.units:
            return start
        if any((farm.turbine, farm.wind) != (TURBINE, FITTED_WIND) for farm in system.farms):
            return "Every farm must use TURBINE and FITTED_WIND."
        if sum(farm.count for farm in system.farms) > 500:
            return "That is more than 500 turbines."
        lole, before = rb.exact(system).lole, rb.exact(rb.cases.rts79()).lole
        for farm in system.farms:
            retired = retired.with_wind(farm)
        if not math.isclose(lole, rb.exact(retired).lole):
            return start
        return None if lole <= before else f"LOLE is {lole:.2f} h/yr, above {before:.2f}."

    return Design(rb.System, fault)


@exercise("9.5")
def _risk_with_wind() -> Function:
    table = rb.outage_table(rb.Unit(100, 0.1, count=2))

    def risk(load: float, wind: Sequence[float], chances: Sequence[float]) -> float:
        return float(np.dot(chances, table.lolp(load - np.array(wind, float))))

    cases = [
        (130, [0, 40], [0.6, 0.4]),
        (215, [0, 20, 120], [0.5, 0.3, 0.2]),
        (90, [0, 50, 95], [0.7, 0.2, 0.1]),
    ]
    return Function(
        risk,
        cases,
        "For each wind state, find the LOLP at the load minus the wind. Weight them, and add.",
        {
            "Did you use the mean wind?": lambda x, w, p: risk(x, [np.dot(w, p)], [1]),
            "Did you add the wind to the load?": lambda x, w, p: risk(x, [-mw for mw in w], p),
            "Did you leave out the weights?": lambda x, w, p: risk(x, w, [1] * len(w)),
        },
    )


@exercise("9.6")
def _wrong_line() -> Choice:
    reasons = {
        "a": "Scenario 2 does retire these units. Which line loses the calm hours?",
        "b": "That is the farm's true mean output. Is it then used in a fair way?",
        "c": "Risk is not a straight line in the load, so the risk at the mean is not the mean risk.",
        "d": "That is the right LOLE for the load that it is given. Is that the right load?",
    }
    return Choice("c", reasons)


@exercise("9.7")
def _calm_peaks() -> Choice:
    reasons = {
        "a": "The yearly share would be enough if wind and load were independent. Are they here?",
        "b": "The risky hours get less wind than we assumed, but never less than none.",
        "c": "Can a farm, however badly timed, be worse than no farm?",
        "d": "More wind comes at low load. How much risk is there to remove in those hours?",
    }
    return Choice("b", reasons)


@exercise("9.8")
def _backup() -> Design:
    def lole(mw: float) -> float:
        return rb.exact(scenario(2).with_units(rb.Unit(mw, 0.04))).lole

    def fault(unit: rb.Unit) -> str | None:
        mw, before = unit.capacity_mw, rb.exact(rb.cases.rts79()).lole
        if unit.count != 1 or not math.isclose(unit.outage_rate, 0.04):
            return "Give one unit, with an outage rate of 0.04."
        if (after := lole(mw)) > before:
            return f"LOLE is {after:.3f} h/yr, above {before:.3f}."
        if lole(mw - 5) <= before:
            return "That is more than is needed: a unit 5 MW smaller would do."
        return None

    return Design(rb.Unit, fault)


@exercise("9.9")
def _three_runs() -> Choice:
    reasons = {
        "a": "If the turbines did nothing, how often would three runs all be high? Once in eight.",
        "b": "Nothing is retired. Can more supply make any hour short that was not short before?",
        "c": "Each run is within two standard errors of 9.39. Is that a sign of a fault?",
        "d": "Their mean has an error of 0.13 h, and the true gain is only 0.10 h.",
    }
    return Choice("d", reasons)


@problem("wind-risk", lesson=9, title="A farm beside two units")
def _wind_risk(dice: Dice) -> Problem:
    states, given = roll_farm(dice)
    mw, q = 10 * math.ceil(max(states) * dice.roll(0.8, 1.5, 0.1) / 10), dice.roll(0.02, 0.1, 0.001)
    load = mw + round(max(states) * dice.roll(0.1, 0.7, 0.1))
    ask = (
        f"Beside it are two independent units, each of {mw} MW with an outage rate of {q:g}. The load "
        f"is a constant {load} MW. What is the LOLP?"
    )
    chances = {2 * mw: (1 - q) ** 2, mw: 2 * q * (1 - q), 0: q**2}
    risks = [sum(p for units, p in chances.items() if units + wind < load) for wind in states]
    columns = {"wind (MW)": list(states), "units must give": [load - wind for wind in states]}
    working: list[str | pd.DataFrame] = [
        "The two units have these states.",
        pd.DataFrame({"MW available": list(chances), "probability": list(chances.values())}),
        "Find the risk in each state of the wind. Weight it by that state's probability, and add.",
        pd.DataFrame(columns | {"risk": risks, "weight": list(states.values())}),
    ]
    mean_mw = sum(wind * p for wind, p in states.items())
    slips = {
        "Did you take the mean wind from the load?": sum(
            p for units, p in chances.items() if units + mean_mw < load
        ),
        "Did you add the risks without their weights?": sum(risks),
        "Did you give each wind state the same weight?": sum(risks) / len(risks),
    }
    return Problem(
        [*given, ask],
        working,
        float(np.dot(risks, list(states.values()))),
        "",
        (states, mw, q, load),
        slips=slips,
    )
