"""A reader's arguments as options of a command: column= of the load is --load-column."""

import argparse
import ast
import re
import shlex
import warnings
from collections.abc import Callable
from typing import Any

from ..model.checks import InputError

TEXT_OPTIONS: dict[str, dict[str, Any]] = {
    "sheet": {"help": "the sheet of a workbook"},
    "encoding": {"help": "such as cp1252 or gb18030"},
    "separator": {
        "help": "between cells: , ; | tab or space",
        "type": lambda s: {"tab": "\t", "space": " "}.get(s, s),
    },
}


def column(text: str) -> str | int:
    """A column's header, or its place."""
    return int(text) if text.isdecimal() else text


def _lines(text: str) -> tuple[int, int | None]:
    if not (match := re.fullmatch(r"\(?(\d+) *[-:,] *(\d*)\)?", text)):
        raise argparse.ArgumentTypeError("give the first and the last line, such as 6-8765")
    return int(match[1]), int(match[2]) if match[2] else None


class _Where(argparse.Action):
    """Collects each COLUMN=VALUE into a dict of lists."""

    def __call__(self, parser: Any, namespace: Any, text: Any, option: Any = None) -> None:
        name, equals, value = text.partition("=")
        if not equals:
            raise argparse.ArgumentError(self, "give a column and its value, such as Zone=North")
        where = getattr(namespace, self.dest) or {}
        where.setdefault(column(name), []).append(value)
        setattr(namespace, self.dest, where)


ROW_OPTIONS: dict[str, dict[str, Any]] = {
    "header_row": {"type": int, "help": "the line of the header, from 1; 0 if there is none"},
    "rows": {"type": _lines, "help": "the lines of data, such as 6-8765"},
    "where": {"action": _Where, "help": "keep only some rows, such as Zone=North; may be repeated"},
}


def read_file(reader: Callable[..., Any], path: Any, prefix: str, given: dict[str, Any]) -> Any:
    """Call a reader. Its messages name options of the command, and it raises no warnings."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return reader(path, **{name: v for name, v in given.items() if v is not None})
    except InputError as error:
        raise InputError(as_options(str(error), prefix, given)) from None


def as_options(message: str, prefix: str, names: Any) -> str:
    """A reader's message, with each of these arguments written as its option."""

    def option(match: re.Match[str]) -> str:
        value = {"True": " yes", "False": " no", None: ""}.get(match[2], " ")
        return f"--{prefix}{match[1].replace('_', '-')}{value}"

    def repeated(match: re.Match[str]) -> str:
        given = ast.literal_eval(match[2])
        values = [f"{k}={v}" for k, v in given.items()] if isinstance(given, dict) else given
        return " ".join(f"--{prefix}{match[1]} {shlex.quote(value)}" for value in values)

    text = r"""(?:'[^'\\\n]*'|"[^"\\\n]*")"""
    pairs, items = rf"\{{(?:{text}: {text}(?:, )?)+\}}", rf"\[(?:{text}(?:, )?)+\]"
    message = re.sub(r"\brows=\((\d+), (\d+)\)", r"rows=\1-\2", message)
    message = re.sub(rf"\b(where|column|name)=({pairs}|{items})", repeated, message)
    return re.sub(rf"\b({'|'.join(names)})=(True|False|(?=[\"'\d]))?", option, message)
