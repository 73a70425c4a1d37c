"""The `relibook init` command: a student's own copy of the lessons."""

import argparse
from pathlib import Path

from ..publishing.copies import DEFAULT_FOLDER, copy_lessons

SUMMARY = "copy the lessons, keeping any that are there"
FOLDER_HELP = f"where to keep your copy of the lessons (default: {DEFAULT_FOLDER})"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    parser.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=DEFAULT_FOLDER, help=FOLDER_HELP
    )


def copy_to(folder: Path) -> None:
    """Copy the lessons, and say what was done."""
    copied, kept = copy_lessons(folder)
    print(f"Copied {len(copied)} files to {folder}.")
    for path in kept:
        print(f"Kept your {path.name}. For a fresh copy, rename it and run this again.")


def run(args: argparse.Namespace) -> int:
    """Copy the lessons that the folder lacks."""
    copy_to(args.folder)
    return 0
