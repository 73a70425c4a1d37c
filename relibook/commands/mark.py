"""The `relibook mark` command: from a table of students' answers to grades and feedback."""

import argparse
from pathlib import Path

from ..files.tables.report import counted, some
from ..model.checks import InputError
from ..publishing.writing import holds_other_work, write
from .reader_options import TEXT_OPTIONS, read_file

SUMMARY = "mark a table of students' answers"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    add = parser.add_argument
    add("responses", metavar="TABLE", type=Path, help="the answers, as CSV or a spreadsheet")
    add("--homework", metavar="DIR", type=Path, required=True, help="what relibook homework wrote")
    do = parser.add_mutually_exclusive_group(required=True).add_argument
    do("--out", metavar="DIR", type=Path, help="where to write the marks")
    do("--blank", action="store_true", help="write TABLE empty, to type in answers from paper")
    add("--seed", metavar="N", type=int, help="for the slips, if the folder has no marking.json")
    add("--overwrite", action="store_true", help="replace marks that were changed by hand")
    add = parser.add_argument_group("reading the table, if it is ambiguous").add_argument
    add("--id-column", metavar="COLUMN", help="a header, or a place such as '#2'")
    add(
        "--time-column",
        metavar="COLUMN",
        help="what tells the latest attempt; - for the lowest row",
    )
    add(
        "--answer-columns",
        metavar="COLUMN",
        nargs="+",
        default=[],
        help="one for each question, in order; - for one that was not collected",
    )
    add("--day-first", choices=("yes", "no"), help="whether 03/04 is the 3rd of April")
    add("--decimal", choices=(".", ","), metavar="MARK", help=". or , for answers such as 1,234")
    for name, settings in TEXT_OPTIONS.items():
        add(f"--{name}", metavar=name.upper(), **settings)


def run(args: argparse.Namespace) -> int:
    """Write the grades, a page for each student, the class's summary, and what is left to settle."""
    from ..publishing.marking import attempts, columns, doubts, grid, marks, record, reports, saving

    homework = record.read(args.homework, args.seed)
    if args.blank:
        return _write_blank(args.responses, reports.blank_table(homework).encode())

    def known(header: str) -> bool:
        return header == args.id_column or columns.is_id(header)

    given = {name: getattr(args, name) for name in TEXT_OPTIONS}
    table = read_file(
        lambda path, **how: grid.read_grid(path, known, **how), args.responses, "", given
    )
    if not table.rows:
        raise InputError(f"{args.responses} has no rows under its header. Export it again.")
    asked = doubts.Doubts(args.out / doubts.NAME)
    day_first = args.day_first and args.day_first == "yes"
    try:
        places = columns.find(
            table, homework, args.id_column, args.time_column, args.answer_columns
        )
        found = attempts.collect(table, places, homework, asked, day_first)
    except InputError as error:
        raise InputError(f"{args.responses}: {error}") from None
    marked = marks.mark_all(homework, found, asked, args.decimal)
    notes = [*homework.notes, *places.notes, *found.notes, *marks.suspicions(homework, marked)]
    absent = [s for s in homework.names if s not in marked and s not in found.maybe]
    for label, items in (("Absent", absent), ("Unknown ids", found.unknown)):
        notes += [f"{label}: {some(items, len(items))}."] if items else []
    waiting = [f"To settle: {d['id']!r}, {d['about']}. {d['why']}" for d in asked.open]
    files = reports.files(homework, marked, found.maybe, notes + waiting)
    if args.responses.resolve() in [(args.out / name).resolve() for name in (*files, doubts.NAME)]:
        raise InputError(f"The marks would replace {args.responses}. Choose another --out.")
    notes += saving.save(args.out, files, args.overwrite)
    if asked.open or asked.path.is_file():
        write(asked.path, asked.table().encode(), private=True)
    print(*notes, *waiting[:20], sep="\n")
    print(f"Marked {len(marked)} of {counted(len(homework.names), 'student')}, in {args.out}.")
    print("See grades.csv, summary.html and notes.txt. Give each student only their own feedback.")
    if waiting:
        print(
            f"{len(waiting)} to settle, with no points yet: fill in the decisions in {asked.path}, "
            "and run this command again."
        )
    return 0


def _write_blank(path: Path, table: bytes) -> int:
    if path.suffix.lower() != ".csv":
        raise InputError(f"The blank table is a CSV. Name it like {path.stem}.csv.")
    if holds_other_work(path, table):
        raise InputError(f"{path} may hold answers, so it is never replaced. Choose another name.")
    write(path, table, private=True)
    print(f"Wrote {path}. Type the answers in, and mark it with --out in place of --blank.")
    return 0
