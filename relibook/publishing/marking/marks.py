"""The mark for each answer, and why."""

import re
from typing import NamedTuple

from ...authoring import digits
from ...authoring.style import number
from .attempts import Attempts, is_blank
from .doubts import Doubts
from .record import Question, Record
from .typed import all_numbers, factor, normal, one_number

BY_HAND = "Your lecturer marked this by hand."
_DECISIONS = {"right": 1.0, "half": 0.5, "wrong": 0.0}


class Mark(NamedTuple):
    """`outcome` is right, wrong, blank, unreadable or open. `remark` names a slip, or a doubt."""

    typed: str
    outcome: str
    remark: str = ""
    points: float = 0


def mark_all(
    record: Record, attempts: Attempts, doubts: Doubts, decimal: str | None
) -> dict[str, list[Mark]]:
    """The marks of each student who answered."""
    marks: dict[str, list[Mark]] = {s: [] for s in record.papers if s in attempts.answers}
    for student, own in marks.items():
        for i, question in enumerate(record.papers[student]):
            text = attempts.answers[student].get(i, "")
            mark = Mark("", "open") if text is None else judge(text, question, decimal)
            if text and mark.outcome == "open":
                key = f"{number(question.answer)} {question.unit}".strip()
                why = f"Typed {text!r:.200}, and the key is {key}. {mark.remark}"
                points = doubts.ask([student, i, text, key], student, f"Q{i + 1}", why, _DECISIONS)
                if points is not None:
                    outcome = "right" if points == 1 else "wrong"
                    mark = Mark(text, outcome, BY_HAND, points)
            own.append(mark)
    return marks


def judge(text: str, question: Question, decimal: str | None = None) -> Mark:
    """An answer's mark. It is open if one fair reading is right and another is not."""

    def right(value: float) -> bool:
        return question.is_near(value, question.answer)

    if is_blank(text):
        return Mark("", "blank")
    if not (typed := one_number(text)):
        if any(map(right, all_numbers(text))):
            return Mark(text, "open", "It holds the right number, among other things.")
        if re.fullmatch(
            r"[-+*/×^=()., \de]*\d[ )]*[-+*/×^][ (]*\d[-+*/×^=()., \de:]*", normal(text)
        ):
            return Mark(text, "open", "It is a sum or a date, which is not worked out.")
        return Mark(text, "unreadable", "That is not one number.")
    if decimal in typed.values and (decimal == "." or "," in normal(text)):
        typed = typed._replace(values={decimal: typed.values[decimal]})
    readings = list(typed.values.values())
    scale = factor(typed.unit, question.unit)
    if scale is None:
        if any(right(value * size) for value in readings for size in (1, 24, 1 / 24)):
            return Mark(
                text, "open", f"The number may be right, but {typed.unit!r:.40} is not the unit."
            )
        scale = 1
    values = [value * scale for value in readings]
    # A point is a decimal point, unless only reading it as a thousands mark makes the answer right.
    if all(map(right, values)) or (right(values[0]) and "," not in normal(text)):
        return Mark(text, "right", points=1)
    if any(map(right, values)):
        both = " or ".join(map(number, readings))
        return Mark(text, "open", f"It may mean {both}. To settle all such, add --decimal.")
    if any(map(right, readings)):
        if typed.unit == "%":
            return Mark(text, "open", "It is right only without its % sign.")
        return Mark(text, "wrong", "The digits are right. Is the unit?")
    return Mark(text, "wrong", _slip(values, question))


def _slip(values: list[float], question: Question) -> str:
    key, slips = question.answer, question.slips
    value = min(values, key=lambda v: min(abs(v - target) for target in (key, *slips.values())))
    for ask, wrong in sorted(slips.items(), key=lambda slip: abs(value - slip[1])):
        if question.is_near(value, wrong) or digits.agree(value, wrong):
            return ask
    if digits.agree(value, key) or digits.is_rounded(value, key):
        return "Did you round too far? Give four significant digits."
    close = "That is close. Did you round along the way?" * (abs(value - key) <= 0.02 * abs(key))
    return digits.rounded_slip(value, slips) or digits.common_slip(value, key) or close


def suspicions(record: Record, marks: dict[str, list[Mark]]) -> list[str]:
    """Signs that the columns are in another order, or that the table is of another homework."""
    found, places = [], range(len(record.outline))
    for i in places:
        values = {s: t.values.values() for s in marks if (t := one_number(marks[s][i].typed))}
        fits = [
            sum(
                any(q.is_near(v, q.answer) for v in values[s])
                for s in values
                for q in [record.papers[s][j]]
            )
            for j in places
        ]
        if max(fits) > max(2 * fits[i], len(values) / 3, 1):
            found.append(
                f"CHECK: the answers taken for Q{i + 1} fit Q{fits.index(max(fits)) + 1}. Put the "
                "columns in order with --answer-columns."
            )
    given = [mark.points for own in marks.values() for mark in own if mark.typed]
    if len(given) >= 10 and sum(given) < len(given) / 10:
        found.append("CHECK: almost no answer is right. Is --homework the one that was answered?")
    return found
