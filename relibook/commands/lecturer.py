"""The commands for lecturers: `relibook homework` and `relibook export`."""

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING

from ..cases import _shipped
from ..files.roster import read_roster
from ..model.checks import InputError
from ..publishing.writing import holds, holds_other_work, write
from .assess import TEXT_OPTIONS, read_file

if TYPE_CHECKING:
    from ..authoring.problems import Kind

_ROSTER_OPTIONS = {
    "id": {"help": "the column of ids"},
    "name": {"help": "the column of names"},
} | TEXT_OPTIONS


def add_homework_options(parser: argparse.ArgumentParser) -> None:
    """Give `homework` its options."""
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
        help="set the problems of these, such as 1-4 7 (default: all)",
    )
    add(
        "--problems",
        metavar="KIND",
        nargs="+",
        default=[],
        help="set these kinds, such as binomial lole",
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


def add_export_options(parser: argparse.ArgumentParser) -> None:
    """Give `export` its options."""
    add = parser.add_argument
    add("folder", metavar="DIR", type=Path, help="where to write the pages")
    add(
        "--notebooks",
        metavar="FOLDER",
        type=Path,
        help="your own copy of the lessons, as last saved",
    )
    add("--overwrite", action="store_true", help="replace pages that differ")


def _write(folder: Path, files: dict[str, str], overwrite: bool) -> None:
    """Write all the files or, if that would replace other work without leave, none."""
    contents = {folder / name: text.encode() for name, text in files.items()}
    changed = [path for path, data in contents.items() if holds_other_work(path, data)]
    if changed and not overwrite:
        more = f" and {len(changed) - 1} more" if len(changed) > 1 else ""
        raise InputError(
            f"This would replace {changed[0]}{more}. Nothing was written. Choose another folder, or "
            "add --overwrite."
        )
    for parent in {path.parent for path in contents}:
        parent.mkdir(parents=True, exist_ok=True)
    for path, data in contents.items():
        if not holds(path, data):
            write(path, data)


def _chosen(lessons: list[str], problems: list[str]) -> "list[Kind]":
    from .. import teaching  # noqa: F401 (registers the problems)
    from ..authoring.problems import KINDS

    numbers: set[int] = set()
    for text in ",".join(lessons).split(",") if lessons else ():
        span = re.fullmatch(r"(\d\d?)(?:-(\d\d?))?", text.strip())
        wanted = set(range(int(span[1]), int(span[2] or span[1]) + 1)) if span else set()
        if not wanted & {kind.lesson for kind in KINDS.values()}:
            raise InputError(
                f"There are no problems for lesson {text!r}. Choose from 1 to 14, like --lessons 1-4 7."
            )
        numbers |= wanted
    names = ",".join(problems).split(",") if problems else []
    for name in names:
        if name not in KINDS:
            raise InputError(f"There is no problem {name!r}. Choose from {', '.join(KINDS)}.")
    kinds = [
        k
        for k in KINDS.values()
        if k.lesson in numbers or k.name in names or not (numbers or names)
    ]
    return sorted(kinds, key=lambda kind: kind.lesson)


def homework(args: argparse.Namespace) -> int:
    """Write a sheet and a key for each student, and the table of answers."""
    from ..publishing import nbgrader_course, sheets

    kinds = _chosen(args.lessons, args.problems)
    given = {name: getattr(args, f"roster_{name}") for name in _ROSTER_OPTIONS}
    roster, notes = read_file(read_roster, args.roster, "roster-", given)
    work = {student: [(k, k.problem(args.seed, student)) for k in kinds] for student in roster}
    files = {"answers.csv": sheets.answers(work, roster)}
    for student, name in roster.items():
        for folder, title in (("sheets", args.title), ("keys", f"{args.title}: key")):
            paper = sheets.paper(work[student], student, name, key=folder == "keys")
            files[f"{folder}/{sheets.file_name(student)}.html"] = paper.to_html(title)
            if args.latex:
                files[f"{folder}/{sheets.file_name(student)}.tex"] = paper.to_latex(title)
    if args.nbgrader is not None:
        if not re.fullmatch(r"\w[\w-]{0,60}", args.nbgrader):
            raise InputError(
                f"{args.nbgrader!r} cannot name an assignment. Use letters, digits, - and _."
            )
        for student in roster:
            if re.search(r"[/\\+*?\[]|^\.", student):
                raise InputError(
                    f"nbgrader cannot have a folder for the id {student!r}. Use its login name."
                )
        course = nbgrader_course.assignment(kinds, work, args.nbgrader)
        files |= {f"nbgrader/{path}": text for path, text in course.items()}
    _write(args.out, files, args.overwrite)
    left = [
        p
        for f in ("sheets", "keys")
        for p in (args.out / f).iterdir()
        if f"{f}/{p.name}" not in files
    ]
    notes += [f"Left {len(left)} other files as they were, such as {min(left)}."] if left else []
    print(*notes, sep="\n")
    print(f"Wrote {len(kinds)} problems for each of {len(roster)} students to {args.out}.")
    print("Hand out only the sheets: the keys and answers.csv hold the answers.")
    return 0


def export(args: argparse.Namespace) -> int:
    """Write the lessons as web pages."""
    from ..publishing.site import pages

    _write(args.folder, pages(args.notebooks or _shipped("notebooks")), args.overwrite)
    print(f"Wrote the lessons to {args.folder}. Begin at index.html.")
    return 0
