"""A part of the course: which lessons it holds, and each lesson cut down to fit it."""

import json
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .. import shipped
from ..model.checks import InputError
from .copies_fingerprints import STAMP, fingerprint, stamp_of
from .unlinking import unlinked

FIRST_LESSON = "00-start-here.ipynb"

_SOLUTION = re.compile(r"<details>\s*<summary>Solution\b.*?</details>", re.S)
_PROMISE = re.compile(r"^\*\*Solutions\.\*\*.*?(\n\n|\Z)", re.S | re.M)
_MAP_ROW = re.compile(r"^\| \[(\d+) .*\| ([\d, ]+) \|$", re.M)


def course() -> dict[int, str]:
    """The file name of each lesson, by its number."""
    names = sorted(path.name for path in shipped.folder("notebooks").glob("[0-9][0-9]-*.ipynb"))
    return {int(name[:2]): name for name in names}


def named(words: Sequence[str]) -> list[str]:
    """The file names of the lessons in words such as "0-4" and "7,9"."""
    lessons, names = course(), []
    for text in ",".join(words).split(","):
        span = re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", text.strip())
        numbers = range(int(span[1]), int(span[2] or span[1]) + 1) if span else ()
        if not numbers or not lessons.keys() >= set(numbers):
            raise InputError(
                f"--lessons cannot be {text!r}. Choose from 0 to {max(lessons)}, "
                "like --lessons 0-4 7."
            )
        names += [lessons[number] for number in numbers]
    return names


def unmet_needs(names: Collection[str]) -> dict[int, list[int]]:
    """For each of these lessons, the others that it needs, by the tables in the first lesson."""
    cells = json.loads((shipped.folder("notebooks") / FIRST_LESSON).read_bytes())["cells"]
    rows = _MAP_ROW.findall("\n".join("".join(cell["source"]) for cell in cells))
    here = {number for number, name in course().items() if name in names}
    absent = {int(n): sorted(set(map(int, needs.split(","))) - here) for n, needs in rows}
    return {number: needs for number, needs in absent.items() if needs and number in here}


@dataclass(frozen=True)
class Part:
    """`solutions` says, for each lesson that is held, whether it has its folded solutions."""

    solutions: dict[str, bool]

    @property
    def whole(self) -> bool:
        return self.solutions.keys() >= set(course().values())

    def would_recut(self, name: str, copy: bytes) -> bool:
        """Whether the copy differs in its solutions, or is today's lesson cut for another part."""
        stamp = stamp_of(copy)
        original = fingerprint(name, (shipped.folder("notebooks") / name).read_bytes())
        return (
            stamp.get("solutions", True) != self.solutions[name]
            or stamp.get("original") == original
        )

    def lesson(self, name: str) -> bytes:
        """The lesson as this part hands it out."""
        content = (shipped.folder("notebooks") / name).read_bytes()
        whole, solutions = self.whole, self.solutions[name]
        if whole and solutions:
            return content
        absent = set(course().values()) - self.solutions.keys()
        book, cells = json.loads(content), []
        for cell in book["cells"]:
            if cell["cell_type"] == "markdown":
                text = before = "".join(cell["source"])
                if not solutions:
                    text = _PROMISE.sub("", _SOLUTION.sub("", text))
                text = unlinked(text, lambda to: to.split("#")[0] in absent, " (not in this copy)")
                if not text.strip():
                    continue
                if text != before:
                    cell["source"] = text.strip().splitlines(keepends=True)
            cells.append(cell)
        book["cells"] = cells
        # The stamp travels with the file, when a lecturer hands it out without its folder.
        book["metadata"][STAMP] = {
            "lesson": name,
            "solutions": solutions,
            "whole": whole,
            "original": fingerprint(name, content),
            "fingerprint": fingerprint(name, json.dumps(book).encode()),
        }
        return (json.dumps(book, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()
