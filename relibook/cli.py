"""The `relibook` command."""

import argparse
import io
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from . import __version__
from .commands import assess, lecturer
from .model.checks import InputError
from .publishing import copies


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See: {self.prog} --help")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="relibook", description="Probability through power-system reliability.")
    parser.add_argument("--version", action="version", version=f"relibook {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    folder = f"where to keep your copy of the lessons (default: {copies.DEFAULT_FOLDER})"

    lab = commands.add_parser(
        "lab",
        help="open the lessons in JupyterLab",
        epilog="Other options go to JupyterLab, after DIR: for example --no-browser or --port=8890.",
        allow_abbrev=False,
    )
    lab.add_argument("folder", metavar="DIR", nargs="?", type=Path, help=folder)
    lab.add_argument("--port", help="the port for JupyterLab")
    lab.add_argument("--ip", help="the address for JupyterLab (default: this machine only)")
    lab.set_defaults(run=_lab)

    init = commands.add_parser("init", help="copy the lessons, keeping any that are there")
    init.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=copies.DEFAULT_FOLDER, help=folder
    )
    init.set_defaults(run=_init)

    for name, summary, add_options, run in (
        ("assess", "the reliability of your own system", assess.add_options, assess.run),
        (
            "homework",
            "personal homework for a class",
            lecturer.add_homework_options,
            lecturer.homework,
        ),
        ("export", "the lessons as web pages", lecturer.add_export_options, lecturer.export),
    ):
        command = commands.add_parser(name, help=summary, allow_abbrev=False)
        add_options(command)
        command.set_defaults(run=run)
    return parser


def _init(args: argparse.Namespace) -> int:
    copied, kept = copies.copy_lessons(args.folder)
    print(f"Copied {len(copied)} files to {args.folder}.")
    for path in kept:
        print(f"Kept your {path.name}. For a fresh copy, rename it and run this again.")
    return 0


def _lab(args: argparse.Namespace) -> int:
    here = Path.cwd()
    if args.folder is None and (here / copies.FIRST_LESSON).is_file():
        args.folder = here
    folder = copies.checkout_lessons(args.folder or here)
    if folder is None or (args.folder and args.folder.resolve() not in (folder, folder.parent)):
        folder = args.folder = args.folder or copies.DEFAULT_FOLDER
        _init(args)
    named = [f"--{name}={value}" for name in ("port", "ip") if (value := getattr(args, name))]
    command = copies.lab_command(folder, named + args.extra)
    sys.stdout.flush()
    if os.name == "posix":
        os.execv(command[0], command)  # so that Ctrl-C and signals reach Jupyter itself
    return subprocess.call(command)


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
