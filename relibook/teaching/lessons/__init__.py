"""One module for each notebook: its panel, its answers and its homework problems.

Every module in this folder is imported, in the order of the names, and that registers its exercises
and problems. A lesson's `__all__` lists its panels and diagrams. A module that only holds what
several lessons share has no `__all__`.
"""

import importlib
import pkgutil
from collections.abc import Callable
from typing import Any, get_type_hints

from ...authoring import Panel

PANELS: dict[str, Callable[..., Panel]] = {}
DIAGRAMS: dict[str, Callable[..., Any]] = {}


def _import_lessons() -> None:
    for file in sorted(found.name for found in pkgutil.iter_modules(__path__)):
        module = importlib.import_module(f"{__name__}.{file}")
        for name in getattr(module, "__all__", ()):
            if name in PANELS or name in DIAGRAMS:
                raise ImportError(
                    f"An earlier lesson has the name {name!r}. Rename it in {file}.py."
                )
            function = getattr(module, name)
            is_panel = get_type_hints(function).get("return") is Panel
            (PANELS if is_panel else DIAGRAMS)[name] = function


_import_lessons()
