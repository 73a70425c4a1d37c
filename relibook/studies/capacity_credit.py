"""Capacity credit: what units, wind farms, profiles and stores are worth in firm MW.

Plot the risk against a constant extra load, with the addition and without it. The credit is the
distance in MW between the two curves: at the old risk for ELCC, and at the new risk for EFC.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..methods import monte_carlo
from ..methods.distributions import changing_states
from ..methods.estimate import Estimate
from ..methods.exact.exact import indices
from ..methods.exact.spells import Tables
from ..methods.sequential.chronology import Chronology, Draw
from ..methods.sequential.simulate import YEARLY, assess
from ..methods.sequential.unit_histories import Outages
from ..model import checks
from ..model.checks import Floats, InputError
from ..model.load import Load
from ..model.profile import Profile
from ..model.storage import Storage
from ..model.system import System, check_system
from ..model.turbines import WindFarm
from ..model.units import AnyUnit

Addition = AnyUnit | WindFarm | Profile | Storage
# A curve takes several MW, and has a row for each of them and a column for each year.
Curve = Callable[[Floats], Floats]
# risk(added, extra_mw) is the curve of the risk against a constant load that is added.
Risk = Callable[[bool, Floats], Floats]

_FEWEST_YEARS = 40  # with a loss. Fewer cannot tell their own error.
_MOST_YEARS = 1_000_000


def elcc(
    system: System,
    addition: Addition | Sequence[Addition],
    index: str = "lole",
    *,
    years: int | None = None,
    seed: int | None = None,
) -> Estimate:
    """The effective load carrying capability: the constant MW of load that can be added at equal risk.

    `addition` is a unit, a wind farm, a profile, a store, or a list of them. `index` is "lole" or
    "eens". Load that the system alone could take at no more risk is not counted, so a unit that
    never fails is worth its MW. On a load with few levels LOLE moves in large steps: prefer EENS.

    The answer is exact, unless there is a store or `years` is given. It is then simulated (5000
    years unless told), with the same random numbers on both sides, and has a standard error. At
    least 40 of the years must have a loss.

    >>> from relibook import Unit, rts79
    >>> round(elcc(rts79(), Unit(400, 0.12)))
    261
    """
    return _credit("ELCC", system, addition, index, years, seed)


def efc(
    system: System,
    addition: Addition | Sequence[Addition],
    index: str = "lole",
    *,
    years: int | None = None,
    seed: int | None = None,
) -> Estimate:
    """The equivalent firm capacity: the MW that never fail and give the same risk. See `elcc`."""
    return _credit("EFC", system, addition, index, years, seed)


def _credit(
    name: str,
    system: System,
    addition: Addition | Sequence[Addition],
    index: str,
    years: int | None,
    seed: int | None,
) -> Estimate:
    check_system(system)
    larger, least, most = _enlarged(system, addition)
    check_system(larger)
    checks.one_of(index, "index", ("lole", "eens"))
    if years is None and not larger.stores:
        risk, exact = _exact_risk(system, larger, index), True
    else:
        years = checks.whole(5000 if years is None else years, "years", 2, _MOST_YEARS)
        exact = monte_carlo.is_certain(larger)
        risk = _simulated_risk(
            system, larger, index, 1 if exact else years, monte_carlo.entropy(seed)
        )
    (before,) = risk(False, np.zeros(1))
    if not before.any():
        more = "" if exact else f", or simulate {_FEWEST_YEARS * len(before):,} years or more"
        raise InputError(
            f"The system has no loss of load, so no risk to hold equal. Raise its peak{more}."
        )
    if least == most:
        return Estimate(most, 0, name, "MW")

    firm = name == "EFC"
    held = risk(True, np.zeros(1))[0] if firm else before
    # LOLE cannot pass the whole period. There, the curves are compared where they reach it.
    top = system.load.period_hours * (1 - 1e-9) if index == "lole" else math.inf
    level = np.minimum(held * (1 + 1e-12), top if exact else math.inf)
    scale = min(most - least, float(np.abs(system.load.mw).max()) or math.inf)
    # An outcome that none of n years has shown may still have a chance of about 1 in n.
    unseen = 0.0 if exact else scale / _years_with_loss(held, top)
    spare = _spare_mw(lambda mw: risk(firm, mw) - level, unseen / 10 or 1e-9 * scale)

    def gap(mw: Floats) -> Floats:
        return level - risk(False, spare - mw) if firm else risk(True, spare + mw) - level

    if exact:
        mw = _bisect(
            lambda mw: _passed(gap(np.array([mw])).mean(), firm), least, most, 1e-9 * scale
        )
        return Estimate(round(mw, 3 - min(0, math.floor(math.log10(scale)))) + 0.0, 0, name, "MW")
    mw, error = _crossing(gap, least, most, firm, unseen)
    return Estimate(mw, _widened(gap, mw, error, least, most), name, "MW")


def _enlarged(
    system: System, addition: Addition | Sequence[Addition]
) -> tuple[System, float, float]:
    """The system with the addition, and the least and the most MW that the addition ever gives."""
    least = most = 0.0
    for item in addition if isinstance(addition, Sequence) else [addition]:
        kinds = "a Unit, a WindFarm, a Profile, a Storage or a list of them"
        checks.instance(item, Addition, "The addition", kinds)
        if isinstance(item, Storage):
            system, mw = system.with_storage(item), [0, item.power_mw * (item.energy_mwh > 0)]
        elif isinstance(item, WindFarm):
            system = system.with_wind(item)
            mw = [0, item.capacity_mw * (item.turbine.outage_rate != 1)]
        elif isinstance(item, Profile):
            system, mw = system.with_profile(item), item.mw.tolist()
        else:
            system, mw = system.with_units(item), [x * item.count for x in changing_states(item)[0]]
        least, most = least + min(mw), most + max(mw)
    return system, least, most


def _years_with_loss(yearly: Floats, top: float) -> int:
    """How many years have a loss. It is an error if they are too few to give a standard error."""
    years, count = len(yearly), int(np.count_nonzero(yearly))
    if count < _FEWEST_YEARS:
        # The count is itself uncertain, so ask for enough years even if it was high by chance.
        rate = max(count - math.sqrt(count), 0.5) / years
        needed = int(float(f"{1.25 * _FEWEST_YEARS / rate:.2g}"))
        advice = f"Simulate about {needed:,} years{'' if count else ' or more'}, or raise the peak."
        if needed > _MOST_YEARS:
            advice = f"That takes about {needed:,} years, which is past the limit. Raise the peak."
        raise InputError(
            f"Only {count} of the {years:,} simulated years had a loss at the risk that is held "
            f"equal, and a standard error needs {_FEWEST_YEARS}. {advice}"
        )
    if np.count_nonzero(yearly < top) < _FEWEST_YEARS:
        raise InputError(
            "The system is short all the time in nearly every simulated year, so more load hardly "
            'changes its LOLE. Use index="eens", or lower the peak.'
        )
    return count


def _passed(gap: float, earliest: bool) -> bool:
    """Whether a rising gap has passed 0: as it arrives there, or only as it leaves."""
    return gap >= 0 if earliest else gap > 0


def _bisect(passed: Callable[[float], bool], low: float, high: float, within: float) -> float:
    """The last MW from `low` to `high` that has not passed."""
    for _ in range(math.ceil(math.log2((high - low) / within))):
        middle = (low + high) / 2
        low, high = (low, middle) if passed(middle) else (middle, high)
    return low


def _spare_mw(excess: Curve, within: float) -> float:
    """The most load that can be added before the risk is in excess. It is 0 unless the risk is flat."""

    def passed(mw: float) -> bool:
        return bool(excess(np.array([mw])).mean() > 0)

    beyond = passed(within)
    if beyond and not passed(0):
        return 0.0
    near, far = 0.0, -8 * within if beyond else 8 * within
    while passed(far) == beyond:
        near, far = far, 8 * far
    return _bisect(passed, min(near, far), max(near, far), within)


def _crossing(
    gap: Curve, low: float, high: float, earliest: bool, least_error: float
) -> tuple[float, float]:
    """Where a rising `gap` passes 0 between `low` and `high` MW, with its standard error.

    The years are the same at every trial, so their mean rises steadily and noise cannot mislead the
    search. Each pass tries nine points on one set of draws and keeps the eighth with the crossing.
    The error is that of the gap there, divided by its slope.
    """
    while True:
        mw = np.linspace(low, high, 9)
        gaps = gap(mw)
        mean = gaps.mean(axis=1)
        i = next((i for i in range(8) if _passed(mean[i + 1], earliest)), 7)
        low, high, rise = mw[i], mw[i + 1], mean[i + 1] - mean[i]
        share = np.clip(-mean[i] / rise, 0, 1) if rise > 0 else not _passed(mean[i], earliest)
        near = slice(max(i - 1, 0), i + 3)
        slope = np.ptp(mean[near]) / np.ptp(mw[near])
        at_crossing = gaps[i] + share * (gaps[i + 1] - gaps[i])
        error = at_crossing.std() / math.sqrt(len(at_crossing)) / slope if slope else 0
        if high - low <= max(3 * error, least_error):
            return float(low + share * (high - low)), float(max(error, least_error))


def _widened(gap: Curve, mw: float, error: float, least: float, most: float) -> float:
    """The error, raised until the years rule out a credit that is two errors away on either side.

    A slope says too little where the risk moves in steps. So each end is put to a one-sided test at
    5 %, unless it is outside what the addition can give.
    """
    errors, sides = np.array([error]), np.array([[-1], [1]])
    while True:
        ends = mw + 2 * sides * errors
        gaps = gap(ends.clip(least, most).ravel()).reshape(*ends.shape, -1)
        clear = sides * gaps.mean(axis=2) > 1.645 * gaps.std(axis=2) / math.sqrt(gaps.shape[2])
        enough = (clear | (ends <= least) | (ends >= most)).all(axis=0)
        if enough.any():
            return float(errors[enough.argmax()])
        errors = errors[-1] * 1.2 ** np.arange(1, 6)


def _exact_risk(system: System, larger: System, index: str) -> Risk:
    tables = Tables(system), Tables(larger)
    return lambda added, extras: np.array(
        [[indices(tables[added], mw, False)[0][index]] for mw in extras]
    )


def _simulated_risk(system: System, larger: System, index: str, years: int, seed: int) -> Risk:
    """Both sides come from one set of draws, in which the addition is either kept or left out."""
    model = bare = Chronology(replace(larger, units=system.units), seed)
    if profiles := larger.profiles[len(system.profiles) :]:
        # A profile can have shorter steps than the load. One of 0 MW keeps both sides on its clock.
        outputs = [profile.on_clock_of(system.load) for profile in profiles]
        idle = tuple(Profile(Load(0 * output.mw, output.step_hours)) for output in outputs)
        bare = Chronology(replace(model.system, profiles=system.profiles + idle), seed)
    # A short run need not draw a whole batch of years.
    model.batch_years = bare.batch_years = min(model.batch_years, years)
    new_units = Outages(larger.units[len(system.units) :], model.step_hours)

    def draw(batch: int, added: bool) -> Draw:
        drawn = model.draw(batch)
        if not added:
            return drawn._replace(farms=drawn.farms[: len(system.farms)], stores=system.stores)
        history = new_units.draw(
            monte_carlo.stream(seed, batch, 3), model.batch_years, model.length
        )
        changes = drawn.changes + new_units.changes(history)
        return drawn._replace(at_first=drawn.at_first + new_units.first_ticks, changes=changes)

    def risk(added: bool, extras: Floats) -> Floats:
        side, row = model if added else bare, YEARLY.index(index)
        batches = range(math.ceil(years / model.batch_years))
        yearly = [assess(side, draw(batch, added), extras)[:, row] for batch in batches]
        return np.hstack(yearly)[:, :years]

    return risk
