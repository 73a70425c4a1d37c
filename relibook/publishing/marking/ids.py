"""Whose id a typed one is."""

import re
import unicodedata
from collections.abc import Iterable


def folded(text: str) -> str:
    """An id without its capitals, wide letters, spaces, or the ".0" of a spreadsheet."""
    text = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def _core(text: str) -> str:
    return re.sub(r"^0+(?=\d+$)", "", folded(text).partition("@")[0])


class Ids:
    """A class's ids, to look typed ones up in."""

    def __init__(self, students: Iterable[str]) -> None:
        self._by_core: dict[str, list[str]] = {}
        for student in students:
            self._by_core.setdefault(_core(student), []).append(student)

    def fitting(self, typed: str) -> list[str]:
        """Every student whom the text may mean. An id can lose its zeros, but seldom gains any.

        >>> ids = Ids(["007", "7", "ann"])
        >>> ids.fitting("7.0"), ids.fitting("007"), ids.fitting("Ann@uni.example")
        (['007', '7'], ['007'], ['ann'])
        """
        local, _, host = folded(typed).partition("@")
        near = self._by_core.get(_core(typed), []) if local else []
        near = [s for s in near if not host or folded(s).partition("@")[2] in ("", host)]
        same = [s for s in near if s == typed] or [s for s in near if folded(s) == folded(typed)]
        if same and not folded(typed).isdigit():
            return same
        return [s for s in near if len(folded(s).partition("@")[0]) >= len(local)] or near
