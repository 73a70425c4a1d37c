"""A problem, and the dice that make each student's numbers."""

import hashlib
import itertools
import json
from collections.abc import Callable
from typing import Any, NamedTuple

from .document import Block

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
        digest = hashlib.sha256(json.dumps([*self._key, next(self._throws)]).encode()).digest()
        return round(low + step * (int.from_bytes(digest) % (round((high - low) / step) + 1)), 9)


class Problem(NamedTuple):
    """A question, its working and its answer. `given` holds the question's numbers, for checking."""

    question: list[Block]
    working: list[Block]
    answer: float
    unit: str
    given: tuple[Any, ...]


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


def problem(name: str, lesson: int, title: str) -> Callable[[Callable[[Dice], Problem]], Kind]:
    """Register the function below. Once released, its dice must be rolled in the same way for ever."""
    return lambda make: KINDS.setdefault(name, Kind(name, lesson, title, make))
