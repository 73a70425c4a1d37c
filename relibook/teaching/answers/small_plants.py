"""Answers for lessons 00 to 05: exact calculation."""

from ... import cases
from ...authoring.exercises import TIE, exercise
from ...authoring.verdicts import Design, Number
from ...methods.distributions import binomial
from ...methods.exact.exact import exact
from ...methods.exact.outage_table import outage_table
from ...methods.exact.state_tables import outage_deficit
from ...model.load import Load
from ...model.system import System
from ...model.units import MultiStateUnit, Unit

_ROUNDING_MW = 1e-3  # so that a budget split into thirds or sevenths still fits


@exercise("0.1")
def _hours_in_a_week() -> Number:
    return Number(7 * 24, "A week has 7 days of 24 hours.", {"That is in days. Give hours.": 7})


@exercise("1.1")
def _outage_rate() -> Number:
    slips = {
        "Divide by all the hours, not only by the running hours.": 219 / 8541,
        "That is the availability p. The outage rate is 1 − p.": 8541 / 8760,
    }
    return Number(219 / (219 + 8541), "Divide the hours down by the total hours.", slips)


@exercise("1.2")
def _exactly_one_down() -> Number:
    q1, q2 = 0.03, 0.06
    slips = {
        "Adding the rates counts 'both down' twice. The other unit must be up.": q1 + q2,
        "That is 'at least one down'. Leave out the state with both down.": q1 + q2 - q1 * q2,
        "That is only one of the two ways in which it can happen.": q1 * (1 - q2),
        "That is only one of two ways. Either unit can be the one that is down.": q2 * (1 - q1),
    }
    return Number(q1 * (1 - q2) + q2 * (1 - q1), "Two states fit. Add their probabilities.", slips)


@exercise("1.3")
def _short_of_150() -> Number:
    table = outage_table([*cases.two_unit_plant().units, Unit(50, 0.05)])
    slips = {
        TIE: float(table.lolp(150.5)),
        "That is the chance of meeting it.": 1 - float(table.lolp(150)),
    }
    return Number(float(table.lolp(150)), "Add the states with less than 150 MW available.", slips)


@exercise("1.4")
def _design_a_plant() -> Design:
    def fault(units: list[Unit]) -> str | None:
        table = outage_table(units)
        if any(not isinstance(unit, Unit) or unit.outage_rate != 0.02 for unit in units):
            return "Every unit must be an rb.Unit with an outage rate of 0.02."
        if sum(unit.count for unit in units) > 4 or table.capacity_mw > 200 + _ROUNDING_MW:
            return "Use at most four units, and at most 200 MW in all."
        risk = float(table.lolp(100))
        return None if risk < 1e-4 else f"Your plant is short with probability {risk:.3g}."

    return Design(list, fault)


@exercise("2.1")
def _two_of_six() -> Number:
    p = binomial(6, 0.04)
    slips = {
        "That is one particular pair. Multiply by the number of pairs.": p[2] / 15,
        "That is two or more. Exactly two is wanted.": p[2:].sum(),
        "That is two units up. Swap p and q.": p[4],
    }
    return Number(p[2], "Use the binomial formula with n = 6, k = 2 and q = 0.04.", slips)


@exercise("2.2")
def _cumulative() -> Number:
    table = outage_table([Unit(50, 0.03, count=3), Unit(100, 0.05)])
    or_more, more = float(table.lolp(150.5)), float(table.lolp(150))
    slips = {
        "That is exactly 100 MW out. Add the larger outages too.": or_more - more,
        "That is more than 100 MW out. Include 100 MW itself.": more,
        "You counted twice the states with the large unit and two or three small ones down.": 0.05
        + float(binomial(3, 0.03)[2:].sum()),
    }
    # Counting twice is only 0.25 % out, so the usual tolerance would accept it.
    return Number(or_more, "Build the table, and read its cumulative column.", slips, 0.001)


@exercise("2.3")
def _derated() -> Number:
    table = outage_table(MultiStateUnit({200: 0.9, 100: 0.06, 0: 0.04}, count=2))
    slips = {TIE: float(table.lolp(200.5)), "That is only the state with both down.": 0.04**2}
    return Number(float(table.lolp(200)), "Add the states with 100 MW or 0 MW in all.", slips)


@exercise("2.4")
def _spare_units() -> Number:
    count = next(n for n in range(10, 30) if outage_table(Unit(50, 0.05, count=n)).lolp(500) < 1e-3)
    slips = {
        f"One too many. {TIE}": count + 1,
        "Give the number of all the units, not only the spare ones.": count - 10,
    }
    return Number(count, "Try 10, 11, 12, ... units until the risk is below 0.001.", slips)


@exercise("3.1")
def _hours_from_lolp() -> Number:
    return Number(0.002 * 8760, "LOLE is LOLP times the hours in the period.")


