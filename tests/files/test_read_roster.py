"""Class lists, as platforms export them and as departments lay them out."""

import ast
import csv
import io
import re
import shlex

import openpyxl
import pandas as pd
import pytest
from odf import opendocument, table, text

import relibook as rb
from relibook.cli import main
from relibook.files.roster import read_roster

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (77),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,5.00,(read only)
"Åberg, Eva",81,0070001,eva,A,4,80
"Doe, Jo",82,0070002,jo,B,,
"Student, Test",99,,5be1c07d2,A,,
"""
MOODLE = """First name,Last name,ID number,Institution,Email address,Quiz: One (Real),Course total
Eva,Åberg,{},,eva@uni.example,-,-
Jo,Doe,{},,jo+x@uni.example,7.50,7.50
"""
CLASSROOM = """Last Name,First Name,Email Address,Overall,Essay
Date,,,,12-Sep-2026
Points,,,,100
Class average,,,85%,85
Åberg,Eva,eva@uni.example,80%,80
Date,Jo,jo+x@uni.example,90%,90
"""
TITLES = "TRƯỜNG ĐẠI HỌC A\nMôn học: Lưới điện,,,Nhóm: 02\n\n"
CLASS = "1,0310001,Phạm Thị,Hà,Đ1\n2,0310002,Tống,Công,Đ1\n3,0310003,Hồ Văn,Na,Đ2\n"
VIET = {"0310001": "Phạm Thị Hà", "0310002": "Tống Công", "0310003": "Hồ Văn Na"}
BY_ADDRESS = {"eva@uni.example": "Eva Åberg", "jo+x@uni.example": "Jo Doe"}
TWO = {"1001": "Ann Lee", "1002": "Bo Kim"}


def read(content, **options):
    return read_roster(io.BytesIO(content.encode()), **options)


def saved(content, form):
    """The same cells in another kind of file."""
    rows = list(csv.reader(io.StringIO(content)))
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(file := io.BytesIO())
        return io.BytesIO(file.getvalue())
    separator, encoding = form
    csv.writer(out := io.StringIO(), delimiter=separator).writerows(rows)
    return io.BytesIO(out.getvalue().encode(encoding))


@pytest.mark.parametrize("form", [(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16"), "xlsx"])
@pytest.mark.parametrize(
    "content, roster, left_out",
    [
        (CANVAS, {"0070001": "Åberg, Eva", "0070002": "Doe, Jo"}, [2, 3, 6]),
        (re.sub("007000.", "", CANVAS), {"eva": "Åberg, Eva", "jo": "Doe, Jo"}, [2, 3, 6]),
        ('Student,ID,SIS User ID\n"Doe, Jo",82,0070002', {"82": "Doe, Jo"}, []),
        (MOODLE.format("", ""), BY_ADDRESS, []),
        ("sis user id,id,student\n,,Points Possible\n07,82,Jo", {"07": "Jo"}, [2]),
        (MOODLE.format("01", "02"), {"01": "Eva Åberg", "02": "Jo Doe"}, []),
        (
            "Vorname,Nachname,Post\nEva,Åberg,eva@uni.example\nJo,Doe,jo+x@uni.example",
            BY_ADDRESS,
            [],
        ),
        (CLASSROOM, {"eva@uni.example": "Åberg Eva", "jo+x@uni.example": "Date Jo"}, [2, 3, 4]),
        (f"{TITLES}STT,MSSV,Họ và tên đệm,Tên,Lớp\n{CLASS}", VIET, []),
        (f"{TITLES}STT,MSSV,Họ và tên,,Lớp\n{CLASS}", VIET, []),
        (f"{TITLES}STT,MSSV,Họ và tên,Tên,Lớp\n{CLASS}", VIET, []),
        (f"{TITLES}STT,MSSV,Họ và tên,,Lớp\n,,Họ,Tên,\n{CLASS}", VIET, []),
        (f"{TITLES}STT,MSSV,Sinh viên,,Lớp\n,,Họ,Tên,\n{CLASS}", VIET, []),
        ("ID,Name,\n,First,Last\n1001,Ann,Lee\n1002,Bo,Kim", TWO, []),
        ("ID,Name,Surname\n1001,Ann,Lee\n1002,Bo,Kim", TWO, []),
        ("ID,Full name,Surname\n1001,Ann Lee,Lee\n1002,Bo Kim,Kim", TWO, []),
        ("id,name\n1001,Ann Lee\n1002,Bo Kim\nPrepared by:,Cy Wu\nTotal,2", TWO, [4, 5]),
        ("id,name\n1001,Ann Lee\n1002,Bo Kim\nSent to the registry,", TWO, [4]),
        ("No,id,name\n1,1001,Ann Lee\n2,1002,Bo Kim\nLecturer:,,Cy Wu", TWO, [4]),
        ("id,name\nann,Ann\nbo,\nTotal,", {"ann": "Ann", "bo": ""}, [4]),
        (
            "id,name\nmax,Max\ntong,Tong Li\ndate,Total",
            dict(max="Max", tong="Tong Li", date="Total"),
            [],
        ),
        (
            "Lớp 5\n\nSTT,MSSV,Họ và tên\n1,007,Max\n,,\n2,b2,Lê Công\n,Tổng,2",
            {"007": "Max", "b2": "Lê Công"},
            [7],
        ),
    ],
)
def test_layouts(content, roster, left_out, form):
    found, notes = read_roster(saved(content, form))
    assert found == roster
    assert [int(n) for n in re.findall(r"Left out \w+ (\d+)", "\n".join(notes))] == left_out


@pytest.mark.parametrize("place", range(5))
@pytest.mark.parametrize(
    "lines",
    [
        [
            "Tổng số: 3 sinh viên",
            "Hà Nội ngày 5 tháng 9 năm 2026",
            "Giảng viên",
            "(Ký và ghi rõ họ tên)",
            "Lê Văn Ba",
        ],
        ["Total: 3", "Signature: ________", "Dr Cy Wu", "Date: 05/09/2026"],
        ["Trưởng khoa", "__________", "05.09.2026", "Leeds 5 September 2026"],
    ],
)
def test_signatures_and_dates_in_any_column(lines, place):
    below = "\n".join("," * place + line for line in lines)
    found, notes = read(f"STT,MSSV,Họ,Tên,Lớp\n{CLASS}\n{below}")
    assert found == VIET and sum("not a student" in note for note in notes) == len(lines)


@pytest.mark.parametrize(
    "name", ["Tống Văn An", "Tống", "Total", "Tống Công", "Trương Khoa", "Na", "Jo Doe 2"]
)
@pytest.mark.parametrize("line", [2, 3, 4])
def test_a_name_with_no_id_is_refused(name, line):
    lines = ["id,name", "1001,Ann Lee", "1002,Bo Kim"]
    lines.insert(line - 1, f",{name}")
    with pytest.raises(rb.InputError, match=f"line {line} there is no id.*fill it in"):
        read("\n".join(lines))
    lines[line - 1] = f"1003,{name}"
    assert read("\n".join(lines))[0] == TWO | {"1003": name}


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(content, *options):
        (tmp_path / "class.csv").write_text(content, encoding="utf-8")
        start = "homework class.csv --out out --seed 918273 --problems binomial"
        return main([*start.split(), *options]), "".join(capsys.readouterr())

    return run


def written(path="out/answers.csv", column="name"):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row[column] for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    "content, cause, roster",
    [
        ("id,name\n1001,Ann Lee\n1002,Bo Kim\n,Cy Wu", "line 4", TWO),
        ("id,name\n1001,Ann Lee\n1002,Bo Kim\nCy Van Wu,\n,Signature", "line 4", TWO),
        ("id,name\n,Mögliche Punkte\n1001,Ann Lee\n1002,Bo Kim", "line 2", TWO),
        (MOODLE.format("01", ""), "line 3", BY_ADDRESS),
        (CANVAS.replace("0070002", ""), "line 5", {"81": "Åberg, Eva", "82": "Doe, Jo"}),
        ("id,name,\n1001,Ann,Lee\n1002,Bo,Kim", "no header", TWO),
        ("id,name\n1001,Ann Lee\n1002,Bo Kim\nTống Văn An,", "line 4", TWO),
        ("1000,Cy Wu\nid,name\n1001,Ann Lee\n1002,Bo Kim", "Line 1", TWO),
    ],
)
def test_the_advice_of_a_refusal_works(content, cause, roster, command):
    with pytest.raises(rb.InputError, match=cause) as refusal:
        read(content)
    argument, value = re.search(r"(\w+)=(\(.*?\)|\[.*?\]|'.*?'|\d+)", str(refusal.value)).groups()
    assert read(content, **{argument: ast.literal_eval(value)})[0] == roster
    status, said = command(content)
    advice = re.search(r"(?:--roster-[\w-]+ (?:'.*?'|[\w-]+) ?)+", said)[0]
    assert status == 2 and command(content, *shlex.split(advice))[0] == 0
    assert written() == roster


def test_headers_in_another_language_or_none(command):
    content = (
        "Kurs 5\nKod,Imię,Nazwisko,Rola\n1001,Ann,Lee,student\n1002,Bo,Kim,student\n7,Cy,Wu,tutor"
    )
    assert "Choose with --roster-id" in command(content)[1]
    options = "--roster-id Kod --roster-name 2 --roster-name Nazwisko --roster-where Rola=student"
    assert command(content, *options.split())[0] == 0 and written() == TWO
    assert read(content, id=1, name=[2, 3], where={4: "student"})[0] == TWO
    assert read("1001,Ann Lee\n1002,Bo Kim", id=1, name=2)[0] == TWO
    assert read("a,Ann\nb,Bo", id=1, name=2, header_row=0)[0] == {"a": "Ann", "b": "Bo"}


def test_a_column_that_may_be_half_of_a_name_is_named(command):
    content = "id,name,Nazwisko\n1001,Ann,Lee\n1002,Bo,Kim"
    advice = re.search("give (--roster-name .*)[.]", command(content)[1])[1]
    assert command(content, "--overwrite", *shlex.split(advice))[0] == 0 and written() == TWO


def test_choosing_a_section_keeps_the_ids_and_the_command_prints_what_it_left_out(command):
    assert read(CANVAS, where={"Section": "B"})[0] == {"0070002": "Doe, Jo"}
    assert "line 3, which is not a student: 'Points Possible" in command(CANVAS)[1]


def test_addresses_serve_as_ids_through_to_the_grades(command, tmp_path):
    assert command(MOODLE.format("", ""))[0] == 0
    assert written() == BY_ADDRESS and len(list(tmp_path.glob("out/sheets/*@uni*.html"))) == 2
    right = written(column="answer")["jo+x@uni.example"]
    typed = f"Email Address,Q1\nJo+x@uni.example,{right}\neva@uni.example,77"
    (tmp_path / "typed.csv").write_text(typed)
    assert main(["mark", "typed.csv", "--homework", "out", "--out", "marks"]) == 0
    assert written("marks/grades.csv", "total") == {"eva@uni.example": "0", "jo+x@uni.example": "1"}


def test_zeros_that_only_an_xlsx_format_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "name", "load"], [12, "Ann", 5], [34567, "Bo", 6], [8, "Cy", 7]):
        book.active.append(row)
    for place in ("A2", "A3", "C2"):
        book.active[place].number_format = "0000"
    book.save(path := tmp_path / "class.xlsx")
    assert read_roster(path)[0] == {"0012": "Ann", "34567": "Bo", "8": "Cy"}


def test_zeros_that_only_an_ods_format_shows(tmp_path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="A")
    for shown in (["id", "name"], ["0012", "Ann"]):
        sheet.addElement(row := table.TableRow())
        row.addElement(table.TableCell(numbercolumnsrepeated=2))
        for words in shown:
            kind = (
                dict(valuetype="float", value=12) if words.isdigit() else dict(valuetype="string")
            )
            row.addElement(cell := table.TableCell(**kind))
            cell.addElement(text.P(text=words))
    book.spreadsheet.addElement(sheet)
    book.save(path := str(tmp_path / "class.ods"))
    assert read_roster(path)[0] == {"0012": "Ann"}


def test_a_data_frame():
    assert read_roster(pd.DataFrame({"id": list(TWO), "name": list(TWO.values())}))[0] == TWO


def test_a_western_code_page_and_a_missing_surname():
    data = "First name\tSurname\tStudent ID\nMax\t\t007\nLê\tCông\tb2".encode("cp1252")
    assert read_roster(io.BytesIO(data))[0] == {"007": "Max", "b2": "Lê Công"}
