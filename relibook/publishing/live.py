"""The course as a JupyterLite site, which runs the lessons in the reader's browser."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from .. import shipped
from ..model.checks import InputError
from .live_packages import wheels
from .live_pyodide import CDN, KERNEL_NEEDS, needed_files

# How each version must begin. The extra `live` in pyproject.toml says the same.
_REQUIRED = {
    "jupyterlite-core": "0.6.4",
    "jupyterlite-pyodide-kernel": "0.6.1",
    "ipywidgets": "8.1",
    "jupyterlab-widgets": "3.0",
}
_EXTENSIONS = {
    "jupyterlite-pyodide-kernel": "@jupyterlite/pyodide-kernel-extension",
    "jupyterlab-widgets": "@jupyter-widgets/jupyterlab-manager",
}

# No storage name is set. JupyterLite then names it after the site's path, so a student's work
# outlives a new version, and two courses on one host do not mix.
_SETTINGS = {
    "appName": "relibook",
    "litePluginSettings": {
        "@jupyterlite/pyodide-kernel-extension:kernel": {
            "pyodideUrl": "./kernel/start.js",
            "disablePyPIFallback": True,
            "loadPyodideOptions": {"packages": KERNEL_NEEDS},
        }
    },
    "settingsOverrides": {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 5}},
}


def live_site(
    lessons: dict[str, bytes], saved: int, pyodide: Path | None = None
) -> dict[str, bytes]:
    """The site's files, by their paths. With no `pyodide` folder, browsers use Pyodide's CDN.

    `lessons` are the notebooks and the files that they use. `saved` is their date, as a Unix time.
    """
    _require_extra()
    added = wheels()
    files = {}
    if pyodide is not None:
        files = {f"pyodide/{name}": data for name, data in needed_files(pyodide, added).items()}
    entries = {}
    for wheel in added:
        # Each content has its own address, so a browser's cache cannot serve an older wheel.
        entry = wheel.lock_entry(f"{hashlib.sha256(wheel.content).hexdigest()[:12]}/")
        entries[wheel.name] = entry
        files[f"kernel/{entry['file_name']}"] = wheel.content
    for name in ("start.js", "on_demand.py", "shell.py"):
        files[f"kernel/{name}"] = Path(__file__).with_name(f"live_{name}").read_bytes()
    packages = {"pyodide": CDN if pyodide is None else "../pyodide/", "packages": entries}
    files["kernel/packages.json"] = json.dumps(packages, indent=1).encode()
    with tempfile.TemporaryDirectory() as scratch:
        return files | _jupyterlite(lessons, saved, Path(scratch))


def _require_extra() -> None:
    for name, wanted in _REQUIRED.items():
        try:
            found = metadata.version(name)
        except metadata.PackageNotFoundError:
            found = "none"
        if not f"{found}.".startswith(f"{wanted}."):
            raise InputError(
                f"--live needs {name} {wanted}, and found {found}. Nothing was written. Install "
                'relibook with its extra "live": in the folder of its source, run '
                'python -m pip install ".[live]"'
            )


def _extension(package: str, name: str) -> str:
    for file in metadata.files(package) or []:
        if file.as_posix().endswith(f"labextensions/{name}/package.json"):
            return str(Path(file.locate()).resolve().parent)
    raise InputError(f"The package {package} has lost its web files. Install it again.")


def _jupyterlite(lessons: dict[str, bytes], saved: int, scratch: Path) -> dict[str, bytes]:
    """JupyterLab with the lessons, the data and only the extensions that the course uses."""
    hidden = shutil.ignore_patterns(".*", "__pycache__")
    shutil.copytree(shipped.folder("data"), scratch / "files/data", ignore=hidden)
    for path in (scratch / "files").rglob("*"):
        path.chmod(0o755 if path.is_dir() else 0o644)  # or a read-only install makes them read-only
        path.touch()
    for name, content in lessons.items():
        (scratch / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        (scratch / "files" / name).write_bytes(content)
    build = {
        "apps": ["lab"],
        "output_dir": "site",
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_contents": [],  # or it drops names such as Untitled.ipynb and lib/
        "ignore_sys_prefix": True,
        "federated_extensions": [_extension(*item) for item in _EXTENSIONS.items()],
        # The same lessons then give the same site.
        "source_date_epoch": max(1, saved),
    }
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": build}))
    (scratch / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": _SETTINGS}))
    # A person's own JupyterLite settings could add files, or ask for a download.
    env = {name: text for name, text in os.environ.items() if not name.startswith("JUPYTERLITE_")}
    env |= {"JUPYTER_NO_CONFIG": "1", "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=scratch, env=env, capture_output=True)
    if done.returncode:
        said = (done.stdout + done.stderr).decode(errors="replace")[-2000:]
        raise OSError(
            f"JupyterLite could not build the site. Nothing was written. It said:\n{said}"
        )
    site = scratch / "site"
    paths = (path for path in sorted(site.rglob("*")) if path.is_file() and path.suffix != ".map")
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in paths}
