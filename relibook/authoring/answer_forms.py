"""An answer in another form than was asked for: taking it as meant, or saying which part to give."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

_TYPED = re.compile(
    r"([-+]?[\d.,]*\d(?:e[-+]?\d+)?)(?: ?/ ?([1-9]\d*))? ?(%|[a-z$][a-z$/ ]*)?", re.I
)


class WrongForm(Exception):
    """The answer cannot be judged. The message says what to give."""


def as_numbers(answer: Any, is_right: Callable[[float], bool]) -> list[float]:
    """What one number the answer may mean. `is_right` finds the part to point to in a larger thing."""
    if isinstance(answer, str):
        return _typed(answer)
    if isinstance(answer, Real | Decimal) and not isinstance(answer, bool):
        value = math.inf if isinstance(answer, int) and abs(answer) > 1e300 else float(answer)
        if math.isnan(value):
            raise WrongForm("That is NaN, not a number. Did you divide 0 by 0, or pick no rows?")
        return [value]
    if isinstance(answer, bool | np.bool_):
        raise WrongForm("That is True or False. Give the number itself.")
    if answer is None:
        raise WrongForm("That is None. Did you use print, or a function with no return?")
    if callable(answer):
        raise WrongForm("That is a function. Did you forget the brackets () that call it?")
    if type(answer) is tuple and [type(part) for part in answer] == [int, int]:
        raise WrongForm("Python reads a comma as two numbers. Did you mean a decimal point?")
    parts = _parts(answer)
    if len(parts) == 1 and isinstance(answer, Collection):
        return as_numbers(next(iter(parts.values())), is_right)
    numbers = {name: p for name, p in parts.items() if isinstance(p, Real) and math.isfinite(p)}
    found = next((name for name, part in numbers.items() if is_right(float(part))), None)
    if not isinstance(answer, Collection) or hasattr(answer, "_fields"):
        choice = found or " or ".join(list(numbers)[:7])
        part = f" Give one number from it, by adding {choice}" if choice else " Give one number"
        raise WrongForm(f"That is a whole {type(answer).__name__}.{part}.")
    how = "Pick the one that is asked for"
    if not found and is_right(math.fsum(numbers.values())):
        how = "Did you forget to add them up? Give their sum"
    raise WrongForm(f"That holds {len(parts) or 'no'} values. {how}, as one number.")


def _parts(answer: Any) -> dict[str, Any]:
    if isinstance(answer, np.ndarray | pd.Series | pd.DataFrame):
        answer = np.ravel(answer)[:100_000].tolist()
    if isinstance(answer, Collection) and not hasattr(answer, "_fields"):
        values = answer.values() if isinstance(answer, Mapping) else answer
        return {f"[{i}]": value for i, value in enumerate(values)}
    names = getattr(answer, "_fields", None) or getattr(answer, "__dict__", ())
    return {f".{name}": getattr(answer, name) for name in names if not name.startswith("_")}


def _typed(text: str) -> list[float]:
    """A number in quotation marks. Its comma may be a decimal mark, and a % may or may not be wanted.

    >>> _typed("0,025"), _typed("17.5 h"), _typed("1/40")
    ([0.025], [17.5], [0.025])
    """
    match = _TYPED.fullmatch(text.strip().replace("−", "-"))
    written = match[1] if match else ""
    forms = [written.replace(",", ".")]
    forms += [written.replace(",", "")] * bool(re.match(r"-?[1-9]\d{0,2}(,\d{3})+(\.|$)", written))
    values = [float(f) for f in forms if f and f.count(".") <= 1 and math.isfinite(float(f))]
    if not match or not values:
        raise WrongForm("That is text. Give one number, with no quotation marks round it.")
    values = [value / int(match[2] or 1) for value in values]
    return [value / 100 for value in values] * (match[3] == "%") + values


def as_kind(answer: Any, kind: type) -> Any:
    """The answer as an object of this class: out of a list of one, or into one."""
    if isinstance(answer, kind) and kind not in (int, float):
        return answer
    several = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
    if kind is list and (
        several or hasattr(answer, "capacity_mw") and not hasattr(answer, "units")
    ):
        return list(answer) if several else [answer]
    if isinstance(answer, list | tuple) and len(answer) == 1:
        return as_kind(answer[0], kind)
    if kind in (int, float):
        value = as_numbers(answer, lambda part: False)[0]
        if not math.isfinite(value):
            raise WrongForm("Give a finite number.")
        if kind is int and not value.is_integer():
            raise WrongForm("Give a whole number.")
        return kind(value)
    wanted = f"an rb.{kind.__name__}(...)" if kind.__module__.startswith("relibook") else None
    found = f"a list of {len(answer)}" if isinstance(answer, list) else type(answer).__name__
    only = " Give only what you add to it." * hasattr(answer, "units")
    raise WrongForm(f"Give {wanted or f'a {kind.__name__}'} alone. This is {found}.{only}")
