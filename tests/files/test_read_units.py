"""Tables of units as people save them."""

import io
import re

import pandas as pd
import pytest
from pytest import approx

import relibook as rb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")


def read(text, **options):
    return rb.read_units(io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options)


def summary(units):
    return [x for u in units for x in (u.capacity_mw, u.count, u.outage_rate)]


LAYOUTS = [
    "capacity_mw,count,outage_rate\n100,2,0.02\n1200,1,0.1",
    "NAME;PMIN;PMAX;QTY;EFOR (%)\nA;5;100;2;2\nB;5;1.200,0;1;10\nTotal;;1400;3;",
    "Unit,Size (kW),No. of units,Availability\nA,100000,2,0.98\nB,1200000,1,0.9\n,1400000,3,",
    "No.,MW,Units,Availability (%)\n1,100,2,98\n2,1200,1,90",
    "MW,Number,FOR\n100,2,2%\n1200,1,10 %",
    "MW,Number,FOR\n100,2,2\n1200,1,10",
    "Capacity,Count,MTTF (days),MTTR (h)\n100,2,49,24\n1200,1,9,24",
    "Capacity,Count,Failure rate (1/yr),Repair rate (1/yr)\n100,2,2,98\n1200,1,10,90",
    "Capacity\tCount\tλ (per hour)\tMTTR\n100\t2\t0.01\t2.0408163265\n1200\t1\t0.01\t11.111111111",
    "Name       Size (MW)  Count  FOR\nOld oil          100      2  0.02\nNew coal        1200      1  0.10",
    "size count FOR\n100 2 0,02\n1200 1 0,10",
    "Name Unit size Count FOR\nA          100     2 0.02\nB         1200     1 0.10",
    "Capacity,Count,FOR\nMW,,%\n100,2,2\n1200,1,10",
    "Bảng 1\n\nSTT;Công suất đặt (MW);Số lượng;Xác suất sự cố\n1;100;2;0,02\n2;1200;1;0,1\nTổng cộng;1400;;".encode(
        "utf-16"
    ),
    "Công suâ\u0301t,Sô\u0301 tô\u0309 máy,FOR\n100,2,0.02\n1200,1,0.1".encode("cp1258"),
    "机组,单机容量(MW),台数,强迫停运率\n甲,100,2,0.02\n乙,1200,1,0.1\n合计,1400,3,".encode("gbk"),
    "機組,裝機容量,數量,強迫停運率\n甲,100,2,0.02\n乙,1200,1,0.1".encode("big5"),
    "Name,Capacity,,Count,Outage rate,\n,Min,Max,,Planned,Forced\nA,5,100,2,0.3,0.02\nB,5,1200,1,0.3,0.1",
    "Plant,MW,FOR\nA,2 x 100,0.02\nB,1200,0.1",
    "Unit size,Installed capacity,Number of generating units,FOR\n100,200,2,0.02\n1200,1200,1,0.1",
    "MW each,Nos.,Outage rate (planned),Outage rate (forced)\n100,2,0.3,0.02\n1200,1,0.3,0.1",
    "Capacity,Unit,Count,FOR\n0.1,GW,2,0.02\n1.2,GW,1,0.1",
    "Unit,Capacity,Count,FOR\nA,100,2,0.02\nW,1200,1,0.1",
    "MW,Count,MTTF (months),MTTR (min)\n100,2,49,43800\n1200,1,9,43800",
    "Name,MW,Count,FOR\nA,100,2,0.02\nTotal coal,200,2,0.02\nB,1200,1,0.1\nSystem total,1400,3,0.09",
    "Name,MW,Count,FOR\nA,100,2,0.02\nB,1200,1,0.1\n,1300,3,0.12",
    "      name    MW  count  outage rate\n0  Old oil   100      2         0.02\n1        B  1200      1         0.10",
    "           MW  count   FOR\nname\nOld oil   100      2  0.02\nB        1200      1  0.10",
    "Name,Type,MW,Count,FOR\nWindsor,coal,100,2,0.02\nTotal Energies,gas,1200,1,0.1\nC,Solar PV,50,1,0\nWIND_1,,80,1,",
]


