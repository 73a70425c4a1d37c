"""Files as operators and weather services lay them out. Every refusal's advice is followed."""

import ast
import io
import json
import re
import shlex
import warnings

import numpy as np
import pandas as pd
import pytest

import relibook as rb
from relibook.cli import main

TIMES = pd.date_range("2022-05-09", periods=48, freq="h")
LOAD = np.round(2000 + 400 * np.sin(np.arange(48) / 4)) * 4
WIND = np.round(6 + 2 * np.sin(np.arange(48) / 3), 1)


def lines(top, row, values=LOAD, times=TIMES):
    return "\n".join([top, *(row(t, v) for t, v in zip(times, values, strict=True))]) + "\n"


def read(reader, text, **options):
    with warnings.catch_warnings(action="ignore"):
        return reader(io.StringIO(text) if isinstance(text, str) else text, **options)


def advised(reader, text, argument, **options):
    """The result of giving the argument just as the refusal writes it."""
    with pytest.raises(rb.InputError) as refusal:
        read(reader, text, **options)
    value = re.search(rf"\b{argument}=(\{{.*?\}}|\[.*?\]|'.*?'|\d+)", str(refusal.value))
    assert value, refusal.value
    return read(reader, text, **options | {argument: ast.literal_eval(value[1])})


ZONES = lines("Time,Gebiet,Load (MW)", lambda t, v: f"{t},N,{v * 0.75}\n{t},S,{v * 0.25}")
GRID = lines("time,lat,u10,v10", lambda t, v: f"{t},50.5,{0.6 * v},{-0.8 * v}\n{t},51.5,1,2", WIND)


def test_one_word_does_not_beat_a_larger_rival():
    text = lines("Time,NAT,COAST_DEMAND", lambda t, v: f"{t},{v},{0.8 * v}")
    with pytest.raises(rb.InputError, match="'COAST_DEMAND', 'NAT'"):
        read(rb.read_load, text)
    assert read(rb.read_load, text, column="NAT").mw == pytest.approx(LOAD)


def test_a_smaller_rival_is_named():
    text = lines("Time,Load,Nord", lambda t, v: f"{t},{v},{0.6 * v}")
    assert "'Nord'" in read(rb.read_load, text).reading.warnings[0]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_places_and_lines_are_the_files_own(tmp_path, kind):
    rows = [[None] * 4, [None, "Time", "A", "B"], [None] * 4]
    rows += [[None, str(t), v, v + 7] for t, v in zip(TIMES, LOAD, strict=True)]

    def saved():
        frame, path = pd.DataFrame(rows), tmp_path / f"load.{kind}"
        (frame.to_csv if kind == "csv" else frame.to_excel)(path, header=False, index=False)
        return path

    load = rb.read_load(saved(), column=3)
    assert load.mw == pytest.approx(LOAD)
    assert (load.reading.header_row, load.reading.rows) == (2, (4, 51))
    with pytest.raises(rb.InputError, match="Column 1 is empty"):
        rb.read_load(saved(), column=1)
    rows[9][2] = "oops"
    with pytest.raises(rb.InputError, match="(line|row) 10,"):
        rb.read_load(saved(), column=3)


@pytest.mark.parametrize("heights", ["80,80,80,80", "2,0,80,80", "2,0,10,12"])
def test_a_row_of_heights_is_part_of_the_header(heights):
    top = "7,town,XX,2011,41.2,-99.1\nMade up\nTemp,Pressure,Speed,Direction\nC,atm,m/s,deg\n"
    wind = read(rb.read_wind, lines(top + heights, lambda t, v: f"4.5,0.9,{v},210", WIND), column=3)
    assert wind.speeds == pytest.approx(WIND)


def test_a_daily_value_with_no_unit_is_said_aloud():
    days = pd.date_range("2022-05-09", periods=48)
    text = lines("Date,Demand", lambda t, v: f"{t:%F},{24 * v}", times=days)
    assert "unit=" in read(rb.read_load, text).reading.warnings[0]
    load = read(rb.read_load, text, unit="MWh")
    assert load.mw == pytest.approx(LOAD) and not load.reading.warnings


