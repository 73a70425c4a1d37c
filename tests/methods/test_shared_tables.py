"""Weeks that share their sums get the tables that each would get alone."""

import numpy as np
import pytest

import relibook as rb
from relibook.methods.exact.fleets import Fleets
from relibook.methods.exact.outage_table import failures
from relibook.model.units import split


@pytest.mark.parametrize("seed", range(6))
def test_any_fleet_in_any_order_is_its_own_table(seed):
    rng = np.random.default_rng(seed)
    units = tuple(
        rb.Unit(rng.integers(400) / 10, rng.choice([0, 0.03, 0.6, 1]), mttr=20, count=n)
        for n in rng.integers(1, 4, 12).tolist()
    )
    count, loads = sum(unit.count for unit in units), np.linspace(0, 500, 97)
    out = [frozenset(np.flatnonzero(rng.random(count) < p).tolist()) for p in [0.2] * 9 + [0, 1]]
    fleets = Fleets(units, out)
    for number in rng.integers(len(out), size=25).tolist():
        shared, alone = fleets.table(number), rb.outage_table(split(units, out[number])[1])
        assert shared.to_frame().to_numpy() == pytest.approx(alone.to_frame().to_numpy(), rel=1e-10)
        assert failures(shared, loads) == pytest.approx(failures(alone, loads), abs=1e-14)


def test_a_big_fleet_on_maintenance_keeps_its_far_tail():
    rng = np.random.default_rng(1)
    tenths, rates = rng.integers(100, 600, 300), rng.uniform(0.02, 0.1, 300)
    units = [rb.Unit(tenths[i] / 10, rates[i], name=f"G{i}") for i in range(300)]
    load = np.repeat([6900.05, 6000.05, 4500.05, 6500.05], 168)
    schedule = {f"G{i}": [i % 4 + 1] for i in range(300)}
    result = rb.exact(rb.System(units, rb.Load(load)).with_maintenance(schedule))
    for week in range(4):
        p = np.ones(1)  # of each available capacity, in tenths of a MW
        for i in (i for i in range(300) if i % 4 != week):
            zeros = np.zeros(tenths[i])
            p = rates[i] * np.append(p, zeros) + (1 - rates[i]) * np.append(zeros, p)
        expected = p[: int(load[168 * week] * 10) + 1].sum()
        assert result.by_step[168 * week] == pytest.approx(expected, rel=1e-9, abs=0)
