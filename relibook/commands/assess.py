"""The `relibook assess` command: the indices of a system given as files."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..files.series import read_load, read_wind
from ..files.tables.report import Reading
from ..files.tables.vocabulary import UNIT_COLUMNS
from ..files.times.gaps import GAPS
from ..files.units import read_units
from ..methods.exact.exact import exact
from ..methods.result import INDICES, Result
from ..methods.sampling.sample import sample
from ..methods.sequential.simulate import simulate
from ..model.checks import InputError
from ..model.profile import Profile
from ..model.system import System
from ..model.turbines import Turbine, WindFarm
from ..publishing.writing import replacing
from .reader_options import ROW_OPTIONS, TEXT_OPTIONS, as_options, column, read_file

SUMMARY = "the reliability of your own system"


def _yes_or_no(text: str) -> bool:
    if text.lower() not in ("yes", "true", "no", "false"):
        raise argparse.ArgumentTypeError("give yes or no")
    return text.lower() in ("yes", "true")


_FILE: dict[str, dict[str, Any]] = (
    ROW_OPTIONS | TEXT_OPTIONS | {"decimal": {"help": "the decimal mark: . or ,"}}
)
_SERIES: dict[str, dict[str, Any]] = {
    "step_hours": {"type": float, "help": "for a file with no times"},
    "day_first": {"type": _yes_or_no, "help": "yes if 01/02 is 1 February, or no"},
    "gaps": {"choices": GAPS, "help": "what to do with missing values"},
    "missing": {"type": float, "action": "append", "help": "a number that marks a gap"},
    "average_to_hours": {"type": float, "help": "average uneven or finer times onto this step"},
}
_COLUMNS: dict[str, Any] = {"type": column, "action": "append"}
_OPTIONS: dict[str, dict[str, dict[str, Any]]] = {
    "units": {
        **{role: {"type": column, "help": "its column"} for role in UNIT_COLUMNS},
        "unit": {"help": "kW, MW or GW"},
        "percent": {"type": _yes_or_no, "help": "yes if outage rates are percentages, or no"},
        "rates_per": {"help": "year or hour, for failure and repair rates"},
        **_FILE,
    },
    "load": {
        "column": _COLUMNS | {"help": "repeat it to add columns up"},
        "add_over": _COLUMNS | {"help": "a column of places to add up"},
        "unit": {"help": "kW, MW or GW, or kWh, MWh or GWh in each step"},
        **_SERIES,
        **_FILE,
    },
    "wind": {
        "column": _COLUMNS | {"help": "the speeds, or each of two components"},
        "unit": {"help": "m/s, km/h, mph or knots"},
        **_SERIES,
        **_FILE,
    },
}
_SHORT = ("column", "add_over", "average_to_hours", *ROW_OPTIONS)  # "--load-" may be left off


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give the command its options."""
    parser.usage = "%(prog)s --units FILE --load FILE [--peak MW] [more options]"
    add = parser.add_argument_group("start with these").add_argument
    add("--units", metavar="FILE", required=True, help="the table of units")
    add("--load", metavar="FILE", required=True, help="the load in time order")
    add(
        "--peak",
        metavar="MW",
        type=float,
        help="scale the demand to this peak; --subtract stays as it is",
    )
    add = parser.add_argument_group("the method").add_argument
    add("--method", choices=("exact", "sample", "simulate"), default="exact", help="default: exact")
    add("--samples", type=int, help="for sample (default: a million)")
    add("--years", type=int, help="for simulate (default: 10,000)")
    add("--seed", type=int, help="to repeat a simulation")
    add = parser.add_argument_group("the output").add_argument
    add("--plot", metavar="FILE", type=Path, help="draw load and risk: a png, pdf or svg")
    add("--overwrite", action="store_true", help="replace the plot if it is there")
    add(
        "--json", action="store_true", help="print one object; what was read goes to standard error"
    )
    add = parser.add_argument_group("measured wind or solar output").add_argument
    add(
        "--subtract",
        metavar="NAME",
        action="append",
        default=[],
        help="wind or solar output: a column of the load's file, or a file",
    )
    add = parser.add_argument_group("a wind farm").add_argument
    add("--wind", metavar="FILE", help="measured wind speeds")
    add("--turbines", metavar="N", type=int, help="the number of turbines")
    for flag, default in (
        ("turbine-mw", 2),
        ("cut-in", 3.5),
        ("rated-speed", 14.5),
        ("cut-out", 25),
    ):
        add(f"--{flag}", metavar="X", type=float, default=default, help="default: %(default)s")
    add("--curve", choices=("linear", "quadratic", "cubic"), default="quadratic")
    add(
        "--heights",
        metavar=("MEASURED", "HUB"),
        nargs=2,
        type=float,
        help="in metres, if they differ",
    )
    for file, options in _OPTIONS.items():
        add = parser.add_argument_group(f"reading --{file}, if it is ambiguous").add_argument
        for name, settings in options.items():
            flags = [f"--{file}-{name.replace('_', '-')}"]
            add(
                *flags,
                *[flags[0].replace("load-", "")] * (file == "load" and name in _SHORT),
                metavar=name.upper(),
                **settings,
            )


