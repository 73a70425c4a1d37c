"""Loads and winds as people save them: the same result as a clean file, or a plain question."""

import datetime as dt
import io
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import relibook as rb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")

MW = np.round(1200 + 400 * np.sin(np.arange(72) / 4) + np.arange(72) / 4, 2)
TIMES = pd.date_range("2024-02-01", periods=72, freq="h")


def read(text, *args, reader=rb.read_load, **options):
    return reader(io.BytesIO(text if isinstance(text, bytes) else text.encode()), *args, **options)


def table(header, row, times=TIMES, mw=MW):
    rows = [
        row(t, v) if callable(row) else row.format(t=t, v=v)
        for t, v in zip(times, mw, strict=False)
    ]
    return "\n".join([header, *rows] if header else rows) + "\n"


def continental(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


CLEAN = table("time,load_mw", "{t},{v}")
HEAD, *ROWS = CLEAN.splitlines()
LAYOUTS = {
    "bare numbers": table("", "{v}"),
    "no header": table("", "{t},{v}"),
    "a title and no header": "Load in 2024\n" + table("", "{t},{v}"),
    "one column with decimal commas": table("Load", lambda t, v: str(v).replace(".", ",")),
    "one column with thousands": table("Year 2024\nDemand\nMW", "{v:,.2f}"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "aligned": table("Time                 Load (MW)", "{t}  {v:10}"),
    "single spaces": table("time load", "{t} {v}"),
    "date, time and load by spaces": table("date time load", "{t} {v}"),
    "aligned with decimal commas": table(
        "hour   load", lambda t, v: f"{t.hour:4} {v:8}".replace(".", ",")
    ),
    "hour and load by one space": table("hour load", "{t.hour} {v}"),
    "semicolons": table("Zeit;Last", lambda t, v: f"{t:%d.%m.%Y %H:%M};{continental(v)}"),
    "quoted thousands": table("Time,DEMAND", '{t},"{v:,.2f}"'),
    "spaced thousands": table("t;Load", lambda t, v: f"{t};{v:,.2f}".replace(",", "\u202f")),
    "titles, empty rows and totals": "Grid report,\n2024,\n,\n"
    + "\n".join(
        [
            HEAD,
            *ROWS[:9],
            ",",
            "",
            *ROWS[9:],
            f"Total,{MW.sum()}",
            "Source: the operator, 2024 edition",
        ]
    ),
    "an unlabelled total": CLEAN + f",{MW.sum()}\n",
    "a row of units": table("Time,Load\n,kW", lambda t, v: f"{t},{v * 1000:.0f}"),
    "a unit in the title": table("Unit: GW\nTime,Load", lambda t, v: f"{t},{v / 1000:.5f}"),
    "units in the cells": table("Time,Load", "{t},{v} MW"),
    "bare CR": CLEAN.replace("\n", "\r"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "GB18030": table(
        "时间,温度,负荷（万千瓦）", lambda t, v: f"{t:%Y年%m月%d日 %H:%M},5,{v / 10:.3f}"
    ).encode("gb18030"),
    "Vietnamese": table(
        "Ngày,Giờ,Giá,Phụ tải (MW)", lambda t, v: f"{t:%d/%m/%Y},{t.hour + 1},7,{v}"
    ),
    "American": table("Date,Load", "{t:%m/%d/%y %I:%M:%S %p},{v}"),
    "month names": table("Date,Load", "{t:%d-%b-%Y %H:%M},{v}"),
    "long dates": table("Date,Load", '"{t:%A, %B %d, %Y %I:%M %p}",{v}'),
    "date in parts": table("Year,Month,Day,Hour,Load", "{t.year},{t.month},{t.day},{t.hour},{v}"),
    "24:00": table("Date,Time,Load", lambda t, v: f"{t:%Y/%m/%d},{t.hour + 1:02}:00,{v}"),
    "ranges of time": table(
        "Date,Time,Load", lambda t, v: f"{t:%Y-%m-%d},{t:%H}:00-{t.hour + 1:02}:00,{v}"
    ),
    "a date once a day": table(
        "Date,Time,Load", lambda t, v: f"{'' if t.hour else t.date()},{t:%H:%M},{v}"
    ),
    "compact": table("timestamp,load", "{t:%Y%m%d%H},{v}"),
    "compact date and hour": table("date,hour,load", "{t:%Y%m%d},{t:%H%M},{v}"),
    "Unix time": table("time,load", lambda t, v: f"{t.timestamp():.0f},{v}"),
    "spreadsheet days": table("time,load", lambda t, v: f"{t.timestamp() / 86400 + 25569:.6f},{v}"),
    "offsets": table("time,load", "{t:%Y-%m-%dT%H:%M:%S}+07:00,{v}"),
    "newest first": "\n".join([HEAD, *ROWS[::-1]]),
    "shuffled": "\n".join([HEAD, *np.random.default_rng(0).permutation(ROWS)]),
    "two downloads joined": "\n".join([HEAD, *ROWS[:30], HEAD, *ROWS[28:]]),
    "row numbers": pd.Series(MW, name="P").to_csv(),
    "forecast first": table("Time,Load forecast,Actual load,Price", "{t},1000,{v},55"),
    "zones and their sum": table("Time,North,South,All", lambda t, v: f"{t},300,{v - 300:.2f},{v}"),
    "a day on each row": pd.DataFrame(MW.reshape(3, 24), TIMES[::24], range(1, 25)).to_csv(
        index_label="Date"
    ),
    "days across, with a spare hour and a total": pd.DataFrame(
        MW.reshape(3, 24), TIMES[::24], range(1, 25)
    )
    .add_prefix("H")
    .assign(H25=None, Total=1)
    .to_csv(),
    "days across, ending at 00:00": pd.DataFrame(
        MW.reshape(3, 24) * 1000, TIMES[::24], TIMES[1:25].strftime("%H:%M (kW)")
    ).to_csv(),
    "days across, with no names": pd.DataFrame(MW.reshape(3, 24), TIMES[::24]).to_csv(),
    "a series with no name": pd.Series(MW).to_csv(),
    "printed by pandas": pd.DataFrame({"time": TIMES, "load": MW}).to_string(),
    "a bare hour": table("period,value", "{t:%Y-%m-%dT%H},{v}"),
    "a dotted hour": table("Zeit;Last", "{t:%d.%m.%Y %H.%M};{v}"),
    "compact with T": table("time,load", "{t:%Y%m%dT%H%M},{v}"),
    "a colon after the date": table("time,load", "{t:%d%b%Y:%H:%M:%S},{v}"),
    "an hour and a zone": table("time,load", "{t:%m/%d/%Y %I %p} EST,{v}"),
    "Chinese halves of the day": table("时间,负荷", "{t:%Y/%m/%d %p %I:%M},{v}")
    .replace("AM", "上午")
    .replace("PM", "下午"),
    "labelled hours": table("Date,Hour,Load", lambda t, v: f"{t.date()},HE{t.hour + 1:02},{v}"),
    "00:00 closes the day": table(
        "Date,Time,Load", lambda t, v: f"{t.date()},{(t.hour + 1) % 24}:00,{v}"
    ),
    "day of the year": table("Year,DOY,Hour,Load", "{t:%Y,%j,%H},{v}", TIMES - pd.Timedelta("33D")),
    "a date of issue": table("Issued,Time,Load", "2024-03-05 10:00,{t},{v}"),
    "empty rows between steps": table("Time,Load", "{t},{v}\n{t:%Y-%m-%d %H}:30,"),
    "a bar inside quotes": table("Time,Area,Load", '"{t}","BZN|DE","{v}"'),
    "facts above the table": table("lat,lon,height,offset\n52.5,13.4,38,0\n\ntime,load", "{t},{v}"),
    "merged headers": table("Time,Load (GW),\n,Forecast,Actual", lambda t, v: f"{t},1,{v / 1000}"),
    "groups over the header": table(
        ",Forecast,,Actual,\nTime,Load,Wind,Load,Wind", "{t},1,2,{v},3"
    ),
    "a wide title": table("Made by,Forecast office,East\n,Load,Other", "{t},{v},4"),
    "words run together": table("TIME,TOTALDEMANDGW,RRP", lambda t, v: f"{t},{v / 1000},55"),
    "a column of units": table("time,load,unit", lambda t, v: f"{t},{v / 1000},GW"),
    "a unit in a footnote": table("time,load", lambda t, v: f"{t},{v / 1000}") + "Unit: GW",
    "a name with the word load": table("time,load_area,mw", "{t},East,{v}"),
    "a name with the word time": table("Date,Real-time (MW)", "{t},{v}"),
    "generation is the sum": table(
        "time,Load,Exports,Generation", lambda t, v: f"{t},{v},100,{v + 100}"
    ),
    "Shift JIS": table("TIME,実績(万kW)", lambda t, v: f"{t},{v / 10:.3f}").encode("cp932"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    load = read(LAYOUTS[name])
    assert load.mw == approx(MW) and load.step_hours == 1


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_spreadsheets(suffix, tmp_path):
    path = tmp_path / f"grid.{suffix}"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"MW": [900, 900], "FOR": 0.1}).to_excel(book, sheet_name="A", index=False)
        pd.DataFrame({"Time": TIMES, "Load": MW}).to_excel(
            book, sheet_name="B", startrow=3, startcol=1
        )
    assert rb.read_load(path).mw == approx(MW)
    assert len(rb.read_units(path)) == 2


def test_frames():
    for source in (
        pd.Series(MW),
        pd.Series(MW, TIMES.tz_localize("Asia/Tokyo")),
        pd.DataFrame({"when": TIMES, "load": MW})[::-1],
        pd.read_csv(io.StringIO(LAYOUTS["no header"])),
        pd.read_csv(io.StringIO(LAYOUTS["a row of units"])),
        pd.DataFrame({2024: MW}),
    ):
        assert rb.read_load(source).mw == approx(MW)


@pytest.mark.parametrize(
    "header, times",
    [
        ("Time (h)", np.arange(72) / 2),
        ("Time (s)", np.arange(72) * 1800),
        ("Time", np.arange(72) % 48 // 2 * 100 + np.arange(72) % 2 * 30),
        ("Period", np.arange(72) % 48 + 1),
    ],
)
def test_half_hours_with_no_dates(header, times):
    assert read(table(f"{header},Load", "{t},{v}", times)).period_hours == 36


@pytest.mark.parametrize("minutes", [5, 15, 30, 60, 1440])
def test_energy_in_each_step(minutes):
    times = pd.date_range("2024-02-01", periods=72, freq=f"{minutes}min")
    load = read(table("time,Load [kWh]", "{t},{v}", times, MW * 1000 * minutes / 60))
    assert load.mw == approx(MW) and load.step_hours == approx(minutes / 60)


@pytest.mark.parametrize(
    "zone, step",
    [("Europe/Berlin", "15min"), ("America/New_York", "h"), ("Australia/Sydney", "30min")],
)
@pytest.mark.parametrize("form", ["local", "offsets", "periods"])
def test_clock_changes_over_a_leap_year(zone, step, form):
    times = pd.date_range("2024", "2025", freq=step, tz=zone, inclusive="left")
    frame = pd.DataFrame({"time": times if form == "offsets" else times.tz_localize(None)})
    if form == "periods":
        frame = pd.DataFrame({"date": times.date})
        frame["period"] = frame.groupby("date").cumcount() + 1
    load = read(frame.assign(load=1e5 + np.arange(len(times))).to_csv(index=False))
    assert np.array_equal(load.mw, 1e5 + np.arange(len(times)))
    assert load.period_hours == 8784 and not load.reading.warnings


def test_a_typical_year_and_a_missing_leap_day_keep_their_order():
    times = pd.date_range("2001-01-01 01:00", periods=24 * 100, freq="h")
    year = {1: 1997, 2: 1988, 3: 2005, 4: 1991}
    starts = times - pd.Timedelta("1h")
    typical = table(
        "Date,Time,Load",
        lambda t, v: f"{t:%m/%d}/{year[t.month]},{t.hour + 1}:00,{v}",
        starts,
        range(2400),
    )
    for text in (typical, table("time,load", "2024-{t:%m-%d %H:%M},{v}", starts, range(2400))):
        assert read(text).mw.tolist() == list(range(2400))


@pytest.mark.parametrize("marker", ["", "-999", "NaN", "n/a", "-", "#N/A", "-9999.0", None])
def test_a_short_gap_is_filled_and_reported(marker):
    hole = [] if marker is None else [f"{TIMES[10]},{marker}"]
    with pytest.warns(UserWarning, match="Filled 1 missing step"):
        load = read("\n".join([HEAD, *ROWS[:10], *hole, *ROWS[11:]]))
    assert load.mw[10] == approx((MW[9] + MW[11]) / 2) and len(load.mw) == 72


QUESTIONS = [
    (table("Time,East,West", "{t},{v},7"), "'East', 'West'", {"column": "east"}),
    (table("Time,Load A,Load B", "{t},{v},7"), "column=", {"column": 2}),
    (table("Time,Load (p.u.)", "{t},{v}"), "unit=", {"unit": "mw"}),
    (table("Time,Load (thousand kW)", "{t},{v}"), "unit=", {"unit": "MW"}),
    (table("Time,Load", lambda t, v: f"{t},{v * 1e4}"), "kW", None),
    ("Time;Load\n00:00;1.234\n01:00;2.345", "decimal=", None),
    ("Date,Load\n01/02/2024,5\n02/02/2024,6\n01/03/2024,7", "day_first=", None),
    ("\n".join([HEAD, *ROWS[:10], *ROWS[20:]]), "gaps=", None),
    (CLEAN + f"{TIMES[3]},5\n", "line 5 and line 74", None),
    (CLEAN + f"{TIMES[-1] + dt.timedelta(minutes=20)},5\n", "line 74", None),
    (CLEAN.replace(str(MW[0]), "12OO"), "line 2", None),
    (CLEAN.replace(str(MW[-1]), "12OO"), "line 73", None),
    (CLEAN.replace(str(TIMES[5]), "soon"), "line 7", None),
    (CLEAN.replace(str(MW[4]), "1,5"), "Line 6", None),
    (CLEAN.replace(str(MW[4]), '"1'), "quotation", None),
    ("Date,Load\n2024-01-01,5\n2024-02-01,6\n2024-03-01,7", "a day", None),
    ("load\n" + "5\n" * 365, "step_hours=", None),
    ("Month,Peak load\nJan,5\nFeb,6\nMar,7", "each month", None),
    ("Week,Peak load\n1,5\n2,6\n3,7", "each 'Week'", None),
    ("Load,Duration (h)\n100,2000\n80,6760", "levels", None),
    ("Time,Load\n0,5\n15,6\n30,7", "rises by 15", None),
    (
        table("Day,Hour,Load", "{t.day},{t.hour},{v}", TIMES.delete(range(24, 48))),
        "24 missing",
        None,
    ),
    (table("Units of over 100 kW\nTime,Load", "{t},{v}"), "mentions kW", {"unit": "MW"}),
    (table("Time,A,B", "{t},7,{v}"), "'A', 'B'", {"column": "3"}),
    ("time,load\n", "no rows", None),
    ("", "empty", None),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text", None),
    (b"PK\x03\x04 broken", "spreadsheet", None),
]


@pytest.mark.parametrize("text, cause, remedy", QUESTIONS, ids=[q[1] for q in QUESTIONS])
def test_doubt_is_never_settled_silently(text, cause, remedy):
    with pytest.raises(rb.InputError, match=re.escape(cause)):
        read(text)
    if remedy:
        assert read(text, **remedy).mw == approx(MW)


def test_arguments_settle_doubt():
    assert read("Time;Load\n00:00;1.234\n01:00;2.345", decimal=",").mw.tolist() == [1234, 2345]
    dates = "Date,Load\n01/02/2024,5\n02/02/2024,6\n01/03/2024,7"
    assert read(dates, day_first=False, gaps="drop").mw.tolist() == [5, 7, 6]
    assert len(read(dates, day_first=True, gaps="fill").mw) == 30
    assert read("load\n" + "5\n" * 365, step_hours=24).period_hours == 8760
    assert read("load\n5\n0\n7", missing=0).mw.tolist() == [5, 6, 7]


def test_subtracting_wind_and_solar():
    text = table("Time,Load (MW),Wind (MW),Solar (kW)", "{t},{v},1000,5000")
    assert read(text, subtract=["wind", "solar"]).mw == approx(MW - 1005)
    assert read(text).minus(read(text, "Wind")).mw == approx(MW - 1000)
    assert rb.Load([5, 7], 0.5).minus(rb.Load([1])).mw.tolist() == [4, 6]
    with pytest.raises(rb.InputError, match="starts at"):
        read(text).minus(read(text.replace("2024", "2023"), "Wind"))


@pytest.mark.parametrize(
    "header, size",
    [
        ("Wspd (m/s)", 1),
        ("speed_kmh", 1 / 3.6),
        ("Wind [kt]", 0.514444),
        ("风速(米/秒)", 1),
        ("MPH", 0.44704),
        ("sknt", 0.514444),
        ("Tốc độ gió (km/giờ)", 1 / 3.6),
        ("10 min mean speed (0.1 m/s)", 0.1),
    ],
)
def test_wind_units(header, size):
    wind = read(
        table(f"Time,Direction,{header},Gust", "{t},270,{v},30", mw=MW / 200), reader=rb.read_wind
    )
    assert wind.speeds == approx(MW / 200 * size)


def test_wind_in_a_doubtful_unit():
    hinted = "Calm below 1 knot\n" + table("Time,Speed", "{t},{v}", mw=MW / 200)
    for text in (hinted, table("Time,Speed", "{t},{v}", mw=MW / 50), "Wind (Bft)\n4\n5"):
        with pytest.raises(rb.InputError, match="unit="):
            read(text, reader=rb.read_wind)
    assert read(hinted, unit="mph", reader=rb.read_wind).speeds == approx(MW / 200 * 0.44704)


def test_a_legend_gives_the_unit_and_no_other_column_stands_in_for_the_wind():
    text = table("# P : in kW\n# FH : in 0.1 m/s\n# YYYYMMDD,HH,FH", "{t:%Y%m%d,%H},55")
    assert read(text, reader=rb.read_wind).speeds == approx(5.5)
    with pytest.raises(rb.InputError, match="column="):
        read("Wind gust,Pressure\n5,9\n6,9", reader=rb.read_wind)


def test_the_reading():
    reading = read(CLEAN).reading
    assert (reading.columns["load"], reading.unit, reading.step_hours) == ("load_mw", "MW", 1)
    assert (reading.start, reading.end, reading.notes) == (TIMES[0], TIMES[-1], ())


def test_limits(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(10**8 + 1)
    far = pd.ExcelWriter(tmp_path / "far.xlsx", engine="openpyxl")
    with far:
        pd.DataFrame({"load": MW}).to_excel(far)
        far.book.active["XFD1000000"] = 1
    for name, reason in (("huge.csv", "100 MB"), ("far.xlsx", "cells"), ("absent.csv", "path")):
        with pytest.raises(rb.InputError, match=reason):
            rb.read_load(tmp_path / name)
