"""Panels that show the randomness of the two simulations."""

import numpy as np
from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.panel import Panel, slider, steps
from ...authoring.style import COLOURS
from ...methods.exact.exact import exact
from ...methods.sequential.simulate import simulate
from ...model.system import System
from ...model.units import Unit


def sampling_error() -> Panel:
    """Forty independent runs of state sampling on RTS-79, each with its error bar."""

    def draw(ax: Axes, samples: int, peak_mw: int, seed: int) -> str:
        truth = exact(cases.rts79().with_peak(peak_mw))
        # The losses in n independent samples are binomial, so a whole run is one draw.
        lolp = np.random.default_rng(seed).binomial(samples, truth.lolp, 40) / samples
        lole = lolp * truth.period_hours
        error = np.sqrt(lolp * (1 - lolp) / samples) * truth.period_hours
        run, colour = np.arange(1, 41), COLOURS["simulated"]
        ax.vlines(run, lole - 2 * error, lole + 2 * error, colour, label="± 2 standard errors")
        ax.plot(run, lole, "o", color=colour, label="estimate")
        ax.axhline(truth.lole, color=COLOURS["risk"], linestyle="--", label="exact")
        ax.set(xlim=(0, 41), ylim=(0, drawing.headroom(max(1.8 * truth.lole, lole.max()))))
        ax.set(xlabel="Run", ylabel="LOLE (h/yr)")
        cov = np.sqrt((1 - truth.lolp) / (truth.lolp * samples))
        hits = np.sum(abs(lole - truth.lole) <= 2 * error)
        return f"The standard error is {cov:.1%} of LOLE; {hits} of 40 bars reach the exact value"

    controls = {
        "samples": steps("Samples in each run", 16_000, [1000 * 4**k for k in range(7)]),
        "peak_mw": slider("Peak load (MW)", 2850, 2450, 3250, 50),
        "seed": slider("Seed", 1, 1, 30, 1),
    }
    return Panel(draw, controls)


def simulated_year() -> Panel:
    """A hundred simulated years of RTS-79, as repairs get longer at the same outage rates."""

    def draw(ax: Axes, stretch: float, seed: int) -> str:
        rts = cases.rts79()
        units = [
            Unit(u.capacity_mw, mttf=u.mttf * stretch, mttr=u.mttr * stretch, count=u.count)
            for u in rts.units
            if isinstance(u, Unit) and u.mttf and u.mttr
        ]
        system = System(units, rts.load)
        truth, years = exact(system), simulate(system, 100, seed=seed).by_year
        assert years is not None
        ax.vlines(
            years.index, 0, years.lole, COLOURS["simulated"], lw=4, label="one simulated year"
        )
        ax.axhline(truth.lole, color=COLOURS["risk"], linestyle="--", label="exact LOLE")
        ax.set(xlim=(-1, 100), ylim=(0, drawing.headroom(max(years.lole.max(), 150))))
        ax.set(xlabel="Year", ylabel="Hours of lost load")
        return (
            f"LOLE {truth.lole:.2f} h/yr, LOLF {truth.lolf:.2f} events/yr; "
            f"{np.sum(years.lole == 0)} of 100 years had no loss"
        )

    controls = {
        "stretch": steps("MTTF and MTTR ×", 1, [0.25, 0.5, 1, 2, 4, 8, 16]),
        "seed": slider("Seed", 1, 1, 30, 1),
    }
    return Panel(draw, controls)