@pytest.mark.parametrize("text", LAYOUTS, ids=range(len(LAYOUTS)))
def test_layouts(text):
    assert summary(read(text)) == approx([100, 2, 0.02, 1200, 1, 0.1])


def test_wind_rows_are_not_firm_and_the_user_is_told():
    with pytest.warns(UserWarning, match=r"C, WIND_1 \(130 MW\)"):
        read(LAYOUTS[-1])


@pytest.mark.parametrize(
    "text, warning",
    [
        ("Installed capacity,Count,FOR\n200,2,0.02", "size of one unit"),
        ("MW,FOR,Status\n100,0.02,Retired", "not in service"),
    ],
)
def test_rows_that_may_overstate_the_capacity_give_a_warning(text, warning):
    with pytest.warns(UserWarning, match=warning):
        read(text)


@pytest.mark.parametrize("form, rate", [("0%", 0.35), ("0.0%", 0.35), ('0.00"%"', 0.0035)])
def test_cells_formatted_as_percentages(form, rate, tmp_path):
    with pd.ExcelWriter(tmp_path / "units.xlsx", engine="openpyxl") as file:
        pd.DataFrame({"MW": [100], "FOR (%)": 0.35}).to_excel(file, index=False)
        file.book.active["B2"].number_format = form
    assert rb.read_units(tmp_path / "units.xlsx")[0].outage_rate == rate


def test_names_survive_a_code_page():
    units = read("Name,MW,FOR\nMühlheim,100,0.1\nCôte d'Azur,50,0.1".encode("cp1252"))
    assert [unit.name for unit in units] == ["Mühlheim", "Côte d'Azur"]


def test_the_course_data_and_a_frame():
    path = rb.cases.data_path("rts79_units.csv")
    assert rb.read_units(path) == rb.read_units(pd.read_csv(path)) == rb.rts79().units


QUESTIONS = [
    ("Summer capacity,Winter capacity,FOR\n100,110,0.02", "capacity=", {"capacity": "summer"}),
    ("a,b\n100,0.02", "capacity=", {"capacity": "a", "outage_rate": 2}),
    ("MW,FOR (%)\n100,0.02", "percent=", {"percent": False}),
    ("MW,故障率\n100,0.02", "rates_per=", {"outage_rate": "故障率"}),
    ("Number,MW,FOR\n1,100,0.02\n2,0,0\n3,0,0", "count=", {"count": ""}),
    ("MW,FOR\n100,0.02\n50,5", "percent=", None),
    ("MW,FOR (%)\n100,0.02\n50,0.35", "percent=", None),
    ("Plant,No.,MW,FOR\nA,1,100,0.02\nA,2,100,0.02\nB,1,50,0.1", "count=", None),
    ("Units,MW,FOR\n1,100,0.02\n2,100,0.02\n3,50,0.1", "count=", None),
    ("Pmax,Q (Mvar)\n100,50", "outage_rate=", None),
    ("容量,计划停运率\n100,0.05", "outage_rate=", None),
    ("MW,FOR,MTTF,MTTR\n350,0.08,1150,100\n400,0.12,1100,120", "line 3", None),
    ("MW,FOR,Availability\n100,0.02,0.9", "add up", None),
    ("Name,MW,FOR\nA,100,0.02\nB,50,", "line 3", None),
    ("Name,MW,FOR\nA,,0.02\nB,50,0.1", "line 2", None),
    ("Name,MW,FOR\nA,lots,few\nB,50,0.1\nC,50,0.1", "line 2", None),
    ("Name,MW,FOR\nA,100,0,02", "more cells", None),
    ("Total capacity,Count,FOR\n200,2,0.02", "one unit", None),
    ("Name,MW\nA,100", "outage_rate=", None),
    ("MW,Count,FOR\n1,100001,0.1", "limit", None),
]


@pytest.mark.parametrize("text, cause, remedy", QUESTIONS, ids=range(len(QUESTIONS)))
def test_doubt_is_never_settled_silently(text, cause, remedy):
    with pytest.raises(rb.InputError, match=re.escape(cause)):
        read(text)
    if remedy:
        assert summary(read(text, **remedy)) == [100, 1, 0.02]
