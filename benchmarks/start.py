"""From nothing to a first result, against the imports that any lesson needs: python benchmarks/start.py"""

import compileall
import subprocess
import sys
import time

import relibook

PROGRAMS = {
    "NumPy, pandas, pyplot and ipywidgets": "import numpy, pandas, matplotlib.pyplot, ipywidgets",
    "relibook, setup() and exact": """
import sys
import relibook as rb
from relibook.teaching import check, diagrams, panels, plots, practice, setup
setup()
rb.exact(rb.rts79())
assert "scipy" not in sys.modules
""",
}

if __name__ == "__main__":
    compileall.compile_dir(relibook.__path__[0], quiet=1)  # as pip has done for the others
    times: dict[str, list[float]] = {name: [] for name in PROGRAMS}
    for _ in range(20):  # in turns, for a fair share of quiet moments
        for name, program in PROGRAMS.items():
            start = time.perf_counter()
            subprocess.run([sys.executable, "-c", program], check=True)
            times[name].append(time.perf_counter() - start)
    baseline = min(next(iter(times.values())))
    for name, seconds in times.items():
        print(f"{name:40} {min(seconds):.2f} s {min(seconds) / baseline:5.2f} ×")
