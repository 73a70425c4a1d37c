"""The exercises by number."""

from collections.abc import Callable

from ..model.checks import InputError
from .registry import refuse_to_replace_ours
from .verdicts import Choice, Design, Number

Answer = Callable[[], Number | Choice | Design]
EXERCISES: dict[str, Answer] = {}


def exercise(number: str) -> Callable[[Answer], Answer]:
    """Register the function below, which returns a `Number`, a `Choice` or a `Design`.

    It runs when an answer is checked. Defining it again replaces it.
    """
    if not isinstance(number, str):
        raise InputError('Name the exercise with text, like @exercise("mine.1").')

    def register(answer: Answer) -> Answer:
        if number in EXERCISES:
            refuse_to_replace_ours(f"an exercise {number!r}", EXERCISES[number], answer)
        EXERCISES[number] = answer
        return answer

    return register
