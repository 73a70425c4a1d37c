"""The `relibook export` command: the lessons as web pages."""

import argparse
from pathlib import Path

from .. import shipped
from ..model.checks import InputError
from ..publishing.writing import write_all

SUMMARY = "the lessons as web pages"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="where to write the pages")
    add(
        "--notebooks",
        metavar="FOLDER",
        type=Path,
        help="your own copy of the lessons, as last saved",
    )
    add("--live", action="store_true", help="add a copy of the course that runs in the browser")
    add(
        "--pyodide",
        metavar="FOLDER",
        type=Path,
        help="with --live: copy Pyodide from this folder, so the site makes no outside request",
    )
    add("--overwrite", action="store_true", help="replace pages that differ")


def run(args: argparse.Namespace) -> int:
    """Write the lessons as web pages."""
    from ..publishing.site import pages

    notebooks = args.notebooks or shipped.folder("notebooks")
    if args.live:
        return _run_live(args, notebooks)
    if args.pyodide:
        raise InputError("--pyodide is for the live lessons. Add --live, or leave it out.")
    write_all(args.folder, pages(notebooks), args.overwrite)
    print(f"Wrote the lessons to {args.folder}. Begin at index.html.")
    return 0


def _run_live(args: argparse.Namespace, notebooks: Path) -> int:
    from ..publishing.live import live_site
    from ..publishing.live_writing import write_site
    from ..publishing.site import pages

    files = {name: text.encode() for name, text in pages(notebooks, live=True).items()}
    files |= {f"live/{name}": data for name, data in live_site(notebooks, args.pyodide).items()}
    write_site(args.folder, files, args.overwrite)
    print(
        f"Wrote the lessons to {args.folder}. Begin at index.html.\n"
        "The live lessons need a web server, with https unless it is on this computer. To try them:\n"
        f'  python -m http.server --bind 127.0.0.1 --directory "{args.folder}"'
    )
    if not args.pyodide:
        print(
            "Browsers will get Pyodide from cdn.jsdelivr.net. To host it yourself, add --pyodide."
        )
    return 0
