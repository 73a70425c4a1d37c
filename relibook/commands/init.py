"""The `relibook init` command: a student's own copy of the lessons."""

import argparse
from pathlib import Path

from ..publishing.copies import DEFAULT_FOLDER, Outcome, copy_lessons
from ..publishing.copies_parts import named, unmet_needs

SUMMARY = "copy or update the lessons, keeping your work"
FOLDER_HELP = f"where to keep your copy of the lessons (default: {DEFAULT_FOLDER})"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    add = parser.add_argument
    add("folder", metavar="DIR", nargs="?", type=Path, default=DEFAULT_FOLDER, help=FOLDER_HELP)
    add(
        "--lessons",
        nargs="+",
        action="extend",
        default=[],
        help="copy only these, such as 0-4 7, or add them to an earlier copy",
    )
    add(
        "--solutions",
        action=argparse.BooleanOptionalAction,
        help="put in, or leave out, the folded solutions (default: as the folder has them)",
    )
    add(
        "--update", action="store_true", help="renew the lessons and data that you have not changed"
    )


def report(folder: Path, outcome: Outcome) -> None:
    """Say what was copied, renewed and kept."""
    print(f"Copied {len(outcome.copied)} files to {folder}.")
    for name in outcome.renewed:
        print(f"Renewed {name}, which had no work in it.")
    for name in outcome.kept:
        print(f"Kept your {name}. For a fresh copy beside it, rename yours and run this again.")
    if outcome.outdated:
        print(
            f"There are other versions of {len(outcome.outdated)} files that you have not changed. "
            f'To get them: relibook init "{folder}" --update'
        )


def run(args: argparse.Namespace) -> int:
    """Copy the lessons that the folder lacks, and renew those that may be renewed."""
    outcome = copy_lessons(args.folder, args.lessons, args.solutions, args.update)
    report(args.folder, outcome)
    held = outcome.part.solutions
    if args.update and not outcome.renewed:
        print("There was nothing to renew.")
    if args.lessons and outcome.part.whole and held.keys() - named(args.lessons):
        print("This folder holds every lesson. For only a part of the course, name a new folder.")
    if args.solutions is False:
        asked = named(args.lessons) if args.lessons else held
        left = [n for n in held if held[n] or (n in asked and n in outcome.kept + outcome.outdated)]
        if left:
            print(f"Before you hand this folder out, look for solutions in {', '.join(left)}.")
    for lesson, needs in unmet_needs(held).items():
        for need in needs:
            print(
                f"Lesson {lesson:02} needs lesson {need:02}, which is not in this copy. "
                f"To add it, run this with --lessons {need}."
            )
    return 0
