"""What the lecturer must settle, as a table that is filled in and read again."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from ...model.checks import InputError
from ..sheets import as_csv
from .grid import plain, read_grid

NAME = "to-settle.csv"
_COLUMNS = ("decision", "choices", "id", "about", "why", "code")

Meaning = TypeVar("Meaning")


class Doubts:
    """Each doubt is known by a code of its facts, which no spreadsheet takes for a number."""

    def __init__(self, path: Path) -> None:
        self.path, self.open = path, list[dict[str, str]]()
        self._rows: dict[str, dict[str, str]] = {}
        if path.is_file() and path.stat().st_size:
            for row in read_grid(path, lambda name: plain(name) == "decision").records().values():
                if not set(_COLUMNS) <= set(row):
                    raise InputError(f"{path} lacks some of its columns. Mend it, or delete it.")
                if row["decision"]:
                    self._rows[row["code"]] = row

    def ask(
        self, facts: object, student: str, about: str, why: str, choices: Mapping[str, Meaning]
    ) -> Meaning | None:
        """What the lecturer chose, or None while the doubt is open."""
        code = "k" + hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:10]
        decision = self._rows.get(code, {}).get("decision", "")
        listed = len(choices) < 9 or "ignore" not in choices
        offered = " | ".join(choices) if listed else "ignore | id, then one from the roster"
        row = dict(zip(_COLUMNS, (decision, offered, student, about, why, code), strict=True))
        if not decision and code not in self._rows:
            self.open.append(row)
        self._rows[code] = row
        meanings = {choice.casefold(): meaning for choice, meaning in choices.items()}
        for chosen in (decision, f"id {decision}", f"row {decision}"):
            if decision and chosen.casefold() in meanings:
                return meanings[chosen.casefold()]
        if decision:
            raise InputError(
                f"{self.path}: the decision {decision!r} for {student!r}, {about}, is not one of "
                f"its choices: {offered}."
            )
        return None

    def table(self) -> str:
        """The open doubts, then every decision that was ever made."""
        rows = sorted(self._rows.values(), key=lambda row: bool(row["decision"]))
        return as_csv([_COLUMNS, *([row[name] for name in _COLUMNS] for row in rows)])
