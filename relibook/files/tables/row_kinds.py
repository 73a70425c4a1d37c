"""What one row is: values, prose, a comment or a rule."""

from . import cells, vocabulary
from .cells import Row
from .header import VALUES


def is_rule(row: Row) -> bool:
    """Whether a row is a line drawn across the table, or a Markdown fence."""
    first = row[0] or row[min(1, len(row) - 1)]
    if str(first).startswith("```"):
        return True
    if not isinstance(first, str) or not first.startswith(("---", "===", ":--")):
        return False
    return len(row) > 1 and not any(str(cell).strip("-=+: ") for cell in row)


def is_comment(row: Row) -> bool:
    """Whether a row is a comment, and not data that start with a mark."""
    return isinstance(row[0], str) and row[0].startswith(("# ", "//")) and not has_value(row[1:])


def filled_cells(row: Row) -> Row:
    """A row without its empty cells."""
    return tuple(cell for cell in row if cell != "")


def is_prose(row: Row) -> bool:
    """Whether a row starts like a sentence, a comment or a line of a legend."""
    text = str(filled_cells(row)[0])
    return bool(vocabulary.LEGEND.match(text)) or (
        cells.kind(text) == "text" and (text.startswith("# ") or len(text.split()) > 3)
    )


def has_value(row: Row) -> bool:
    """Whether a row holds a number or a time."""
    return any(cells.kind(cell) in VALUES for cell in row)
