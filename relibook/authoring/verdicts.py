"""The kinds of right answer, and the verdict on a student's."""

import html
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from ..model import checks
from ..model.checks import InputError
from . import digits
from .answer_forms import WrongForm, as_kind, as_numbers


@dataclass(frozen=True)
class Number:
    """A numerical answer. `slips` maps a question about a mistake to the value that it leads to.

    An answer is right if it is as close as three significant digits. Give `tolerance`, a share of
    the value, for one that is read off a figure. Give `stderr` for one that the student estimates
    by simulation: it is the standard error of the run that the exercise asks for.
    """

    value: float
    hint: str
    slips: Mapping[str, float] = field(default_factory=dict)
    tolerance: float | None = None
    _: KW_ONLY
    stderr: float = 0

    def __post_init__(self) -> None:
        checks.number(self.value, "The right answer")
        checks.instance(self.hint, str, "The hint", "a sentence")
        digits.check_slips(self.slips)
        checks.number(self.tolerance or 0, "The tolerance", 0)
        checks.number(self.stderr, "stderr", 0)


@dataclass(frozen=True)
class Choice:
    """One of several options. `reasons` maps each to why it is right, or why it tempts and is wrong."""

    right: str
    reasons: Mapping[str, str]

    def __post_init__(self) -> None:
        example = 'a dict such as {"a": "Why.", "b": "Why."}'
        checks.instance(self.reasons, Mapping, "reasons", example)
        checks.one_of(self.right, "The right choice", tuple(self.reasons))


@dataclass(frozen=True)
class Design:
    """An open-ended answer of class `kind`. `fault` says what is wrong with one, or gives None."""

    kind: type
    fault: Callable[..., str | None]


@dataclass(frozen=True)
class Function:
    """A function that must give the same number as `right` for each tuple of arguments in `cases`.

    `slips` maps a question about a mistake to a function that makes it.
    """

    right: Callable[..., float]
    cases: Sequence[tuple[Any, ...]]
    hint: str
    slips: Mapping[str, Callable[..., float]] = field(default_factory=dict)


Expected = Number | Choice | Design | Function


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
        text = html.escape(repr(self))
        return f'<div class="mathjax_ignore tex2jax_ignore" style="{style}">{mark} {text}</div>'


def unanswered(title: str) -> Verdict:
    """The verdict on the three dots."""
    return Verdict(title, None, "not answered yet. Put your answer in place of the three dots.")


def judge(title: str, expected: Expected, answer: object) -> Verdict:
    """The verdict on an answer."""
    if isinstance(expected, Choice):
        return _chosen(title, expected, answer)
    try:
        if isinstance(expected, Number):
            fault = _number_fault(expected, answer)
        elif isinstance(expected, Function):
            fault = _function_fault(expected, answer)
        else:
            fault = expected.fault(as_kind(answer, expected.kind))
    except (InputError, WrongForm) as error:
        fault = str(error)
    return Verdict(title, fault is None, "correct." if fault is None else f"not yet. {fault}")


def _chosen(title: str, expected: Choice, answer: object) -> Verdict:
    if isinstance(answer, list | tuple | set) and len(answer) == 1:
        (answer,) = answer
    for option, reason in expected.reasons.items():
        if str(option).casefold() == str(answer).strip(" ().").casefold():
            right = option == expected.right
            return Verdict(title, right, f"{'correct' if right else 'not yet'}. {reason}")
    options = ", ".join(f'"{option}"' for option in expected.reasons)
    return Verdict(title, False, f"not yet. Give one of {options}.")


def _number_fault(expected: Number, answer: object) -> str | None:
    faults = [
        _value_fault(expected, value, getattr(answer, "stderr", 0))
        for value in as_numbers(answer, lambda part: not _value_fault(expected, part, 0))
    ]
    return faults[0] if all(faults) else None


def _value_fault(expected: Number, value: float, own_error: float) -> str | None:
    right, off = float(expected.value), abs(value - expected.value)
    if expected.stderr and own_error > 2 * expected.stderr:
        return "Its standard error is too large to tell. Did you make the run as long as asked?"
    if off <= expected.tolerance * abs(right) if expected.tolerance else digits.agree(value, right):
        return None
    slip = next((ask for ask, wrong in expected.slips.items() if digits.agree(value, wrong)), None)
    if expected.stderr:
        # A simulation can land on a slip by chance. Its own error shows that it is one.
        error = (
            (own_error or expected.stderr) ** 2 + getattr(expected.value, "stderr", 0) ** 2
        ) ** 0.5
        if off <= 3 * error and (own_error or not slip):
            return None
        nearest = sorted(expected.slips.items(), key=lambda item: abs(value - item[1]))
        share = 3 * expected.stderr / (abs(right) or 1)
        slip = next(
            (ask for ask, wrong in nearest if abs(value - wrong) <= share * abs(wrong)), slip
        )
    elif not slip and own_error < abs(right) and off <= 4 * own_error:
        return "Is that from a simulation? This question has an exact answer."
    if digits.is_rounded(value, right):
        more = (
            "That needs more digits: give at least three significant ones, rounded to the nearest."
        )
        return f"{slip} Or did you round? {more}" if slip else more
    slip = slip or digits.rounded_slip(value, expected.slips)
    if slip:
        return slip
    if guess := digits.common_slip(value, right):
        return f"{guess} If not: {expected.hint}"
    if off <= 0.02 * abs(right):
        return (
            f"That is close. Did you round along the way, or is a step different? {expected.hint}"
        )
    return expected.hint


def _function_fault(expected: Function, answer: object) -> str | None:
    if not callable(answer):
        return "Give the function itself: its name, with no brackets after it."
    name, results = getattr(answer, "__name__", "f"), []
    calls = [f"{name}({', '.join(f'{a!r:.60}' for a in case)})" for case in expected.cases]
    for call, case in zip(calls, expected.cases, strict=True):
        try:
            result = answer(*case)
        except Exception as error:
            return f"{call} stops with {traceback.format_exception_only(error)[0].strip()}"
        if result is None or result is ...:
            return f"{call} gives no number. Does the function end with `return` and your result?"
        try:
            results.append(as_numbers(result, lambda part: False)[0])
        except WrongForm as error:
            return f"{call} must return one number. {error}"

    def like(function: Callable[..., float]) -> Iterable[bool]:
        return map(digits.agree, results, (float(function(*case)) for case in expected.cases))

    for call, result, same in zip(calls, results, like(expected.right), strict=True):
        if not same:
            asks = (ask for ask, wrong in expected.slips.items() if all(like(wrong)))
            return f"{call} gives {result:.4g}, which is not right. {next(asks, expected.hint)}"
    return None
