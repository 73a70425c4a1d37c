"""Making a notebook ready for a lesson."""

import re
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from IPython.core.getipython import get_ipython
from matplotlib.figure import Figure

from .figures import describe, sharp_png
from .style import RC, number


def setup() -> None:
    """Give this notebook the course's figure style, and show numbers to six digits."""
    np.set_printoptions(precision=6, suppress=True, legacy="1.25")
    pd.set_option("display.float_format", number, "display.width", 200, "display.max_columns", 30)
    shell: Any = get_ipython()
    if shell is not None:
        shell.run_line_magic("matplotlib", "inline")
        plain, png = (shell.display_formatter.formatters[k] for k in ("text/plain", "image/png"))
        for kind in (float, np.float64):
            plain.for_type(kind, lambda value, printer, cycle: printer.text(number(value)))
        plain.for_type(Figure, lambda whole, printer, _: printer.text(f"Figure: {describe(whole)}"))
        png.for_type(Figure, sharp_png)
        if _explain_typing not in shell.events.callbacks["post_run_cell"]:
            shell.events.register("post_run_cell", _explain_typing)
    mpl.rcParams.update(RC)


def _explain_typing(result: Any) -> None:
    """Python refuses 0,025 and 17.5 h before any check can see them. Say what it does not."""
    error = getattr(result, "error_before_exec", None)
    line = (error.text or "") if isinstance(error, SyntaxError) else ""
    if match := re.search(r"= *(\d+),(0\d+) *$", line):
        print(f"Is that a decimal comma? Python needs a point: {match[1]}.{match[2]}")
    elif re.search(r"= *[\d.]+ *(%|[a-zA-Z][a-zA-Z/]*) *$", line):
        print("Is there a unit after the number? Give the number alone, and 2 % as 0.02.")
    error = getattr(result, "error_in_exec", None)
    if isinstance(error, NameError) and error.name in tuple("abcde"):
        print(f'Is that one of the options? Put it in quotation marks: "{error.name}"')
