"""The part of a Pyodide distribution that the course needs."""

import hashlib
import json
from pathlib import Path

from ..model.checks import InputError
from .live_packages import Wheel

VERSION = "0.27.7"
CDN = f"https://cdn.jsdelivr.net/pyodide/v{VERSION}/full/"
KERNEL_NEEDS = ["micropip", "ssl", "sqlite3", "jedi", "ipython", "comm"]

_LOCK = "pyodide-lock.json"
_CORE = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]
_ADVICE = (
    f"Download pyodide-{VERSION}.tar.bz2 from https://github.com/pyodide/pyodide/releases, unpack "
    f"it, and give --pyodide the folder that holds {_LOCK}."
)


def needed_files(folder: Path, wheels: list[Wheel]) -> dict[str, bytes]:
    """The core, the packages that the kernel and the wheels need, and a lock file of just those."""

    def read(name: str) -> bytes:
        if Path(name).name != name or not (folder / name).is_file():
            raise InputError(f"There is no {name} in {folder}. {_ADVICE}")
        if not (content := (folder / name).read_bytes()):
            raise InputError(f"{folder / name} is empty. {_ADVICE}")
        return content

    text, ours = read(_LOCK), {wheel.name for wheel in wheels}
    wanted = [*KERNEL_NEEDS, "scipy", *(name for wheel in wheels for name in wheel.depends)]
    kept = {}
    try:
        lock = json.loads(text)
        version = lock["info"]["version"]
        while wanted and version == VERSION:
            name = wanted.pop().lower().replace("_", "-")
            if name not in ours and name not in kept:
                kept[name] = lock["packages"][name]
                wanted += kept[name]["depends"]
        hashes = {str(entry["file_name"]): entry["sha256"] for entry in kept.values()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{folder / _LOCK} is not Pyodide's whole lock file. {_ADVICE}") from None
    if version != VERSION:
        raise InputError(f"{folder} holds Pyodide {version}, not {VERSION}. {_ADVICE}")
    files = {name: read(name) for name in [*_CORE, *sorted(hashes)]}
    for name, expected in hashes.items():
        if hashlib.sha256(files[name]).hexdigest() != expected:
            raise InputError(f"{folder / name} is damaged: it does not match {_LOCK}. {_ADVICE}")
    return files | {_LOCK: json.dumps(lock | {"packages": kept}, sort_keys=True).encode()}
