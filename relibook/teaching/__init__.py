"""What the lessons use besides the library: plots, slider panels, checks and shown working."""

from . import panels, plots
from .checking import check
from .shown_working import working
from .style import setup

__all__ = ["check", "panels", "plots", "setup", "working"]
