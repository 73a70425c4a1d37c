"""The exact method: the outage table against the load."""

import numpy as np

from ..model.checks import Floats
from ..model.load import DurationCurve, Load, daily_peak_steps
from ..model.system import System, check_system
from .result import Result, build
from .table import OutageTable, risk


def exact(system: System) -> Result:
    """The indices of a system, by convolution.

    Frequency and duration need repair times, a load in time order, and no wind farm. An event
    begins when a unit fails or the load steps up, and the load's end wraps round to its start.

    >>> from relibook import rts79
    >>> exact(rts79()).lole
    LOLE 9.39418 h/yr
    """
    check_system(system)
    table, load = OutageTable(system.units, system.farms), system.load
    values = _in_time_order(table, load) if isinstance(load, Load) else _on_curve(table, load)
    return build("exact", load.period_hours, values, step_mw=table.step_mw)


def step_lolp(system: System) -> Floats:
    """The probability of a loss in each step of a load in time order."""
    return OutageTable(system.units, system.farms).lolp(system.load.mw)


def _on_curve(table: OutageTable, curve: DurationCurve) -> dict[str, float]:
    return {
        "lole": float(table.probability @ curve.hours_above(table.available_mw)),
        "eens": float(table.probability @ curve.energy_above(table.available_mw)),
    }


def _in_time_order(table: OutageTable, load: Load) -> dict[str, float]:
    lolp, shortfall_mw, failures = risk(table, load.mw)
    values = {"lole": lolp.sum() * load.step_hours, "eens": shortfall_mw.sum() * load.step_hours}
    if (peaks := daily_peak_steps(load)) is not None:
        values["lole_days"] = lolp[peaks].sum()
    if failures is not None:
        rises = np.maximum(lolp - np.roll(lolp, 1), 0)
        values["lolf"] = failures.sum() * load.step_hours + rises.sum()
    return values
