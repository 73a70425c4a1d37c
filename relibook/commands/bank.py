"""The `relibook bank` command: a question bank for Moodle or Canvas."""

import argparse
from pathlib import Path

from ..model import checks
from ..model.checks import InputError
from ..publishing.writing import holds, holds_other_work, write
from .problem_options import add_problem_options

SUMMARY = "a question bank for Moodle or Canvas"

_ENDINGS = {"moodle": ".xml", "qti": ".zip"}


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    add = parser.add_argument
    add("--out", metavar="FILE", type=Path, required=True, help="such as week3.xml or week3.zip")
    add(
        "--format",
        choices=list(_ENDINGS),
        help="qti is for Canvas (default: moodle for .xml, and qti for .zip)",
    )
    add_problem_options(parser)
    add("--variants", metavar="N", type=int, default=50, help="of each problem (default: 50)")
    add("--overwrite", action="store_true", help="replace the file if it differs")


def run(args: argparse.Namespace) -> int:
    """Write many variants of each problem, with their answers and working, as one file."""
    from ..publishing import bank, bank_moodle, bank_qti, own_problems, problem_sets, seeds

    moodle = _format(args.out, args.format) == "moodle"
    count = checks.whole(args.variants, "--variants", 1, 1000)
    kinds = problem_sets.choose(args.lessons, args.problems, own_problems.load(args.own))
    groups = [(kind, bank.variants(kind, args.seed, count)) for kind in kinds]
    content = bank_moodle.file(groups) if moodle else bank_qti.file(groups)
    if holds_other_work(args.out, content) and not args.overwrite:
        raise InputError(
            f"This would replace {args.out}. Nothing was written. Choose another name, or add "
            "--overwrite."
        )
    if not holds(args.out, content):
        write(args.out, content, private=True)

    for kind, problems in groups:
        if len(problems) < count:
            found = _counted(len(problems), "different question")
            print(f"The dice of {kind.name} gave only {found}, not {count}. None is repeated.")
    everything = [problem for _, problems in groups for problem in problems]
    if not moodle and (small := sum(bank_qti.factor(problem) > 1 for problem in everything)):
        print(
            "Canvas rounds to four decimals, so an answer under 0.01 is asked for multiplied by "
            f"1000 or more. That is in {_counted(small, 'question')}."
        )
    written = f"{_counted(len(everything), 'question')} of {_counted(len(kinds), 'kind')}"
    print(f"Wrote {written} to {args.out}. Keep it from students: it holds the answers.")
    if moodle:
        print(
            'Import it into a question bank as "Moodle XML format". Then give your quiz one random '
            f'question from each category under "{bank.title(groups)}".'
        )
    else:
        print(
            'Import it into a Canvas course as a "QTI .zip file". It makes the quiz '
            f'"{bank.title(groups)}", which draws one question of each kind.'
        )
    for line in seeds.review(args.seed, args.out, kinds):
        print(line)
    return 0


def _format(path: Path, given: str | None) -> str:
    """The format that the file's ending names."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file, such as {path / 'week3.xml'}.")
    named = next((name for name, end in _ENDINGS.items() if path.suffix.lower() == end), None)
    if given and given != named:
        raise InputError(
            f"--format {given} writes a {_ENDINGS[given]} file, and {path} is not named as one. "
            f"Change the name{' or the format' if named else ''}."
        )
    if not named:
        raise InputError(f"End the name {path} with .xml for Moodle, or with .zip for Canvas.")
    return named


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"
