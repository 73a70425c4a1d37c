"""The packages that the browser needs beside Pyodide's own, as wheels made from what is installed."""

import base64
import hashlib
import io
import re
import zipfile
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

from .. import __version__, shipped

# Each package, with those that Pyodide must load with it. SciPy is large, and is loaded on demand.
_BORROWED = {
    "comm": ["traitlets"],
    "ipywidgets": ["comm", "ipython", "traitlets"],
    "tqdm": [],
    "charset-normalizer": [],
}
_OURS = ["numpy", "pandas", "matplotlib", "ipywidgets", "tqdm", "charset-normalizer"]


@dataclass(frozen=True)
class Wheel:
    """A pure Python wheel. `name` is its key in Pyodide's lock file."""

    name: str
    version: str
    depends: list[str]
    content: bytes

    @property
    def file_name(self) -> str:
        return f"{_module(self.name)}-{self.version}-py3-none-any.whl"

    def lock_entry(self, folder: str = "") -> dict[str, Any]:
        """Its entry under "packages" in the lock file. `folder` goes before the file's name."""
        return {
            "name": self.name,
            "version": self.version,
            "file_name": folder + self.file_name,
            "install_dir": "site",
            "sha256": hashlib.sha256(self.content).hexdigest(),
            "package_type": "package",
            "imports": [_module(self.name)],
            "depends": self.depends,
            "unvendored_tests": False,
        }


def wheels() -> list[Wheel]:
    """relibook, with its data but no notebooks, and what it borrows. The same files give the same bytes."""
    files = _tree(Path(__file__).resolve().parents[1], "relibook")
    files = {name: data for name, data in files.items() if "/_notebooks/" not in name}
    files |= _tree(shipped.folder("data"), "relibook/_data")
    result = [_wheel("relibook", __version__, _OURS, files | _licences("relibook", __version__))]
    for name, depends in _BORROWED.items():
        installed = metadata.distribution(name)
        files = _tree(Path(str(installed.locate_file(_module(name)))), _module(name))
        files |= _licences(name, installed.version)
        result.append(_wheel(name, installed.version, depends, files))
    return result


def _module(name: str) -> str:
    return name.replace("-", "_")


def _tree(folder: Path, inside: str) -> dict[str, bytes]:
    """The folder's files, without tests, hidden files and code compiled for this computer."""
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    unwanted = re.compile(r"(^|/)(__pycache__/|tests/|\.)|\.(so|pyd|pyc)$")
    return {f"{inside}/{n}": (folder / n).read_bytes() for n in names if not unwanted.search(n)}


def _licences(name: str, version: str) -> dict[str, bytes]:
    return {
        f"{_module(name)}-{version}.dist-info/{file.name}": file.read_binary()
        for file in metadata.files(name) or []
        if file.parts[0].endswith(".dist-info") and file.name.upper().startswith("LICEN")
    }


def _wheel(name: str, version: str, depends: list[str], files: dict[str, bytes]) -> Wheel:
    info = f"{_module(name)}-{version}.dist-info"
    files = files | {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n".encode(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = ""
    for path, data in sorted(files.items()):
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED)  # with no date
    return Wheel(name, version, depends, buffer.getvalue())
