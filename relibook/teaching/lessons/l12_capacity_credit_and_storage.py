"""Lesson 12: capacity credit and storage."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import relibook as rb
from relibook.authoring import (
    Design,
    Dice,
    Number,
    Panel,
    Problem,
    drawing,
    exercise,
    problem,
    slider,
)
from relibook.studies.wind_scenarios import scenario

__all__ = ["store_in_a_bad_week"]


def _with_store(week: pd.DataFrame, store: rb.Storage) -> pd.DataFrame:
    """The week with a store, by the rule of `rb.simulate`, which is too slow behind a slider."""
    margin = (week.available_mw - week.load_mw).to_numpy()
    efficiency = np.where(margin > 0, store.efficiency, 1)
    gains = np.clip(margin, -store.power_mw, store.power_mw) * efficiency
    # The week repeats. One pass finds the charge that it settles at, and the second is shown.
    stored = [store.energy_mwh if gains.sum() >= 0 else 0]
    for gain in np.tile(gains, 2):
        stored.append(min(max(stored[-1] + gain, 0), store.energy_mwh))
    given = -np.diff(stored)[len(week) :] / efficiency
    return week.assign(
        available_mw=week.available_mw + given,
        storage_mw=given,
        shortfall_mw=np.maximum(-margin - given, 0),
        stored_mwh=stored[-len(week) :],
    )


def store_in_a_bad_week() -> Panel:
    """One bad week of scenario 2, taken hour by hour and repeated, with a store of any size."""
    run = rb.simulate(scenario(2), 20, seed=1)
    assert run.by_year is not None
    week = drawing.worst_week(run.year(int(run.by_year.eens.argmax())).hourly)
    margin = (week.available_mw - week.load_mw).to_numpy()

    def draw(top: Axes, bottom: Axes, power_mw: int, energy_mwh: int, efficiency: float) -> str:
        hours = _with_store(week, rb.Storage(power_mw, energy_mwh, efficiency))
        drawing.stored_week(top, bottom, hours)
        bottom.set_ylim(0, 4200)
        short, before = hours.shortfall_mw, np.maximum(-margin, 0).sum()
        return f"Not served: {short.sum():,.0f} MWh, against {before:,.0f} with no store"

    controls = {
        "power_mw": slider("Power (MW)", 200, 0, 600, 20),
        "energy_mwh": slider("Energy (MWh)", 800, 0, 4000, 100),
        "efficiency": slider("Round-trip efficiency", 0.85, 0.1, 1, 0.05),
    }
    return Panel(draw, controls, heights=(2, 1))


@exercise("12.1")
def _credit_of_a_large_unit() -> Number:
    rts, unit = rb.cases.rts79(), rb.Unit(400, 0.12)
    slips = {
        "That is its mean capacity, which takes no account of risk.": 400 * 0.88,
        "That is by EENS. Use LOLE.": rb.elcc(rts, unit, "eens"),
        "That is its EFC. Find its ELCC.": rb.efc(rts, unit),
    }
    return Number(rb.elcc(rts, unit), "Give rb.elcc the system and the new unit.", slips)


@exercise("12.2")
def _store_by_hand() -> Number:
    def eens(store: rb.Storage) -> float:
        system = rb.System(rb.Unit(100, 0), rb.Load([40, 70, 130, 160]), stores=[store])
        return rb.simulate(system, 1, seed=0).eens

    slips = {
        "A fifth of the energy is lost on the way in.": eens(rb.Storage(50, 100)),
        "It cannot charge faster than 50 MW.": eens(rb.Storage(60, 100, 0.8)),
        "That is with no store.": eens(rb.Storage(0, 0)),
    }
    return Number(eens(rb.Storage(50, 100, 0.8)), "Follow the charge hour by hour.", slips)


@exercise("12.3")
def _small_store() -> Design:
    def fault(store: rb.Storage) -> str | None:
        if store.efficiency > 0.85 or store.energy_mwh > 1000:
            return "Keep to an efficiency of 0.85 and at most 1000 MWh."
        credit = rb.elcc(rb.cases.rts79(), store, years=2000, seed=1)
        return f"It has {credit}, which is under 150 MW." if credit < 150 else None

    return Design(rb.Storage, fault)


@problem("storage", lesson=12, title="Follow the charge")
def _storage(dice: Dice) -> Problem:
    power, efficiency = dice.roll(40, 100, 5), dice.roll(0.7, 0.95, 0.01)
    energy = 5 * round(power * dice.roll(1.2, 2, 0.1) / 5)
    shares = [(0.3, 1.4), (0.3, 1.4), (-1.3, -0.7), (-1.5, -0.8), (-1.2, -0.7)]
    surpluses = [round(power * dice.roll(low, high, 0.01)) for low, high in shares]
    ask = (
        f"An empty store has {power:g} MW, {energy} MWh and a round-trip efficiency of {efficiency:g}, "
        "lost on the way in. It charges from any surplus and discharges into any shortfall. The surpluses "
        f"in five hours are {', '.join(f'{m:+}' for m in surpluses).replace('-', '−')} MW. How "
        "much energy is not served?"
    )
    stored, rows = 0.0, []
    for surplus in surpluses:
        charge = min(max(surplus, 0), power, (energy - stored) / efficiency)
        discharge = min(max(-surplus, 0), power, stored)
        stored = round(stored + efficiency * charge - discharge, 9)
        rows.append([surplus, charge, discharge, stored, max(-surplus, 0) - discharge])
    table = pd.DataFrame(rows, columns=["surplus", "charge", "discharge", "stored", "not served"])
    rule = (
        "In each hour the store is limited by the surplus, its power, and its room or charge. Add "
        "the last column."
    )
    given = power, energy, efficiency, surpluses
    return Problem([ask], [rule, table], table["not served"].sum(), "MWh", given)
