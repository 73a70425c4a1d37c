"""Answers for lesson 15. They are for the template files, whatever the student has read since."""

from ... import cases
from ...authoring.exercises import exercise
from ...authoring.verdicts import Design, Number
from ...files.series import read_load
from ...methods.exact.exact import exact
from ...model.units import Unit, fleet
from ..panels.own_system import template_system


@exercise("15.1")
def _energy_to_power() -> Number:
    slips = {
        "That is the energy. Divide it by the length of the step in hours.": 62.5,
        "Divide by 0.25 h: you multiplied.": 62.5 * 0.25,
    }
    return Number(62.5 / 0.25, "Power is energy divided by time, in hours.", slips)


@exercise("15.2")
def _with_solar() -> Number:
    island, net = (
        template_system(),
        read_load(cases.data_path("template_load.csv"), subtract="Solar"),
    )
    slips = {
        "That is without the solar output.": exact(island).lole,
        "The sun is not firm capacity.": exact(island.with_units(Unit(40, 0))).lole,
    }
    return Number(
        exact(island.with_load(net)).lole,
        'Read the column "Solar", and add it with with_profile.',
        slips,
    )


@exercise("15.3")
def _plan() -> Design:
    def fault(units: list[Unit]) -> str | None:
        new = fleet(units)
        if any(not isinstance(unit, Unit) or unit.outage_rate < 0.05 for unit in new):
            return "Every new unit needs an outage rate of at least 0.05."
        if (mw := sum(unit.capacity_mw * unit.count for unit in new)) > 95:
            return f"That is {mw:g} MW. Use at most 95."
        lole = exact(template_system().with_peak(360).with_units(new)).lole
        return f"LOLE is {lole:.2f} h/yr, above the standard." if lole > 3 else None

    return Design(list, fault)
