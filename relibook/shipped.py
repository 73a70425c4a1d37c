"""Finding the files that come with relibook."""

from functools import cache
from pathlib import Path

import pandas as pd


def folder(name: str) -> Path:
    """`data` or `notebooks`: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / f"_{name}"
    return inside if inside.is_dir() else package.parent / name


@cache
def table(name: str) -> pd.DataFrame:
    """One of the data files, by its name without ".csv". All callers share it: do not change it."""
    return pd.read_csv(folder("data") / f"{name}.csv")
