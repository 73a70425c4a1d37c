"""A power system: supply and load, with the network left out."""

import math
from bisect import bisect
from collections.abc import Iterable, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Floats, InputError, Ints
from .load import DurationCurve, Load, at_factors
from .maintenance import Calendar, Plan, Schedule, calendar, check_plan, plan_from, repeats
from .profile import Profile
from .storage import Storage
from .turbines import WindFarm
from .units import AnyUnit, fleet, label, one_by_one, split
from .weather import Weather, most_factor, outage_rates, step_factors, two_state

# The normal distribution in steps of one standard deviation, from -3 to +3.
_SEVEN_STEPS = (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006)


@dataclass(frozen=True, init=False)
class System:
    """Units, wind farms, profiles and stores that serve one load. Each method returns a new system.

    >>> from relibook import Unit
    >>> System([Unit(50, 0.01, count=4)], Load([120, 150])).without(50).capacity_mw
    150.0
    """

    units: tuple[AnyUnit, ...]
    load: Load | DurationCurve
    farms: tuple[WindFarm, ...]
    stores: tuple[Storage, ...]
    load_uncertainty: float
    profiles: tuple[Profile, ...]
    _plan: Plan
    _weather: tuple[Weather, ...]

    def __init__(
        self,
        units: AnyUnit | Iterable[AnyUnit],
        load: Load | DurationCurve,
        *,
        farms: Iterable[WindFarm] = (),
        stores: Iterable[Storage] = (),
        load_uncertainty: float = 0,
        profiles: Iterable[Profile] = (),
        _plan: Plan = (),
        _weather: tuple[Weather, ...] = (),
    ) -> None:
        checks.instance(load, Load | DurationCurve, "The load", "Load([...]) or a DurationCurve")
        checks.instance(farms, Iterable, "farms", "a list of WindFarm")
        checks.assign(self, units=fleet(units), load=load, farms=tuple(farms))
        for farm in self.farms:
            checks.instance(farm, WindFarm, "A wind farm", "WindFarm(turbine, count, wind)")
        checks.instance(stores, Iterable, "stores", "a list of Storage")
        spread = checks.fraction(load_uncertainty, "The load uncertainty")
        spread = checks.number(spread, "The load uncertainty", 0, 0.3)
        checks.assign(self, stores=tuple(stores), load_uncertainty=spread, _plan=_plan)
        for store in self.stores:
            checks.instance(store, Storage, "A store", "Storage(power_mw, energy_mwh)")
        checks.instance(profiles, Iterable, "profiles", "a list of Profile")
        checks.assign(self, profiles=tuple(profiles), _weather=_weather)
        check_plan(_plan, sum(unit.count for unit in self.units), self.net_load)
        if _weather:
            outage_rates(_weather, self.units, self.net_load)

    @cached_property
    def net_load(self) -> Load | DurationCurve:
        """What is left of the load when the profiles have served their part."""
        net = self.load
        for profile in self.profiles:
            checks.instance(profile, Profile, "A profile", 'Profile(mw, name="Solar")')
            output = profile.on_clock_of(self.load)
            assert isinstance(net, Load)
            net = net.minus(output)
        return net

    @property
    def maintenance(self) -> dict[str, tuple[int, ...]]:
        """The schedule: the weeks in which each unit is out."""
        names = list(one_by_one(self.units)) if self._plan else []
        return {names[place]: weeks for place, weeks in self._plan}

    @property
    def capacity_mw(self) -> float:
        """Installed capacity: all units, and wind farms at their rating."""
        farms = sum(farm.capacity_mw for farm in self.farms)
        return math.fsum(unit.capacity_mw * unit.count for unit in self.units) + farms

    def with_load(self, load: Load | DurationCurve) -> "System":
        """The same supply with another load."""
        return replace(self, load=load)

    def with_peak(self, peak_mw: float) -> "System":
        """The whole load scaled to a new peak. Profiles stay as they are."""
        return self.with_load(self.load.with_peak(peak_mw))

    def with_units(self, *units: AnyUnit | Iterable[AnyUnit]) -> "System":
        """These units added."""
        return replace(self, units=self.units + tuple(u for more in units for u in fleet(more)))

    def with_wind(self, farm: WindFarm) -> "System":
        """This farm added, on a site of its own."""
        return replace(self, farms=(*self.farms, farm))

    def with_profile(self, profile: Profile) -> "System":
        """This output added, step by step on the load's own clock."""
        return replace(self, profiles=(*self.profiles, profile))

    def with_storage(self, store: Storage) -> "System":
        """This store added. Only `simulate` can follow its charge."""
        return replace(self, stores=(*self.stores, store))

    def with_load_uncertainty(self, deviation: float) -> "System":
        """A normal error in the forecast, in seven steps, that scales the demand for the whole period.

        `deviation` is its standard deviation as a fraction: 0.05 for 5 %.
        """
        return replace(self, load_uncertainty=deviation)

    def with_maintenance(self, schedule: Schedule) -> "System":
        """This schedule in place of any other: {unit: its weeks, counted from 1}.

        A unit goes by its name, or else its size. Like ones are numbered: "Nuclear 400 #2", "50 MW #1".
        On a load of several years it repeats each year, unless it names a week after the 53rd.
        """
        return replace(self, _plan=plan_from(schedule, self.units))

    def with_outage_factor(self, factor: float | ArrayLike) -> "System":
        """The outage rate of every unit that is here now, multiplied by `factor`. Repair times stay.

        `factor` is a number, or one for each step of the load. Units are then independent given the
        step, which `exact` and `sample` can follow. Turbines, and units added later, keep their rates.
        """
        units = two_state(self.units)
        if isinstance(factor, Sized) and not isinstance(factor, str):
            factors = step_factors(factor, self.load, len(self.net_load.mw))
            if units and np.ptp(factors):
                weather = Weather(factors, self.load.period_hours, len(units))
                return replace(self, _weather=(*self._weather, weather))
            factor = factors[0]
        factor = checks.number(factor, "The outage factor", 0)
        worst = max(units, key=lambda unit: unit.outage_rate, default=None)
        if worst and worst.outage_rate * factor > 1:
            raise InputError(
                f"A factor of {factor:g} takes the outage rate of {label(worst)} past 1. "
                f"Use {most_factor(worst)} or less."
            )
        return replace(self, units=tuple(u.with_outage_rate(u.outage_rate * factor) for u in units))

    def without(self, capacity_mw: float, count: int = 1, *, name: str | None = None) -> "System":
        """`count` units of this size retired. `name` chooses between unlike units of one size."""
        mw = checks.number(capacity_mw, "The capacity to retire")
        count = checks.whole(count, "The count to retire")
        matches = {
            i: unit
            for i, unit in enumerate(self.units)
            if math.isclose(unit.capacity_mw, mw) and name in (None, unit.name)
        }
        present = sum(unit.count for unit in matches.values())
        if count > present:
            sizes = ", ".join(f"{u.count} × {label(u)}" for u in self.units[:20])
            raise InputError(
                f"Cannot retire {count} of {mw:g} MW{f' named {name!r}' if name else ''}: there "
                f"are {present}. Choose from the system's units: {sizes or 'none'}."
            )
        kinds = {replace(unit, count=1, name=None) for unit in matches.values()}
        if 0 < count < present and len(kinds) > 1:
            names = ", ".join(repr(unit.name) for unit in matches.values())
            raise InputError(
                f"The {mw:g} MW units are not all alike. Give them names and say which to retire "
                f"with name=. Their names now: {names}."
            )
        starts = list(accumulate((unit.count for unit in self.units), initial=0))
        alike = [place for i in matches for place in range(starts[i], starts[i + 1])]
        plan, retired = dict(self._plan), alike[:count]
        if 0 < count < present and len({plan.get(place) for place in alike}) > 1:
            raise InputError(
                f"The {mw:g} MW units have different weeks of maintenance. Retire units first, and "
                "then add the schedule."
            )
        if 0 < count < present and any(
            min(matches) < w.reach <= max(matches) for w in self._weather
        ):
            raise InputError(
                f"The {mw:g} MW units have different outage factors. Retire units first, and then "
                "add the factors."
            )
        gone = frozenset(retired)
        reaches = (len(split(self.units[: w.reach], gone)[1]) for w in self._weather)
        weather = [replace(w, reach=n) for w, n in zip(self._weather, reaches, strict=True) if n]
        kept = tuple((p - bisect(retired, p), weeks) for p, weeks in self._plan if p not in gone)
        return replace(self, units=split(self.units, gone)[1], _plan=kept, _weather=tuple(weather))

    def __repr__(self) -> str:
        parts = [f"{sum(unit.count for unit in self.units)} units"]
        parts += [f"{sum(farm.count for farm in self.farms)} turbines"] * bool(self.farms)
        extras = [
            f"a store of {s.power_mw:g} MW and {s.energy_mwh:g} MWh"
            + ("" if s.initial is None else f" that starts {100 * s.initial:g} % full")
            for s in self.stores
        ]
        for w in self._weather:
            reached = sum(unit.count for unit in self.units[: w.reach])
            extras.append(
                f"outage factors of {w.factors.min():g} to {w.factors.max():g} on {reached} units"
            )
        extras += [f"{p.name} of up to {p.mw.max():g} MW" for p in self.profiles]
        if self._plan:
            often = " each year" if repeats(self._plan, self.load) else ""
            extras.append(f"maintenance of {len(self._plan)} units{often}")
        if self.load_uncertainty:
            extras.append(f"load uncertainty {100 * self.load_uncertainty:g} %")
        supply = f"System: {', '.join(parts)}, {self.capacity_mw:g} MW installed"
        load = f"peak load {self.load.peak_mw:g} MW over {self.load.period_hours:g} h"
        return "; ".join([supply, load, *extras])