@pytest.mark.parametrize(
    ("top", "size"),
    [
        (
            "SOURCE: A weather office, 2022\n\nV = mean wind (in 0.1 m/s), per hour\n\n# day,V,D",
            0.1,
        ),
        (
            "Latitude:53.1  ,Longitude: -7.2\n\nday:  -  Date\nV:  -  Wind (knot)\n\nday,V,D",
            0.514444,
        ),
    ],
)
def test_a_legend_is_read_past_and_gives_the_unit(top, size):
    text = lines(top, lambda t, v: f"{t},{v / size:.4f},200", WIND)
    assert read(rb.read_wind, text, column="V").speeds == pytest.approx(WIND, rel=1e-4)


def test_remarks_beside_some_rows_are_read_past():
    text = lines("Date;Load;Flag", lambda t, v: f"{t};{v};1" + ";;Checked twice" * (t.hour < 2))
    assert read(rb.read_load, text, column=2).mw == pytest.approx(LOAD)


def test_numbers_one_space_apart_are_columns():
    text = lines("", lambda t, v: f"{t:%Y %m %d %H}   120 {10 * v:5.0f}     4", WIND)
    assert read(rb.read_wind, text, column=6, unit="0.1 m/s").speeds == pytest.approx(WIND)


def test_power_is_not_wind_speed():
    text = lines("# Output, made up\ntime,electricity", lambda t, v: f"{t},{v / 10}", WIND)
    with pytest.raises(rb.InputError, match="no wind speed"):
        read(rb.read_wind, text)


def test_reports_between_the_hours():
    def row(t, v):
        return f"{t:%F %H}:20,SPECI,3\n" * (t.hour % 7 == 0) + f"{t:%F %H}:50,METAR,{v}"

    text = lines("DATE,TYPE,Speed (m/s)", row, WIND)
    assert advised(rb.read_wind, text, "where").speeds == pytest.approx(WIND)
    means = np.where(TIMES.hour % 7 == 0, (WIND + 3) / 2, WIND)
    assert advised(rb.read_wind, text, "average_to_hours").speeds == pytest.approx(means)


def test_a_row_for_each_place():
    assert advised(rb.read_load, ZONES, "add_over").mw == pytest.approx(LOAD)
    assert advised(rb.read_load, ZONES, "where").mw == pytest.approx(0.75 * LOAD)
    frame = pd.read_csv(io.StringIO(ZONES)).sample(frac=1, random_state=0)
    assert read(rb.read_load, frame, add_over="Gebiet").mw == pytest.approx(LOAD)
    assert read(rb.read_load, ZONES + "End,,\n", add_over=2).mw == pytest.approx(LOAD)
    with pytest.raises(rb.InputError, match="No row has 'W'.*'N', 'S'"):
        read(rb.read_load, ZONES, where={"Gebiet": "W"})


def test_a_day_for_each_row_and_a_row_for_each_place():
    text = "zone_id,date," + ",".join(f"h{hour}" for hour in range(1, 25))
    for zone, share in ((1, 0.75), (2, 0.25)):
        for day, values in zip(TIMES[::24], share * LOAD.reshape(2, 24), strict=True):
            text += f"\n{zone},{day:%F}," + ",".join(map(str, values))
    assert advised(rb.read_load, text, "add_over").mw == pytest.approx(LOAD)


def test_a_place_that_is_absent_leaves_a_gap_and_not_a_low_sum():
    text = ZONES.replace(f"{TIMES[5]},S,{LOAD[5] * 0.25}\n", "")
    load = read(rb.read_load, text, add_over="Gebiet")
    assert load.mw[5] == pytest.approx((LOAD[4] + LOAD[6]) / 2) and load.reading.warnings


def test_a_whole_is_not_added_to_its_parts():
    text = lines("Time,Zone,MW", lambda t, v: f"{t},N,{v * 0.75}\n{t},S,{v * 0.25}\n{t},ISO,{v}")
    assert advised(rb.read_load, text, "where", add_over="Zone").mw == pytest.approx(LOAD)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (lines("Time,Gebiet,MW", lambda t, v: f"{t},N,{v}\n{t},S,{v}"), {}),
        (lines("Time,Gebiet,MW", lambda t, v: f"{t},N,{v}\n{t},S,{v}"), {"add_over": "Gebiet"}),
        (lines("Region,MW", lambda t, v: f"N,{v}\nS,{v / 2}"), {}),
        (lines("Time,Region,MW", lambda t, v: f"{t},{'NS'[t.day % 2]},{v}"), {}),
    ],
)
def test_places_that_may_be_mixed_up_are_said_aloud(text, options):
    assert "where=" in " ".join(read(rb.read_load, text, **options).reading.warnings)


