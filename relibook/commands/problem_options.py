"""The options that `homework` and `bank` share: which problems to set, and from which seed."""

import argparse
from pathlib import Path


def add_problem_options(parser: argparse.ArgumentParser) -> None:
    """Give a command --seed, --lessons, --problems and --with."""
    add = parser.add_argument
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