@exercise("3.2")
def _one_day() -> Number:
    units = cases.two_unit_plant().units
    result = exact(System(units, Load([100, 150, 220, 150], 6)))
    slips = {
        TIE: exact(System(units, Load([101, 151, 221, 151], 6))).lole,
        "That is LOLP. Multiply by the 24 hours.": result.lolp,
        "Each level lasts 6 hours, not 1.": result.lole / 6,
    }
    return Number(result.lole, "For each level, multiply its chance of a loss by 6 hours.", slips)


@exercise("3.3")
def _fourth_unit() -> Number:
    plant = cases.three_unit_plant()
    result = exact(plant.with_units(Unit(100, 0.01)))
    slips = {
        "That is LOLP. Multiply by the 8760 hours.": result.lolp,
        "The new unit can fail too.": exact(plant.with_units(Unit(100, 0))).lole,
        "That is the plant without the new unit.": exact(plant).lole,
    }
    return Number(result.lole, "Add the unit with with_units, then use rb.exact.", slips)


@exercise("3.4")
def _smallest_addition() -> Design:
    def fault(units: list[Unit]) -> str | None:
        plant = cases.three_unit_plant()
        system = plant.with_units(units)
        if any(not isinstance(unit, Unit) or unit.outage_rate != 0.05 for unit in units):
            return "Every new unit must be an rb.Unit with an outage rate of 0.05."
        if system.capacity_mw - plant.capacity_mw > 170 + _ROUNDING_MW:
            return "That is more than 170 MW of new capacity."
        lole = exact(system).lole
        return None if lole < 24 else f"LOLE is still {lole:.1f} h/yr."

    return Design(list, fault)


@exercise("4.1")
def _triangle() -> Number:
    curve = cases.two_unit_plant().load
    area = exact(System(Unit(150, 0), curve)).eens
    slips = {
        "That is the rectangle. The unserved energy is the triangle inside it.": 2 * area,
        "Do not multiply by the probability: the state lasts all year here.": area * 0.0098,
    }
    return Number(area, "The area is a triangle, 100 MW high and 3940 h wide.", slips)


@exercise("4.2")
def _two_unit_eens() -> Number:
    plant = cases.two_unit_plant()
    slips = {
        "That is the energy deficit, which charges the whole outage.": outage_deficit(plant)[1],
        "That is EDNS, in MW. Multiply by the 8760 hours.": exact(plant).edns,
        "With both units down, the lowest 100 MW of load is lost too, all year.": exact(plant).eens
        - 0.0002 * 100 * 8760,
    }
    return Number(exact(plant).eens, "Add probability × area over the four states.", slips)


@exercise("4.3")
def _value_of_maintenance() -> Number:
    plant = cases.three_unit_plant()
    better = plant.without(150).with_units(Unit(150, 0.015))
    saved = exact(plant).eens - exact(better).eens
    slips = {
        "That is the energy saved. Multiply by its value.": saved,
        "You used the energy deficit. Customers lose only the EENS.": 2000
        * (outage_deficit(plant).energy_mwh - outage_deficit(better).energy_mwh),
        "That is the cost that remains. Find the saving.": 2000 * exact(better).eens,
    }
    return Number(
        2000 * saved, "Find EENS before and after. Multiply the fall by 2000 dollars.", slips
    )


@exercise("5.1")
def _one_hour_of_load() -> Number:
    mw = cases.rts_load().mw
    hour = 29 * 168 + 2 * 24 + 14
    weeks_peak = float(mw[29 * 168 : 30 * 168].max())
    slips = {"That is the week's peak. Apply the day and the hour too.": weeks_peak}
    return Number(mw[hour], "Multiply 2850 MW by the three percentages, each as a fraction.", slips)


@exercise("5.2")
def _days_at_2950() -> Number:
    result = exact(cases.rts79().with_peak(2950))
    slips = {
        "That is in hours. LOLE in days comes from the daily peaks.": result.lole,
        "Hours divided by 24 is not LOLE in days. Use the 364 daily peaks.": result.lole / 24,
    }
    return Number(result.lole_days or 0, "Scale the load, then use the daily peaks.", slips)


@exercise("5.3")
def _split_the_big_units() -> Number:
    rest = cases.rts79().without(400, count=2)
    slips = {
        "Retire both 400 MW units first.": exact(
            cases.rts79().with_units(Unit(100, 0.12, count=8))
        ).lole,
        "Add the eight new units.": exact(rest).lole,
    }
    lole = exact(rest.with_units(Unit(100, 0.12, count=8))).lole
    return Number(lole, "Use without(400, count=2), then with_units.", slips)


@exercise("5.4")
def _meet_growth() -> Design:
    def fault(unit: Unit) -> str | None:
        if unit.outage_rate != 0.05 or unit.capacity_mw * unit.count > 190 + _ROUNDING_MW:
            return "Use an outage rate of 0.05, and at most 190 MW in all."
        lole, today = (
            exact(cases.rts79().with_peak(3050).with_units(unit)).lole,
            exact(cases.rts79()).lole,
        )
        return None if lole <= today else f"LOLE is {lole:.2f} h/yr, above today's {today:.2f}."

    return Design(Unit, fault)
