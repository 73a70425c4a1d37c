"""When each attempt was made."""

import re
import warnings
from collections.abc import Mapping

import pandas as pd

from .typed import normal

_DATE = r"(?<![\d:./-])(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)(?!\d)"
_REWRITES = (
    (r"(\d{4})年(\d\d?)月(\d\d?)日", r"\1-\2-\3 "),
    (r"上午 ?([\d:]+)|([\d:]+) (?:SA|a\. ?m\.)", r"\1\2 am"),
    (r"下午 ?([\d:]+)|([\d:]+) (?:CH|p\. ?m\.)", r"\1\2 pm"),
    (r"(?:GMT|UTC)(?=[-+])", ""),  # else pandas turns the sign round
    (r" (?:[A-Z]{1,2}DT|[CEW]EST|BST)$", " +01:00"),  # summer time, beside the same zone's winter
    (r" (?![AP]M$)[A-Z]{2,4}$", ""),
)


def _moment(text: str, day_first: bool) -> float | None:
    text = normal(text)
    if re.fullmatch(r"\d+([.,]\d+)?", text):  # an attempt's number, or a spreadsheet's days
        return (float(text.replace(",", ".")) - 25_569) * 86_400
    if date := re.search(_DATE, text):
        day, month = (date[1], date[2]) if day_first else (date[2], date[1])
        if int(month) > 12:
            return None
        text = f"{date[3]:0>4}-{month:0>2}-{day:0>2} {text.replace(date[0], '').strip(' ,')}"
        text = re.sub("^00", "20", text.strip())
    for pattern, usual in _REWRITES:
        text = re.sub(pattern, usual, text)
    try:
        with warnings.catch_warnings(action="ignore"):
            return pd.Timestamp(text).timestamp() if re.search(r"\d{4}", text) else None
    except (ValueError, OverflowError):
        return None


def timelines(stamps: Mapping[int, str], day_first: bool | None) -> list[dict[int, float | None]]:
    """Each row's time in seconds, once for each order of day and month that fits the column."""
    orders = (True, False) if day_first is None else (day_first,)
    tried = [{row: _moment(text, order) for row, text in stamps.items()} for order in orders]
    read = [{row for row, time in times.items() if time is not None} for times in tried]
    return [
        times for times, rows in zip(tried, read, strict=True) if not any(rows < r for r in read)
    ]
