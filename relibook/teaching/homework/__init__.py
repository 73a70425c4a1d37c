"""Personal homework, behind the `relibook homework` command."""

from ...authoring.problems import KINDS
from . import plants, simulation, studies

__all__ = ["KINDS", "plants", "simulation", "studies"]
