"""Answers for lessons 10 and 11: wind farms."""

from ... import cases
from ...authoring.exercises import exercise
from ...authoring.verdicts import Design, Number
from ...methods.exact.exact import exact
from ...model.units import Unit
from ...studies import three_methods
from ...studies.equivalent_unit import matched_unit, printed_farm
from ...studies.three_methods import WIND


@exercise("10.1")
def _inverse_transform() -> Number:
    slips = {"That speed is passed in 90 % of the hours. Use ln(1 − U).": float(WIND.quantile(0.1))}
    return Number(float(WIND.quantile(0.9)), "Solve 1 − exp(−(v/c)^k) = 0.9 for v.", slips)


@exercise("10.2")
def _one_level_moves() -> Number:
    def lole(count: int) -> float:
        return exact(
            cases.rbts().with_load(three_methods.load_levels(cases.rbts().load, count))
        ).lole

    slips = {
        "That is with 20 levels.": lole(20),
        "That is the hourly load.": exact(cases.rbts()).lole,
    }
    return Number(lole(21), "Use load_levels(rbts.load, 21) as the load.", slips)


@exercise("10.3")
def _enough_states() -> Number:
    def lole(states: int | None) -> float:
        return exact(cases.rts79().with_wind(three_methods.farm(200, states=states))).lole

    limit = 1.01 * lole(None)
    states = next(n for n in range(2, 100) if lole(n) <= limit)
    return Number(states, "Try states=2, 3, 4, ... and compare each with states=None.")


@exercise("10.4")
def _samples_for_a_safer_system() -> Number:
    def needed(lolp: float) -> float:
        return (1 - lolp) / (lolp * 0.05**2)

    lolp = exact(cases.rbts()).lolp
    slips = {
        "Square the coefficient of variation.": needed(lolp) * 0.05,
        "That is for RTS-79.": needed(exact(cases.rts79()).lolp),
    }
    return Number(needed(lolp), "Solve 0.05 = √((1 − LOLP) / (n · LOLP)) for n.", slips)


@exercise("11.1")
def _mtts() -> Number:
    k_sum = 0.7 + 10 * 0.08 + 100 * 0.02
    slips = {
        "That is z. MTTS is 1/z.": 0.003 * k_sum,
        "The weights are 1, 10 and 100 for k1, k2 and k3, and k0 is left out.": 1 / (0.03 * k_sum),
    }
    return Number(1 / (0.003 * k_sum), "Find z = zzc · (k1 + 10 k2 + 100 k3), then 1/z.", slips)


@exercise("11.2")
def _matched_capacity() -> Number:
    mean, square = 0.3 * 50 + 0.2 * 100, 0.3 * 50**2 + 0.2 * 100**2
    slips = {
        "That is the mean output. Divide the mean square by it.": mean,
        "Use the mean square, not the variance.": (square - mean**2) / mean,
    }
    return Number(square / mean, "Divide the mean square by the mean.", slips)


@exercise("11.3")
def _better_equivalent() -> Design:
    def fault(unit: Unit) -> str | None:
        truth, result = (
            exact(cases.rts79().with_wind(printed_farm())),
            exact(cases.rts79().with_units(unit)),
        )
        matched = matched_unit(printed_farm())
        mean_mw = matched.capacity_mw * (1 - matched.outage_rate)
        if unit.count != 1 or abs(unit.capacity_mw * (1 - unit.outage_rate) / mean_mw - 1) > 0.01:
            return f"Give one unit whose mean output is within 1 % of the farm's {mean_mw:.1f} MW."
        if abs(result.lole / truth.lole - 1) > 0.01:
            return f"It gives {result.lole:.3f} h/yr, and the farm gives {truth.lole:.3f}."
        return None

    return Design(Unit, fault)
