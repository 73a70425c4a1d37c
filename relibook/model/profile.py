"""Output that is known for each step of the load, such as a year of solar power."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import checks
from .checks import Floats, InputError
from .load import DurationCurve, Load


@dataclass(frozen=True, eq=False, init=False)
class Profile:
    """Output in MW in each step of the load's own clock. Growth and forecast error leave it alone.

    It may also be made from a `Load`, such as a column that `read_load` has read. It then keeps
    its own step and dates, which must cover the load's period.

    >>> Profile([0, 30, 10], name="Solar")
    Solar: 3 steps, mean 13.3333 MW, peak 30 MW
    """

    mw: Floats
    name: str
    _timed: Load | None

    def __init__(self, mw: Load | ArrayLike, name: str = "Profile") -> None:
        checks.instance(name, str, "A profile's name", "text")
        timed = mw if isinstance(mw, Load) else None
        values = checks.series(timed.mw if timed else mw, f"The output of {name} in MW")
        checks.assign(self, mw=values, name=name, _timed=timed)

    def on_clock_of(self, load: Load | DurationCurve) -> Load:
        """The output with its step, ready to be taken off this load."""
        if not isinstance(load, Load):
            raise InputError(f"{self.name} needs the load in time order. Give a Load, not a curve.")
        return self._timed or Load(self.mw, load.step_hours)

    def __repr__(self) -> str:
        mw = self.mw
        return f"{self.name}: {len(mw)} steps, mean {mw.mean():g} MW, peak {mw.max():g} MW"
