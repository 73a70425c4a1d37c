"""A notebook as the live site publishes it."""

import json
import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from .. import shipped
from .site_links import may_publish
from .unlinking import unlinked


def live_lesson(book: Any, dead: set[str]) -> bytes:
    """The notebook's file, with no link to one of the `dead` addresses."""
    for cell in book.cells:
        if cell.cell_type == "markdown":
            cell.source = unlinked(cell.source, lambda address: unquote(address) in dead)
    return json.dumps(book, indent=1, sort_keys=True).encode()


def unpublished_inputs(book: Any, notebook: Path, published: set[str]) -> list[str]:
    """A note for each file that the code names, and that no link has made public."""
    code = "\n".join(cell.source for cell in book.cells if cell.cell_type == "code")
    names = {name.removeprefix("./") for name in re.findall(r"""["']([^"'\n]+\.\w+)["']""", code)}
    names |= {f"{name}.py" for name in re.findall(r"^(?:from|import) (\w+)", code, re.M)}
    return [
        f"{notebook.name} uses {name!r}, which the live site lacks. To publish it, link to it."
        for name in sorted(names - published)
        if may_publish(notebook.parent, name)
        and os.path.isfile(notebook.parent / name)
        and not (name.startswith("data/") and (shipped.folder("data") / name[5:]).is_file())
    ]
