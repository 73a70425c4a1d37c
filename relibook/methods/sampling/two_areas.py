"""State sampling for two areas: draw both and the tie at one moment, and send what can be spared."""

import numpy as np

from ...model.checks import TIE_MW, Floats, Ints
from ...model.interconnection import Interconnection
from ...model.load import Load
from ...model.system import System
from .snapshots import Snapshots

AREAS = ("first ", "second ")  # put before the name of an area's index


class TwoAreas:
    """Draws states. Each gives the indices that a whole period spent in that state would have."""

    def __init__(self, pair: Interconnection) -> None:
        self.areas = [Snapshots(area) for area in pair.areas]
        self.tie = Snapshots(System(pair.tie, Load([0])))

    def __call__(self, rng: np.random.Generator, size: int) -> dict[str, Floats]:
        drawn = [(a, a.load_case(rng, size), a.available_mw(rng, size)) for a in self.areas]
        tie_mw, load = self.tie.available_mw(rng, size), self.areas[0].load

        def missing_at(step: Ints) -> Floats:
            alone = np.array([a.load_mw[c, step] - mw - a.step_mw(rng, step) for a, c, mw in drawn])
            missing: Floats = alone - np.clip(-alone[::-1], 0, tie_mw)
            return missing

        missing = missing_at(rng.integers(len(load.mw), size=size))
        hours = (missing > TIE_MW) * load.period_hours
        values = {"lole": hours.max(axis=0), "eens": (hours * missing).sum(axis=0)}
        for i, (name, (area, case, _)) in enumerate(zip(AREAS, drawn, strict=True)):
            values |= {f"{name}lole": hours[i], f"{name}eens": hours[i] * missing[i]}
            if area.peaks is not None:
                days = area.peaks.shape[1]
                peak = area.peaks[case, rng.integers(days, size=size)]
                values[f"{name}lole_days"] = (missing_at(peak)[i] > TIE_MW) * float(days)
        return values
