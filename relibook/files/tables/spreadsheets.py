"""From a spreadsheet or a DataFrame to rows of cells."""

import datetime as dt
import io
import math
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from ...model.checks import InputError
from .cells import Cell

MAX_CELLS = 30_000_000
_MAX_SHEET_CELLS = 10_000_000
_MAX_COLUMNS = 16_384
_MAX_UNPACKED = 500_000_000
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def check_size(rows: int, columns: int, most: int = MAX_CELLS) -> None:
    """Refuse a table that would not fit in memory."""
    if columns > _MAX_COLUMNS:
        raise InputError(
            f"It has {columns:,} columns, past the limit of {_MAX_COLUMNS:,}. If a line holds a "
            "whole series, transpose it."
        )
    if rows * columns > most:
        raise InputError(
            f"It spans {rows:,} rows by {columns:,} columns, past the limit of {most:,} "
            "cells. Delete the rows and columns that you do not need."
        )


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    if (
        isinstance(value, int | float | np.number)
        and not isinstance(value, bool)
        and -1e300 < value < 1e300
    ):
        return float(value)
    if value is None or value is pd.NaT or (isinstance(value, float) and math.isnan(value)):
        return "NA"
    if isinstance(value, dt.timedelta):  # a spreadsheet keeps 24:00 as a duration
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    return str(value)


def from_frame(frame: pd.DataFrame) -> tuple[list[str], list[list[Cell]]]:
    """The names and the columns. An index that says something becomes the first column."""
    check_size(*frame.shape)
    names = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    columns = [frame.iloc[:, i] for i in range(frame.shape[1])]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        if index.name is not None or index.dtype.kind not in "iu":
            names.insert(0, str(index.name or "index"))
            columns.insert(0, index.to_series())
    texts = (c.astype(str) if c.dtype.kind == "M" else c for c in columns)
    return names, [[_cell(value) for value in column.tolist()] for column in texts]


def from_workbook(data: bytes, zeros: bool = False) -> dict[str, list[list[Cell]]]:
    """The rows of each sheet that is not empty. With `zeros`, 12 shown as 0012 is that text."""
    try:
        from python_calamine import CalamineWorkbook  # a browser's Python does not have it
    except ImportError:
        raise InputError(
            "Spreadsheets cannot be read here, because python-calamine is missing. "
            "Save the sheet as CSV, and give that file."
        ) from None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(SIGNATURES[0]) else None
        if archive:
            _check_archive(archive)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
        if archive:
            _restore_formats(archive, sheets, zeros)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise InputError(
            f"It cannot be opened as a spreadsheet ({error!s:.80}). Unpack it if it is an archive, "
            "or save it again as xlsx, ods or CSV, with no password."
        ) from None
    return {name: [list(map(_cell, row)) for row in rows] for name, rows in sheets.items() if rows}


def _restore_formats(
    archive: zipfile.ZipFile, sheets: dict[str, list[list[Any]]], zeros: bool
) -> None:
    """A file keeps a cell that shows 2% as 0.02, and 007 as 7. Give it as the person saw it."""
    if zeros and "content.xml" in archive.namelist():
        _restore_ods_zeros(archive, sheets)
    if not {"xl/styles.xml", "xl/workbook.xml"} <= set(archive.namelist()):
        return

    def elements(file: str, path: str) -> list[dict[str, str]]:
        found = ElementTree.fromstring(archive.read(f"xl/{file}")).iterfind(path)
        return [{key.split("}")[-1]: value for key, value in e.items()} for e in found]

    formats = {"9": "%", "10": "%"}  # those that are built in
    for custom in elements("styles.xml", "{*}numFmts/*"):
        if "%" in re.sub(r'"[^"]*"|[\\_].', "", custom["formatCode"]):  # a quoted % is only a label
            formats[custom["numFmtId"]] = "%"
        elif zeros and (
            padded := re.fullmatch(r"(?:\[.*?\])?#*(00+)(?:_.)?(?:;.*)?", custom["formatCode"])
        ):
            formats[custom["numFmtId"]] = padded[1]
    styles = enumerate(elements("styles.xml", "{*}cellXfs/*"))
    wanted = {str(i): formats[s["numFmtId"]] for i, s in styles if s.get("numFmtId") in formats}
    if not wanted:
        return
    files = {link["Id"]: link["Target"] for link in elements("_rels/workbook.xml.rels", "*")}
    for sheet in elements("workbook.xml", "{*}sheets/*"):
        xml = archive.read("xl/" + files[sheet["id"]].removeprefix("/xl/"))
        rows = sheets.get(sheet["name"], [])
        styled = rf'<c (?=[^>]*\bs="({"|".join(wanted)})")[^>]*?\br="([A-Z]+)(\d+)"'
        for style, letters, line in re.findall(styled.encode(), xml):
            row, j = rows[int(line) - 1] if int(line) <= len(rows) else [], _place(letters) - 1
            if j < len(row) and isinstance(row[j], int | float):
                if (code := wanted[style.decode()]) == "%":
                    row[j] = f"{100 * row[j]:.14g}%"
                elif row[j] % 1 == 0:
                    row[j] = f"{row[j]:0{len(code)}.0f}"


def _restore_ods_zeros(archive: zipfile.ZipFile, sheets: dict[str, list[list[Any]]]) -> None:
    """An ods file keeps the text that each cell shows beside its value."""
    space = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    for sheet in ElementTree.fromstring(archive.read("content.xml")).iter(f"{space}table"):
        rows, i = sheets.get(sheet.get(f"{space}name", ""), []), 0
        for line in sheet.iter(f"{space}table-row"):
            j = 0
            for cell in line:
                text = cell.findtext("{*}p", "")
                for row in rows[i : i + 1] if re.fullmatch("0[0-9]+", text) else ():
                    row[j : j + 1] = [text]
                j += int(cell.get(f"{space}number-columns-repeated", 1))
            i += int(line.get(f"{space}number-rows-repeated", 1))


def _place(letters: bytes) -> int:
    """The number of a column: 1 for A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters)))


def _check_archive(archive: zipfile.ZipFile) -> None:
    """The reader lays each sheet out whole, so one far-off cell could use up all the memory."""
    if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED:
        raise InputError(f"It unpacks to over {_MAX_UNPACKED // 10**6} MB. Save one table as CSV.")
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            xml = archive.read(name)
            far = {cell[1] for cell in re.finditer(rb'<c r="([A-Z]{1,3})\d+"[^>/]*>', xml)}
            last = re.match(rb'<row r="(\d+)"', xml[xml.rfind(b'<row r="') :][:30])
            width = max(map(_place, far), default=1)
            check_size(int(last[1]) if last else 0, width, _MAX_SHEET_CELLS)
