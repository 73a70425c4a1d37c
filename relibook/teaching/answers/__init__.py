"""The right answer to every exercise, worked out when it is checked, and the usual slips."""

from . import farms, monte_carlo, small_plants, wind
from .registry import EXERCISES

__all__ = ["EXERCISES", "farms", "monte_carlo", "small_plants", "wind"]
