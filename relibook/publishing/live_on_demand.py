"""Runs in the browser: fetches SciPy at its first import, wherever that import stands.

Pyodide loads a package only when a cell's own text imports it. The library imports SciPy inside
functions, and it is 19 MB that most lessons never use. live_start.js calls `install`.
"""

import ctypes
import hashlib
import importlib
import io
import sys
import sysconfig
import zipfile
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any


def install(
    download: Callable[[str], Any], sha256: Callable[[str], str], share: Callable[[str], None]
) -> None:
    """Add the finder that is asked last, when no other has found a module."""

    def fetch(name: str) -> zipfile.ZipFile:
        advice = "Check the connection, and run the cell again."
        try:
            content = download(name).to_bytes()
        except Exception as error:
            raise ImportError(f"SciPy could not be downloaded. {advice}") from error
        if hashlib.sha256(content).hexdigest() != sha256(name):
            raise ImportError(f"SciPy was damaged on its way here. {advice}")
        return zipfile.ZipFile(io.BytesIO(content))

    class Finder:
        def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
            if name != "scipy":
                return None
            folder = Path(sysconfig.get_path("platlib")).resolve()
            for archive in [fetch("openblas"), fetch("scipy")]:
                archive.extractall(folder)
                for file in map(folder.joinpath, archive.namelist()):
                    if file.match("lib*.so"):
                        ctypes.CDLL(str(file))
                        share(str(file))
            importlib.invalidate_caches()
            return PathFinder.find_spec(name)

    sys.meta_path.append(Finder())
