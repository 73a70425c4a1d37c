"""What the lessons use besides the library: plots, slider panels and exercise checks."""

from . import panels, plots
from .checking import check
from .style import setup

__all__ = ["check", "panels", "plots", "setup"]
