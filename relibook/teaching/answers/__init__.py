"""The right answer to every exercise, worked out when it is checked, and the usual slips."""

from ...authoring.exercises import EXERCISES
from . import farms, market, monte_carlo, own_system, planning, small_plants, wind

__all__ = [
    "EXERCISES",
    "planning",
    "own_system",
    "market",
    "farms",
    "monte_carlo",
    "small_plants",
    "wind",
]
