"""What the lessons use besides the library: plots, diagrams, panels, checks and shown working."""

from ..authoring.style import setup
from ..authoring.worked import working
from . import diagrams, panels, plots
from .checking import check

__all__ = ["check", "diagrams", "panels", "plots", "setup", "working"]
