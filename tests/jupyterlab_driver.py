"""Starting `relibook lab` on this machine's loopback, and driving it with Chromium."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import sync_playwright


def find_chromium():
    names = (os.environ.get("RELIBOOK_CHROMIUM"), "google-chrome", "chromium", "chromium-browser")
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def browser_page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(90_000)
        yield page
        browser.close()


@contextmanager
def jupyterlab(folder):
    """Yields the address and the token of a server whose lessons are in folder/course."""
    private = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "RUNTIME", "DATA")}
    command = [sys.executable, "-m", "relibook", "lab", str(folder / "course")]
    command += [f"--port={20_000 + secrets.randbelow(9000)}", "--no-browser"]
    command += ["--expose-app-in-browser", "--LabApp.news_url=None"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--LabApp.extension_manager=readonly"]
    settings = folder / "CONFIG/lab/user-settings/@jupyterlab"
    for name, content in {
        "apputils-extension/notification": {"fetchNews": "false"},
        "notebook-extension/tracker": {"windowingMode": "none"},  # so every cell is in the page
    }.items():
        (settings / name).parent.mkdir(parents=True, exist_ok=True)
        (settings / f"{name}.jupyterlab-settings").write_text(json.dumps(content))
    # A container's settings may name another address. This one is harmless if it is obeyed.
    (folder / "CONFIG/jupyter_server_config.json").write_text('{"ServerApp": {"ip": "localhost"}}')
    with open(folder / "server.log", "w") as log:
        server = subprocess.Popen(
            command, cwd=folder, env=os.environ | private, stdout=log, stderr=log
        )
    try:
        for _ in range(600):
            if "is running at" in (folder / "server.log").read_text() or server.poll() is not None:
                break
            time.sleep(0.1)
        time.sleep(1)
        found = list(folder.glob("RUNTIME/jpserver-*.json"))
        assert found, (folder / "server.log").read_text()
        details = json.loads(found[0].read_text())
        yield details["url"], details["token"]
    finally:
        server.terminate()
        server.wait(30)


def open_notebook(page, url, token, notebook):
    """Open a notebook, and wait for its kernel."""
    page.goto(f"{url}lab/tree/{notebook}?token={token}&reset")
    current = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(
        f"{current}?.context?.path == '{notebook}'"
        f" && {current}.sessionContext.session?.kernel?.connectionStatus == 'connected'"
    )


def run_all(page, url, token, notebook):
    """Open a notebook, run every cell, and wait until the last has finished."""
    open_notebook(page, url, token, notebook)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
