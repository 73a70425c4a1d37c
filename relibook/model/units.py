"""Generating units."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from . import checks
from .checks import MAX_MW, MAX_UNITS, InputError

# Published tables round their figures, so a rate may differ this much from MTTR / (MTTF + MTTR).
_ROUNDING = 0.02


def failure_data(
    rate: float | None, mttf: float | None, mttr: float | None, who: str
) -> tuple[float, float | None, float | None]:
    """Complete (outage rate, MTTF, MTTR) from any two, or accept the rate alone."""
    if rate is not None:
        rate = checks.fraction(rate, f"The outage rate of {who}")
    mttf, mttr = (
        hours if hours is None or hours == math.inf else checks.number(hours, f"{name} of {who}", 0)
        for name, hours in (("MTTF", mttf), ("MTTR", mttr))
    )
    if mttf is not None and mttr is not None:
        if mttf == mttr and mttf in (0, math.inf):
            raise InputError(f"MTTF and MTTR of {who} are both {mttf:g}. Give real durations.")
        implied = 1.0 if mttr == math.inf else mttr / (mttf + mttr)
        if rate is None or math.isclose(rate, implied):
            return implied if rate is None else rate, mttf, mttr
        if abs(rate - implied) > _ROUNDING * min(rate, 1 - rate):
            raise InputError(
                f"The outage rate of {who} is {rate:g}, but MTTF {mttf:g} h and MTTR {mttr:g} h "
                f"give {implied:.4g}. Correct one of the three, or give only two."
            )
    if rate is None:
        raise InputError(f"Give {who} an outage rate such as 0.02, or both mttf and mttr in hours.")
    known = mttf if mttr is None else mttr
    if known is None:
        return rate, None, None
    if 0 < rate < 1 and not 0 < known < math.inf:
        raise InputError(
            f"A mean time of {known:g} h contradicts the outage rate {rate:g} of {who}. "
            "Give a finite time above 0."
        )
    if rate in (0, 1) and not 0 < known < math.inf:
        return rate, None, None
    if mttr is not None:
        return rate, (mttr * (1 - rate) / rate if rate else math.inf), mttr
    return rate, known, (known * rate / (1 - rate) if rate < 1 else math.inf)


@dataclass(frozen=True, init=False)
class Unit:
    """`count` identical units, each either fully up or fully down, and failing independently.

    Any two of the forced outage rate, the mean time to failure (`mttf`, hours) and the mean time
    to repair (`mttr`, hours) give the third. If all three are given they must agree within 2 %;
    the rate and the MTTR are then kept.

    >>> Unit(400, mttf=1100, mttr=150).outage_rate
    0.12
    """

    capacity_mw: float
    outage_rate: float
    count: int
    mttf: float | None
    mttr: float | None
    name: str | None

    def __init__(
        self,
        capacity_mw: float,
        outage_rate: float | None = None,
        *,
        count: int = 1,
        mttf: float | None = None,
        mttr: float | None = None,
        name: str | None = None,
    ) -> None:
        checks.instance(name, str | None, "A unit's name", "text")
        mw = checks.number(capacity_mw, f"The capacity of {name or 'a unit'} in MW", 0, MAX_MW)
        who = f"unit {name!r}" if name else f"the {mw:g} MW unit"
        rate, mttf, mttr = failure_data(outage_rate, mttf, mttr, who)
        count = checks.whole(count, f"The count of {who}", 1, MAX_UNITS)
        checks.assign(
            self, capacity_mw=mw, outage_rate=rate, count=count, mttf=mttf, mttr=mttr, name=name
        )

    @property
    def states(self) -> dict[float, float]:
        """Available MW of one unit, with its probability."""
        states = {self.capacity_mw: 1 - self.outage_rate, 0.0: self.outage_rate}
        return states if self.capacity_mw else {0.0: 1.0}

    @property
    def mean_hours(self) -> tuple[float, ...] | None:
        """The mean stay in each of `states`, if known."""
        return None if self.mttf is None or self.mttr is None else (self.mttf, self.mttr)

    def with_outage_rate(self, outage_rate: float) -> "Unit":
        """The same unit failing more or less often. A repair takes as long as before."""
        mttr = self.mttr if self.mttr and self.mttr < math.inf else None
        return replace(self, outage_rate=outage_rate, mttf=None, mttr=mttr)

    def __repr__(self) -> str:
        extra = f", count={self.count}" if self.count > 1 else ""
        extra += f", mttf={self.mttf:g}, mttr={self.mttr:g}" if self.mean_hours else ""
        extra += f", name={self.name!r}" if self.name else ""
        return f"Unit({self.capacity_mw:g}, {self.outage_rate:g}{extra})"


class _States(dict[float, float]):
    """A dict that cannot be changed, so that a frozen unit stays as it was checked."""

    def _refuse(self, *args: Any, **kwargs: Any) -> Any:
        raise TypeError("A unit's states cannot be changed. Build a new unit.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _States, (dict(self),)


@dataclass(frozen=True)
class MultiStateUnit:
    """`count` identical units with derated states, given as {available MW: probability}.

    To simulate one in time it needs `cycle_hours`, the mean time to visit every state once, in the
    order given. `from_durations` works that out.

    >>> MultiStateUnit({400: 0.85, 200: 0.08, 0: 0.07}).capacity_mw
    400.0
    """

    states: Mapping[float, float]
    _: KW_ONLY
    count: int = 1
    name: str | None = None
    cycle_hours: float | None = None

    def __post_init__(self) -> None:
        checks.instance(self.states, Mapping, "states", "a dict such as {400: 0.9, 0: 0.1}")
        checks.instance(self.name, str | None, "A unit's name", "text")
        states = _States(
            (
                checks.number(mw, "The MW of a state", 0, MAX_MW),
                checks.fraction(p, f"The probability of the {mw} MW state"),
            )
            for mw, p in self.states.items()
        )
        total = math.fsum(states.values())
        if abs(total - 1) > 1e-6:
            raise InputError(
                f"The states' probabilities add up to {total:.7g}. Make them add to 1."
            )
        checks.assign(self, states=states, count=checks.whole(self.count, "count", 1, MAX_UNITS))
        if self.cycle_hours is not None:
            checks.assign(self, cycle_hours=checks.positive(self.cycle_hours, "cycle_hours"))

    @classmethod
    def from_durations(
        cls, hours: Mapping[float, float], *, count: int = 1, name: str | None = None
    ) -> "MultiStateUnit":
        """A unit that visits its states in turn, given as {available MW: mean hours there}.

        >>> MultiStateUnit.from_durations({100: 300, 50: 150, 0: 50}).states
        {100.0: 0.6, 50.0: 0.3, 0.0: 0.1}
        """
        checks.instance(hours, Mapping, "hours", "a dict such as {400: 1100, 0: 150}")
        cycle = sum(checks.positive(h, f"The mean time at {mw} MW") for mw, h in hours.items())
        states = {mw: h / cycle for mw, h in hours.items()}
        return cls(states, count=count, name=name, cycle_hours=cycle)

    @property
    def capacity_mw(self) -> float:
        """The most that one unit can give."""
        return max(self.states)

    @property
    def mean_hours(self) -> tuple[float, ...] | None:
        """The mean stay in each of `states`, if known."""
        cycle = self.cycle_hours
        return None if cycle is None else tuple(p * cycle for p in self.states.values())


AnyUnit = Unit | MultiStateUnit


def fleet(units: AnyUnit | Iterable[AnyUnit]) -> tuple[AnyUnit, ...]:
    """One unit or many as a checked tuple."""
    example = "units such as [Unit(100, 0.01), Unit(150, 0.02)]"
    checked, count = [], 0
    for position, unit in enumerate(units if isinstance(units, Iterable) else [units]):
        checks.instance(unit, AnyUnit, f"Entry {position} of the units", example)
        count += unit.count
        if count > MAX_UNITS:
            raise InputError(f"There are more than {MAX_UNITS:,} units. Merge the smallest ones.")
        checked.append(unit)
    checks.number(sum(u.capacity_mw * u.count for u in checked), "The total MW", 0, MAX_MW)
    return tuple(checked)


def split(
    units: tuple[AnyUnit, ...], places: frozenset[int]
) -> tuple[tuple[AnyUnit, ...], tuple[AnyUnit, ...]]:
    """The single units at these places in the fleet, and all the others."""
    if not places:
        return (), units
    chosen: list[AnyUnit] = []
    others: list[AnyUnit] = []
    start = 0
    for unit in units:
        count = len(places.intersection(range(start, start + unit.count)))
        start += unit.count
        for group, n in ((chosen, count), (others, unit.count - count)):
            if n:
                group.append(unit if n == unit.count else replace(unit, count=n))
    return tuple(chosen), tuple(others)


def label(unit: AnyUnit) -> str:
    """A unit's name, or else its size."""
    return unit.name or f"{unit.capacity_mw:g} MW"


def one_by_one(units: Iterable[AnyUnit]) -> dict[str, AnyUnit]:
    """Every single unit under a label of its own: "400 MW #1", "400 MW #2"."""
    singles = [single for unit in units for single in [replace(unit, count=1)] * unit.count]
    totals = Counter(map(label, singles))
    found: dict[str, AnyUnit] = {}
    serial = dict.fromkeys(totals, 0)
    for unit in singles:
        key = name = label(unit)
        while key in found or totals[key] > (key == name):
            serial[name] += 1
            key = f"{name} #{serial[name]}"
        found[key] = unit
    return found