def test_adding_averaging_energy_and_subtracting_together():
    halves = pd.date_range("2022-05-09 00:30", periods=48, freq="30min")  # each closes its step

    def row(t, v):
        return f"{t},N,{v * 0.375},10\n{t},S,{v * 0.125},5"

    text = lines("Time,Zone,Load (MWh),Solar (MWh)", row, times=halves)
    load = read(rb.read_load, text, add_over="Zone", average_to_hours=1, subtract="Solar")
    assert load.mw == pytest.approx(LOAD.reshape(-1, 2).mean(axis=1) - 30)
    assert (load.step_hours, load.reading.start) == (1, TIMES[0])


def test_two_components_give_the_speed():
    assert advised(rb.read_wind, GRID, "where").speeds == pytest.approx(WIND)
    text = lines("time,u10,v10,u80,v80", lambda t, v: f"{t},{-0.6 * v},{0.8 * v},9,9", WIND)
    assert advised(rb.read_wind, text, "column").speeds == pytest.approx(WIND)
    assert advised(rb.read_wind, text, "column", column="v10").speeds == pytest.approx(WIND)
    text = lines("time,Low,High,Direction", lambda t, v: f"{t},{v},{v + 1},20", WIND)
    assert "never negative" in read(rb.read_wind, text, column=[2, 3]).reading.warnings[0]
    with pytest.raises(rb.InputError, match="not two components"):
        read(rb.read_wind, text, column=[2, 4])


STACKED = lines("Supply,Period\n9900,peak\n\nTime,Load (MW),Plan (%)", lambda t, v: f"{t},{v},80")
STACKED += "\nUse,Period\n88,peak\n"


@pytest.mark.parametrize("options", [{"rows": (5, 52)}, {"header_row": 4, "rows": (5, 52)}])
def test_one_table_among_others(options):
    with pytest.raises(rb.InputError, match="header_row= and rows="):
        read(rb.read_load, STACKED)
    assert read(rb.read_load, STACKED, **options).mw == pytest.approx(LOAD)


@pytest.mark.parametrize(
    "options",
    [
        {"header_row": 3},
        {"header_row": -1},
        {"header_row": 999},
        {"rows": 5},
        {"rows": (9, 5)},
        {"rows": (900, 999)},
        {"where": "N"},
        {"add_over": "Nowhere"},
        {"rows": (5, 52), "average_to_hours": 0.5},
        {"average_to_hours": 0},
    ],
)
def test_bad_arguments(options):
    with pytest.raises(rb.InputError):
        read(rb.read_load, STACKED, **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [("Load\n" + "5\n" * 5_200_000, "5,000,000 rows"), (("1," * 39 + "1\n") * 800_000, "cells")],
    ids=["rows", "cells"],
)
def test_a_file_past_the_limits_is_refused(text, message):
    with pytest.raises(rb.InputError, match=message):
        read(rb.read_load, text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ZONES, r"--load-add-over \S+(?=,)"),
        (ZONES, r"--load-where \S+(?=\.)"),
        (STACKED, "--load-header-row 4 --load-rows 5-52"),
        (STACKED, "--rows 5-52 --average-to-hours 1 --column 2"),
    ],
)
def test_the_command_takes_its_own_advice(tmp_path, capsys, text, options):
    (tmp_path / "load.csv").write_text(text)
    (tmp_path / "units.csv").write_text("Zone,Size,FOR\nA,9000,0.1\nB,5,0.2\n")
    command = ["assess", "--json", "--units-where", "Zone=A"]
    command += [f"--{name}={tmp_path / name}.csv" for name in ("load", "units")]
    assert main(command) == 2
    found = re.search(options, capsys.readouterr().err)
    assert main(command + shlex.split(found[0] if found else options)) == 0
    load = LOAD * (0.75 if "where" in options else 1)
    assert json.loads(capsys.readouterr().out)["lole"] == pytest.approx(
        np.where(load > 9000, 1, 0.1).sum()
    )
