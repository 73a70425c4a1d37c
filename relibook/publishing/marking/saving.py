"""Writing the marks again and again, without losing what the lecturer changed in them."""

import hashlib
from pathlib import Path

from ...model.checks import InputError
from ..writing import holds_other_work, write, write_all

_WRITTEN = ".relibook-marks"  # a digest of each file that marking wrote


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def save(folder: Path, files: dict[str, str], overwrite: bool) -> list[str]:
    """Replace the files of an earlier marking, but only with leave if someone has changed them.

    Returns a warning if the disk cannot keep them private.
    """
    log = folder / _WRITTEN
    ours, kept = set(log.read_text("ascii", "ignore").split() if log.is_file() else ()), set()
    for name, text in files.items():
        path = folder / name
        found = _digest(path.read_bytes()) if path.is_file() else ""
        if found not in ours and not overwrite and holds_other_work(path, text.encode()):
            raise InputError(
                f"This would replace {path}, which is not as relibook mark left it. Nothing was "
                "written. Choose another folder, or add --overwrite."
            )
        kept |= {_digest(text.encode()), *({found} & ours)}
    write(log, "\n".join(sorted(kept)).encode())  # first, so that a run cut short can be repeated
    return write_all(folder, files, overwrite=True, private=True)
