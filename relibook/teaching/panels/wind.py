"""Panels for one turbine, and for the wind scenarios on RTS-79."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from ... import cases
from ...authoring import drawing
from ...authoring.panel import Panel, picker, slider
from ...authoring.style import COLOURS, label_log_ticks, log_axis
from ...methods.exact.exact import exact
from ...methods.exact.outage_table import outage_table
from ...methods.sequential.simulate import simulate
from ...model.turbines import WindFarm
from ...model.wind import Weibull
from ...studies.wind_scenarios import FITTED_WIND, SCENARIOS, TURBINE, scenario


def turbine_output() -> Panel:
    """The wind's distribution, the power curve, and the mean output that they give."""

    def draw(left: Axes, right: Axes, scale: float, curve: str, states: int | None) -> str:
        wind, turbine = Weibull(scale, 2), replace(TURBINE, curve=curve, states=states)
        whole = replace(turbine, states=None)
        speed = np.linspace(0, 30, 601)
        density = np.gradient(wind.cdf(speed), speed)
        left.fill_between(speed, density, color=COLOURS["wind"], alpha=0.7, linewidth=0)
        left.set(xlim=(0, 30), ylim=(0, 0.23), xlabel="Wind speed (m/s)")
        left.set_ylabel("Probability density")
        right.plot(speed, whole.power(speed), color=COLOURS["reference"], label="full power curve")
        right.plot(speed, turbine.power(speed), color=COLOURS["wind"], label="as modelled")
        right.set(xlim=(0, 30), ylim=(-0.05, 2.2), xlabel="Wind speed (m/s)", ylabel="Output (MW)")
        kept, full = (
            outage_table(WindFarm(t, 1, wind)).mean_mw / t.capacity_mw for t in (turbine, whole)
        )
        return f"Mean wind {wind.mean_speed:.1f} m/s: capacity factor {kept:.3f} (full curve {full:.3f})"

    controls = {
        "scale": slider("Weibull scale (m/s)", 7, 4, 20, 0.5),
        "curve": picker(
            "Power curve", "quadratic", {c: c for c in ("linear", "quadratic", "cubic")}
        ),
        "states": picker("States", 4, {"three": 3, "four": 4, "no reduction": None}),
    }
    return Panel(draw, controls, widths=(1, 1))


def wind_scenarios() -> Panel:
    """LOLE of RTS-79 in the wind scenarios, exactly, and by simulation when the button is pressed."""
    peaks = np.linspace(2650, 3150, 6)

    def draw(
        left: Axes,
        right: Axes,
        name: str,
        factor: float,
        peak_mw: int,
        turbines: int,
        scale: float,
        pressed: bool = False,
    ) -> str:
        wind = replace(FITTED_WIND, scale=scale)
        system = scenario(name, wind=wind, turbines=turbines).with_outage_factor(factor)
        base = cases.rts79().with_outage_factor(factor)
        lole, before = (exact(s.with_peak(peak_mw)).lole for s in (system, base))
        log_axis(left, "y")
        for s, kind, label in (
            (system, "risk", "this scenario"),
            (base, "reference", "RTS-79, no wind"),
        ):
            table = outage_table([*s.units, *s.farms])
            curve = [table.lolp(cases.rts_load(peak).mw).sum() for peak in peaks]
            left.plot(peaks, curve, color=COLOURS[kind], label=label)
        left.plot(peak_mw, lole, "o", color=COLOURS["risk"], markersize=12, clip_on=False)
        left.set(
            xlim=(2640, 3160), ylim=(min(1, 10 ** np.floor(np.log10(min(lole, before)))), 2000)
        )
        left.set(xlabel="Peak load (MW)", ylabel="LOLE (h/yr, log scale)")
        label_log_ticks(left)
        run = simulate(system.with_peak(peak_mw), 5000, seed=1).lole if pressed else None
        bars = {
            "no wind": (before, "reference"),
            "exact": (lole, "risk"),
            "simulated": (np.nan if run is None else run, "simulated"),
        }
        drawing.labelled_bars(right, bars)
        right.set(ylim=(0, drawing.headroom(max(lole, before))), ylabel="LOLE (h/yr)")
        beside = (
            "" if run is None else f"; 5000 simulated years give {str(run).removeprefix('LOLE ')}"
        )
        return f"LOLEH = {lole:.2f} h/yr{beside}"

    names = {f"{name}: retire {sum(plan.retired_mw)} MW": name for name, plan in SCENARIOS.items()}
    controls = {
        "name": picker("Scenario", "2", names),
        "factor": slider("Outage rate (FOR) ×", 1, 0.25, 2.5, 0.05),
        "peak_mw": slider("Peak load (MW)", 2850, 2650, 3150, 10),
        "turbines": slider("Turbine count", 80, 0, 600, 4),
        "scale": slider("Wind: Weibull scale (m/s)", FITTED_WIND.scale, 4.13, 14.13, 0.25),
    }
    return Panel(
        draw,
        controls,
        widths=(5, 4),
        button="Simulate 5000 years",
        presets={"name": lambda name: {"turbines": SCENARIOS[name].turbines}},
    )
