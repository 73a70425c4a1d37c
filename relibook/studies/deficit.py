"""The deficit of Lê Thị Huệ: the capacity on outage, charged for the hours of shortage."""

from typing import NamedTuple

import numpy as np

from ..methods.exact.outage_table import OutageTable
from ..model.checks import InputError
from ..model.system import System, check_system, has_weather


class Deficit(NamedTuple):
    """The capacity deficit and the energy deficit over the load's period."""

    capacity_mw: float
    energy_mwh: float


def outage_deficit(system: System) -> Deficit:
    """The expected capacity on outage while the load is not met: Σ p · (t/T) · (MW out).

    This charges the whole outage for every short hour. It is not the energy that customers go
    without: for that, use `exact(system).eens`.
    """
    check_system(system, "outage_deficit")
    if system.maintenance or system.load_uncertainty or has_weather(system):
        raise InputError(
            "The deficit is for one fleet, steady rates and one known load. Use exact(system).eens."
        )
    table = OutageTable(system.units, system.farms)
    hours = system.net_load.hours_above(table.available_mw)
    energy = float(np.sum(table.probability * hours * table.outage_mw))
    return Deficit(energy / system.load.period_hours, energy)
