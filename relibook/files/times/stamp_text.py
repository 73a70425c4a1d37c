"""Splitting a written time stamp into its date, its time of day and its offset from UTC."""

import re
import sys
from array import array

import numpy as np

from ...model.checks import Floats
from ..tables import cells
from ..tables.table import Table
from .date_text import unreadable

_CLOCK = re.compile(
    r"(?i)(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]m$))(?: ?([ap])\.?m\b\.?)?"
    r"(?: ?(?:utc|gmt)?([-+]\d\d)(?::?(\d\d))?$)?"
)
_DATE = r"\d{1,4}[-/.年]\d\d?[-/.月]\d{1,4}日?"
# Other ways to write the time of day, each with how to rewrite it as `_CLOCK` expects.
_REWRITES = (
    (r"^(\d{8})[T:](\d\d)(\d\d)(?:\d\d)?", r"\1 \2:\3"),  # 20240131T1800
    (r"(?<=\d{4}):(?=\d\d:\d\d)", " "),  # 31JAN2024:18:00
    (rf"^({_DATE} \d\d?)\.(\d\d)(?:\.\d\d)?$", r"\1:\2"),  # 31.01.2024 18.00
    (rf"(?i)^({_DATE})(?:[ T]|(?<=日))(\d\d?)[hz时点]?$", r"\1 \2:00"),  # 2024-01-31T18
    (r"(?i)( \d\d?) ?([ap])\.?m\b\.?", r"\1:00 \2m"),  # 6 p.m. EST
    (r"上午 ?([\d:]+)|([\d:]+) SA$", r"\1\2 am"),
    (r"下午 ?([\d:]+)|([\d:]+) CH$", r"\1\2 pm"),
)


def _usual_texts(column: list[cells.Cell]) -> list[str]:
    """The cells as text, with their times of day in the usual form."""
    texts = ["" if cells.MISSING.fullmatch(str(cell)) else cells.shown(cell) for cell in column]
    sample = texts[:300] + texts[:: 1 + len(texts) // 301]
    for pattern, usual in _REWRITES:
        if any(map((rule := re.compile(pattern)).search, sample)):
            texts = [rule.sub(usual, text) for text in texts]
    return texts


def split_stamps(table: Table, name: str) -> tuple[list[str], Floats | None, Floats | None]:
    """A column's dates as text, its times of day, and its offsets from UTC. A range gives its start."""
    dates, seconds, offsets = [], array("d"), array("d")
    for row, text in enumerate(_usual_texts(table.columns[name])):
        if not (match := _CLOCK.search(text)):
            dates.append(text.partition(" - ")[0])
            seconds.append(0.0 if text else np.nan)
            offsets.append(np.nan)
            continue
        hour, minute, second, half, zone, zone_minutes = match.groups("0")
        hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half in "pP")
        if int(minute) > 59 or (hours > 25 and match.start()):
            raise unreadable(table, name, row)
        after = text[match.end() :]
        before = text[: match.start()] or (after if re.search(r"\d[-/.]\d+[-/.]\d", after) else "")
        dates.append(sys.intern(before + (after if re.fullmatch(r" \d{4}", after) else "")))
        seconds.append(3600 * hours + 60 * int(minute) + float(second.replace(",", ".")))
        sign = -1 if zone[0] == "-" else 1
        offsets.append(3600 * int(zone) + sign * 60 * int(zone_minutes) if match[5] else np.nan)
    zones = np.array(offsets)
    distinct = len(np.unique(zones[~np.isnan(zones)]))  # "00:00-01:00" is a range, and has many
    timed = np.array(seconds) if not np.isnan(seconds).all() else None
    return dates, timed, np.nan_to_num(zones) if 0 < distinct < min(4, len(zones)) else None
