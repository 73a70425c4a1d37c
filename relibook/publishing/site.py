"""The lessons as linked web pages, with their stored outputs. The pages need no network."""

import html
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from bs4 import BeautifulSoup
from pygments.formatters import HtmlFormatter

from ..model.checks import InputError
from .live_lessons import live_lesson, unpublished_inputs
from .site_cells import body, drop_removed
from .site_links import Links
from .site_search import search_body


@dataclass(frozen=True)
class Site:
    """`files` are those that the pages link to. `live_files` are what the live lessons stand among."""

    pages: dict[str, str]
    files: dict[str, bytes]
    live_files: dict[str, bytes]
    notes: list[str]


def _read(path: Path) -> Any:
    try:
        return nbformat.read(path, 4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise InputError(f"{path} is not a notebook. Mend it, or move it away.") from None


def _title(path: Path, content: str) -> str:
    start = content.partition("</h1>")[0]  # the whole page is slow to parse
    heading = BeautifulSoup(start, "html.parser").h1
    return heading.get_text().removesuffix("¶") if heading else path.stem


def _page(title: str, content: str, nav: str, search: str) -> str:
    style = HtmlFormatter().get_style_defs(".highlight")
    style += "\n" + files(__package__).joinpath("site.css").read_text("utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{html.escape(title)}</title><style>{style}</style></head>\n"
        f'<body><header><a href="index.html">Contents</a><form role="search" action="{search}">'
        '<input type="search" name="q" aria-label="Search the lessons"><button>Search</button>'
        f"</form></header>{nav}\n<main>{content}</main>\n{nav}</body></html>\n"
    )


def build_site(folder: Path, live: bool = False) -> Site:
    """A page for each notebook in the folder and one to search them, with the files that they use.

    The first is also index.html. With `live`, each links to its copy in `live/`, which runs.
    """
    books = {path: _read(path) for path in sorted(folder.glob("[!.]*.ipynb"))}
    if not books:
        raise InputError(f"There are no notebooks in {folder}. Name the folder of the lessons.")
    names, search = [f"{path.stem}.html" for path in books], "search.html"
    while search in map(str.lower, names):
        search = f"site-{search}"
    drafts, notes = {}, []
    for path, book in books.items():
        if drop_removed(book) and live:
            notes.append(f"{path.name} has code tagged remove-cell. See that it runs without it.")
        address = f"live/lab/index.html?path={quote(path.name)}" if live else None
        start = f'<p class="run start"><a href="{address}">Run this lesson in your browser</a></p>'
        drafts[path.name] = (f"{start}\n" if live else "") + body(book, path, address)
    links = Links(folder, drafts, {"index.html", search, *names}, live)
    bodies = {f"{path.stem}.html": links.mended(path.name) for path in books}
    titles = {f"{path.stem}.html": _title(path, drafts[path.name]) for path in books}
    live_files = {}
    if live:
        live_files = {name: (folder / name).read_bytes() for name in sorted(links.used)}
        for path, book in books.items():
            live_files[path.name] = live_lesson(book, links.dead)
            notes += unpublished_inputs(book, path, links.used)

    def link(i: int, form: str) -> str:
        if not 0 <= i < len(names):
            return "<span></span>"
        return f'<a href="{quote(names[i])}">{form.format(html.escape(titles[names[i]]))}</a>'

    result = {search: _page("Search", search_body(titles, bodies), "", search)}
    for i, name in enumerate(names):
        nav = f"<nav>{link(i - 1, '← {}')}{link(i + 1, '{} →')}</nav>"
        result[name] = _page(titles[name], bodies[name], nav, search)
    pages = {"index.html": result[names[0]]} | result
    return Site(pages, links.files, live_files, list(dict.fromkeys(links.notes + notes)))
