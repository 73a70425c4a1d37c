"""What any lesson is made of: exercises, panels, figures and homework problems.

The course's own lessons are written with these names, and so can yours be. See docs/authoring.md.
"""

from . import drawing, worked
from .exercises import exercise
from .panel import Panel, picker, slider, steps
from .problems import Dice, Problem, problem
from .style import COLOURS, number
from .verdicts import Choice, Design, Function, Number

__all__ = [
    "COLOURS",
    "Choice",
    "Design",
    "Dice",
    "Function",
    "Number",
    "Panel",
    "Problem",
    "drawing",
    "exercise",
    "number",
    "picker",
    "problem",
    "slider",
    "steps",
    "worked",
]
