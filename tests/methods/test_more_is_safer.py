"""More of anything never raises the risk, however large it is."""

import numpy as np
import pytest

import relibook as rb

TURBINE = rb.Turbine(3, cut_in=4, rated_speed=15, cut_out=25, curve="linear")
WIND = rb.Weibull(8.03, 2.02)


def by_integration(count):
    """LOLE over a million equally likely wind speeds, with no grid of megawatts."""
    table, load = rb.outage_table(rb.rts79().units), rb.rts79().load
    mw = np.sort(count * TURBINE.power(WIND.quantile((np.arange(10**6) + 0.5) / 10**6)))
    calm, blowing = np.mean(mw == 0), mw[(mw > 0) & (mw < 2850)]
    some = blowing[:: max(1, len(blowing) // 1500)]
    with_wind = np.mean([table.lolp(load.mw - x).sum() for x in some])
    return calm * table.lolp(load.mw).sum() + len(blowing) / 10**6 * with_wind


@pytest.mark.parametrize(("count", "lole"), [(10_000, 2.08153), (100_000, 2.04375)])
def test_a_huge_farm_agrees_with_direct_integration(count, lole):
    ours = rb.exact(rb.rts79().with_wind(rb.WindFarm(TURBINE, count, WIND))).lole
    assert ours == pytest.approx(lole, rel=1e-4)
    assert ours == pytest.approx(by_integration(count), rel=5e-4)


def test_a_unit_that_just_meets_the_load_still_does_beside_a_farm():
    turbine = rb.Turbine(2.055, cut_in=4, rated_speed=15, cut_out=25)
    system = rb.System(rb.Unit(100, 0.1), rb.Load([100])).with_wind(rb.WindFarm(turbine, 1, WIND))
    assert rb.exact(system).lole == pytest.approx(0.1)


@pytest.mark.parametrize("seed", range(12))
def test_more_of_anything_never_raises_the_risk(seed):
    rng = np.random.default_rng(seed)
    units = [rb.Unit(mw, rng.uniform(0.01, 0.2)) for mw in rng.integers(10, 100, 5).tolist()]
    base = rb.System(units, rb.Load(rng.integers(20, 250, 24)))
    turbine = rb.Turbine(
        rng.uniform(0.5, 5), cut_in=4, rated_speed=14, cut_out=25, outage_rate=0.05 * (seed % 2)
    )
    wind = WIND if seed % 3 else rb.WindRecord(WIND.quantile(rng.random(200)))
    windy, shape = base.with_wind(rb.WindFarm(turbine, 10, wind)), rng.random(24)
    for start, more in (
        (base, lambda n: base.with_wind(rb.WindFarm(turbine, n, wind))),
        (windy, lambda n: windy.with_units(rb.Unit(3.7 * n, 0.1))),
        (windy, lambda n: windy.with_profile(rb.Profile(n * shape))),
    ):
        results = [rb.exact(s) for s in (start, *map(more, (1, 10, 100, 1000, 10_000, 100_000)))]
        for index in ("lole", "eens"):
            risk = np.array([getattr(result, index) for result in results])
            assert np.all(risk[1:] <= risk[:-1] * (1 + 1e-6) + 1e-12), (index, risk)
