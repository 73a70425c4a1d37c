"""What the lessons use besides the library: plots, diagrams, panels, checks and practice."""

from ..authoring.notebook import setup
from ..authoring.worked import working
from . import diagrams, panels, plots
from .checking import check
from .practising import practice

__all__ = ["check", "diagrams", "panels", "plots", "practice", "setup", "working"]
