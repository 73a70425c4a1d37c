"""Personal homework, behind the `relibook homework` command."""

from . import plants, simulation, studies
from .problem import KINDS

__all__ = ["KINDS", "plants", "simulation", "studies"]
