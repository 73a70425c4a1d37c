"""Telling the course's own material from a lecturer's."""

import warnings
from collections.abc import Callable
from typing import Any

from ..model.checks import InputError


def is_ours(function: Callable[..., Any]) -> bool:
    """Whether a function is part of relibook."""
    return str(getattr(function, "__module__", "")).startswith("relibook.")


def refuse_to_replace_ours(what: str, old: Callable[..., Any], new: Callable[..., Any]) -> None:
    """A lecturer's material may replace their own, as when a cell is run again, but not ours."""
    message = f"The course already has {what}. Give yours another name, such as one that starts with 'mine'."
    if is_ours(old) and not is_ours(new):
        raise InputError(message)
    if is_ours(new) and not is_ours(old):  # the course was imported after the lecturer's cell ran
        warnings.warn(message, stacklevel=1)
