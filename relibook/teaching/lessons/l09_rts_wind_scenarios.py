"""Lesson 09: the wind scenarios on RTS-79."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    COLOURS,
    Design,
    Dice,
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

__all__ = ["wind_scenarios"]


def wind_scenarios() -> Panel:
    """LOLE of RTS-79 in the wind scenarios, exactly, and by simulation when the button is pressed."""
    peaks = np.linspace(2650, 3150, 6)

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
        base = rb.cases.rts79().with_outage_factor(factor)
        lole, before = (rb.exact(s.with_peak(peak_mw)).lole for s in (system, base))
        drawing.log_axis(left, "y")
        for s, kind, label in (
            (system, "risk", "this scenario"),
            (base, "reference", "RTS-79, no wind"),
        ):
            table = rb.outage_table([*s.units, *s.farms])
            curve = [table.lolp(rb.cases.rts_load(peak).mw).sum() for peak in peaks]
            left.plot(peaks, curve, color=COLOURS[kind], label=label)
        left.plot(peak_mw, lole, "o", color=COLOURS["risk"], markersize=12, clip_on=False)
        left.set(
            xlim=(2640, 3160), ylim=(min(1, 10 ** np.floor(np.log10(min(lole, before)))), 2000)
        )
        left.set(xlabel="Peak load (MW)", ylabel="LOLE (h/yr, log scale)")
        drawing.label_log_ticks(left)
        run = rb.simulate(system.with_peak(peak_mw), 5000, seed=1).lole if pressed else None
        bars = {
            "no wind": (before, "reference"),
            "exact": (lole, "risk"),
            "simulated": (np.nan if run is None else run, "simulated"),
        }
        drawing.labelled_bars(right, bars)
        right.set(ylim=(0, drawing.headroom(max(lole, before))), ylabel="LOLE (h/yr)")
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
    return Panel(
        draw,
        controls,
        widths=(5, 4),
        button="Simulate 5000 years",
        presets={"name": lambda name: {"turbines": SCENARIOS[name].turbines}},
    )


@exercise("9.1")
def _wind_share() -> Number:
    system = scenario(4)
    share = system.farms[0].capacity_mw / system.capacity_mw
    return Number(share, "Divide the farm's rating by the installed capacity.", tolerance=0.01)


@exercise("9.2")
def _scenario_by_hand() -> Number:
    result = rb.exact(scenario(4).with_peak(2950))
    slips = {
        "That is at 2850 MW. Set the peak to 2950 MW.": rb.exact(scenario(4)).lole,
        "That is with the wind always calm.": rb.exact(
            scenario(4, turbines=0).with_peak(2950)
        ).lole,
        "That is LOLE in days. Give hours.": result.lole_days or 0,
    }
    return Number(result.lole, "Weight the LOLE in each wind state by its probability.", slips)


@exercise("9.3")
def _floor() -> Number:
    calm = rb.exact(scenario(2, turbines=0)).lole
    slips = {"That is the LOLE while the farm gives nothing. How often is that?": calm}
    floor = rb.exact(scenario(2, turbines=100_000)).lole
    return Number(floor, "With enough turbines, only the zero state can be short.", slips)


@exercise("9.4")
def _several_sites() -> Design:
    def fault(system: rb.System) -> str | None:
        retired = scenario(2)
        if system.units != retired.units or system.load.energy_mwh != retired.load.energy_mwh:
            return "Start from scenario(2, turbines=0), and add only wind farms."
        if any((farm.turbine, farm.wind) != (TURBINE, FITTED_WIND) for farm in system.farms):
            return "Every farm must use TURBINE and FITTED_WIND."
        if sum(farm.count for farm in system.farms) > 500:
            return "That is more than 500 turbines."
        lole, before = rb.exact(system).lole, rb.exact(rb.cases.rts79()).lole
        return None if lole <= before else f"LOLE is {lole:.2f} h/yr, above {before:.2f}."

    return Design(rb.System, fault)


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
    return Problem(
        [*given, ask],
        working,
        float(np.dot(risks, list(states.values()))),
        "",
        (states, mw, q, load),
    )
