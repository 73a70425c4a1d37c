"""Capacity credit: what a unit, a wind farm or a store is worth in firm MW."""

import math
from collections.abc import Callable

import numpy as np

from ..methods import runs
from ..methods.chronology import YEARLY, Chronology, Draw
from ..methods.estimate import Estimate
from ..methods.exact import Tables
from ..methods.outages import Outages
from ..model import checks
from ..model.checks import Floats, InputError
from ..model.storage import Storage
from ..model.system import System, check_system
from ..model.turbines import WindFarm
from ..model.units import AnyUnit

Addition = AnyUnit | WindFarm | Storage
# risk(added, extra_mw) has a row for each constant load that is added, and a column for each year.
Risk = Callable[[bool, Floats], Floats]


def elcc(
    system: System,
    addition: Addition,
    index: str = "lole",
    *,
    years: int | None = None,
    seed: int | None = None,
) -> Estimate:
    """The effective load carrying capability: the constant MW of load that can be added at equal risk.

    `index` is "lole" or "eens". The answer is exact, unless there is a store or `years` is given.
    It is then simulated (5000 years unless told), with the same random numbers on both sides, and
    has a standard error.

    >>> from relibook import Unit, rts79
    >>> round(elcc(rts79(), Unit(400, 0.12)))
    261
    """
    return _credit("ELCC", system, addition, index, years, seed)


def efc(
    system: System,
    addition: Addition,
    index: str = "lole",
    *,
    years: int | None = None,
    seed: int | None = None,
) -> Estimate:
    """The equivalent firm capacity: the MW that never fail and give the same risk. See `elcc`."""
    return _credit("EFC", system, addition, index, years, seed)


def _credit(
    name: str, system: System, addition: Addition, index: str, years: int | None, seed: int | None
) -> Estimate:
    check_system(system)
    checks.instance(addition, Addition, "The addition", "a Unit, a WindFarm or a Storage")
    checks.one_of(index, "index", ("lole", "eens"))
    if isinstance(addition, Storage):
        larger, size = system.with_storage(addition), addition.power_mw
    else:
        larger = (
            system.with_wind(addition)
            if isinstance(addition, WindFarm)
            else system.with_units(addition)
        )
        size = larger.capacity_mw - system.capacity_mw
    if years is None and not larger.stores:
        risk = _exact_risk(system, larger, index)
    else:
        years = checks.whole(5000 if years is None else years, "years", 2, 1_000_000)
        risk = _simulated_risk(system, larger, addition, index, years, runs.entropy(seed))
    (before,), (after,) = risk(False, np.zeros(1)), risk(True, np.zeros(1))
    if not before.any():
        more = "" if years is None else ", or simulate more years"
        raise InputError(
            f"The system has no loss of load, so no risk to hold equal. Raise its peak{more}."
        )
    if after.mean() >= before.mean() * (1 - 1e-12):
        return Estimate(0, 0, name, "MW")
    if name == "ELCC":
        mw, error = _crossing(lambda mw: risk(True, mw) - before * (1 + 1e-12), size, False)
    else:
        mw, error = _crossing(lambda mw: after * (1 + 1e-12) - risk(False, -mw), size, True)
    return Estimate(mw, error, name, "MW")


def _crossing(gap: Callable[[Floats], Floats], size: float, earliest: bool) -> tuple[float, float]:
    """Where a rising `gap` passes 0 between 0 and `size` MW, with its standard error.

    The years are the same at every trial, so their mean rises steadily and noise cannot mislead the
    search. Each pass tries nine points on one set of draws and keeps the eighth with the crossing.
    The error is that of the gap there, divided by its slope.
    """
    low, high = 0.0, size
    while True:
        mw = np.linspace(low, high, 9)
        gaps = gap(mw)
        mean = gaps.mean(axis=1)
        passed = mean[1:] >= 0 if earliest else mean[1:] > 0
        i = int(np.argmax(passed)) if passed.any() else 7
        low, high = mw[i], mw[i + 1]
        share = np.clip(-mean[i] / (mean[i + 1] - mean[i]), 0, 1) if passed.any() else 1
        near = slice(max(i - 1, 0), i + 3)
        slope, at_crossing = (
            np.ptp(mean[near]) / np.ptp(mw[near]),
            gaps[i] + share * (gaps[i + 1] - gaps[i]),
        )
        error = at_crossing.std() / math.sqrt(len(at_crossing)) / slope if slope else 0
        if high - low <= 3 * error:
            return float(low + share * (high - low)), float(error)
        if high - low <= 1e-6 * size:
            return round(float(high), 3 - min(0, math.floor(math.log10(size)))), 0.0


def _exact_risk(system: System, larger: System, index: str) -> Risk:
    tables = Tables(system), Tables(larger)
    return lambda added, extras: np.array(
        [[tables[added].indices(mw, False)[index]] for mw in extras]
    )


def _simulated_risk(
    system: System, larger: System, addition: Addition, index: str, years: int, seed: int
) -> Risk:
    """Both sides come from one set of draws, in which the addition is either kept or left out."""
    is_unit = isinstance(addition, AnyUnit)
    model = Chronology(system if is_unit else larger, seed)
    new_unit = Outages(larger.units[len(system.units) :], model.step_hours)

    def draw(batch: int, added: bool) -> Draw:
        drawn = model.draw(batch)
        if not added:
            return drawn._replace(farms=drawn.farms[: len(system.farms)], stores=system.stores)
        history = new_unit.draw(runs.stream(seed, batch, 3), model.batch_years, model.length)
        changes = drawn.changes + new_unit.changes(history)
        return drawn._replace(at_first=drawn.at_first + new_unit.first_ticks, changes=changes)

    def risk(added: bool, extras: Floats) -> Floats:
        batches = range(math.ceil(years / model.batch_years))
        values = [
            model.assess(draw(batch, added), extras)[:, YEARLY.index(index)] for batch in batches
        ]
        return np.hstack(values)[:, :years]

    return risk
