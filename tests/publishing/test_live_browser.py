"""The live site in Chromium, served from this machine's loopback under a sub-path."""

import gzip
import json
import os
import shutil
import statistics
import threading
import time
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest
from jupyterlab_driver import find_chromium
from playwright.sync_api import expect, sync_playwright

import relibook as rb
from relibook import shipped
from relibook.cli import main
from relibook.publishing.live_pyodide import CDN
from relibook.studies.wind_scenarios import scenario

PYODIDE = Path(__file__).resolve().parents[2] / ".pyodide"
LESSON, PREFIX = "09-rts-wind-scenarios.ipynb", "/staff/my%20course/"
BOOK = "jupyterapp.shell.currentWidget"

pytestmark = pytest.mark.skipif(
    not (find_chromium() and PYODIDE.is_dir() and find_spec("jupyterlite_pyodide_kernel"))
    and not os.environ.get("RELIBOOK_REQUIRE_BROWSER"),
    reason="needs Chromium, the extra `live`, and python tools/fetch_pyodide.py",
)


@contextmanager
def visit(site, cdn=False):
    """Yields a page, the site's address, the files served, and the requests to other hosts."""
    served, outside = [], []

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            inside = path.startswith(PREFIX)
            file = super().translate_path(path.removeprefix(PREFIX) if inside else "absent")
            served.append(Path(file))
            return file

        def log_message(self, *args):
            pass

    def leave(route):  # no request goes out: it is answered from the disk, or stopped
        outside.append(address := route.request.url)
        if cdn and address.startswith(CDN):
            file = PYODIDE / address.removeprefix(CDN)
            route.fulfill(path=file, headers={"Access-Control-Allow-Origin": "*"})
        else:
            route.abort()

    server = ThreadingHTTPServer(("127.0.0.1", 0), lambda *args: Handler(*args, directory=site))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    origin = f"http://127.0.0.1:{server.server_port}"
    expect.set_options(timeout=30_000)
    try:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=find_chromium(),
                args=[
                    "--no-proxy-server",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            )
            context = browser.new_context(viewport={"width": 1400, "height": 1000})
            context.set_default_timeout(60_000)
            context.route(lambda address: not address.startswith(f"{origin}/"), leave)
            yield context.new_page(), origin + PREFIX, served, outside
            browser.close()
    finally:
        server.shutdown()
        server.server_close()


def export(notebooks, site, *options):
    assert main(["export", str(site), "--live", "--notebooks", str(notebooks), *options]) == 0
    # For the test alone: a handle on the application, and every cell in the page.
    (site / "live/lab/jupyter-lite.ipynb").write_text(
        '{"metadata": {"jupyter-lite": {"jupyter-config-data": {"exposeAppInBrowser": true,'
        '"settingsOverrides": {"@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"}}}}}}'
    )


def wait_for_kernel(page):
    page.wait_for_function(f"window.{BOOK.replace('.', '?.')}?.sessionContext?.session?.kernel")
    page.evaluate(f"{BOOK}.sessionContext.session.kernel.info.then(() => null)")


def run_all(page):
    wait_for_kernel(page)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
    book = json.loads(page.evaluate(f"JSON.stringify({BOOK}.model.toJSON())"))
    cells = [cell for cell in book["cells"] if cell["cell_type"] == "code"]
    assert [out for cell in cells for out in cell["outputs"] if "ename" in out] == []
    assert all(cell["execution_count"] for cell in cells)
    return cells


def texts(cells):
    outputs = (out for cell in cells for out in cell["outputs"])
    return ["".join(out.get("text") or out["data"].get("text/plain", "")) for out in outputs]


def type_and_run(page, old, new):
    cell = page.locator(".jp-CodeCell", has_text=old)
    cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(new)
    page.keyboard.press("Control+Enter")


