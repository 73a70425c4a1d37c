"""Where a page's links and pictures lead. Nothing from outside the notebooks' folder is published."""

import base64
import html
import mimetypes
import os
import posixpath
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup

from .. import shipped
from ..model.checks import InputError

_ON_A_DISK = re.compile(r"file:|[a-z]:[/\\%]|attachment:|/(?!/)", re.I)
_ON_THE_WEB = re.compile(r"[a-z][\w+.-]*:|//", re.I)
_TAG = re.compile(
    r"""<!--.*?-->|<script\b.*?</script>|(?P<end></a\s*>)|(?P<start>"""
    r"""<(?:a|img|video|audio|source|track|iframe|embed|object)\s(?:"[^"]*"|'[^']*'|[^'">])*>)""",
    re.I | re.S,
)


def with_tags_mended(text: str, mend: Callable[[Any], str | None]) -> str:
    """The HTML after `mend` has changed each tag that holds an address, or given words for it.

    Only these tags are parsed: a <details> may open in one cell and close in another.
    """
    unlinked = False

    def replace(match: re.Match[str]) -> str:
        nonlocal unlinked
        if match["end"] and unlinked:
            unlinked = False
            return ""
        tag = BeautifulSoup(match["start"], "html.parser").find() if match["start"] else None
        if tag is None:
            return match[0]
        words = mend(tag)
        if tag.name == "a":
            unlinked = words is not None
        return str(tag).removesuffix(f"</{tag.name}>") if words is None else html.escape(words)

    return _TAG.sub(replace, text)


def missing_picture(notebook: Path, address: str) -> InputError:
    """The error for a picture that is not there."""
    return InputError(
        f"{notebook} shows the picture {address!r}, but there is no such picture. "
        "Put it there, or take it out of the notebook."
    )


def may_publish(folder: Path, name: str) -> bool:
    """Whether the path stays inside the folder, through any symbolic link, and is not hidden."""
    if "\0" in name or any(part.startswith(".") for part in name.split("/")):
        return False
    return Path(os.path.realpath(folder / name)).is_relative_to(folder.resolve())


def _anchors(text: str) -> list[str]:
    tags = re.findall(r"<\w[^<>]*\s(?:id|name)\s*=[^>]*>", text, re.I)  # all is slow to parse
    soup = BeautifulSoup("".join(tags), "html.parser")
    return [str(tag[key]) for key in ("id", "name") for tag in soup.select(f"[{key}]")]


def _letters(anchor: str) -> str:
    return re.sub(r"[\W_]", "", unquote(anchor)).casefold()


class Links:
    """Mends the pages, which are `drafts` by their notebooks' names, and gathers what they use."""

    def __init__(self, folder: Path, drafts: dict[str, str], pages: set[str], live: bool) -> None:
        self._folder, self._drafts, self._pages = folder, drafts, pages
        self._anchors = {name: _anchors(text) for name, text in drafts.items()}
        self._live = {f"live/lab/index.html?path={quote(name)}" for name in drafts if live}
        self.files: dict[str, bytes] = {}  # to copy, by their paths in the site
        self.used: set[str] = set()  # those and the pictures, by their paths in the folder
        self.dead: set[str] = set()  # the addresses, unquoted, that a live lesson cannot follow
        self.notes: list[str] = []

    def mended(self, notebook: str) -> str:
        """The notebook's page, in which every link leads somewhere."""

        def mend(tag: Any) -> str | None:
            for key in ("href", "src", "data", "poster"):
                if not (address := tag.get(key, "").strip()):
                    continue
                if found := self._follow(notebook, address, picture=tag.name == "img"):
                    tag[key] = found
                    continue
                del tag[key]
                if tag.name in ("a", "img") and not (tag.get("id") or tag.get("name")):
                    return str(tag.get("alt", ""))
            return None

        return with_tags_mended(self._drafts[notebook], mend)

    def _follow(self, notebook: str, address: str, picture: bool) -> str | None:
        if _ON_A_DISK.match(address):
            self._drop(notebook, address, "is not a path from the notebooks' folder")
            return None
        if _ON_THE_WEB.match(address) or address in self._live:
            return address
        path, mark, anchor = address.partition("#")
        path = unquote(path.partition("?")[0])
        name = self._inside(path) if path else notebook
        lesson = re.sub(r"\.html$", ".ipynb", name)
        if lesson in self._drafts and not picture:
            if lesson != name:
                self.dead.add(unquote(address))
            page = quote(f"{Path(lesson).stem}.html") if path else ""
            return page + self._heading(notebook, lesson, anchor) or "#"
        file = self._folder / name
        if not may_publish(self._folder, name):
            reason = "is hidden, or outside the notebooks' folder"
        elif picture:
            kind = mimetypes.guess_type(file, strict=False)[0] or ""
            if not kind.startswith("image/") or not os.path.isfile(file):
                raise missing_picture(self._folder / notebook, address)
            self.used.add(name)
            return f"data:{kind};base64,{base64.b64encode(file.read_bytes()).decode()}"
        elif name.lower().endswith(".ipynb"):
            reason = "is not among the exported notebooks"
        elif os.path.isfile(file):
            return quote(self._copy(name)) + mark + anchor
        elif name in self._pages:
            self.dead.add(unquote(address))
            return address
        else:
            reason = "is not a file in the notebooks' folder"
        self._drop(notebook, address, reason)
        return None

    def _inside(self, path: str) -> str:
        """The shortest way to write the path, even if it leaves the folder and comes back."""
        return posixpath.normpath(path).removeprefix(f"../{self._folder.resolve().name}/")

    def _copy(self, name: str) -> str:
        top = name.split("/")[0].lower()
        taken = top in {"live", "linked", *map(str.lower, self._pages)}
        place = f"linked/{name}" if taken else name
        self.files[place] = (self._folder / name).read_bytes()
        if posixpath.basename(name).startswith("rts_gmlc_"):  # every copy must carry its terms
            notice = shipped.folder("data") / "rts_gmlc_notice.txt"
            self.files[posixpath.join(posixpath.dirname(place), notice.name)] = notice.read_bytes()
        self.used.add(name)
        return place

    def _heading(self, notebook: str, lesson: str, anchor: str) -> str:
        """The anchor as the page spells it: Jupyter and GitHub spell a heading differently."""
        if not anchor:
            return ""
        for spelling in (unquote, _letters):
            for known in self._anchors[lesson]:
                if spelling(known) == spelling(anchor):
                    return f"#{known}"
        self.notes.append(
            f"{notebook} links to the heading {unquote(anchor)!r}, which {lesson} lacks. "
            "The link leads to the top of that page."
        )
        return ""

    def _drop(self, notebook: str, address: str, reason: str) -> None:
        self.dead.add(unquote(address))
        self.notes.append(f"{notebook}: {unquote(address)!r} {reason}. Only its words are shown.")
