"""Output on the load's own clock: growth and forecast error leave it alone."""

import warnings

import numpy as np
import pytest

import relibook as rb

HOURS = np.arange(8736)
SOLAR = rb.Profile(400 * np.maximum(0, np.sin(np.pi * (HOURS % 24 - 5.5) / 12)), name="Solar")
FIRM = [rb.Unit(60, 0)]


def net_systems(tmp_path):
    (tmp_path / "load.csv").write_text("Load MW,Solar MW\n100,50\n100,50\n100,50\n")
    read = rb.read_load(tmp_path / "load.csv", column="Load MW", subtract="Solar MW")
    demand = rb.Load([100] * 3)
    return [
        rb.System(FIRM, demand.minus([50] * 3)),
        rb.System(FIRM, demand.minus([20] * 3).minus(rb.Load([30], step_hours=3))),
        rb.System(FIRM, demand).with_profile(rb.Profile([50] * 3)),
        rb.System(FIRM, demand.minus([20] * 3)).with_profile(rb.Profile([30] * 3)),
        rb.System(FIRM, read),
    ]


def test_forecast_error_acts_on_the_demand_however_output_is_subtracted(tmp_path):
    # 60 MW fall short when the demand is 120 or 130 MW: 0.061 + 0.006 in each of three hours.
    for system in net_systems(tmp_path):
        system = system.with_load_uncertainty(0.1)
        assert rb.exact(system).lole == pytest.approx(3 * 0.067)
        for estimate in (
            rb.sample(system, 20_000, seed=1).lole,
            rb.sample(system, 20_000, seed=1, importance=True).lole,
            rb.simulate(system, 20_000, seed=1).lole,
        ):
            assert abs(estimate - 3 * 0.067) < 4 * estimate.stderr < 0.03


def test_solar_on_rts():
    system = rb.rts79().with_profile(SOLAR)
    result = rb.exact(system)
    assert (result.lole, result.eens) == pytest.approx((3.624646, 446.47337), rel=2e-7)
    assert rb.exact(system.with_load_uncertainty(0.05)).lole == pytest.approx(5.341359, rel=2e-7)


def test_growth_leaves_a_profile_alone_in_either_order():
    by_hand = rb.rts79().with_load(rb.Load(rb.cases.rts_load(3100).mw - SOLAR.mw))
    with warnings.catch_warnings(action="error"):
        systems = (
            rb.rts79().with_profile(SOLAR).with_peak(3100),
            rb.rts79().with_peak(3100).with_profile(SOLAR),
        )
    for system in systems:
        assert rb.exact(system).eens == pytest.approx(rb.exact(by_hand).eens)


def test_a_new_peak_scales_a_whole_net_load_and_warns(tmp_path):
    for net in (rb.Load([100, 80, 80]).minus([50] * 3), net_systems(tmp_path)[-1].load):
        for load in (net, net.duration_curve()):
            with pytest.warns(UserWarning, match="with_profile") as caught:
                assert load.with_peak(100).mw == pytest.approx(2 * load.mw)
            assert caught[0].filename == __file__


def test_what_cannot_be_right_is_refused():
    curve = rb.Load([100, 80]).minus([50, 50]).duration_curve()
    with pytest.raises(rb.InputError, match="with_profile"):
        rb.exact(rb.System(FIRM, curve).with_load_uncertainty(0.1))
    with pytest.raises(rb.InputError, match="time order"):
        rb.cases.two_unit_plant().with_profile(SOLAR)
    with pytest.raises(rb.InputError, match="same period"):
        rb.rts79().with_profile(rb.Profile([1, 2, 3]))
