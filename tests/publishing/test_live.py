"""The live site's wheels, its share of Pyodide, and writing it over an earlier one."""

import hashlib
import io
import json
import subprocess
import sys
import zipfile
from importlib import metadata

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from relibook import InputError, shipped
from relibook.cli import main
from relibook.publishing.live_packages import Wheel, wheels
from relibook.publishing.live_pyodide import KERNEL_NEEDS, VERSION, needed_files
from relibook.publishing.site_writing import write_site

CORE = {"pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"}
OURS = [Wheel("relibook", "1", ["numpy"], b""), Wheel("comm", "1", [], b"")]


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_the_wheels_are_pure_and_ours_finds_its_data(tmp_path):
    made = wheels()
    assert made == wheels()
    for wheel in made:
        zipfile.ZipFile(io.BytesIO(wheel.content)).extractall(tmp_path)
    assert not {path.suffix for path in tmp_path.rglob("*")} & {".so", ".pyd", ".pyc", ".ipynb"}
    code = "import relibook as rb; print(rb.rts79().capacity_mw, rb.cases.data_path('rts79_units.csv'))"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said.startswith("3405") and str(tmp_path.resolve() / "relibook" / "_data") in said


@pytest.fixture
def pyodide(tmp_path):
    depends = {name: [] for name in [*KERNEL_NEEDS, "numpy", "open-blas", "sympy"]}
    packages = {}
    for name, needs in (depends | {"scipy": ["Open_BLAS"]}).items():
        (tmp_path / f"{name}.whl").write_text(name)
        digest = hashlib.sha256(name.encode()).hexdigest()
        packages[name] = {"file_name": f"{name}.whl", "sha256": digest, "depends": needs}
    for name in CORE:
        (tmp_path / name).write_text(name)
    lock = {"info": {"version": VERSION}, "packages": packages}
    (tmp_path / "pyodide-lock.json").write_text(json.dumps(lock))
    return tmp_path


def test_only_the_needed_packages_are_copied(pyodide):
    files = needed_files(pyodide, OURS)
    needed = {"micropip", "ssl", "sqlite3", "jedi", "ipython", "numpy", "scipy", "open-blas"}
    assert set(json.loads(files.pop("pyodide-lock.json"))["packages"]) == needed
    assert set(files) == CORE | {f"{name}.whl" for name in needed}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("pyodide-lock.json", None, "no pyodide-lock.json"),
        ("pyodide-lock.json", "[1", "not Pyodide's whole lock"),
        ("pyodide-lock.json", '{"info": {"version": "0.26.0"}}', "holds Pyodide 0.26.0"),
        ("pyodide.asm.wasm", "", "is empty"),
        ("open-blas.whl", None, "no open-blas.whl"),
        ("numpy.whl", "num", "numpy.whl is damaged"),
    ],
)
def test_a_wrong_folder_is_explained(pyodide, name, text, message):
    (pyodide / name).unlink()
    if text is not None:
        (pyodide / name).write_text(text)
    with pytest.raises(InputError, match=f"{message}.*Download pyodide-{VERSION}"):
        needed_files(pyodide, OURS)


def test_without_the_extra_nothing_is_written(tmp_path, monkeypatch, capsys):
    def version(name, real=metadata.version):
        return real("absent-package" if name.startswith("jupyterlite") else name)

    monkeypatch.setattr(metadata, "version", version)
    (tmp_path / "a.ipynb").write_bytes(
        min(shipped.folder("notebooks").glob("*.ipynb")).read_bytes()
    )
    assert main(["export", str(tmp_path / "site"), "--live", "--notebooks", str(tmp_path)]) == 2
    assert '".[live]"' in capsys.readouterr().err
    assert not (tmp_path / "site").exists()


def test_pyodide_needs_live(tmp_path, capsys):
    assert main(["export", str(tmp_path), "--pyodide", str(tmp_path)]) == 2
    assert "Add --live" in capsys.readouterr().err
    assert contents(tmp_path) == {}


def test_a_second_export_replaces_only_its_own_files(tmp_path):
    write_site(tmp_path, {"a.html": "1"}, {"live/old/x.whl": b"1", "live/noted.js": b"1"}, False)
    (tmp_path / "live/noted.js").write_bytes(b"my note")
    (tmp_path / "live/mine.csv").write_bytes(b"mine")
    write_site(tmp_path, {"a.html": "2"}, {}, False)
    found = contents(tmp_path)
    assert found.pop("a.html").startswith(b"2")
    assert found == {"live/noted.js": b"my note", "live/mine.csv": b"mine"}
    assert not (tmp_path / "live/old").exists()

    (tmp_path / "a.html").write_bytes(b"my page")
    before, third = contents(tmp_path), ({"a.html": "3"}, {"live/new.js": b"3"})
    with pytest.raises(InputError, match="would replace .*a.html"):
        write_site(tmp_path, *third, False)
    assert contents(tmp_path) == before
    write_site(tmp_path, *third, True)
    assert (tmp_path / "a.html").read_text().startswith("3")


def test_a_stopped_export_still_knows_its_files(tmp_path):
    (tmp_path / "z.csv").mkdir()
    with pytest.raises(OSError):
        write_site(tmp_path, {}, {"a.csv": b"1", "z.csv": b"1"}, True)
    assert (tmp_path / "a.csv").exists()
    write_site(tmp_path, {}, {}, False)
    assert contents(tmp_path) == {}


def test_live_lessons_have_their_files_and_nothing_removed_or_withdrawn(tmp_path, capsys):
    pytest.importorskip("jupyterlite_core")
    mine, site = tmp_path / "mine", tmp_path / "site"
    (mine / "lib").mkdir(parents=True)
    for name in ("lib/my plant.png", "loads.csv", "key.csv", "../outside.csv"):
        (mine / name).write_text("shown" if "l" in name else "SECRET")
    printed = [new_output("stream", text="SECRET")]
    text = "![p](lib/my%20plant.png) [l](loads.csv) [o](../outside.csv) [g](gone.ipynb)"
    cells = [
        new_markdown_cell(text),
        new_markdown_cell("[SECRET](key.csv)", metadata={"tags": ["remove-cell"]}),
        new_code_cell("open('key.csv')", outputs=printed, metadata={"tags": ["remove-output"]}),
    ]
    nbformat.write(new_notebook(cells=cells), mine / "Untitled.ipynb")
    nbformat.write(new_notebook(), mine / "withdrawn.ipynb")
    command = ["export", str(site), "--live", "--notebooks", str(mine)]
    assert main(command) == 0
    assert "uses 'key.csv', which the live site lacks" in capsys.readouterr().out
    (mine / "withdrawn.ipynb").unlink()
    assert main(command) == 0
    found = contents(site)
    assert found["live/files/lib/my plant.png"] == found["live/files/loads.csv"] == b"shown"
    assert b"my plant.png" in found["live/api/contents/lib/all.json"]
    book = nbformat.read(site / "live/files/Untitled.ipynb", 4)
    assert book.cells[0].source == "![p](lib/my%20plant.png) [l](loads.csv) o g"
    for name, content in found.items():
        assert "withdrawn" not in name and b"withdrawn." not in content
        assert name.endswith(".js") or b"SECRET" not in content
