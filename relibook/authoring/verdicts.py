"""Comparing an answer with the right one, and with the usual wrong ones."""

import html
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Real

from ..model import checks
from ..model.checks import InputError
from ..model.units import Unit


@dataclass(frozen=True)
class Number:
    """A numerical answer. `slips` maps the advice for a mistake to the value that it leads to."""

    value: float
    hint: str
    slips: Mapping[str, float] = field(default_factory=dict)
    tolerance: float = 0.005  # relative: three significant digits are enough

    def __post_init__(self) -> None:
        checks.number(self.value, "The right answer")
        checks.instance(self.hint, str, "The hint", "a sentence")
        checks.instance(self.slips, Mapping, "slips", 'a dict such as {"Did you add?": 0.05}')
        for advice, value in self.slips.items():
            checks.instance(advice, str, "A key of slips", "the advice first, then its value")
            checks.number(value, f"The value of the slip {advice!r}")


@dataclass(frozen=True)
class Choice:
    """One of several options. `reasons` maps each to why it is right, or why it tempts and is wrong."""

    right: str
    reasons: Mapping[str, str]

    def __post_init__(self) -> None:
        checks.instance(
            self.reasons, Mapping, "reasons", 'a dict such as {"a": "Why.", "b": "Why."}'
        )
        checks.one_of(self.right, "The right choice", tuple(self.reasons))


@dataclass(frozen=True)
class Design:
    """An open-ended answer of class `kind`. `fault` says what is wrong with one, or gives None."""

    kind: type
    fault: Callable[..., str | None]


@dataclass(frozen=True)
class Verdict:
    """True if the answer is right. `correct` is None while there is no answer."""

    title: str
    correct: bool | None
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return f"{self.title}: {self.message}"

    def _repr_html_(self) -> str:
        mark, colour = {True: ("✓", "#009E73"), False: ("✗", "#C43A12"), None: ("○", "#808080")}[
            self.correct
        ]
        style = f"border-left:5px solid {colour};padding:4px 10px"
        return f'<div style="{style}">{mark} {html.escape(repr(self))}</div>'


_SCALES = {
    "That is 100 times too large. Did you use a percentage where a fraction is wanted?": 100,
    "That is 100 times too small. Is a percentage wanted, or did you divide by 100 twice?": 0.01,
    "That is 24 times too large. Did you give hours where days are wanted?": 24,
    "That is 24 times too small. Did you give days where hours are wanted?": 1 / 24,
    "That is 1000 times too large. Check the units: kilo, mega, giga.": 1000,
    "That is 1000 times too small. Check the units: kilo, mega, giga.": 0.001,
    "The size is right. Check the sign.": -1,
}


def judge(title: str, expected: Number | Choice | Design, answer: object) -> Verdict:
    """The verdict on an answer."""
    if isinstance(expected, Choice):
        return _chosen(title, expected, answer)
    if isinstance(expected, Design) and expected.kind is list and isinstance(answer, Unit | tuple):
        answer = [answer] if isinstance(answer, Unit) else list(answer)
    if isinstance(expected, Number):
        fault = _number_fault(expected, answer)
    elif not isinstance(answer, expected.kind):
        fault = f"Give a {expected.kind.__name__}, not something of type {type(answer).__name__}."
    else:
        try:
            fault = expected.fault(answer)
        except InputError as error:
            fault = str(error)
    return Verdict(title, fault is None, "correct." if fault is None else f"not yet. {fault}")


def _chosen(title: str, expected: Choice, answer: object) -> Verdict:
    for option, reason in expected.reasons.items():
        if str(option).casefold() == str(answer).strip(" ().").casefold():
            right = option == expected.right
            return Verdict(title, right, f"{'correct' if right else 'not yet'}. {reason}")
    options = ", ".join(f'"{option}"' for option in expected.reasons)
    return Verdict(title, False, f"not yet. Give one of {options}.")


def _number_fault(expected: Number, answer: object) -> str | None:
    if getattr(answer, "size", None) == 1 and hasattr(answer, "item"):
        answer = answer.item()  # a NumPy number, or an array or a column of one
    if isinstance(answer, bool) or not isinstance(answer, Real):
        return f"Give one number, not a {type(answer).__name__}."
    value = float(answer)

    def near(target: float, times: float = 1) -> bool:
        return math.isclose(value, target, rel_tol=times * expected.tolerance, abs_tol=1e-12)

    if near(expected.value):
        return None
    scaled = {advice: factor * expected.value for advice, factor in _SCALES.items()}
    for advice, wrong in (*expected.slips.items(), *scaled.items()):
        if near(wrong):
            return advice
    if near(expected.value, 5):
        return f"You are close. Check your method, and keep more digits. {expected.hint}"
    return expected.hint
