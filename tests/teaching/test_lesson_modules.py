"""The lessons' modules: one for each notebook, and written with public names alone."""

import ast
import importlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import relibook as rb
from relibook.authoring import drawing, worked
from relibook.teaching import lessons
from relibook.teaching.lessons.l12_capacity_credit_and_storage import _with_store

FILES = sorted(Path(lessons.__file__).parent.glob("[a-z]*.py"))


def test_each_notebook_has_a_module():
    notebooks = (Path(__file__).parents[2] / "notebooks").glob("[0-9]*.ipynb")
    wanted = sorted("l" + path.stem.replace("-", "_") for path in notebooks)
    assert [path.stem for path in FILES if path.stem[1].isdigit()] == wanted


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_only_public_names_are_used(path):
    modules = {"rb": rb, "drawing": drawing, "worked": worked}
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in modules:
            assert node.attr in modules[node.value.id].__all__
        elif isinstance(node, ast.ImportFrom) and node.level:
            assert node.level == 1 and not node.module[1].isdigit()  # no lesson imports another
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("relibook."):
            assert node.module == "relibook.authoring" or node.module.startswith("relibook.studies")
            if node.module != "relibook.studies":
                public = importlib.import_module(node.module).__all__
                assert {alias.name for alias in node.names} <= set(public)


@pytest.mark.parametrize("mean_load", [60, 100, 130])
@pytest.mark.parametrize("store", [rb.Storage(20, 50, 0.8), rb.Storage(40, 4000, 0.5)])
def test_the_store_in_the_panel_acts_as_in_a_simulation(mean_load, store):
    load = mean_load + np.random.default_rng(1).uniform(-60, 60, 48)
    system = rb.System(rb.Unit(100, 0), rb.Load(load), stores=[store])
    simulated = rb.simulate(system, 1, seed=0).year(0).hourly
    shown = _with_store(pd.DataFrame({"available_mw": 100.0, "load_mw": load}), store)
    assert shown.to_numpy() == approx(simulated[shown.columns].to_numpy(), abs=1e-6)
