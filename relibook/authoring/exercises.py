"""The exercises by number."""

from collections.abc import Callable

from .verdicts import Design, Number

Answer = Callable[[], Number | Design]
EXERCISES: dict[str, Answer] = {}

TIE = "You counted a tie as a loss. Capacity equal to the load is enough."


def exercise(number: str) -> Callable[[Answer], Answer]:
    """Register the function below as the answer to this exercise."""
    return lambda answer: EXERCISES.setdefault(number, answer)
