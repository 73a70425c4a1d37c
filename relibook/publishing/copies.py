"""The lessons as files: finding them, copying them for a student, and opening JupyterLab."""

import os
import sys
from pathlib import Path

from .. import shipped
from ..model.checks import InputError
from .writing import holds, holds_other_work, write

DEFAULT_FOLDER = Path("relibook-course")
FIRST_LESSON = "00-start-here.ipynb"


def checkout_lessons(folder: Path) -> Path | None:
    """The notebooks folder of the checkout that `folder` is in, if it is in one."""
    for root in (folder.resolve(), *folder.resolve().parents):
        if (root / "notebooks" / FIRST_LESSON).is_file() and (root / "relibook/cli.py").is_file():
            return root / "notebooks"
    return None


def copy_lessons(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the lessons and data that `folder` lacks. Gives the files copied, and those that differ.

    A copy that was cut short is completed. Any other that differs may hold a student's work.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the lessons.")
    data = shipped.folder("data")
    files = {folder / path.name: path for path in shipped.folder("notebooks").glob("*.ipynb")}
    for path in (*data.rglob("*.csv"), data / "README.md"):
        files[folder / "data" / path.relative_to(data)] = path
    copied, kept = [], []
    for target, source in sorted(files.items()):
        content = source.read_bytes()
        if holds_other_work(target, content):
            kept.append(target)
        elif not holds(target, content):
            write(target, content)
            copied.append(target)
    return copied, kept


def lab_command(folder: Path, options: list[str]) -> list[str]:
    """The command that opens JupyterLab at the first lesson. Jupyter's own login stays on.

    It listens on the loopback address unless `options` name another. That is said outright,
    because Jupyter's settings in a container often open it to the network.
    """
    given = {option.split("=")[0].lstrip("-").split(".")[-1] for option in options}
    defaults = [] if given & {"ip", "sock"} else ["--ip=127.0.0.1"]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and not given & {"allow-root", "allow_root"}:
        defaults.append("--allow-root")  # root is the usual user in a container
    return [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
        *defaults,
        *options,
    ]
