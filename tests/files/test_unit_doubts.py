"""A table of units never loses a column that matters without saying so."""

import io
import warnings

import pytest

import relibook as rb


def read(text, **options):
    with warnings.catch_warnings(action="ignore"):
        return rb.read_units(io.StringIO(text), **options)


def doubts(text, **options):
    return " ".join(read(text, **options).reading.warnings)


@pytest.mark.parametrize("header", ["Unidades", "Blöcke", "Nombre de groupes", "Число", "基数"])
@pytest.mark.parametrize("counts", [(4, 2, 1), (2, 2, 2), (1, 2, 3), (1, 1, 24)])
def test_a_count_under_an_unknown_header_is_named_and_the_advice_works(header, counts):
    sizes = 20, 75, 210
    rows = (f"{i + 1};{n};{mw};0,04\n" for i, (n, mw) in enumerate(zip(counts, sizes, strict=True)))
    text = f"Usina;{header};Capacity;FOR\n" + "".join(rows)
    with pytest.warns(UserWarning, match=f"count='{header}'") as raised:
        rb.read_units(io.StringIO(text))
    assert "Usina" not in str(raised[0].message)
    assert [unit.count for unit in read(text, count=header)] == list(counts)
    assert not doubts(text, count=header) and not doubts(text, count="")


@pytest.mark.parametrize(
    ("header", "rates", "values"),
    [
        ("DER", (0.02, 0.06, 0.08), (0, 0.05, 0.07)),
        ("Teilausfall", (0.02, 0.06, 0.08), (0.01, 0.05, 0.07)),
        ("Teilausfall (%)", (0.02, 0.06, 0.08), (1, 5, 7)),
        ("Parcial", (2, 6, 8), (1.5, 5, 7)),
        ("Parcial", (2, 6, 8), (0, 5, 7)),
        ("Derated MW", (0.02, 0.06, 0.08), (0, 100, 180)),
    ],
)
def test_a_derated_state_is_named(header, rates, values):
    rows = zip((40, 250, 360), rates, values, strict=True)
    text = f"Pmax,FOR,{header}\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows)
    assert f"{header!r} may describe a derated state" in doubts(text)
    assert sum(unit.capacity_mw for unit in read(text)) == 650


def test_columns_that_cannot_matter_are_only_listed():
    text = (
        "Nr,Name,Pmax,Pmin,FOR,Bus,Built,Efficiency,Cost,Maintenance (weeks),Derated\n"
        "1,A,40,4,0.02,2,1990,0.28,12,2,0\n2,B,250,30,0.06,7,1975,0.3,9,4,0\n"
    )
    assert not doubts(text)
    assert any("Columns not used: 'Nr', 'Pmin'" in note for note in read(text).reading.notes)
    assert not doubts("Pmax,MTTF,MTTR,Ausfall\n40,980,20,0.02\n50,960,40,0.04")


@pytest.mark.parametrize("header", ["UpTime", "Up time (h)", "Warm up time", "Uptime (%)"])
@pytest.mark.parametrize("repairs", [False, True])
def test_a_short_up_time_is_no_mean_time_to_failure(header, repairs):
    rows = [f"Size,EFOR,{header},MTTR", "30,0.08,2,40", "120,0.05,12,50"]
    units = read("\n".join(row if repairs else row.rpartition(",")[0] for row in rows))
    assert [unit.mttf for unit in units] == (pytest.approx([460, 950]) if repairs else [None] * 2)
    assert f"{header!r} is not taken as the MTTF" in " ".join(units.reading.notes)


def test_an_up_time_that_may_be_a_mean_is_read():
    assert read("Size,Up time,Repair time\n30,980,20")[0].outage_rate == 0.02
    assert not doubts("Size,Up time,Repair time\n30,980,20")
    assert not doubts("Size,FOR,Up time,Repair time\n30,0.1,90,10")
    assert read("Size,FOR,UpTime\n30,0.1,9", mttf="UpTime")[0].mttr == pytest.approx(1)
    assert read("Size,FOR,Mean up time\n30,0.1,9")[0].mttr == pytest.approx(1)
    for text in ("Size,FOR,Up time\n30,0.1,900", "Size,Up time,MTTR\n30,90,10"):
        assert read(text)[0].mttf in (90, 900) and 'mttf=""' in doubts(text)


@pytest.mark.parametrize(
    "text",
    [
        "Unit,G1,G2,G3\nCapacity (MW),50,80,120\nFOR,0.02,0.03,0.04",
        "Parameter,Unit,G1,G2\nCapacity,MW,50,80\nMTTF,h,900,950\nMTTR,h,40,50",
        "Einheit;A;B;C;D\nGröße;50;80;120;10\nAusfall;0,02;0,03;0,04;0,1",
        ",G1,,G2,\n,Capacity out,Probability,Capacity out,Probability\n,0,0.9,0,0.8\n,10,0.1,30,0.2",
        "Capacity 1,FOR 1,Capacity 2,FOR 2\n50,0.02,80,0.03",
    ],
)
def test_a_table_on_its_side_is_named_as_that(text):
    with pytest.raises(rb.InputError, match="transpose"):
        read(text)


def test_transposing_works():
    rows = [["Unit", "G1", "G2"], ["Capacity (MW)", "50", "80"], ["FOR", "0.02", "0.03"]]
    upright = "\n".join(map(",".join, zip(*rows, strict=True)))
    assert read(upright) == (rb.Unit(50, 0.02, name="G1"), rb.Unit(80, 0.03, name="G2"))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("shift_jis", ["東山1号機", "西川2号機"]),
        ("gb18030", ["北仑一号", "嘉兴二号"]),
        ("big5", ["台中一號", "興達二號"]),
        ("cp1251", ["Северная", "Южная"]),
        ("cp1250", ["Bełchatów", "Łagisza"]),
        ("euc_kr", ["당진", "보령"]),
    ],
)
def test_a_guessed_encoding_is_said_aloud(tmp_path, encoding, names):
    path = tmp_path / "units.csv"
    path.write_text("Name,Size,FOR\n" + "".join(f"{n},90,0.02\n" for n in names), encoding)
    with pytest.warns(UserWarning, match="encoding="):
        rb.read_units(path)
    assert [unit.name for unit in rb.read_units(path, encoding=encoding)] == names


def test_lines_and_rows_can_be_chosen():
    text = "Old\nSize,FOR\n1,0.5\n\nNew\nZone,Size,FOR\nN,50,0.02\nS,70,0.03\nN,90,0.04\nN,5,0.1"
    units = read(text, header_row=6, rows=(7, 9), where={"Zone": "N"})
    assert units == (rb.Unit(50, 0.02), rb.Unit(90, 0.04))
    assert (units.reading.header_row, units.reading.rows) == (6, (7, 9))