def planned_places(system: System) -> list[int]:
    """The place in the fleet of each single unit that has maintenance."""
    return [place for place, _ in system._plan]


def calendar_of(system: System) -> Calendar:
    """The weeks of the load, and when each unit of `planned_places` is in service."""
    return calendar(system._plan, system.net_load)


def has_weather(system: System) -> bool:
    """Whether any outage rate changes from step to step."""
    return bool(system._weather)


def rates_of(system: System) -> tuple[Ints, Floats]:
    """The kind of weather in each step, and for each unit that it reaches a rate in each kind."""
    if not system._weather:
        return np.zeros(len(system.net_load.mw), np.int64), np.zeros((0, 1))
    return outage_rates(system._weather, system.units, system.net_load)


def load_cases(system: System) -> tuple[Floats, Floats]:
    """The MW of the net load, with a row for each error of the forecast, and each row's probability."""
    errors, weights = (np.arange(-3, 4), _SEVEN_STEPS) if system.load_uncertainty else ([0], [1.0])
    factors = 1 + system.load_uncertainty * np.array(errors)
    return at_factors(system.net_load, factors), np.array(weights)


def check_system(system: System, without_storage: str | None = None) -> None:
    """Refuse anything that is not a system, and any store if a method that cannot follow one is named."""
    if isinstance(getattr(system, "first", None), System):
        raise InputError(
            "This needs one system, not an Interconnection. Give one of its areas, or use exact or "
            "sample for the pair."
        )
    checks.instance(system, System, "The system", "System(units, load), or rts79()")
    if system.stores and system._weather:
        raise InputError(
            "No method follows both a store and an outage factor for each step: only simulate "
            "knows the charge, and it needs steady rates. Leave out the store, or give one factor."
        )
    if without_storage and system.stores:
        raise InputError(
            f"What a store can give depends on the hours before, which {without_storage} does not "
            "follow. Use simulate."
        )
