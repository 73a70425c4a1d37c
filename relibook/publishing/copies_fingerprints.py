"""Telling a file as it was handed out from one that holds somebody's work."""

import hashlib
import json
from typing import Any

STAMP = "relibook"  # the key, in a notebook's metadata, that says how a lesson was cut down

# What Jupyter and other editors write when a notebook is only opened, run and saved.
_INCIDENTAL = {
    *(STAMP, "kernelspec", "language_info", "widgets", "vscode", "colab", "id", "outputId"),
    *("collapsed", "scrolled", "jupyter", "jp-MarkdownHeadingCollapsed", "editable", "trusted"),
    *("execution", "ExecuteTime", "executionInfo"),
}


def _meant(metadata: dict[str, Any]) -> dict[str, Any]:
    blank: tuple[Any, ...] = ([], {}, {"slide_type": ""})
    return {k: v for k, v in metadata.items() if k not in _INCIDENTAL and v not in blank}


def fingerprint(name: str, content: bytes) -> str | None:
    """A code that changes with any edit, but not with a run. An unreadable notebook has none.

    Students' folders store these codes, so the recipe must stay as it is.
    """
    if name.endswith(".ipynb"):
        try:
            book = json.loads(content)
            cells = [
                [c["cell_type"], "".join(c["source"]), c.get("attachments") or {}]
                + [_meant(c["metadata"])]
                for c in book["cells"]
            ]
            content = json.dumps([cells, _meant(book["metadata"])], sort_keys=True).encode()
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            return None
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def stamp_of(content: bytes) -> dict[str, Any]:
    """What a notebook says of how it was cut down. It is empty for any other file."""
    try:
        return dict(json.loads(content)["metadata"][STAMP])
    except (ValueError, KeyError, TypeError, RecursionError):
        return {}


# The first release kept no record in its copies. Every later one does, so this list never grows.
FIRST_RELEASE = {
    "00-start-here.ipynb": "935bc738dc571882",
    "01-two-unit-plant.ipynb": "18bdcbfc261945ac",
    "02-binomial-and-outage-tables.ipynb": "54d8e44e2a2be9fa",
    "03-loss-of-load-probability.ipynb": "be1db09c0d4f9fa9",
    "04-capacity-and-energy-deficit.ipynb": "717ee566dc680c73",
    "05-ieee-rts.ipynb": "e1604cab188bd2e9",
    "06-state-sampling.ipynb": "1915077ec5e41e90",
    "07-sequential-simulation.ipynb": "1fea07467ad58e4c",
    "08-wind-turbines.ipynb": "c5d4c11c3873eef2",
    "09-rts-wind-scenarios.ipynb": "20df765a64ce45f8",
    "10-three-methods-compared.ipynb": "3de13bcb038ebb07",
    "11-wind-farm-as-one-unit.ipynb": "a947f9f533f4b666",
    "12-capacity-credit-and-storage.ipynb": "64ac57018ecfcc5c",
    "13-maintenance-and-load-uncertainty.ipynb": "ba8d79d06adef5e7",
    "14-pool-market.ipynb": "283d3302ab2a5317",
    "15-your-own-system.ipynb": "fe6b23565ff188ca",
    "data/README.md": "6161d8609646f5b7",
    "data/published/equivalent_bands.csv": "d34953bcd565dbfb",
    "data/published/equivalent_results.csv": "ebfe71b6857fc422",
    "data/published/farm_30_mw.csv": "78882724407a58ca",
    "data/published/farm_400_mw.csv": "f8191f3d9b8bdec9",
    "data/published/farm_outage_lole.csv": "c140a60269ca2c15",
    "data/published/pool_ownership.csv": "8f02eca0c67bec50",
    "data/published/rts_indices.csv": "f501826439157d7a",
    "data/published/rts_load_uncertainty.csv": "f876f6d621c0ee42",
    "data/published/rts_peaks.csv": "eb4306a4970b9959",
    "data/published/rts_runs.csv": "6693db9011c8084f",
    "data/published/three_methods.csv": "486cce05c6aa493e",
    "data/published/wind_scenarios.csv": "c79c6ea711c0b465",
    "data/rbts_units.csv": "8ee180c90f406bfd",
    "data/rts79_costs.csv": "2d59b18bb0eefe84",
    "data/rts79_derated_states.csv": "6906fa78476d6832",
    "data/rts79_units.csv": "808351218fbda6c1",
    "data/rts_load_daily.csv": "ea668d8f589990fb",
    "data/rts_load_hourly.csv": "c0fe6ea6946e345e",
    "data/rts_load_weekly.csv": "14cae2b14a8b56b0",
    "data/small_plant_loads.csv": "6109550bab551d98",
    "data/small_plant_units.csv": "9c5ff5ddc31f1d72",
    "data/template_load.csv": "4c9d19a9cea88470",
    "data/template_units.csv": "9d29de8b20cc5989",
    "data/wind_jfk_2013.csv": "fd726821e6ddf85d",
}
