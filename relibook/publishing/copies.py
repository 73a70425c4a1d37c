"""The lessons as files: finding them, copying them for a student, and opening JupyterLab."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .. import shipped
from ..model.checks import InputError
from .copies_fingerprints import fingerprint, stamp_of
from .copies_parts import FIRST_LESSON, Part, course, named
from .copies_record import RECORD, content_of, read_record
from .writing import holds, holds_other_work, write

DEFAULT_FOLDER = Path("relibook-course")


@dataclass
class Outcome:
    """What became of each file, by its path inside the folder."""

    part: Part
    copied: list[str] = field(default_factory=list)
    renewed: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)  # `update` would renew these
    kept: list[str] = field(default_factory=list)  # these may hold work


def checkout_lessons(folder: Path) -> Path | None:
    """The notebooks folder of the checkout that `folder` is in, if it is in one."""
    for root in (folder.resolve(), *folder.resolve().parents):
        if (root / "notebooks" / FIRST_LESSON).is_file() and (root / "relibook/cli.py").is_file():
            return root / "notebooks"
    return None


def holds_lessons(folder: Path) -> bool:
    """Whether the folder is a copy of the course, or of a part of it."""
    lessons = (folder / name for name in course().values())
    return any((folder / name).is_file() for name in (FIRST_LESSON, RECORD)) or any(
        stamp_of(content_of(path)) for path in lessons
    )


def _data() -> dict[str, bytes]:
    data = shipped.folder("data")
    paths = sorted((*data.rglob("*.csv"), *data.glob("*.txt"), data / "README.md"))
    return {f"data/{path.relative_to(data).as_posix()}": path.read_bytes() for path in paths}


def copy_lessons(
    folder: Path, lessons: Sequence[str] = (), solutions: bool | None = None, update: bool = False
) -> Outcome:
    """Give `folder` what it lacks of its part of the course, with `lessons` added to that part.

    A file that nobody has changed is replaced with `update`, or if the part that is asked for needs
    it cut another way. One that was cut short is completed. Any other may hold a student's work.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the lessons.")
    if folder.resolve() in (shipped.folder("notebooks").resolve(), checkout_lessons(folder)):
        raise InputError(f"{folder} holds the course's originals. Name another folder for a copy.")
    record = read_record(folder)
    chosen = bool(lessons) or solutions is not None
    part = record.choose(named(lessons) if lessons else [], solutions)
    outcome, files = Outcome(part), {name: part.lesson(name) for name in part.solutions} | _data()
    for name, content in files.items():
        path, new = folder / name, fingerprint(name, content)
        found = fingerprint(name, content_of(path)) if path.is_file() else None
        record.given[name].add(str(new))
        if found == new:
            continue
        if found in record.given[name] and not path.is_symlink():
            recut = chosen and name in part.solutions and part.would_recut(name, content_of(path))
            (outcome.renewed if update or recut else outcome.outdated).append(name)
        elif (path.exists() and not os.access(path, os.R_OK)) or holds_other_work(path, content):
            outcome.kept.append(name)
        else:
            outcome.copied.append(name)
    changes = outcome.copied + outcome.renewed
    # The record goes first, so that any later run finishes the same part.
    if not holds(folder / RECORD, record.to_bytes()) and (changes or os.access(folder, os.W_OK)):
        write(folder / RECORD, record.to_bytes())
    for name in changes:
        write(folder / name, files[name])
    return outcome


def lab_command(folder: Path, options: list[str]) -> list[str]:
    """The command that opens JupyterLab at the first lesson. Jupyter's own login stays on.

    It listens on the loopback address unless `options` name another. That is said outright,
    because Jupyter's settings in a container often open it to the network.
    """
    given = {option.split("=")[0].lstrip("-").split(".")[-1] for option in options}
    defaults = [] if given & {"ip", "sock"} else ["--ip=127.0.0.1"]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and not given & {"allow-root", "allow_root"}:
        defaults.append("--allow-root")  # root is the usual user in a container
    first = next((name for name in course().values() if (folder / name).is_file()), FIRST_LESSON)
    return [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{first}",
        *defaults,
        *options,
    ]
