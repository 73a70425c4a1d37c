"""A problem, and the dice that make each student's numbers."""

import hashlib
import itertools
import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from ..model import checks
from ..model.checks import InputError
from . import digits
from .document import Block
from .registry import refuse_to_replace_ours

# An answer counts as right within this share of the key. Four significant digits are well inside it.
TOLERANCE = 0.002


class Dice:
    """Numbers that depend on the seed, the student and the kind of problem, and on nothing else.

    They come from SHA-256, so no machine or version of a library can change them.
    """

    def __init__(self, seed: int, student: str, kind: str) -> None:
        self._key, self._throws = [seed, student, kind], itertools.count()

    def roll(self, low: float, high: float, step: float = 1) -> float:
        """One of low, low + step, ..., high."""
        checks.number(low, "The lowest roll")
        checks.number(high, "The highest roll", low)
        checks.positive(step, "The step of a roll")
        digest = hashlib.sha256(json.dumps([*self._key, next(self._throws)]).encode()).digest()
        return round(low + step * (int.from_bytes(digest) % (round((high - low) / step) + 1)), 9)


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """A question, its working and its answer.

    The question and the working are each plain text, or a list of paragraphs and DataFrames.
    `given` may hold the question's numbers, so that a test can solve it in another way. `slips` maps a
    question about a mistake to the value that it leads to. One that gives the answer is left out.
    """

    question: list[Block]
    working: list[Block]
    answer: float
    unit: str
    given: tuple[Any, ...]
    slips: dict[str, float]

    def __init__(
        self,
        question: Block | Sequence[object],
        working: Block | Sequence[object],
        answer: float,
        unit: str = "",
        given: tuple[Any, ...] = (),
        *,
        slips: Mapping[str, float] | None = None,
    ) -> None:
        checks.instance(unit, str, "The unit", 'text such as "MW", or ""')
        checks.assign(
            self, question=_blocks(question, "question"), working=_blocks(working, "working")
        )
        checks.assign(self, answer=checks.number(answer, "The answer"), unit=unit, given=given)
        digits.check_slips(slips or {})
        wrong = {ask: float(value) for ask, value in (slips or {}).items()}
        near = 2 * TOLERANCE * abs(self.answer)
        kept = {
            a: v for a, v in wrong.items() if abs(v - answer) > near and not digits.agree(v, answer)
        }
        checks.assign(self, slips=kept)


def _blocks(text: Block | Sequence[object], what: str) -> list[Any]:
    blocks = list(text) if isinstance(text, list | tuple) else [text]
    for block in blocks:
        checks.instance(block, str | pd.DataFrame, f"A part of the {what}", "text or a DataFrame")
    return blocks


class Kind(NamedTuple):
    """A kind of problem."""

    name: str
    lesson: int
    title: str
    make: Callable[[Dice], Problem]

    def problem(self, seed: int, student: str) -> Problem:
        """This student's own problem of this kind."""
        return self.make(Dice(seed, student, self.name))


# One student's homework.
Homework = list[tuple[Kind, Problem]]

KINDS: dict[str, Kind] = {}


Maker = Callable[[Dice], Problem]


def problem(name: str, lesson: int, title: str) -> Callable[[Maker], Maker]:
    """Register the function below, which rolls its dice and returns a `Problem`.

    Once homework has been set from it, keep its name and its rolls: they make the numbers.
    """
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w.-]*", name):
        raise InputError('Name the problem in one word, like @problem("spare-line", 2, "A line").')
    checks.instance(title, str, "A problem's title", "text")
    lesson = checks.whole(lesson, "A problem's lesson", 0, 99)

    def register(make: Maker) -> Maker:
        if name in KINDS:
            refuse_to_replace_ours(f"a problem {name!r}", KINDS[name].make, make)
        KINDS[name] = Kind(name, lesson, title, make)
        return make

    return register
