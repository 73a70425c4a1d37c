"""Checking a student's answer to an exercise."""

from ..authoring.exercises import EXERCISES, mark
from ..authoring.verdicts import Verdict, unanswered
from ..model.checks import InputError


def check(exercise: str, answer: object) -> Verdict:
    """Say whether `answer` is right, and name the likely slip if it is not.

    >>> check("1.1", ...)
    Exercise 1.1: not answered yet. Put your answer in place of the three dots.
    """
    if str(exercise) not in EXERCISES:
        raise InputError(f'There is no exercise {exercise!r}. Give its number as text, like "1.2".')
    if answer is ...:
        return unanswered(f"Exercise {exercise}")
    return mark(str(exercise), answer)
