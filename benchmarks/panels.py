"""From a key press to the new picture, in real JupyterLab: python benchmarks/panels.py [PANEL ...]

Needs Chromium and the test extra. "interact" draws lesson 09's figure with ipywidgets.interact.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import nbformat

from relibook.teaching import panels

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from jupyterlab_driver import browser_page, jupyterlab, run_all  # noqa: E402

INTERACT = """
import matplotlib.pyplot as plt
from ipywidgets import interact

lesson_09 = panels.wind_scenarios()
for control in lesson_09.controls.values():
    control.unobserve_all("value")  # so that the panel itself no longer draws

@interact(**lesson_09.controls)
def draw(**values):
    figure, axes = plt.subplots(1, 2, figsize=(9, 3.9), width_ratios=(5, 4))
    figure.suptitle(lesson_09._draw(*axes, **values), x=0.01, ha="left", fontsize=15)
    figure.legend(loc="outside lower center", ncols=2)
    plt.show()
"""

WATCH = """cell => {
    window.delay = new Promise(resolve => cell.addEventListener("keydown", key => {
        cell.addEventListener("load", () => resolve(performance.now() - key.timeStamp),
            {capture: true, once: true});
    }, {capture: true, once: true}));
}"""


def main(names: list[str]) -> None:
    folder = Path(tempfile.mkdtemp())
    (folder / "course").mkdir()
    sources = [INTERACT if name == "interact" else f"panels.{name}()" for name in names]
    sources.insert(0, "from relibook.teaching import panels, setup\nsetup()")
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "course/panels.ipynb")
    print("| Panel | Median ms | Its slowest slider |\n|---|---|---|")
    with jupyterlab(folder) as (url, token), browser_page() as page:
        run_all(page, url, token, "panels.ipynb")
        for i, name in enumerate(names, 1):
            cell, delays = page.locator(".jp-CodeCell").nth(i), []
            cell.locator("img").first.wait_for()
            cell.evaluate("cell => cell.scrollIntoView()")
            page.wait_for_timeout(1000)
            for handle in cell.locator(".noUi-handle").all():
                delays.append([])
                for key in (
                    ["ArrowRight"] * 2 + ["ArrowLeft"] * 2 + ["ArrowRight"] * 2 + ["ArrowLeft"] * 2
                ):
                    handle.focus()
                    cell.evaluate(WATCH)
                    page.keyboard.press(key)
                    late = "new Promise(resolve => setTimeout(resolve, 3000))"  # the slider was at its end
                    delays[-1] += filter(
                        None, [page.evaluate(f"Promise.race([window.delay, {late}])")]
                    )
                    page.wait_for_timeout(250)
            slowest = max(map(statistics.median, filter(None, delays)))
            print(
                f"| {name} | {statistics.median(sum(delays, [])):.0f} | {slowest:.0f} |", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1:] or ["interact", *panels.__all__])
