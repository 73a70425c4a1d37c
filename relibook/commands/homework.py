"""The `relibook homework` command: personal homework for a class."""

import argparse
from pathlib import Path

from ..files.roster import read_roster
from ..publishing.writing import write_all
from .reader_options import TEXT_OPTIONS, read_file

SUMMARY = "personal homework for a class"

_ROSTER_OPTIONS = {
    "id": {"help": "the column of ids"},
    "name": {"help": "the column of names"},
} | TEXT_OPTIONS


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    add = parser.add_argument
    add("roster", metavar="ROSTER", help="a table with the columns id and name")
    add("--out", metavar="DIR", type=Path, required=True, help="where to write")
    add(
        "--seed",
        metavar="N",
        type=int,
        required=True,
        help="a long number: keep it, and keep it secret",
    )
    add(
        "--lessons",
        nargs="+",
        default=[],
        help="set the problems of these, such as 1-4 7 (default: 1-14)",
    )
    add(
        "--problems",
        metavar="KIND",
        nargs="+",
        default=[],
        help="set these kinds, such as binomial lole",
    )
    add(
        "--with",
        dest="own",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="set your own problems from this Python file; repeat it for more files",
    )
    add("--title", default="Homework", help="the heading of each sheet")
    add("--latex", action="store_true", help="also write sheets and keys as LaTeX")
    add(
        "--nbgrader",
        metavar="NAME",
        nargs="?",
        const="homework",
        help="also write an nbgrader assignment",
    )
    add("--overwrite", action="store_true", help="replace files that differ")
    add = parser.add_argument_group("reading the roster, if it is ambiguous").add_argument
    for name, settings in _ROSTER_OPTIONS.items():
        add(f"--roster-{name}", metavar=name.upper(), **settings)


def run(args: argparse.Namespace) -> int:
    """Write a sheet and a key for each student, and the table of answers."""
    from ..publishing import homework, own_problems, problem_sets

    kinds = problem_sets.choose(args.lessons, args.problems, own_problems.load(args.own))
    given = {name: getattr(args, f"roster_{name}") for name in _ROSTER_OPTIONS}
    roster, notes = read_file(read_roster, args.roster, "roster-", given)
    files = homework.files(
        kinds, roster, args.seed, title=args.title, latex=args.latex, nbgrader=args.nbgrader
    )
    write_all(args.out, files, args.overwrite)
    if left := homework.other_papers(args.out, files):
        notes.append(f"Left {len(left)} other files as they were, such as {min(left)}.")
    print(*notes, sep="\n")
    print(f"Wrote {len(kinds)} problems for each of {len(roster)} students to {args.out}.")
    print("Hand out only the sheets: the keys and answers.csv hold the answers.")
    return 0
