"""Writing files so that a full disk, or a stopped program, leaves none of them broken."""

import hashlib
import os
import shutil
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..model.checks import InputError


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[Path]:
    """Give a draft file to write. It takes the place of `path` only when it is whole.

    The draft's name depends on `path` alone, so a second run clears what a killed run left.
    A `private` file is its owner's alone, from the moment that the draft exists.
    """
    target = Path(os.path.realpath(path))
    code = hashlib.sha256(os.fsencode(target.name)).hexdigest()[:16]
    draft = target.with_name(f".relibook-draft-{code}{path.suffix}")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(0o600 if private else 0o666, exist_ok=False)
        if target.exists() and not private:
            shutil.copymode(target, draft)  # a private key to the homework stays private
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())  # some disks say only here that they are full
        draft.replace(target)
    except Exception as error:
        # After a failed write, matplotlib fails again as it closes a PDF, with another error.
        cause = error if isinstance(error, OSError) else error.__context__
        if not isinstance(cause, OSError):
            raise
        raise OSError(
            f"Could not write {path}: {cause.strerror or cause}. "
            "Mend that, and run the same command again."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write(path: Path, content: bytes, *, private: bool = False) -> None:
    """Write the whole file, or leave it as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path, private=private) as draft:
        draft.write_bytes(content)


def write_all(
    folder: Path,
    files: Mapping[str, str | bytes],
    overwrite: bool,
    *,
    private: bool | Collection[str] = False,
    outdated: Mapping[str, str] | None = None,
) -> list[str]:
    """Write all the files or, if that would replace other work without leave, none.

    `private` names the files and folders in `folder` that only their owner may read, or is True for
    all that are written in it. `outdated` gives what an earlier release wrote in a file: that is
    replaced without leave. Returns a warning if the disk cannot keep them private.
    """
    contents = {folder / n: t.encode() if isinstance(t, str) else t for n, t in files.items()}
    old = {
        folder / name for name, t in (outdated or {}).items() if holds(folder / name, t.encode())
    }
    changed = [p for p, data in contents.items() if p not in old and holds_other_work(p, data)]
    if changed and not overwrite:
        more = f" and {len(changed) - 1} more" if len(changed) > 1 else ""
        raise InputError(
            f"This would replace {changed[0]}{more}. Nothing was written. Choose another folder, or "
            "add --overwrite."
        )
    folders = {folder / parent for name in files for parent in Path(name).parents} - {folder}
    roots = {folder} if private is True else {folder / name for name in private or ()}
    secret = {path for path in (*folders, *contents) if roots & {path, *path.parents}}
    folder.mkdir(parents=True, exist_ok=True)
    for path in sorted(folders):
        path.mkdir(0o700 if path in secret else 0o777, exist_ok=True)
    for path in secret:
        with suppress(OSError):  # it is yet to be written, or the warning below tells of it
            path.chmod(path.stat().st_mode & 0o700)
    for path, data in contents.items():
        if not holds(path, data):
            write(path, data, private=path in secret)
    if os.name == "posix" and (seen := [path for path in secret if path.stat().st_mode & 0o044]):
        return [
            f"Warning: Could not make {min(seen)} private. Move it where no student can read it."
        ]
    return []


def holds(path: Path, content: bytes) -> bool:
    """Whether the file is there with just this content."""
    return path.is_file() and path.read_bytes() == content


def holds_other_work(path: Path, content: bytes) -> bool:
    """Whether something is at `path` that is neither `content` nor a broken copy of it."""
    if not path.is_file():
        return os.path.lexists(path)
    found = path.read_bytes()
    if not found or found == content:
        return False
    if not content.startswith(found):
        return True
    rest = content[len(found) :]
    if path.suffix in (".ipynb", ".json", ".html", ".tex"):  # of no use without their ends
        return not rest.strip()
    # A person may delete a table's last rows. A disk stops at the end of a block, inside a line.
    return len(found) % 512 != 0 or found.endswith(b"\n") or rest.startswith((b"\r", b"\n"))
