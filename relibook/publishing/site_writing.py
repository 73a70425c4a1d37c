"""Writing a site over an earlier one, and telling our files from others'.

A page ends in a seal, which any edit breaks. Other files cannot, so the site has a list of them.
"""

import hashlib
import json
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from ..model.checks import InputError
from .copies_fingerprints import FIRST_RELEASE
from .copies_record import content_of
from .writing import holds, holds_other_work, write

_LIST = ".relibook-files.json"
# These name other files, so they are written after them. A stopped export leaves a site that works.
_LAST = (".html", "/jupyter-lite.json", "/packages.json", "/all.json")
_SEAL = b"<!-- relibook "
_FIRST_RELEASE_PAGE = re.compile(
    rb'<!DOCTYPE html>\n<html lang="en">.*?summary \{ cursor: pointer \}\n</style></head>\n'
    rb"<body>(<nav>[^\n]*>Contents</a>[^\n]*</nav>)\n<main>.*</main>\n\1</body></html>\n",
    re.S,
)


def write_site(
    folder: Path, pages: dict[str, str], files: dict[str, bytes], overwrite: bool
) -> list[str]:
    """Write everything or, if that would replace other work without leave, nothing. Gives notes.

    A file from the last export that nobody has changed is replaced, or removed if it is not needed.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the site.")
    found = {path.name: content_of(path) for path in sorted(folder.glob("*.html"))}
    listed = _listed(folder)
    ours = {*listed, *(n for n, page in found.items() if page == _sealed(n, _unsealed(page)))}
    wanted = files | {name: _sealed(name, text.encode()) for name, text in pages.items()}
    changed = [n for n in wanted if n not in ours and holds_other_work(folder / n, wanted[n])]
    if changed and not overwrite:
        more = f" and {len(changed) - 1} more" if len(changed) > 1 else ""
        raise InputError(
            f"This would replace {folder / changed[0]}{more}. Nothing was written. Choose another "
            "folder, or add --overwrite."
        )
    for parent in {(folder / name).parent for name in wanted}:
        parent.mkdir(parents=True, exist_ok=True)
    # A linked file that was there before us, such as the lecturer's original, never becomes ours.
    listing = {
        name: [_digest(data)]
        for name, data in files.items()
        if name in ours or name.startswith("live/") or not holds(folder / name, data)
    }
    both = {name: sorted({*listed.get(name, ()), *listing.get(name, ())}) for name in listed}
    _write_list(folder, listing | both)  # first, so that a stopped export knows its files
    old = _first_release_pages(found) - wanted.keys() if overwrite else set()
    for name in old:
        (folder / name).unlink()  # first, while the pages that vouch for it are there
    for name in sorted(wanted, key=lambda name: name.endswith(_LAST)):
        if not holds(folder / name, wanted[name]):
            write(folder / name, wanted[name])
    twins = {name.lower(): folder / name for name in wanted}
    for name in ours - wanted.keys():
        if name.lower() in twins and twins[name.lower()].samefile(folder / name):
            continue  # only its capitals changed, on a disk that ignores them
        (folder / name).unlink()
        with suppress(OSError):  # only empty folders go
            for parent in Path(name).parents[:-1]:
                (folder / parent).rmdir()
    _write_list(folder, listing)
    removed = (ours | old) - wanted.keys()
    notes = [f"Removed {name}." for name in sorted(removed) if not name.startswith("live/")]
    if "live/lab/index.html" in removed:
        notes.append("Removed the live lessons. To have them, add --live.")
    others = found.keys() - wanted.keys() - removed
    left = [n for n in others if _SEAL in found[n] or _FIRST_RELEASE_PAGE.match(found[n])]
    left += [f"live/files/{path.name}" for path in folder.glob("live/files/*.ipynb")]
    return notes + [
        f"Left {name}, which may hold your own changes. If it is withdrawn, delete it."
        for name in sorted(set(left) - wanted.keys())
    ]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _sealed(name: str, page: bytes) -> bytes:
    """The name counts too, so a copy that the lecturer keeps under another name is theirs."""
    return page + _SEAL + f"{_digest(ascii(name).encode() + page)} -->\n".encode()


def _unsealed(page: bytes) -> bytes:
    return page.rpartition(_SEAL)[0]


def _first_release_pages(found: dict[str, bytes]) -> set[str]:
    """These have no seal. Each has that release's frame, and a name that the release gave it."""
    framed = {n: x[1] for n, page in found.items() if (x := _FIRST_RELEASE_PAGE.fullmatch(page))}
    menus = b"".join(framed.values()).decode(errors="replace")
    names = {unquote(name) for name in re.findall(r'href="([^"]+)"', menus)}
    return framed.keys() & {*names, *(name.replace(".ipynb", ".html") for name in FIRST_RELEASE)}


def _listed(folder: Path) -> dict[str, list[str]]:
    """The listed files that are still as an export wrote them, with their hashes."""
    try:
        listing = json.loads(content_of(folder / _LIST))["sha256"]
        return {
            name: [digest]
            for name, digests in listing.items()
            if (path := folder / name).is_file()
            and path.resolve().is_relative_to(folder.resolve())
            and (digest := _digest(path.read_bytes())) in digests
        }
    except (ValueError, KeyError, TypeError, AttributeError):
        return {}


def _write_list(folder: Path, listing: dict[str, list[str]]) -> None:
    content = json.dumps({"sha256": listing}, indent=0, sort_keys=True).encode()
    if not listing:
        (folder / _LIST).unlink(missing_ok=True)
    elif not holds(folder / _LIST, content):
        write(folder / _LIST, content)
