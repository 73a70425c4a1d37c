"""The `relibook lab` command: the lessons in JupyterLab."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from ..publishing import copies
from .init import FOLDER_HELP, report

SUMMARY = "open the lessons in JupyterLab"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    parser.epilog = (
        "Other options go to JupyterLab, after DIR: for example --no-browser or --port=8890."
    )
    add = parser.add_argument
    add("folder", metavar="DIR", nargs="?", type=Path, help=FOLDER_HELP)
    add("--port", help="the port for JupyterLab")
    add("--ip", help="the address for JupyterLab (default: this machine only)")


def run(args: argparse.Namespace) -> int:
    """Open the lessons of a checkout, or else the student's own copy."""
    here = Path.cwd()
    if args.folder is None and copies.holds_lessons(here):
        args.folder = here
    folder = copies.checkout_lessons(args.folder or here)
    if folder is None or (args.folder and args.folder.resolve() not in (folder, folder.parent)):
        folder = args.folder or copies.DEFAULT_FOLDER
        report(folder, copies.copy_lessons(folder))
    named = [f"--{name}={value}" for name in ("port", "ip") if (value := getattr(args, name))]
    command = copies.lab_command(folder, named + args.extra)
    sys.stdout.flush()
    if os.name == "posix":
        os.execv(command[0], command)  # so that Ctrl-C and signals reach Jupyter itself
    return subprocess.call(command)
