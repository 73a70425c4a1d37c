"""Leaving out a table's totals and footnotes."""

import re
from array import array

from ...model.checks import InputError
from . import cells, vocabulary
from .header import VALUES
from .report import some
from .row_kinds import filled_cells, has_value, is_prose
from .table import Table


def drop_summaries(table: Table) -> None:
    """Drop total rows, and footnotes: last rows that have words and no values."""
    dropped = set()
    for name, column in list(table.columns.items())[:3]:
        texts = {c for c in column if isinstance(c, str) and c[:1].isalpha()}
        totals = {text for text in texts if _is_total(text)}
        if totals and (table.kind(name) != "text" or len(totals) < len(texts) or "" in column):
            dropped |= {row for row, cell in enumerate(column) if cell in totals}
    valued = bool(table.columns) and table.kind(next(iter(table.columns))) in VALUES
    for row in reversed(range(len(table.lines))):
        filled = filled_cells(whole := tuple(c[row] for c in table.columns.values()))
        worded = (
            filled
            and cells.kind(filled[0]) == "text"
            and re.match(r"\W*[^\W\d]{2}", str(filled[0]))
        )
        short = worded and len(filled) <= 2 and not has_value(filled)
        prose = (
            filled and is_prose(filled) and ((valued and whole[0] != "") or not has_value(filled))
        )
        if row not in dropped and not short and not prose:
            break
        footnote = " ".join(map(cells.shown, filled))
        if row not in dropped and not re.search(
            r"\d", footnote.replace("0.1", "")
        ):  # as "Unit: GW"
            table.titles += f"\n{footnote}"
        dropped.add(row)
    if dropped:
        places = some([table.where(row) for row in sorted(dropped)])
        table.notes.append(f"Left out totals or footnotes: {places}.")
        table.keep(array("i", (row for row in range(len(table.lines)) if row not in dropped)))
    if not table.lines:
        raise InputError("It has no rows of data. Add some under the header, or check rows=.")


def _is_total(text: str) -> bool:
    label = vocabulary.bare(text)
    match = vocabulary.TOTAL.match(label)
    rest = label[match.end() :].strip() if match else "no"
    return bool(
        re.fullmatch("|installed|system|load|energy|(?:installed )?capacity|cong suat|容量", rest)
    )
