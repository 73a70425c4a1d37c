"""Comparing numbers as a marker does: right, right but rounded, or out by a usual factor."""

import math
from collections.abc import Mapping

from ..model import checks

_FACTORS = {
    "That is 100 times too large. Did you give a percentage where a fraction is wanted?": 100,
    "That is 100 times too small. Is a percentage wanted, or did you divide by 100 twice?": 0.01,
    "That is 24 times too large. Did you mix up hours and days?": 24,
    "That is 24 times too small. Did you mix up hours and days?": 1 / 24,
    "That is 1000 times too large. Did you mix up kilo, mega and giga?": 1000,
    "That is 1000 times too small. Did you mix up kilo, mega and giga?": 0.001,
    "That is 10 times too large. Has the decimal point slipped?": 10,
    "That is 10 times too small. Has the decimal point slipped?": 0.1,
    "The size is right. Is the sign?": -1,
    "Did you take a year of 8760 h, where this one has 8736?": 8760 / 8736,
    "Did you take a year of 8736 h, where this one has 8760?": 8736 / 8760,
}


def check_slips(slips: Mapping[str, float]) -> None:
    """Refuse slips that are not questions with their values."""
    checks.instance(slips, Mapping, "slips", 'a dict such as {"Did you add?": 0.05}')
    for advice, value in slips.items():
        checks.instance(advice, str, "A key of slips", "the advice first, then its value")
        checks.number(value, f"The value of the slip {advice!r}")


def _last_place(value: float, digits: int) -> float:
    """One unit in the last of so many significant digits."""
    return 10.0 ** (math.floor(math.log10(abs(value)) + 1e-9) + 1 - digits) if value else 1e-12


def agree(value: float, right: float, digits: int = 3) -> bool:
    """Whether a value is no further from the right one than rounding to so many digits can take it.

    >>> agree(27.0, 27.01), agree(26.9, 27.01)
    (True, False)
    """
    return abs(value - right) <= 0.500001 * _last_place(right, digits)


def _has_digits(value: float, digits: int) -> bool:
    return math.isfinite(value) and math.isclose(value, float(f"{value:.{digits}g}"), rel_tol=1e-9)


def is_rounded(value: float, right: float) -> bool:
    """Whether a value is the right one rounded to one or two digits, or cut off after two or three.

    >>> is_rounded(0.053, 0.052514), is_rounded(0.0527, 0.052514)
    (True, False)
    """
    cut = (abs(right) - abs(value)) if value * right > 0 else math.inf
    return any(_has_digits(value, n) and agree(value, right, n) for n in (1, 2)) or any(
        _has_digits(value, n) and 0 < cut < _last_place(right, n) for n in (2, 3)
    )


def rounded_slip(value: float, slips: Mapping[str, float]) -> str | None:
    """The slip, if any, that gives this value when it is rounded to two digits."""
    if not _has_digits(value, 2):
        return None
    return next((ask for ask, wrong in slips.items() if agree(value, wrong, 2)), None)


def common_slip(value: float, right: float) -> str | None:
    """A question about a mistake that can be made in any exercise, if the value fits one."""
    wrongs = {ask: factor * right for ask, factor in _FACTORS.items()}
    if 0 < right < 1 and abs(1 - value - right) <= 0.01 * min(right, 1 - right):
        wrongs["Is that the opposite: one minus what is asked for?"] = value
    if right:
        wrongs["Is a fraction upside down?"] = 1 / right
    return next((ask for ask, wrong in wrongs.items() if agree(value, wrong)), None)
