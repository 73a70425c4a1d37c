"""The lessons' slider panels. Each call builds a new one that shares nothing with any other."""

from .farms import equivalent_unit, farm_table
from .market import pool_market
from .monte_carlo import sampling_error, simulated_year
from .own_system import own_system
from .planning import move_maintenance, store_in_a_bad_week
from .rts import rts_risk
from .small_plants import (
    better_maintenance,
    identical_units,
    load_against_plant,
    two_units,
    warm_up,
)
from .wind import turbine_output, wind_scenarios

__all__ = [
    "better_maintenance",
    "equivalent_unit",
    "farm_table",
    "identical_units",
    "load_against_plant",
    "move_maintenance",
    "own_system",
    "pool_market",
    "rts_risk",
    "sampling_error",
    "simulated_year",
    "store_in_a_bad_week",
    "turbine_output",
    "two_units",
    "warm_up",
    "wind_scenarios",
]
