"""Lessons 09 and 15: the panel's references, the exercises, and the figures in the prose."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from pytest import approx

import relibook as rb
from relibook.studies.wind_scenarios import FITTED_WIND, TURBINE, scenario
from relibook.teaching import check, panels


def outputs(lesson):
    (path,) = (Path(__file__).parents[2] / "notebooks").glob(f"{lesson}-*.ipynb")
    every = [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]
    return "\n".join(out.get("text") or out.data["text/plain"] for out in every)


def island():
    units, load = (rb.cases.data_path(f"template_{name}.csv") for name in ("units", "load"))
    return rb.System(rb.read_units(units), rb.read_load(load))


def test_no_wind_is_the_same_retired_system():
    panel = panels.wind_scenarios()
    right = panel.figure.axes[1]
    assert [bar.get_height() for bar in right.patches] == approx([29.03, 24.32], abs=0.005)
    assert right.lines[0].get_ydata()[0] == approx(9.394, abs=0.001)
    panel.set(turbines=0, factor=1.5, peak_mw=3000)
    calm, exact = (bar.get_height() for bar in panel.figure.axes[1].patches)
    assert calm == approx(exact)


def test_no_output_of_lesson_09_answers_a_numerical_exercise():
    for value in set(re.findall(r"\d+\.\d+", outputs("09"))):
        assert not any(check(number, float(value)) for number in ("9.2", "9.3")), value


def test_no_plan_in_lesson_15_answers_its_exercise():
    plans = re.findall(r"^\d +(\d+) +(\d+) +\d+$", outputs("15"), re.MULTILINE)
    assert len(plans) == 3
    assert not any(check("15.3", [rb.Unit(int(mw), 0.05, count=int(n))]) for mw, n in plans)


def test_the_mean_wind_is_refused_and_named():
    assert check("9.2", 27.0)
    verdict = check("9.2", 26.9)
    assert not verdict and "mean wind" in verdict.message


def test_only_farms_may_spread_the_risk():
    system = scenario(2, turbines=0).with_wind(rb.WindFarm(TURBINE, 50, FITTED_WIND))
    flat = rb.Load(np.full(8736, system.load.mw.mean()))
    for trick in (system.with_load(flat), system.with_profile(rb.Profile(np.full(8736, 500)))):
        assert "add only wind farms" in check("9.4", trick).message


@pytest.mark.parametrize(
    "number, answer, reason",
    [
        ("9.8", rb.Unit(140, 0.04), "above"),
        ("9.8", rb.Unit(162, 0.04), "more than is needed"),
        ("9.8", rb.Unit(145, 0), "0.04"),
        ("9.8", rb.Unit(145, 0.04, count=2), "one unit"),
        ("15.6", 270, "above"),
        ("15.6", 250, "more load than is needed"),
    ],
)
def test_designs_refuse_too_little_and_too_much(number, answer, reason):
    verdict = check(number, answer)
    assert not verdict and reason in verdict.message


def test_the_figures_in_folded_answers():
    assert rb.exact(scenario(2).with_outage_factor(1.25)).lole == approx(43, abs=0.5)
    assert rb.exact(scenario(2, turbines=600)).lole == approx(19, abs=0.5)
    system = island()
    grown = system.with_peak(330).with_units(rb.Unit(3, 0.05, count=10))
    assert rb.exact(grown).lole == approx(15.4, abs=0.05)
    assert rb.outage_table(system.units).lolp(system.load.mw[-336:]).sum() == approx(3.5, abs=0.05)
