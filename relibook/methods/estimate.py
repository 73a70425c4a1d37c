"""A number that knows its standard error and its unit."""

import math
from typing import Any

# Scaling by this before display stops floating-point noise from deciding how a final 5 is rounded.
ROUND_HALF_UP = 1 + 1e-12
NO_LOSS = "no loss seen"


class Estimate(float):
    """A float with `.stderr` (0 when exact) that shows itself rounded to its error.

    When a simulation saw no loss the value is 0, `upper_bound` is a 95 % bound, and `stderr` is a
    third of that bound. Otherwise `upper_bound` is None.

    >>> Estimate(9.3871, 0.158, "LOLE", "h/yr")
    LOLE 9.39 ± 0.16 h/yr
    """

    stderr: float
    upper_bound: float | None
    _name: str
    _unit: str
    _unseen = NO_LOSS

    def __new__(
        cls,
        value: float,
        stderr: float = 0.0,
        name: str = "",
        unit: str = "",
        upper_bound: float | None = None,
    ) -> "Estimate":
        self = super().__new__(cls, value)
        vars(self).update(stderr=float(stderr), upper_bound=upper_bound, _name=name, _unit=unit)
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("An estimate cannot be changed.")

    def __repr__(self) -> str:
        value = float(self)
        if self.upper_bound is not None:
            bound = f"{self._name} < {_digits(self.upper_bound, 2)} {self._unit}".strip()
            return f"{bound} ({self._unseen}; 95 % bound)"
        if self.stderr == 0:
            text = _digits(value, 6)
        elif not math.isfinite(self.stderr):
            text = f"{_digits(value, 3)} ± unknown"
        else:
            places = 1 - math.floor(math.log10(float(f"{self.stderr:.1e}")))
            text = " ± ".join(
                f"{round(x, places):.{max(places, 0)}f}" for x in (value, self.stderr)
            )
        return f"{self._name} {text} {self._unit}".strip()

    __str__ = __repr__


def bounded(
    value: float, stderr: float, bound: float, name: str, unit: str, unseen: str = NO_LOSS
) -> Estimate:
    """An estimate from trials. If they all agreed, its error comes from a 95 % `bound`, if any."""
    estimate = Estimate(value, stderr or bound / 3, name, unit)
    if bound and not value:
        vars(estimate).update(stderr=bound / 3, upper_bound=bound, _unseen=unseen)
    return estimate


def _digits(value: float, digits: int) -> str:
    """So many significant digits, without an exponent for large numbers."""
    text = f"{value * ROUND_HALF_UP:.{digits}g}"
    return f"{float(text):.0f}" if "e+" in text else text
