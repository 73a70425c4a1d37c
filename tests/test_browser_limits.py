"""What a browser's Python lacks: SciPy until a cell asks for it, threads and python-calamine."""

import subprocess
import sys

import pytest

import relibook as rb

SCRIPT = """
import sys, threading
sys.modules["scipy"] = sys.modules["python_calamine"] = None  # importing either one now fails

import relibook as rb
from relibook.studies.wind_models import FITS, fit_weibull, persistence
from relibook.teaching import panels, setup

setup()
record = rb.WindRecord([0, 3, 5, 6, 9, 4, 12] * 20)
persistence(record), [fit_weibull(record, fit) for fit in FITS]
assert not panels.spare_transformers().error
rb.simulate(rb.rbts(), 10, seed=1, progress=True)
assert threading.active_count() == 1
"""


def test_the_library_needs_none_of_them():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_spreadsheet_that_cannot_be_read_says_to_save_it_as_csv(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    (tmp_path / "units.xlsx").write_bytes(b"PK\x03\x04")
    with pytest.raises(rb.InputError, match="units.xlsx: .* Save the sheet as CSV"):
        rb.read_units(tmp_path / "units.xlsx")
