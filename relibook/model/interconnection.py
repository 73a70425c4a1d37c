"""Two systems that help each other over a tie line."""

import math
from dataclasses import dataclass

from . import checks
from .checks import InputError
from .load import Load, start_of
from .system import System
from .units import AnyUnit


@dataclass(frozen=True)
class Interconnection:
    """Two systems on one clock, and the `tie` between them: a unit, which may fail like any other.

    An area helps its neighbour only from its own surplus, up to the tie's capacity, with no losses.
    Given the step, the two areas and the tie are independent: in their outages, their wind farms and
    their errors of forecast. `exact` and `sample` give each area's result in `.areas`.

    >>> from relibook import Unit, exact, rts79
    >>> exact(Interconnection(rts79(), rts79(), tie=Unit(300, 0))).areas[0].lole
    LOLE 1.10251 h/yr
    """

    first: System
    second: System
    tie: AnyUnit

    def __post_init__(self) -> None:
        checks.instance(self.tie, AnyUnit, "The tie", "its MW and outage rate, as Unit(300, 0.01)")
        a, b = _load_of(self.first, "The first area"), _load_of(self.second, "The second area")
        if len(a.mw) != len(b.mw) or not math.isclose(a.step_hours, b.step_hours):
            raise InputError(
                f"The areas' clocks differ: the first has {len(a.mw)} steps of {a.step_hours:g} h, "
                f"and the second {len(b.mw)} of {b.step_hours:g} h. Give both loads, and their "
                "profiles, the same steps over the same period."
            )
        one, other = start_of(a), start_of(b)
        if one and other and one != other:
            raise InputError(
                f"The areas' clocks differ: the first load starts at {one} and the second at "
                f"{other}. Trim the files to one period. To match them step by step anyway, "
                "give one area Load(load.mw, load.step_hours)."
            )

    @property
    def areas(self) -> tuple[System, System]:
        """The two systems."""
        return self.first, self.second

    def __repr__(self) -> str:
        return f"Interconnection over {self.tie}\n  {self.first}\n  {self.second}"


def _load_of(area: System, what: str) -> Load:
    checks.instance(area, System, what, "System(units, load), or rts79()")
    if area.stores:
        raise InputError(
            f"{what} has a store, and no method follows a store's charge across two areas. Leave "
            "it out, or simulate that area alone."
        )
    if not isinstance(area.net_load, Load):
        raise InputError(
            f"{what} has a duration curve, which does not say what the neighbour's load is at the "
            "same moment. Give a Load in time order, such as Load([50]) for a constant 50 MW."
        )
    return area.net_load
