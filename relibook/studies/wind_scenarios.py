"""The wind scenarios of Nguyễn Quang Ninh, Nguyễn Thế Vĩnh and colleagues, on RTS-79."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from ..cases import rts79
from ..model import checks
from ..model.system import System
from ..model.turbines import Turbine, WindFarm
from ..model.units import MultiStateUnit
from ..model.wind import Weibull, Wind

__all__ = ["FITTED_WIND", "PEAKS_MW", "SCENARIOS", "TURBINE", "cycling_turbines", "scenario"]

TURBINE = Turbine(2.055, cut_in=3.5, rated_speed=14.5, cut_out=25, curve="quadratic", states=4)
PEAKS_MW = (2750, 2850, 2950, 3050)

# The paper's wind was not published. This one was fitted to one cell of its Table 8, scenario 2 at
# 2850 MW, so that cell is no test of it. The other eleven are.
FITTED_WIND = Weibull(scale=9.13, shape=2)


class Scenario(NamedTuple):
    """The sizes of the units that retire, and the number of turbines that replace them."""

    retired_mw: tuple[int, ...]
    turbines: int


# "3" is as printed. "3b" keeps one 20 MW unit, as the paper's rule of equal capacity suggests.
SCENARIOS: Mapping[str, Scenario] = MappingProxyType(
    {
        "1": Scenario((), 4),
        "2": Scenario((12, 50, 50, 50), 80),
        "3": Scenario((20, 20, 50, 50), 60),
        "3b": Scenario((20, 50, 50), 60),
        "4": Scenario((12, 20, 50), 40),
    }
)


def scenario(
    name: int | str,
    *,
    wind: Wind = FITTED_WIND,
    turbines: int | None = None,
    turbine: Turbine = TURBINE,
) -> System:
    """RTS-79 with a scenario's units retired and its wind farm added.

    >>> scenario(2)
    System: 28 units, 80 turbines, 3407.4 MW installed; peak load 2850 MW over 8736 h
    """
    plan = SCENARIOS[checks.one_of(str(name), "The scenario", tuple(SCENARIOS))]
    system = rts79()
    for mw in plan.retired_mw:
        system = system.without(mw)
    count = plan.turbines if turbines is None else turbines
    return system.with_wind(WindFarm(turbine, count, wind))


def cycling_turbines(count: int = 1) -> MultiStateUnit:
    """`count` of the paper's Table 5 turbines, which visit four states in turn, all in step."""
    mw = checks.whole(count, "The turbine count", 1) * TURBINE.capacity_mw
    hours = {mw: 300, 0.75 * mw: 250, 0.5 * mw: 200, 0: 40}
    return MultiStateUnit.from_durations(hours, name="Table 5 turbines")
