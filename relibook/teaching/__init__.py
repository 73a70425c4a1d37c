"""What the lessons use besides the library: plots, slider panels, checks and shown working."""

from ..authoring.style import setup
from ..authoring.worked import working
from . import panels, plots
from .checking import check

__all__ = ["check", "panels", "plots", "setup", "working"]
