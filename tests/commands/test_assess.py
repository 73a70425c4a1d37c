"""The assess command."""

import json

import pandas as pd
import pytest
from pytest import approx

import relibook as rb
from relibook.cli import main


@pytest.fixture
def assess(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"A": rb.rts79().load.mw, "Solar": 100, "B": 1}).to_csv("load.csv", index=False)

    def run(*options):
        units = str(rb.cases.data_path("rts79_units.csv"))
        return main(
            ["assess", "--units", units, "--load", "load.csv", *options]
        ), *capsys.readouterr()

    return run


def test_text_json_and_plot(assess, tmp_path):
    status, out, _ = assess("--column", "A", "--plot", "risk.png")
    assert status == 0 and "LOLE 9.39418 h/yr" in out and "column 'capacity_mw'" in out
    assert (tmp_path / "risk.png").read_bytes().startswith(b"\x89PNG")
    assert "--overwrite" in assess("--column", "A", "--plot", "risk.png")[2]
    numbers = json.loads(assess("--column", "A", "--peak", "2950", "--json")[1])
    assert numbers["lole"] == approx(17.578622)


def test_subtract_wind_and_simulate(assess):
    wind = ["--wind", str(rb.cases.data_path("wind_jfk_2013.csv")), "--turbines", "50"]
    options = ["--column", "A", "--subtract", "solar", *wind, "--heights", "10", "80", "--json"]
    turbine = rb.Turbine(2, cut_in=3.5, rated_speed=14.5, cut_out=25)
    farm = rb.WindFarm(turbine, 50, rb.cases.jfk_wind().at_height(80, measured_m=10))
    expected = rb.exact(rb.rts79().with_units(rb.Unit(100, 0)).with_wind(farm)).lole
    assert json.loads(assess(*options)[1])["lole"] == approx(expected)
    run = json.loads(assess(*options, "--method", "simulate", "--seed", "1")[1])
    assert abs(run["lole"] - expected) < 3.5 * run["lole_stderr"]


@pytest.mark.parametrize(
    "options, remedy",
    [
        ([], "--load-column"),
        (["--column", "Z"], "'A', 'Solar', 'B'"),
        (["--column", "1", "--subtract", "A"], "the load itself"),
        (["--column", "A", "--peak", "nan"], "finite"),
        (["--column", "A", "--turbines", "5"], "--wind"),
        (["--column", "A", "--years", "5"], "--method"),
        (["--column", "A", "--plot", "absent/a.png"], "absent"),
        (["--units", "absent.csv"], "Check the path"),
        (["--method", "guess"], "--help"),
    ],
)
def test_bad_input_is_one_line(assess, options, remedy):
    status, out, err = assess(*options)
    assert status == 2 and not out and err.count("\n") == 1 and remedy in err
