"""The `relibook export` command: the lessons as web pages."""

import argparse
from pathlib import Path

from .. import shipped
from ..model.checks import InputError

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
    add(
        "--overwrite",
        action="store_true",
        help="replace files that were changed, or that the first release wrote",
    )


def run(args: argparse.Namespace) -> int:
    """Write the lessons as web pages."""
    from ..publishing.live import live_site
    from ..publishing.site import build_site
    from ..publishing.site_writing import write_site

    if args.pyodide and not args.live:
        raise InputError("--pyodide is for the live lessons. Add --live, or leave it out.")
    notebooks = args.notebooks or shipped.folder("notebooks")
    site = build_site(notebooks, args.live)
    files = site.files
    if args.live:
        saved = max(int((notebooks / name).stat().st_mtime) for name in site.live_files)
        live = live_site(site.live_files, saved, args.pyodide)
        files = files | {f"live/{name}": data for name, data in live.items()}
    for note in site.notes + write_site(args.folder, site.pages, files, args.overwrite):
        print(note)
    if site.files:
        print(f"Published the files that your notebooks link to: {', '.join(site.files)}.")
    print(f"Wrote the lessons to {args.folder}. Begin at index.html.")
    if not args.live:
        return 0
    print(
        "The live lessons need a web server, with https unless it is on this computer. To try them:\n"
        f'  python -m http.server --bind 127.0.0.1 --directory "{args.folder}"'
    )
    if not args.pyodide:
        print(
            "Browsers will get Pyodide from cdn.jsdelivr.net. To host it yourself, add --pyodide."
        )
    return 0
