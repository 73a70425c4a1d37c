"""A wind farm's output through simulated years."""

import numpy as np

from ...model.checks import InputError
from ...model.turbines import WindFarm, farm_output
from .on_demand import Lookup
from .turbine_histories import Turbines
from .wind_histories import draw_speeds


class FarmHistory:
    """Draws a farm's wind, and the failures and repairs of its turbines: about `size` a year."""

    def __init__(self, farm: WindFarm, steps: int, step_hours: float) -> None:
        self.farm, self.steps, self.step_hours = farm, steps, step_hours
        self.turbines, self.size = None, 0.0
        turbine = farm.turbine
        if farm.count and 0 < (turbine.outage_rate or 0) < 1:
            if turbine.mttf is None or turbine.mttr is None:
                raise InputError(
                    "simulate needs to know how long a turbine's repair lasts. Give the turbine "
                    "mttr= in hours, or use exact or sample, which need no repair times."
                )
            mttf, mttr = turbine.mttf / step_hours, turbine.mttr / step_hours
            self.turbines = Turbines(farm.count, mttf, mttr, steps)
            self.size = 2 * farm.count * (steps / (mttf + mttr) + 1)

    def draw(self, rng: np.random.Generator, years: int) -> Lookup:
        """The farm's MW, which holds for a whole step."""
        farm, always = self.farm, self.farm.count * (self.farm.turbine.outage_rate != 1)
        # The wind's own step that covers the middle of each step of the simulation.
        middle_hours = (np.arange(self.steps) + 0.5) * self.step_hours
        index = (middle_hours / farm.wind.step_hours).astype(int)
        speed = draw_speeds(farm.wind, rng, years, int(index[-1]) + 1)
        working = self.turbines.draw(rng, years) if self.turbines else lambda year, step: always
        return lambda year, step: farm_output(
            farm, farm.turbine.power(speed(year, index[step])), working(year, step)
        )
