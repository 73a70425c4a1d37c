"""The `relibook` command. It hands each command to its file in `commands`."""

import argparse
import io
import sys
from collections.abc import Sequence
from typing import NoReturn

from . import __version__
from .commands import assess, bank, export, homework, init, lab, mark
from .model.checks import InputError

_COMMANDS = {
    "lab": lab,
    "init": init,
    "assess": assess,
    "homework": homework,
    "bank": bank,
    "mark": mark,
    "export": export,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See: {self.prog} --help")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="relibook", description="Probability through power-system reliability.")
    parser.add_argument("--version", action="version", version=f"relibook {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in _COMMANDS.items():
        command = commands.add_parser(name, help=module.SUMMARY, allow_abbrev=False)
        module.add_options(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. Bad input gives one line on standard error and the exit status 2."""
    parser = _parser()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a console that lacks some letters
    try:
        args, extra = parser.parse_known_args(argv)
        if extra and args.command != "lab":
            parser.error(f"unrecognized arguments: {' '.join(extra)}")
        args.extra = extra
        return int(args.run(args))
    except (InputError, OSError) as error:
        print("relibook:", " ".join(str(error).split()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
