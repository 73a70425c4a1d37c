"""Importance sampling, against the exact method."""

import numpy as np
import pytest
from pytest import approx
from test_planning import SCHEDULED, SMALL, agree

import relibook as rb
from relibook.studies.three_methods import farm

SYSTEMS = {
    "RBTS": rb.rbts(),
    "very safe": rb.rts79().with_peak(1500),
    "derated": rb.rts79(derated=True),
    "wind": rb.rbts().with_wind(farm(15, outage_rate=0.1)),
    "maintenance": SCHEDULED.with_load_uncertainty(0.05),
    "often short": SMALL.with_peak(160),
    "a curve": rb.cases.three_unit_plant().with_load_uncertainty(0.02),
    "a staircase": rb.rbts().with_load(rb.rbts().load.duration_curve()),
    "only all down": rb.System(rb.Unit(10, 0.01, count=6), rb.Load([10])),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_it_is_unbiased(name):
    run = rb.sample(SYSTEMS[name], 300_000, seed=1, importance=True)
    agree(run, rb.exact(SYSTEMS[name]))
    assert run.eens.stderr < 0.02 * run.eens


def test_its_standard_errors_are_true():
    exact = rb.exact(rb.rbts())
    runs = [rb.sample(rb.rbts(), 1000, seed=seed, importance=True) for seed in range(150)]
    for name in ("lole", "eens", "lole_days"):
        scores = [(getattr(r, name) - getattr(exact, name)) / getattr(r, name).stderr for r in runs]
        assert np.std(scores) == approx(1, abs=0.2) and abs(np.mean(scores)) < 0.3


def test_it_needs_over_a_hundred_times_fewer_samples():
    system = rb.rbts()
    table = rb.outage_table(system.units)
    short = np.maximum(system.load.mw[:, None] - table.available_mw, 0)
    mean, square = (np.mean(short**power @ table.probability) for power in (1, 2))
    run = rb.sample(system, target_cov=0.01, seed=1, importance=True)
    assert run.converged and 100 * run.samples < (square / mean**2 - 1) / 0.01**2


def test_systems_with_no_chance_in_them():
    never, always = (rb.System(rb.Unit(10, 0), rb.Load([mw])) for mw in (10, 12))
    assert rb.sample(never, 100, importance=True).lole.upper_bound > 0
    assert rb.sample(always, 100, importance=True).eens == approx(2)
