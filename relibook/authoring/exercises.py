"""The exercises by number."""

import traceback
from collections.abc import Callable

from ..model import checks
from ..model.checks import InputError
from .registry import is_ours, refuse_to_replace_ours
from .verdicts import Expected, Verdict, judge

Answer = Callable[[], Expected]
EXERCISES: dict[str, Answer] = {}


def exercise(number: str) -> Callable[[Answer], Answer]:
    """Register the function below, which returns a `Number`, `Choice`, `Design` or `Function`.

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


def mark(number: str, answer: object) -> Verdict:
    """The verdict on an answer. A mistake in a lecturer's exercise is reported at their own line."""
    function = EXERCISES[number]
    try:
        expected = function()
        kinds = "a Number, a Choice, a Design or a Function"
        checks.instance(expected, Expected, "What it returns", kinds)
        return judge(f"Exercise {number}", expected, answer)
    except Exception as error:
        if is_ours(function):
            raise
        file, line = function.__code__.co_filename, function.__code__.co_firstlineno
        frames = traceback.extract_tb(error.__traceback__)
        line = [line, *(frame.lineno or line for frame in frames if frame.filename == file)][-1]
        what = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(
            f"Exercise {number} has a mistake in {file}, line {line}: {what}"
        ) from None
