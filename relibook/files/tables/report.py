"""What a reader understood."""

import datetime as dt
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Reading:
    """What a reader understood. Print it, and check it, before you trust a result.

    `columns` maps each quantity to the header that gave it. `header_row` (0 if there is none) and
    `rows` are lines of the file. `start` and `end` are the first and the last time stamp. `notes`
    lists all that was dropped, filled or assumed, and `warnings` those of the notes that could
    change a result much.
    """

    source: str
    summary: str
    columns: dict[str, str] = field(default_factory=dict)
    unit: str | None = None
    step_hours: float | None = None
    start: dt.datetime | None = None
    end: dt.datetime | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    header_row: int = 0
    rows: tuple[int, int] | None = None

    def __repr__(self) -> str:
        header = f"header: line {self.header_row}; " if self.header_row else ""
        lines = [f"{header}data: lines {self.rows[0]} to {self.rows[1]}"] if self.rows else []
        lines += [f"{role}: column {name!r}" for role, name in self.columns.items()]
        lines += [f"unit: {self.unit}"] if self.unit else []
        lines += [f"step: {self.step_hours:.6g} h"] if self.step_hours else []
        if self.start and self.end:
            lines.append(f"span: {self.start:%Y-%m-%d %H:%M} to {self.end:%Y-%m-%d %H:%M}")
        wrapped = (
            textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="    ")
            for line in (*lines, *self.notes)
        )
        return "\n".join([f"{self.source}: {self.summary}", *wrapped])


def some(items: Sequence[object], most: int = 8) -> str:
    """The first few items, for a message."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(f"{item!s:.70}" for item in items[:most]) + more


def counted(count: int, noun: str) -> str:
    """Such as "1 row" or "2 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
