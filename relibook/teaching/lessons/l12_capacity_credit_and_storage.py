"""Lesson 12: capacity credit and storage."""

from itertools import accumulate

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
    problem,
    slider,
)
from relibook.studies.wind_scenarios import scenario

__all__ = ["credit_as_a_balance", "store_in_a_bad_week"]


def credit_as_a_balance() -> None:
    """ELCC in three steps: the system, the system with a farm, and the load that undoes the gain."""
    alt = (
        "Three pairs of bars, capacity beside load. A farm is put on top of the capacity, and the "
        "risk falls. Extra load is then put on top of the load, until the risk is as before. "
        "That extra load is the ELCC, and it is smaller than the farm. Not to scale."
    )
    with drawing.diagram("ELCC is the extra load that brings the old risk back", alt) as ax:

        def block(x: float, bottom: float, height: float, text: str, kind: str) -> None:
            ax.bar(x, height, 0.95, bottom, color=COLOURS[kind], edgecolor="white")
            ax.text(x, bottom + height / 2, text, ha="center", va="center", color="white", size=12)

        steps = ["1. As it was", "2. Add a farm", "3. Add load"]
        risks = ["the old risk", "a lower risk", "the old risk again"]
        for i, (step, risk) in enumerate(zip(steps, risks, strict=True)):
            x = 1.4 + 3.1 * i
            ax.text(x, 3.7, step, ha="center", weight="bold")
            block(x - 0.5, 0.8, 1.8, "units", "capacity")
            block(x + 0.5, 0.8, 1.4, "load", "load")
            drawing.box(ax, (x, 0.35), risk, "reference" if i == 1 else "risk")
            if i:
                block(x - 0.5, 2.6, 0.9, "farm", "wind")
                drawing.arrow(ax, (x - 1.95, 1.6), (x - 1.15, 1.6))
        block(x + 0.5, 2.2, 0.35, "ELCC", "reference")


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
        "Is that its mean capacity, which takes no account of risk?": 400 * 0.88,
        "Did you measure the risk by EENS, where LOLE is asked for?": rb.elcc(rts, unit, "eens"),
        "Is that its EFC, where its ELCC is asked for?": rb.efc(rts, unit),
    }
    return Number(rb.elcc(rts, unit), "Give rb.elcc the system and the new unit.", slips)


@exercise("12.2")
def _store_by_hand() -> Number:
    def eens(store: rb.Storage) -> float:
        system = rb.System(rb.Unit(100, 0), rb.Load([40, 70, 130, 160]), stores=[store])
        return float(rb.simulate(system, 1, seed=0).eens)

    slips = {
        "Did you forget that a fifth of the energy is lost on the way in?": eens(
            rb.Storage(50, 100)
        ),
        "Did you let it charge faster than 50 MW?": eens(rb.Storage(60, 100, 0.8)),
        "Did you leave out the store?": eens(rb.Storage(0, 0)),
        "Is that the energy that the store gives, and not what is still missing?": 0.8 * (50 + 30),
    }
    return Number(eens(rb.Storage(50, 100, 0.8)), "Follow the charge hour by hour.", slips)


@exercise("12.3")
def _small_store() -> Design:
    def fault(store: rb.Storage) -> str | None:
        if store.efficiency > 0.85 or store.energy_mwh > 1000:
            return "Keep to an efficiency of 0.85 and at most 1000 MWh."
        if store.power_mw > 250:
            return f"{store.power_mw:g} MW is wasteful: power costs money. Keep to 250 MW or less."
        # Only one side of 150 MW matters, so one trial does in place of the search of rb.elcc.
        rts = rb.cases.rts79()
        loaded = rb.System(rts.units, rb.Load(rts.load.mw + 150), stores=[store])
        before, after = (rb.simulate(system, 2000, seed=1).lole for system in (rts, loaded))
        if after <= before:
            return None
        return (
            f"Its ELCC is under 150 MW. With the store and 150 MW more load, LOLE rises from "
            f"{before:.2f} to {after:.2f} h/yr. Does it need more power, or more energy?"
        )

    return Design(rb.Storage, fault)


@exercise("12.4")
def _calm_at_the_peak() -> Choice:
    reasons = {
        "a": "The mean is the same, but is the risk spread evenly over the hours?",
        "b": "Wind at night does serve load. But how often is the system short at night?",
        "c": "Nearly all the risk is in the hours of high load, and there the farm gives less "
        "than a model with independent wind assumes.",
        "d": "That needs a farm that gives nothing in every hour with any risk. Is this one so bad?",
    }
    return Choice("c", reasons)


@exercise("12.5")
def _energy_that_is_enough() -> Function:
    def needed(surpluses: list[int]) -> float:
        return max(accumulate(surpluses, lambda used, mw: max(used - mw, 0), initial=0))

    slips = {
        "Did you add all the shortfalls, though it charges between them?": lambda hours: sum(
            max(-mw, 0) for mw in hours
        ),
        "Did you take only the worst hour?": lambda hours: max(0, -min(hours)),
        "Did you let it charge when it is already full?": lambda hours: (
            -min(accumulate(hours, initial=0))
        ),
    }
    cases = [[-30, 10, -40], [50, -20, -25, 100, -35], [-10, 80, -60, 15, -30, 5], [20, 5]]
    hint = (
        "Follow how far the store is below full. That is never less than 0. Keep its largest value."
    )
    return Function(needed, [(hours,) for hours in cases], hint, slips)


@exercise("12.6")
def _same_outages() -> Choice:
    reasons = {
        "a": "A store changes no unit, so both runs meet the same outages.",
        "b": "The list of units has changed, so the random numbers go to other units and years. "
        "The luck no longer cancels.",
        "c": "The load uses no random numbers here, so both runs meet the same outages.",
        "d": "The units are the same, and so are their outages. Only the size of the store differs.",
    }
    return Choice("b", reasons)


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
    answer = table["not served"].sum()
    slips = {
        "Did you leave out the store?": answer + table.discharge.sum(),
        "Is that the energy that the store gives?": table.discharge.sum(),
        "Did you forget the loss on the way in?": answer
        + table.discharge.sum()
        - min(energy, sum(min(mw, power) for mw in surpluses[:2])),
    }
    return Problem([ask], [rule, table], answer, "MWh", given, slips=slips)
