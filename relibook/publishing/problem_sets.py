"""Which kinds of problem a lecturer gets, by default, by lesson and by name."""

import re
from collections.abc import Sequence

from .. import teaching  # noqa: F401  (it registers the course's problems)
from ..authoring.problems import KINDS, Kind
from ..model.checks import InputError

# The default set, and all that lessons up to 15 give. It never changes: a lecturer may run the same
# command a year later to make the keys. Any other kind of these lessons comes only by its name.
STANDARD = (
    *("two-units", "mean-outage", "binomial", "outage-table", "lole", "eens", "deficit"),
    *("lole-days", "standard-error", "frequency", "turbine", "wind-risk", "weibull"),
    *("matched-unit", "storage", "forecast", "concentration"),
)
_LAST_FIXED_LESSON = 15


def choose(lessons: Sequence[str], names: Sequence[str], own: Sequence[Kind] = ()) -> list[Kind]:
    """The kinds of these lessons and those with these names, in the order of the lessons.

    With neither, they are the lecturer's `own` kinds if there are any, or else the standard set.
    """
    standard = [KINDS[name] for name in STANDARD]
    known = {kind.name: kind for kind in (*standard, *KINDS.values(), *own)}
    later = [kind for kind in KINDS.values() if kind.lesson > _LAST_FIXED_LESSON]
    by_lesson = [*standard, *later, *own]
    numbers = _lesson_numbers(lessons, {kind.lesson for kind in by_lesson})
    for name in _items(names):
        if name not in known:
            raise InputError(f"There is no problem {name!r}. Choose from {', '.join(known)}.")
    wanted = {*_items(names), *(kind.name for kind in by_lesson if kind.lesson in numbers)}
    kinds = [kind for name, kind in known.items() if name in wanted] or own or standard
    return sorted(kinds, key=lambda kind: kind.lesson)


def _items(words: Sequence[str]) -> list[str]:
    return [item for word in words for item in word.split(",")]


def _lesson_numbers(words: Sequence[str], offered: set[int]) -> set[int]:
    """The numbers in words such as "1-4" and "7,9". Each item must hold an offered one."""
    numbers: set[int] = set()
    for text in _items(words):
        span = re.fullmatch(r"(\d+)(?:-(\d+))?", text.strip()) if len(text) < 20 else None
        found = span and {n for n in offered if int(span[1]) <= n <= int(span[2] or span[1])}
        if not found:
            raise InputError(
                f"There are no problems for lesson {text!r}. Choose from {_spans(offered)}, "
                "like --lessons 1-4 7."
            )
        numbers |= found
    return numbers


def _spans(numbers: set[int]) -> str:
    """Whole numbers in words.

    >>> _spans({1, 2, 3, 7})
    '1 to 3 or 7'
    """
    firsts = sorted(n for n in numbers if n - 1 not in numbers)
    lasts = sorted(n for n in numbers if n + 1 not in numbers)
    return " or ".join(
        f"{a} to {b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True)
    )
