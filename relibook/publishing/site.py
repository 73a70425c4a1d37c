"""The lessons as linked web pages, with their stored outputs. The pages need no network."""

import html
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

import nbformat
from bs4 import BeautifulSoup
from pygments.formatters import HtmlFormatter

from ..model.checks import InputError
from .site_cells import body
from .site_search import search_body


def _lesson(path: Path, live: bool) -> tuple[str, str]:
    """A notebook's title, and its content as HTML."""
    try:
        cells = nbformat.read(path, 4).cells
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{path} is not a notebook. Mend it, or move it away.") from None
    address = f"live/lab/index.html?path={quote(path.name)}" if live else None
    content = body(cells, path, address)
    heading = BeautifulSoup(content, "html.parser").h1
    if live:
        start = f'<p class="run start"><a href="{address}">Run this lesson in your browser</a></p>'
        content = f"{start}\n{content}"
    return heading.get_text().removesuffix("¶") if heading else path.stem, content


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


def pages(folder: Path, live: bool = False) -> dict[str, str]:
    """A page for each notebook in the folder, and one to search them, by file name.

    The first is also index.html. With `live`, each links to its copy in `live/`, which runs.
    """
    titles, bodies = {}, {}
    for path in sorted(folder.glob("*.ipynb")):
        titles[f"{path.stem}.html"], bodies[f"{path.stem}.html"] = _lesson(path, live)
    if not bodies:
        raise InputError(f"There are no notebooks in {folder}. Name the folder of the lessons.")
    names, search = list(bodies), "search.html"
    while search in map(str.lower, names):
        search = f"site-{search}"

    def link(i: int, form: str) -> str:
        if not 0 <= i < len(names):
            return "<span></span>"
        return f'<a href="{quote(names[i])}">{form.format(html.escape(titles[names[i]]))}</a>'

    result = {search: _page("Search", search_body(titles, bodies), "", search)}
    for i, name in enumerate(names):
        nav = f"<nav>{link(i - 1, '← {}')}{link(i + 1, '{} →')}</nav>"
        result[name] = _page(titles[name], bodies[name], nav, search)
    return {"index.html": result[names[0]]} | result
