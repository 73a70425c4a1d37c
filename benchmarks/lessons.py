"""Each lesson's running time and its kernel's peak memory, on Linux: python benchmarks/lessons.py"""

import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

PEAK = "print(open('/proc/self/status').read().partition('VmHWM:')[2].split()[0])"

if __name__ == "__main__":
    for path in sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb")):
        notebook = nbformat.read(path, 4)
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
        start = time.perf_counter()
        NotebookClient(notebook, kernel_name="python3").execute()
        megabytes = int(notebook.cells[-1].outputs[0].text) * 1024 / 1e6
        print(
            f"{path.stem:40} {time.perf_counter() - start:5.1f} s {megabytes:5.0f} MB", flush=True
        )
