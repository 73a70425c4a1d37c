"""A question bank as Moodle XML: a category of numerical questions for each kind of problem."""

import re
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..authoring import digits
from ..authoring.problems import Kind, Problem
from .bank import Bank, add, decimal, html, label, margin, question, title, working, written, xml


class _Band(NamedTuple):
    value: Decimal
    margin: Decimal
    advice: list[str]


def file(bank: Bank) -> bytes:
    """The file to import."""
    quiz, top = Element("quiz"), f"$course$/top/{title(bank)}"
    for kind, problems in bank:
        name = re.sub(r"<(?! )", "< ", label(kind))  # from a name, Moodle cuts what may be a tag
        category = add(quiz, "question", type="category")
        add(category, "category/text", f"{top}/{name.replace('/', '//')}")
        for i, problem in enumerate(problems, 1):
            _add_question(quiz, f"{name} {i:0{len(str(len(problems)))}}", kind, problem)
    return xml(quiz)


def _add_question(quiz: Element, name: str, kind: Kind, problem: Problem) -> None:
    item = add(quiz, "question", type="numerical")
    add(item, "name/text", name)
    # Moodle would put its answer box in the place of a row of underscores.
    text = question(kind, problem).replace("__", "&#95;_")
    add(add(item, "questiontext", format="html"), "text", text)
    add(add(item, "generalfeedback", format="html"), "text", working(problem))
    add(item, "defaultgrade", "1")
    for i, band in enumerate(_bands(problem)):
        answer = add(item, "answer", fraction="0" if i else "100")
        add(answer, "text", written(band.value))
        add(add(answer, "feedback", format="html"), "text", html(band.advice) if i else "")
        add(answer, "tolerance", written(band.margin))
    add(item, "unitgradingtype", "0")  # units are not marked,
    add(item, "showunits", "3")  # and none is asked for


def _bands(problem: Problem) -> list[_Band]:
    """The right answer, then the slips. Moodle takes the first that fits, so no two overlap."""
    slips = list(problem.slips.items())
    percentage = 100 * problem.answer
    if not problem.unit and 0 < percentage < 100:
        slips.append((digits.common_slip(percentage, problem.answer) or "", percentage))
    right = decimal(problem.answer)
    bands = [_Band(right, margin(right), [])]
    for advice, wrong in slips:
        value = decimal(wrong)
        room, nearest = min((abs(value - band.value) - band.margin, band) for band in bands)
        if room > 0:
            bands.append(_Band(value, min(margin(value), room * Decimal("0.99")), [advice]))
        else:  # two mistakes lead to one value
            nearest.advice.append(advice)
    return bands
