"""Answers for lessons 12 and 13: credit, storage, maintenance and load uncertainty."""

from ... import cases
from ...authoring.exercises import exercise
from ...authoring.verdicts import Design, Number
from ...methods.exact.exact import exact
from ...methods.sequential.simulate import simulate
from ...model.load import Load
from ...model.storage import Storage
from ...model.system import System
from ...model.units import Unit
from ...studies import planning
from ...studies.capacity_credit import efc, elcc


@exercise("12.1")
def _credit_of_a_large_unit() -> Number:
    rts, unit = cases.rts79(), Unit(400, 0.12)
    slips = {
        "That is its mean capacity, which takes no account of risk.": 400 * 0.88,
        "That is by EENS. Use LOLE.": elcc(rts, unit, "eens"),
        "That is its EFC. Find its ELCC.": efc(rts, unit),
    }
    return Number(elcc(rts, unit), "Give rb.elcc the system and the new unit.", slips)


@exercise("12.2")
def _store_by_hand() -> Number:
    def eens(store: Storage) -> float:
        system = System(Unit(100, 0), Load([40, 70, 130, 160]), stores=[store])
        return simulate(system, 1, seed=0).eens

    slips = {
        "A fifth of the energy is lost on the way in.": eens(Storage(50, 100)),
        "It cannot charge faster than 50 MW.": eens(Storage(60, 100, 0.8)),
        "That is with no store.": eens(Storage(0, 0)),
    }
    return Number(eens(Storage(50, 100, 0.8)), "Follow the charge hour by hour.", slips)


@exercise("12.3")
def _small_store() -> Design:
    def fault(store: Storage) -> str | None:
        if store.efficiency > 0.85 or store.energy_mwh > 1000:
            return "Keep to an efficiency of 0.85 and at most 1000 MWh."
        credit = elcc(cases.rts79(), store, years=2000, seed=1)
        return f"It has {credit}, which is under 150 MW." if credit < 150 else None

    return Design(Storage, fault)


@exercise("13.1")
def _three_step_forecast() -> Number:
    low, middle, high = (exact(cases.rts79().with_peak(mw)).lole for mw in (2750, 2850, 2950))
    slips = {
        "That is the risk at the mean peak. Average the three risks instead.": middle,
        "Weight each risk by its probability.": (low + middle + high) / 3,
    }
    return Number(0.25 * low + 0.5 * middle + 0.25 * high, "Use total probability.", slips)


@exercise("13.2")
def _peak_with_uncertainty() -> Number:
    rts = cases.rts79()
    slips = {"That is with a perfect forecast.": planning.peak_at_standard(rts, 3)}
    peak = planning.peak_at_standard(rts.with_load_uncertainty(0.05), 3)
    return Number(peak, "Add the uncertainty, then use peak_at_standard.", slips)


@exercise("13.3")
def _better_schedule() -> Design:
    def fault(schedule: dict[str, range]) -> str | None:
        rts = cases.rts79()
        levelled = planning.level_reserve(rts, planning.rts_maintenance_weeks())
        system = rts.with_maintenance(schedule)
        for name, needed in levelled.items():
            weeks = system.maintenance.get(name, ())
            if len(weeks) != len(needed) or weeks[-1] - weeks[0] >= len(weeks):
                return f"{name} needs {len(needed)} weeks in a row."
        lole, before = exact(system).lole, exact(rts.with_maintenance(levelled)).lole
        return (
            f"LOLE is {lole:.2f} h/yr. Get below {before - 0.1:.2f}."
            if lole > before - 0.1
            else None
        )

    return Design(dict, fault)
