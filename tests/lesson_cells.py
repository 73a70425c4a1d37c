"""Run a lesson's own code, so that a test can look at what it defines."""

import re
from pathlib import Path
from unittest.mock import Mock

import nbformat

LESSONS = Path(__file__).parents[1] / "notebooks"


def defined_by(number, until="## Exercises"):
    """The names before a heading. Nothing is drawn: `plots` and its like only record their calls."""
    (path,) = LESSONS.glob(f"{number:02}-*.ipynb")
    names = {name: Mock() for name in ("check", "diagrams", "panels", "plots", "practice", "setup")}
    for cell in nbformat.read(path, 4).cells:
        if cell.source.startswith(until):
            break
        if cell.cell_type == "code":
            exec(re.sub("from relibook.teaching import .*", "", cell.source), names)
    return names
