"""Copying the lessons and starting JupyterLab, from a checkout and from a wheel."""

import os
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from pathlib import Path

import pytest
from jupyterlab_driver import jupyterlab

from relibook.cli import main
from relibook.publishing.copies import lab_command

ROOT = Path(__file__).parents[2]


def test_init_keeps_a_students_work_and_restores_what_is_missing(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    first, second, *_ = sorted(tmp_path.glob("*.ipynb"))
    first.write_text("my work")
    second.unlink()
    assert main(["init", str(tmp_path)]) == 0
    assert first.read_text() == "my work"
    assert second.read_bytes() == (ROOT / "notebooks" / second.name).read_bytes()
    assert f"Kept your {first.name}" in capsys.readouterr().out


def test_a_file_is_not_a_folder(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["init", str(tmp_path / "file")]) == 2
    assert "is a file" in capsys.readouterr().err


@pytest.mark.parametrize("inside", [True, False])
def test_lab_opens_the_checkout_or_a_copy(inside, tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(os, "execv", lambda _, command: None)
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command) or 0)
    monkeypatch.chdir(ROOT if inside else tmp_path)
    assert main(["lab", "--port", "8899", "--no-browser"]) == 0
    folder = ROOT / "notebooks" if inside else tmp_path / "relibook-course"
    assert (folder / "00-start-here.ipynb").is_file()
    assert {f"--ServerApp.root_dir={folder.resolve()}", "--port=8899", "--no-browser"} <= {
        *commands[0]
    }


@pytest.mark.parametrize(
    ("user", "options", "added"),
    [
        (0, [], ["--ip=127.0.0.1", "--allow-root"]),
        (1000, [], ["--ip=127.0.0.1"]),
        (0, ["--allow-root"], ["--ip=127.0.0.1"]),
        (0, ["--ip=localhost"], ["--allow-root"]),
        (0, ["--ServerApp.ip", "localhost", "--ServerApp.allow_root=False"], []),
    ],
)
def test_lab_adds_only_what_the_user_left_unsaid(user, options, added, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert lab_command(tmp_path, options)[5:] == added + options


def test_lab_starts_on_the_loopback_address_with_its_login_on(tmp_path):
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with jupyterlab(tmp_path) as (url, token):
        assert url.startswith("http://127.0.0.1:") and token
        with pytest.raises(urllib.error.HTTPError, match="403") as refusal:
            fetch(f"{url}api/contents")
        refusal.value.close()
        with fetch(f"{url}api/contents?token={token}") as reply:
            assert b"00-start-here.ipynb" in reply.read()


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    code = (
        "import relibook as rb, relibook.cli as cli; cli.main(['init', 'copy']);"
        "print(rb.cases.data_path('rts79_units.csv'), rb.exact(rb.rts79()).lole)"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, text=True
    )
    assert str(tmp_path / "site") in output and "9.39418" in output
    assert len(list(tmp_path.glob("copy/*.ipynb"))) == len(list(ROOT.glob("notebooks/*.ipynb")))