def test_a_student_works_through_a_lesson_and_comes_back(tmp_path):
    def shown(peak):
        return f"LOLEH = {rb.exact(scenario(2).with_peak(peak)).lole:.2f} h/yr"

    site, notebooks = tmp_path / "site", tmp_path / "notebooks"
    notebooks.mkdir()
    shutil.copy(shipped.folder("notebooks") / LESSON, notebooks)
    stored = nbformat.read(notebooks / LESSON, 4)
    export(notebooks, site, "--pyodide", str(PYODIDE))
    with visit(site) as (page, url, served, outside):
        page.goto(url + LESSON.replace(".ipynb", ".html"))
        page.locator(f'a[href="live/lab/index.html?path={LESSON}"]').first.click()
        cells = run_all(page)
        seeded = [cell for cell in stored.cells if cell.source.endswith("simulated.round(2)")]
        assert texts(seeded)[0] in texts(cells)
        data = [out.get("data", {}) for cell in cells for out in cell["outputs"]]
        assert {str(d["image/png"])[:5] for d in data if "image/png" in d} == {"iVBOR"}  # base64

        status = page.locator(".widget-html [role=status]")
        expect(status).to_have_text(shown(2850))
        handle = page.locator(".widget-slider", has_text="Peak load").locator(".noUi-handle")
        handle.scroll_into_view_if_needed()
        seconds = []
        for text in [shown(peak) for peak in range(2860, 2910, 10)]:
            start = time.perf_counter()
            handle.dispatch_event("keydown", {"key": "ArrowRight"})  # the notebook keeps the focus
            page.wait_for_function(
                "text => document.querySelector('.widget-html [role=status]').innerText == text",
                arg=text,
            )
            seconds.append(time.perf_counter() - start)

        type_and_run(page, 'check("9.1"', 'check("9.1", 82.2 / 3405.2)  # my own work')
        mine = page.locator(".jp-CodeCell", has_text="# my own work")
        expect(mine.locator(".jp-OutputArea")).to_contain_text("Exercise 9.1: correct")

        files = [path for path in set(served) if path.is_file()]
        megabytes = sum(len(gzip.compress(path.read_bytes(), 6)) for path in files) / 1e6
        print(
            f"First visit: {megabytes:.1f} MB gzipped. Slider: {statistics.median(seconds):.2f} s."
        )
        assert 20 < megabytes < 40

        # Nobody presses Save. Then the lecturer publishes a new version of the same lesson.
        page.wait_for_function(f"!{BOOK}.model.dirty")
        stored.cells[0].source += "\n\nA second edition."
        nbformat.write(stored, notebooks / LESSON)
        export(notebooks, site, "--pyodide", str(PYODIDE), "--overwrite")
        page.goto(f"{url}live/lab/index.html?path={LESSON}")
        expect(mine).to_be_visible()
        expect(page.locator(".jp-OutputArea-child:has(+ * .relibook-still) img")).to_be_visible()
        expect(page.locator(".relibook-still")).to_be_visible()
        expect(page.get_by_text("Error displaying widget")).to_be_hidden()
        assert outside == []


def test_with_the_cdn_an_upload_is_read_and_scipy_comes_when_a_function_imports_it(tmp_path):
    site, notebooks = tmp_path / "site", tmp_path / "notebooks"
    notebooks.mkdir()
    sources = [
        "import sys\nimport relibook as rb\n"
        "print(rb.read_load('mine.csv').mw.sum(), 'scipy' in sys.modules)",
        # Pyodide cannot see this import in the cell's text, as it cannot see the library's.
        "print(__import__('scipy.linalg').linalg.det([[2, 1], [1, 3]]).round(9))",
        "from scipy import optimize, signal, stats\nprint(stats.binom.pmf(1, 2, 0.5).round(9))",
    ]
    book = nbformat.read(shipped.folder("notebooks") / LESSON, 4)
    book.cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(book, notebooks / "own.ipynb")
    (tmp_path / "mine.csv").write_text("load_mw\n" + "100\n150\n" * 4380)
    export(notebooks, site)
    with visit(site, cdn=True) as (page, url, _, outside):
        page.goto(f"{url}live/lab/index.html?path=own.ipynb")
        wait_for_kernel(page)
        with page.expect_file_chooser() as chooser:
            page.get_by_title("Upload Files").first.click()
        chooser.value.set_files(tmp_path / "mine.csv")
        expect(page.locator(".jp-DirListing-item", has_text="mine.csv")).to_be_visible()
        said = "".join(texts(run_all(page)))
        assert said.endswith(f"{250.0 * 4380} False\n5.0\n0.5\n")
        assert f"{CDN}pyodide.asm.wasm" in outside
        assert [address for address in outside if not address.startswith(CDN)] == []
