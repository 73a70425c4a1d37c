"""The lessons as files: finding them, copying them for a student, and opening JupyterLab."""

import sys
from pathlib import Path

from .cases import _shipped
from .model.checks import InputError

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

    No file is ever replaced: one that differs may hold a student's work.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the lessons.")
    data = _shipped("data")
    files = {folder / path.name: path for path in _shipped("notebooks").glob("*.ipynb")}
    for path in (*data.rglob("*.csv"), data / "README.md"):
        files[folder / "data" / path.relative_to(data)] = path
    copied, kept = [], []
    for target, source in sorted(files.items()):
        content = source.read_bytes()
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as file:
                file.write(content)
            copied.append(target)
        except FileExistsError:
            if not target.is_file() or target.read_bytes() != content:
                kept.append(target)
    return copied, kept


def lab_command(folder: Path, options: list[str]) -> list[str]:
    """The command that opens JupyterLab at the first lesson. Jupyter's own login stays on."""
    return [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
        *options,
    ]
