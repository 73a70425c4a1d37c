"""The `relibook homework` command: personal homework for a class."""

import argparse
from pathlib import Path
from typing import Any

from ..files.roster import read_roster
from ..model.checks import InputError
from ..publishing.writing import holds, write_all
from .problem_options import add_problem_options
from .reader_options import ROW_OPTIONS, TEXT_OPTIONS, as_options

SUMMARY = "personal homework for a class"

_ROSTER_OPTIONS: dict[str, dict[str, Any]] = {
    "id": {"help": "the column of ids: its header, or its place from 1"},
    "name": {"action": "append", "help": "the column of names; repeat it for a name in parts"},
    **TEXT_OPTIONS,
    **ROW_OPTIONS,
}


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    add = parser.add_argument
    add("roster", metavar="ROSTER", help="a table with the columns id and name")
    add("--out", metavar="DIR", type=Path, required=True, help="where to write")
    add_problem_options(parser)
    add("--title", default="Homework", help="the heading of each sheet")
    add("--latex", action="store_true", help="also write sheets and keys as LaTeX")
    add(
        "--nbgrader",
        metavar="NAME",
        nargs="?",
        const="homework",
        help="also write an nbgrader assignment",
    )
    add("--overwrite", action="store_true", help="replace files that differ, as for a late student")
    add = parser.add_argument_group("reading the roster, if it is ambiguous").add_argument
    for name, settings in _ROSTER_OPTIONS.items():
        add(f"--roster-{name.replace('_', '-')}", metavar=name.upper(), **settings)


def run(args: argparse.Namespace) -> int:
    """Write a sheet and a key for each student, and the table of answers."""
    from ..authoring import latex_fonts
    from ..publishing import homework, own_problems, problem_sets, seeds

    kinds = problem_sets.choose(args.lessons, args.problems, own_problems.load(args.own))
    given = {name: getattr(args, f"roster_{name}") for name in _ROSTER_OPTIONS}
    try:
        roster, notes = read_roster(args.roster, **given)
    except InputError as error:
        raise InputError(as_options(str(error), "roster-", _ROSTER_OPTIONS)) from None
    notes = [as_options(note, "roster-", _ROSTER_OPTIONS) for note in notes]
    files = homework.files(
        kinds, roster, args.seed, title=args.title, latex=args.latex, nbgrader=args.nbgrader
    )
    if not args.overwrite:
        _ask_before_adding_students(args.out, files)
    again = holds(args.out / "answers.csv", files["answers.csv"].encode())
    tex = {name: text for name, text in files.items() if name.endswith(".tex")}
    notes += write_all(
        args.out,
        files,
        args.overwrite,
        private=_private(files),
        outdated={name: latex_fonts.remove(text) for name, text in tex.items()},
    )
    left = homework.other_papers(args.out, files)
    left += [path for path in args.out.glob("class-*.tex") if path.name not in files]
    if left:
        notes.append(f"Left {len(left)} other files as they were, such as {min(left)}.")
    print(*notes, sep="\n")
    print(f"Wrote {len(kinds)} problems for each of {len(roster)} students to {args.out}.")
    print(f"To print them all, open {args.out / 'class-sheets.html'}.")
    if any(latex_fonts.remove(text) != text for text in tex.values()):
        print("Compile the LaTeX with xelatex: pdflatex lacks many letters.")
    print("Hand out only the sheets: the keys and answers.csv hold the answers.")
    for line in seeds.review(args.seed, args.out, kinds, again=again):
        print(line)
    return 0


def _private(files: dict[str, str]) -> set[str]:
    """All but the sheets. nbgrader's own folder stays open, as its release/ is for students."""
    tops = {"/".join(name.split("/")[: 1 + name.startswith("nbgrader/")]) for name in files}
    return tops - {"sheets", "class-sheets.html", "class-sheets.tex"}


def _ask_before_adding_students(out: Path, files: dict[str, str]) -> None:
    """If the class has only grown, say that --overwrite is safe."""
    pages = {out / name: text.encode() for name, text in files.items() if name.endswith(".html")}
    sheets = {path for path in pages if path.parent == out / "sheets"}
    there = set(out.glob("sheets/*.html"))
    table = out / "answers.csv"
    if not (there and there < sheets and table.is_file()):
        return
    before, after = (set(t.splitlines()) for t in (table.read_bytes(), files[table.name].encode()))
    if before < after and all(holds(path, pages[path]) for path in there):
        raise InputError(
            f"This adds {len(sheets - there)} to the {len(there)} students in {out}, whose sheets stay "
            "as they are. Nothing was written. Add --overwrite to renew the files of the whole class, "
            "such as answers.csv."
        )
