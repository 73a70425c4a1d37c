"""The test systems, the small plants and the wind scenarios against independently computed values."""

import pytest
from pytest import approx

import relibook as rb
from relibook.studies.wind_scenarios import (
    FITTED_WIND,
    PEAKS_MW,
    TURBINE,
    cycling_turbines,
    scenario,
)


def test_rts79():
    system = rb.rts79()
    result = rb.exact(system)
    assert system.load.energy_mwh == approx(15_297_074.7, abs=0.05)
    assert result.period_hours == 8736
    assert result.lole == approx(9.394175, abs=5e-7)
    assert result.lole_days == approx(1.368863, abs=5e-7)
    assert result.eens == approx(1176.2985, abs=5e-5)
    assert result.lolf == approx(2.01967, abs=5e-6)
    assert result.lold == approx(9.394175 / 2.01967, rel=1e-5)
    assert (result.lole.stderr, result.step_mw) == (0, None)


@pytest.mark.parametrize("peak, lole", [(2750, 4.865096), (2950, 17.578622), (3050, 31.204412)])
def test_rts79_at_other_peaks(peak, lole):
    assert rb.exact(rb.rts79().with_peak(peak)).lole == approx(lole, abs=5e-7)


def test_rts79_derated():
    result = rb.exact(rb.rts79(derated=True))
    assert (result.lole_days, result.lole) == approx((0.882573, 5.665943), abs=5e-7)
    assert result.lolf is None


def test_rbts():
    result = rb.exact(rb.rbts())
    assert (result.lole, result.eens) == approx((1.091560, 9.861351), abs=5e-7)
    assert result.lolf == approx(0.22830, abs=5e-6)


def test_two_unit_plant():
    plant = rb.cases.two_unit_plant()
    table = rb.state_table(plant.units)
    assert list(table.available_mw) == [250, 150, 100, 0]
    assert list(table.outage_mw) == [0, 100, 150, 250]
    assert list(table.probability) == approx([0.9702, 0.0098, 0.0198, 0.0002])
    assert rb.exact(plant).lolp == approx(0.0244078, abs=5e-8)


def test_three_unit_plant():
    plant = rb.cases.three_unit_plant()
    result = rb.exact(plant)
    assert result.lolp == approx(0.0289208, abs=6e-8)
    assert rb.state_table(plant.units, plant.load).lolp.sum() == approx(result.lolp)
    assert rb.outage_deficit(plant) == approx((5.0437, 44_182.812))
    assert result.eens == approx(19_354.67, abs=0.005)
    assert result.edns == approx(2.20944, abs=5e-6)
    assert (result.lole_days, result.lolf, result.lold) == (None, None, None)


def test_four_state_probabilities():
    table = rb.outage_table(rb.WindFarm(TURBINE, 1, FITTED_WIND))
    assert table.probability == approx([0.12877, 0.08407, 0.15543, 0.63173], abs=5e-6)


@pytest.mark.parametrize(
    "name, lole",
    [
        (1, [4.797, 9.294, 17.362, 30.874]),
        (2, [13.372, 24.320, 42.102, 70.718]),
        (3, [11.496, 21.165, 37.080, 63.227]),
        ("3b", [10.099, 18.750, 33.273, 56.596]),
        (4, [8.016, 15.005, 27.010, 46.600]),
    ],
)
def test_wind_scenarios(name, lole):
    assert [rb.exact(scenario(name).with_peak(p)).lole for p in PEAKS_MW] == approx(lole, abs=5e-4)


def test_cycling_turbines():
    assert rb.outage_table(cycling_turbines()).mean_mw / 2.055 == approx(0.744, abs=5e-4)
    system = scenario(2, turbines=0).with_units(cycling_turbines(80))
    assert rb.exact(system).lole == approx(13.03, abs=5e-3)


def test_misprinted_repair_time():
    system = rb.rts79().without(400, 2).with_units(rb.Unit(400, mttf=1100, mttr=120, count=2))
    assert rb.exact(system).lole == approx(7.03, abs=5e-3)


def test_measured_wind():
    assert rb.cases.jfk_wind().mean_speed == approx(5.13, abs=5e-3)