def _system(args: argparse.Namespace) -> tuple[System, list[str]]:
    """The system, and a report on each file."""
    reports = []

    def read(reader: Callable[..., Any], file: str, path: Any, **changes: Any) -> Any:
        given = {name: getattr(args, f"{file}_{name}") for name in _OPTIONS[file]} | changes
        result = read_file(reader, path, f"{file}-", given)
        reading: Reading = result.reading
        reports.append(as_options(repr(reading), f"{file}-", given))
        return result

    units, load = read(read_units, "units", args.units), read(read_load, "load", args.load)
    system = System(units, load if args.peak is None else load.with_peak(args.peak))
    for name in args.subtract:
        if Path(name).is_file():
            its_own = dict.fromkeys(["column", "sheet", "unit", "add_over", *ROW_OPTIONS])
            output = read(read_load, "load", name, **its_own)
        else:
            output = read(read_load, "load", args.load, column=column(name))
            if output.reading.columns["load"] == load.reading.columns["load"]:
                raise InputError(f"--subtract {name} is the load itself. Name another column.")
        system = system.with_profile(Profile(output, name=Path(name).name))
    if (args.wind is None) != (args.turbines is None):
        raise InputError("A wind farm needs both --wind FILE and --turbines N.")
    if args.wind is not None:
        wind = read(read_wind, "wind", args.wind)
        if args.heights:
            wind = wind.at_height(args.heights[1], measured_m=args.heights[0])
        speeds = {name: getattr(args, name) for name in ("cut_in", "rated_speed", "cut_out")}
        turbine = Turbine(args.turbine_mw, curve=args.curve, **speeds)
        system = system.with_wind(WindFarm(turbine, args.turbines, wind))
        reports.append(
            f"Turbines: {args.turbine_mw:g} MW; {', '.join(f'{v:g}' for v in speeds.values())} m/s; "
            f"{args.curve} curve; no outages; mean wind at the hub {wind.mean_speed:.3g} m/s"
        )
    return system, reports


def _numbers(result: Result) -> dict[str, float | None]:
    numbers = result.to_dict()
    for name in INDICES if result.method != "exact" else ():
        index = getattr(result, name)
        known = index is not None and math.isfinite(index.stderr)
        numbers[f"{name}_stderr"] = index.stderr if known else None
    return numbers


def run(args: argparse.Namespace) -> int:
    """Read, assess and print."""
    if args.plot and args.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"Cannot draw {args.plot}. End its name with .png, .pdf or .svg.")
    if args.plot and args.plot.exists() and not args.overwrite:
        raise InputError(f"{args.plot} is already there. Choose another name, or add --overwrite.")
    for option, method in (("samples", "sample"), ("years", "simulate")):
        if getattr(args, option) is not None and args.method != method:
            raise InputError(f"--{option} has no use here. Add --method {method}.")
    system, reports = _system(args)
    if args.method == "exact":
        result = exact(system)
    elif args.method == "sample":
        result = sample(system, args.samples, seed=args.seed)
    else:
        result = simulate(system, args.years, seed=args.seed)
    if args.plot:
        from ..authoring.overview import save_overview

        with replacing(args.plot) as draft:
            save_overview(system, draft)
    print(*reports, system, sep="\n", file=sys.stderr if args.json else sys.stdout)
    print(json.dumps(_numbers(result)) if args.json else f"\n{result}")
    return 0
