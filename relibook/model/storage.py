"""Energy storage."""

from dataclasses import dataclass

from . import checks
from .checks import MAX_MW


@dataclass(frozen=True)
class Storage:
    """A store that charges from any surplus and discharges into any shortfall. It never fails.

    `power_mw` limits both, and `energy_mwh` is what it can give back when full. `efficiency` is for
    the round trip, and is lost on the way in. Several stores act in their order.

    `initial` is the share of its energy that it holds as each simulated period starts. Without it,
    a period starts with the charge that it ends with, so the store brings no energy from nowhere.

    >>> Storage(power_mw=100, energy_mwh=400, efficiency=0.85).energy_mwh
    400.0
    """

    power_mw: float
    energy_mwh: float
    efficiency: float = 1.0
    initial: float | None = None

    def __post_init__(self) -> None:
        power = checks.number(self.power_mw, "The store's power in MW", 0, MAX_MW)
        energy = checks.number(self.energy_mwh, "The store's energy in MWh", 0, 1e12)
        share = checks.positive(checks.fraction(self.efficiency, "efficiency"), "efficiency")
        checks.assign(self, power_mw=power, energy_mwh=energy, efficiency=share)
        if self.initial is not None:
            held = checks.fraction(self.initial, "initial, the share of the store that is full,")
            checks.assign(self, initial=held)
