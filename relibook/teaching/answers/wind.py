"""Answers for lessons 08 and 09: turbines and the wind scenarios."""

from dataclasses import replace

from ... import cases
from ...authoring.exercises import exercise
from ...authoring.verdicts import Design, Number
from ...methods.exact.exact import exact
from ...model.system import System
from ...studies.wind_scenarios import FITTED_WIND, TURBINE, scenario


@exercise("8.1")
def _hub_speed() -> Number:
    slips = {
        "The ratio of the heights is upside down.": 6 * 0.1 ** (1 / 7),
        "Raise the ratio of the heights to the power 1/7, with brackets: ** (1 / 7).": 6 * 10 / 7,
    }
    return Number(6 * (100 / 10) ** (1 / 7), "Use the power law with the exponent 1/7.", slips)


@exercise("8.2")
def _four_state_output() -> Number:
    whole = float(replace(TURBINE, states=None).power(10))
    slips = {
        "That is before the reduction to four states.": whole,
        "That is the share of the rating. Multiply by 2.055 MW.": 0.25,
        "That is the three-state value.": float(replace(TURBINE, states=3).power(10)),
    }
    return Number(float(TURBINE.power(10)), "Find the share of the rating, then its state.", slips)


@exercise("8.3")
def _yearly_energy() -> Number:
    whole, wind = replace(TURBINE, states=None), cases.jfk_wind()

    def energy(hub_m: float) -> float:
        return float(whole.power(wind.at_height(hub_m, measured_m=10).speeds).mean()) * 8760

    mean_speed = wind.at_height(120, measured_m=10).mean_speed
    slips = {
        "Average the power, not the wind: the curve is not straight.": float(
            whole.power(mean_speed)
        )
        * 8760,
        "That is for a hub at 80 m.": energy(80),
        "That is for the wind at 10 m.": energy(10),
        "That is the mean power. Multiply by 8760 h.": energy(120) / 8760,
    }
    return Number(
        energy(120), "Raise the wind to 120 m, and average the power of each hour.", slips
    )


@exercise("9.1")
def _wind_share() -> Number:
    system = scenario(4)
    share = system.farms[0].capacity_mw / system.capacity_mw
    return Number(share, "Divide the farm's rating by the installed capacity.", tolerance=0.01)


@exercise("9.2")
def _scenario_by_hand() -> Number:
    result = exact(scenario(4).with_peak(2950))
    slips = {
        "That is at 2850 MW. Set the peak to 2950 MW.": exact(scenario(4)).lole,
        "That is with the wind always calm.": exact(scenario(4, turbines=0).with_peak(2950)).lole,
        "That is LOLE in days. Give hours.": result.lole_days or 0,
    }
    return Number(result.lole, "Weight the LOLE in each wind state by its probability.", slips)


@exercise("9.3")
def _floor() -> Number:
    calm = exact(scenario(2, turbines=0)).lole
    slips = {"That is the LOLE while the farm gives nothing. How often is that?": calm}
    floor = exact(scenario(2, turbines=100_000)).lole
    return Number(floor, "With enough turbines, only the zero state can be short.", slips)


@exercise("9.4")
def _several_sites() -> Design:
    def fault(system: System) -> str | None:
        retired = scenario(2)
        if system.units != retired.units or system.load.energy_mwh != retired.load.energy_mwh:
            return "Start from scenario(2, turbines=0), and add only wind farms."
        if any((farm.turbine, farm.wind) != (TURBINE, FITTED_WIND) for farm in system.farms):
            return "Every farm must use TURBINE and FITTED_WIND."
        if sum(farm.count for farm in system.farms) > 500:
            return "That is more than 500 turbines."
        lole, before = exact(system).lole, exact(cases.rts79()).lole
        return None if lole <= before else f"LOLE is {lole:.2f} h/yr, above {before:.2f}."

    return Design(System, fault)
