"""A reader's arguments as options of a command: column= of the load is --load-column."""

import re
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

    return re.sub(rf"\b({'|'.join(names)})=(True|False|(?=[\"'\d]))?", option, message)
