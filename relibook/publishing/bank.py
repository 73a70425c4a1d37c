"""What a question bank holds on any platform: variants, their text and their tolerance."""

import hashlib
import json
import re
from collections.abc import Sequence
from decimal import Decimal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ..authoring.document import Block, Document, Heading
from ..authoring.problems import TOLERANCE, Kind, Problem
from ..authoring.style import number
from ..model.checks import InputError

Bank = list[tuple[Kind, list[Problem]]]

# A bank can bring no style sheet. The classes are for Moodle's themes, and the rest for Canvas.
_TABLE = (
    '<table class="table table-bordered table-sm" border="1" cellpadding="4" '
    'style="border-collapse:collapse;width:auto;text-align:right">'
)


def variants(kind: Kind, seed: int, count: int) -> list[Problem]:
    """So many different problems of this kind, or fewer if its dice give no more."""
    # Students are shown the working, so no id may roll these dice in homework of the same seed.
    bank_seed = int.from_bytes(hashlib.sha256(f"bank {seed}".encode()).digest())
    found: dict[str, Problem] = {}
    draw = last_new = 0
    # With even dice, one question that is still unseen escapes this many draws 1 time in 20 000.
    while len(found) < count and draw - last_new < 100 + 10 * len(found):
        draw += 1
        problem = kind.problem(bank_seed, f"variant {draw}")
        text = html([*problem.question, problem.unit])
        if text not in found:
            found[text], last_new = problem, draw
        first = found[text]
        if abs(decimal(problem.answer) - decimal(first.answer)) > margin(decimal(first.answer)):
            raise InputError(
                f"The problem {kind.name!r} asks the same question with the answers "
                f"{number(first.answer)} and {number(problem.answer)}. Show in its question every "
                "number that it rolls. Nothing was written."
            )
    return list(found.values())


def title(bank: Bank) -> str:
    """A name that no other bank has, so that a platform keeps two of them apart."""
    return f"relibook {code(bank)[:6]}"


def code(bank: Bank) -> str:
    """Letters and digits that depend on each kind's first questions, and tell no answer."""
    texts = [(len(some), [question(kind, problem) for problem in some[:5]]) for kind, some in bank]
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:24]


def label(kind: Kind) -> str:
    """The name of a kind's category or group. Both platforms keep only 255 characters."""
    return f"{kind.lesson:02} {' '.join(kind.title.split())[:80]} ({kind.name})"


def decimal(value: float) -> Decimal:
    """A value to eight digits, as in a homework's table of answers."""
    return Decimal(f"{value + 0.0:.8g}")


def margin(value: Decimal) -> Decimal:
    """How far off an answer may be: the homework's tolerance, or a rounding to three digits.

    >>> [written(margin(Decimal(value))) for value in ("-800", "1.234", "0")]
    ['1.6', '0.00500001', '0']
    """
    rounding = Decimal("0.500001").scaleb(value.adjusted() - 2) if value else value
    return max(abs(value) * decimal(TOLERANCE), rounding)


def written(value: Decimal) -> str:
    """A number as both platforms read it, with an exponent only if it would be very long."""
    return format(value.normalize(), "f" if abs(value.adjusted()) < 16 or not value else "e")


def question(kind: Kind, problem: Problem, factor: int = 1) -> str:
    """The question as HTML, and how to answer it. What is typed is `factor` times the answer."""
    how = [f"Answer in {problem.unit}."] if problem.unit else []
    if factor != 1:
        how.append(f"The answer is small, so multiply it by {_spaced(factor)} before you type it.")
    how.append("Type only the number, with no unit or % sign. Give four significant digits.")
    return html([Heading(kind.title), *problem.question, " ".join(how)])


def working(problem: Problem, factor: int = 1) -> str:
    """The working and the answer, as HTML."""
    blocks = [*problem.working, f"Answer: {number(problem.answer)} {problem.unit}".strip()]
    if factor != 1:
        blocks.append(f"Multiplied by {_spaced(factor)}, it is {number(problem.answer * factor)}.")
    return html(blocks)


def _spaced(factor: int) -> str:
    return f"{factor:,}".replace(",", "\N{NO-BREAK SPACE}") if factor > 1000 else str(factor)


def html(blocks: Sequence[Block]) -> str:
    """Paragraphs and tables as HTML."""
    return Document(tuple(blocks)).to_html().replace("<table>", _TABLE)


def add(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """Add nested elements, such as "name/text". Give the innermost, which has the rest."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def xml(root: Element) -> bytes:
    """The file. XML cannot hold a control character, so its symbol stands for it, such as ␌."""
    ElementTree.indent(root, " ")
    text = ElementTree.tostring(root, encoding="unicode")
    text = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", lambda m: chr(0x2400 + ord(m[0])), text)
    text = re.sub(r"[\ud800-\udfff\ufffe\uffff]", "\N{REPLACEMENT CHARACTER}", text)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
