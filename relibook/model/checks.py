"""Refusing bad input, with a message that gives the remedy."""

import inspect
import linecache
import math
import traceback
from decimal import Decimal
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
T = TypeVar("T")

MAX_MW = 1e8
MAX_UNITS = 100_000
MAX_STEPS = 5_000_000

# A shortfall under one watt is floating-point noise, not a loss of load.
TIE_MW = 1e-6


class InputError(ValueError):
    """Bad input. The message says what is wrong, where, and what to do."""

    def _render_traceback_(self) -> list[str]:
        """What IPython shows in place of a traceback: the user's own last lines, and the message."""
        lines = []
        for frame, line in traceback.walk_tb(self.__traceback__):
            module, file = str(frame.f_globals.get("__name__")), frame.f_code.co_filename
            if not module.startswith(("relibook.", "IPython.", "dataclasses", "contextlib")):
                place = f"Line {line}" if module == "__main__" else f"{file}, line {line}"
                lines.append(f"{place}: {linecache.getline(file, line).strip()}")
        return [*lines[-3:], f"InputError: {self}"]


def number(value: Any, what: str, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a finite float from `low` to `high`."""
    if type(value) in (int, float) and low <= value <= high and -1e300 < value < 1e300:
        return float(value)  # the usual case, and quick
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{what} must be a number, not {value!r:.60}.")
    if not -1e300 < float(min(max(value, -1e301), 1e301)) < 1e300:
        raise InputError(f"{what} is {value!s:.30}. Give a finite number.")
    result = float(value)
    if result < low:
        raise InputError(f"{what} is {result:g}. Give {low:g} or more.")
    if result > high:
        raise InputError(f"{what} is {result:g}, past the limit. Give {high:,.10g} or less.")
    return result


def positive(value: Any, what: str, high: float = math.inf) -> float:
    """`value` as a finite float above zero."""
    result = number(value, what, high=high)
    if result <= 0:
        raise InputError(f"{what} is {result:g}. Give a number above 0.")
    return result


def whole(value: Any, what: str, low: int = 0, high: float = math.inf) -> int:
    """`value` as a whole number from `low` to `high`."""
    result = number(value, what, low, high)
    if not result.is_integer():
        raise InputError(f"{what} is {result:g}. Give a whole number.")
    return int(value)


def fraction(value: Any, what: str) -> float:
    """`value` as a float from 0 to 1. A percentage is recognised and refused."""
    result = number(value, what)
    if not 0 <= result <= 1:
        hint = f" For {result:g} %, write {result / 100:g}." if 1 < result <= 100 else ""
        raise InputError(f"{what} is {result:g}. Give a fraction from 0 to 1.{hint}")
    return result


def series(values: Any, what: str, low: float = -MAX_MW, high: float = MAX_MW) -> Floats:
    """`values` as a read-only copy: one dimension, not empty, all from `low` to `high`."""
    try:
        too_long = len(values) > MAX_STEPS
        array = np.array([] if too_long else values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a list of numbers, not {values!r:.60}.") from None
    if too_long:
        raise InputError(f"{what} has more than {MAX_STEPS:,} values. Use a shorter period.")
    if array.ndim != 1 or array.size == 0:
        raise InputError(f"{what} must be one flat list with at least one number.")
    if np.ma.is_masked(values):
        array[np.ma.getmaskarray(values)] = np.nan
    bad = np.flatnonzero(~((array >= low) & (array <= high)))
    if bad.size:
        raise InputError(
            f"{what} has {array[bad[0]]:g} at position {bad[0]}. "
            f"Replace it with a number from {low:g} to {high:g}."
        )
    array.flags.writeable = False
    return array


def one_of(value: T, what: str, options: tuple[Any, ...]) -> T:
    """`value`, if it is among the options."""
    if not isinstance(value, str | Real | None) or value not in options:
        raise InputError(f"{what} is {value!r:.60}. Choose from {', '.join(map(repr, options))}.")
    return value


def instance(value: Any, kind: Any, what: str, example: str) -> None:
    """Refuse a `value` that is not of the right class."""
    if not isinstance(value, kind):
        raise InputError(f"{what} cannot be of type {type(value).__name__}. Give {example}.")


def callers_level() -> int:
    """The `stacklevel` at which a warning points to the user's own line."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").startswith("relibook."):
        frame, level = frame.f_back, level + 1
    return level


def assign(frozen: object, **fields: Any) -> None:
    """Store checked values on a frozen dataclass while it is being built."""
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)
