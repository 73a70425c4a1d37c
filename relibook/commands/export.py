"""The `relibook export` command: the lessons as web pages."""

import argparse
from pathlib import Path

from .. import shipped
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
    add("--overwrite", action="store_true", help="replace pages that differ")


def run(args: argparse.Namespace) -> int:
    """Write the lessons as web pages."""
    from ..publishing.site import pages

    write_all(args.folder, pages(args.notebooks or shipped.folder("notebooks")), args.overwrite)
    print(f"Wrote the lessons to {args.folder}. Begin at index.html.")
    return 0
