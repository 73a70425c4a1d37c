"""Writing a live site over an earlier one. A list of what was written tells our files from others'."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

from ..model.checks import InputError
from .writing import holds, holds_other_work, write

_LIST = "live/relibook-files.json"
# These name other files, so they are written after them. A stopped export leaves a site that works.
_LAST = (".html", "/jupyter-lite.json", "/packages.json", "/all.json")


def write_site(folder: Path, files: dict[str, bytes], overwrite: bool) -> None:
    """Write all the files or, if that would replace other work without leave, none.

    A file from the last export that nobody has changed is replaced, or removed if it is not needed.
    """
    ours = _unchanged(folder)
    listing = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    files = dict(sorted(files.items(), key=lambda item: item[0].endswith(_LAST)))
    record = json.dumps({"sha256": listing}, indent=0, sort_keys=True).encode()
    changed = [
        folder / name
        for name, data in (files | {_LIST: record}).items()
        if name not in ours and holds_other_work(folder / name, data)
    ]
    if changed and not overwrite:
        more = f" and {len(changed) - 1} more" if len(changed) > 1 else ""
        raise InputError(
            f"This would replace {changed[0]}{more}. Nothing was written. Choose another folder, or "
            "add --overwrite."
        )
    for parent in {(folder / name).parent for name in files}:
        parent.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        if not holds(folder / name, data):
            write(folder / name, data)
    for name in ours - {*files, _LIST}:
        (folder / name).unlink()
        with suppress(OSError):  # only empty folders go
            for parent in Path(name).parents[:-1]:
                (folder / parent).rmdir()
    if not holds(folder / _LIST, record):
        write(folder / _LIST, record)


def _unchanged(folder: Path) -> set[str]:
    """The files that are still as the last export wrote them."""
    try:
        listing = dict(json.loads((folder / _LIST).read_bytes())["sha256"])
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return {_LIST} | {
        name
        for name, digest in listing.items()
        if (path := folder / name).is_file()
        and path.resolve().is_relative_to(folder.resolve())
        and hashlib.sha256(path.read_bytes()).hexdigest() == digest
    }
