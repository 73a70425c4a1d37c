"""A power system: supply and load, with the network left out."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from . import checks
from .checks import InputError
from .load import DurationCurve, Load
from .turbines import WindFarm
from .units import AnyUnit, Unit, fleet, label


@dataclass(frozen=True, init=False)
class System:
    """Generating units and wind farms that serve one load. Each method returns a new system.

    >>> System([Unit(50, 0.01, count=4)], Load([120, 150])).without(50).capacity_mw
    150.0
    """

    units: tuple[AnyUnit, ...]
    load: Load | DurationCurve
    farms: tuple[WindFarm, ...]

    def __init__(
        self,
        units: AnyUnit | Iterable[AnyUnit],
        load: Load | DurationCurve,
        *,
        farms: Iterable[WindFarm] = (),
    ) -> None:
        checks.instance(load, Load | DurationCurve, "The load", "Load([...]) or a DurationCurve")
        checks.instance(farms, Iterable, "farms", "a list of WindFarm")
        checks.assign(self, units=fleet(units), load=load, farms=tuple(farms))
        for farm in self.farms:
            checks.instance(farm, WindFarm, "A wind farm", "WindFarm(turbine, count, wind)")

    @property
    def capacity_mw(self) -> float:
        """Installed capacity: all units, and wind farms at their rating."""
        farms = sum(farm.capacity_mw for farm in self.farms)
        return math.fsum(unit.capacity_mw * unit.count for unit in self.units) + farms

    def with_load(self, load: Load | DurationCurve) -> "System":
        """The same supply with another load."""
        return replace(self, load=load)

    def with_peak(self, peak_mw: float) -> "System":
        """The whole load scaled to a new peak."""
        return self.with_load(self.load.with_peak(peak_mw))

    def with_units(self, *units: AnyUnit | Iterable[AnyUnit]) -> "System":
        """These units added."""
        return replace(self, units=self.units + tuple(u for more in units for u in fleet(more)))

    def with_wind(self, farm: WindFarm) -> "System":
        """This farm added, on a site of its own."""
        return replace(self, farms=(*self.farms, farm))

    def with_outage_factor(self, factor: float) -> "System":
        """The outage rate of every two-state unit multiplied by `factor`. Repair times stay."""
        factor = checks.number(factor, "The outage factor", 0)
        units = []
        for unit in self.units:
            if not isinstance(unit, Unit):
                raise InputError(f"{label(unit)} has no single outage rate. Rebuild it instead.")
            if unit.outage_rate * factor > 1:
                raise InputError(
                    f"A factor of {factor:g} takes the outage rate of {label(unit)} past 1. "
                    f"Use {1 / unit.outage_rate:.3g} or less."
                )
            units.append(unit.with_outage_rate(unit.outage_rate * factor))
        return replace(self, units=tuple(units))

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
        if (
            0 < count < present
            and len({replace(u, count=1, name=None) for u in matches.values()}) > 1
        ):
            names = ", ".join(repr(unit.name) for unit in matches.values())
            raise InputError(
                f"The {mw:g} MW units are not all alike. Give them names and say which to retire "
                f"with name=. Their names now: {names}."
            )
        units = []
        for i, unit in enumerate(self.units):
            retired = min(count, unit.count) if i in matches else 0
            count -= retired
            if retired < unit.count:
                units.append(replace(unit, count=unit.count - retired) if retired else unit)
        return replace(self, units=tuple(units))

    def __repr__(self) -> str:
        parts = [f"{sum(unit.count for unit in self.units)} units"]
        parts += [f"{farm.count} turbines" for farm in self.farms]
        return (
            f"System: {', '.join(parts)}, {self.capacity_mw:g} MW installed; "
            f"peak load {self.load.peak_mw:g} MW over {self.load.period_hours:g} h"
        )


def check_system(system: System) -> None:
    """Refuse anything that is not a system."""
    checks.instance(system, System, "The system", "System(units, load), or rts79()")
