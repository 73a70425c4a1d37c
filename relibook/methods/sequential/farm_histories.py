"""A wind farm's output through simulated years."""

from collections.abc import Callable

import numpy as np

from ...model.checks import Floats, InputError, Ints
from ...model.turbines import WindFarm, farm_output
from ...model.units import Unit
from ...model.wind import Wind, WindRecord
from ..distributions import TICKS_PER_MW, normal_cdf
from .unit_histories import Outages

# A quantity at given years and steps. The random numbers are all drawn beforehand, so the answer
# does not depend on what is asked, but the costly arithmetic is done only where it is needed.
Lookup = Callable[[Ints, Ints], Floats]


class FarmHistory:
    """Draws a farm's wind, and the failures and repairs of each of its turbines."""

    def __init__(self, farm: WindFarm, steps: int, step_hours: float) -> None:
        self.farm, self.steps, self.step_hours = farm, steps, step_hours
        turbine = farm.turbine
        if farm.count and 0 < (turbine.outage_rate or 0) < 1 and turbine.mttr is None:
            raise InputError(
                "simulate needs to know how long a turbine's repair lasts. Give the turbine mttr= "
                "in hours, or use exact or sample, which need no repair times."
            )
        # With a capacity of 1 each, the capacity of these units counts the working turbines.
        counter = Unit(1, turbine.outage_rate, mttr=turbine.mttr, count=farm.count or 1)
        self.turbines = Outages([counter] if farm.count else [], step_hours)

    def draw(self, rng: np.random.Generator, years: int) -> Lookup:
        """The farm's MW, which holds for a whole step."""
        # The wind's own step that covers the middle of each step of the simulation.
        middle_hours = (np.arange(self.steps) + 0.5) * self.step_hours
        index = (middle_hours / self.farm.wind.step_hours).astype(int)
        speed = draw_speeds(self.farm.wind, rng, years, int(index[-1]) + 1)
        working = self._working(rng, years)
        return lambda year, step: farm_output(
            self.farm, self.farm.turbine.power(speed(year, index[step])), working(year, step)
        )

    def _working(self, rng: np.random.Generator, years: int) -> Lookup:
        """The number of turbines that work at the start of a step."""
        at_first = self.turbines.first_ticks / TICKS_PER_MW
        if not self.turbines.events_per_step:
            return lambda year, step: np.full(len(step), at_first)
        changes = self.turbines.changes(self.turbines.draw(rng, years, self.steps))
        moves = ((np.ceil(time).astype(np.intp), ticks / TICKS_PER_MW) for time, ticks in changes)
        working = np.cumsum(sum(np.bincount(*move, years * self.steps + 1) for move in moves))
        return lambda year, step: at_first + working[year * self.steps + step]


def draw_speeds(wind: Wind, rng: np.random.Generator, years: int, steps: int) -> Lookup:
    """The wind speed in each of its own steps."""
    if isinstance(wind, WindRecord):
        start = rng.integers(len(wind.speeds), size=years)
        return lambda year, step: wind.speeds[(start[year] + step) % len(wind.speeds)]
    if wind.persistence:
        # Standard normal scores, each ρ times the one before plus fresh noise.
        noise = rng.standard_normal((years, steps))
        noise[:, 1:] *= np.sqrt(1 - wind.persistence**2)
        scores = _fading_sums(noise, wind.persistence)
        return lambda year, step: wind.quantile(
            np.minimum(normal_cdf(scores[year, step]), 1 - 1e-15)
        )
    # Raw bits are the cheapest random numbers: each 64 give two uniform numbers.
    bits = np.asarray(rng.bit_generator.random_raw((years, steps // 2 + 1))).view(np.uint32)
    return lambda year, step: wind.quantile((bits[year, step] + 0.5) / 2**32)


def _fading_sums(noise: Floats, rho: float, size: int = 16) -> Floats:
    """x[t] = ρ x[t − 1] + noise[t] along each row, without a loop over t.

    Inside a block of steps that is one matrix product. The blocks' own ends follow the same rule,
    with ρ to the power of their size, and each end then fades through the next block.
    """
    rows, steps = noise.shape
    blocks = np.pad(noise, ((0, 0), (0, -steps % size))).reshape(rows, -1, size)
    fading = np.triu(rho ** np.abs(np.subtract.outer(np.arange(size), np.arange(size))))
    if steps > size:
        blocks[:, 1:, 0] += rho * _fading_sums(blocks[:, :-1] @ fading[:, -1], rho**size)
    return (blocks.reshape(-1, size) @ fading).reshape(rows, -1)[:, :steps]
