"""Run lessons under Pyodide, against their stored outputs: python tools/run_in_pyodide.py [NOTEBOOK ...]

Every cell's text must be the stored text, every folded solution must pass its check, and every
control of a panel must move without an error. It needs node, and the Pyodide that
tools/fetch_pyodide.py puts in .pyodide.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from relibook.publishing.live_packages import wheels

TOOLS = Path(__file__).resolve().parent
PYODIDE = TOOLS.parent / ".pyodide"


def run(lessons: list[Path], scratch: Path) -> int:
    """Add the live site's own wheels to Pyodide's lock file, and hand over to node."""
    lock = json.loads((PYODIDE / "pyodide-lock.json").read_bytes())
    for wheel in wheels():
        (scratch / wheel.file_name).write_bytes(wheel.content)
        lock["packages"][wheel.name] = wheel.lock_entry(f"{scratch.as_posix()}/")
    (scratch / "lock.json").write_text(json.dumps(lock), encoding="utf-8")
    script = TOOLS / "run_in_pyodide.mjs"
    return subprocess.run(["node", script, PYODIDE, scratch / "lock.json", *lessons]).returncode


if __name__ == "__main__":
    if not shutil.which("node") or not (PYODIDE / "pyodide-lock.json").is_file():
        raise SystemExit("Install Node.js, and then run: python tools/fetch_pyodide.py")
    chosen = [Path(name) for name in sys.argv[1:]] or sorted(TOOLS.parent.glob("notebooks/*.ipynb"))
    # The lessons share one Python. Those that load SciPy go last, so the rest must do without it.
    chosen.sort(key=lambda path: b"scipy" in path.read_bytes())
    with tempfile.TemporaryDirectory() as temporary:
        raise SystemExit(run(chosen, Path(temporary)))
