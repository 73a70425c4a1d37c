"""From the bytes of a text file to its text."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from charset_normalizer import from_bytes

from ...model.checks import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def decode(data: bytes, encoding: str | None, known: Callable[[str], bool]) -> tuple[str, str]:
    """The text, and its encoding if that is a guess. A `known` header in a code page settles it."""
    guess = ""
    encoding = encoding or _certain(data, known) or (guess := _guess(data))
    try:
        text = data.decode(encoding)
    except (ValueError, LookupError) as error:
        raise InputError(
            f'It cannot be read as {encoding} ({error}). Give encoding=, such as "cp1252".'
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if control := re.search(r"[\0-\x08\x0e-\x19\x1b]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} has the control character {control[0]!r}, which is not text. Remove it, "
            "or save the table as CSV, xlsx or ods."
        )
    return re.sub(r"\r+\n|\r", "\n", text), guess


def _foreign(data: bytes) -> bytes:
    lines = (match[0] for match in re.finditer(rb"[^\r\n]+", data) if not match[0].isascii())
    return b"\n".join(islice(lines, 200))[:20_000]


def _certain(data: bytes, known: Callable[[str], bool]) -> str | None:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    with suppress(UnicodeError):
        data.decode("utf-8")
        return "utf-8"
    foreign = _foreign(data)
    lenient = foreign.decode(errors="replace")
    if len(re.findall("[^\0-\x7f\ufffd]", lenient)) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte, which decoding will point out
    for name in ("gb18030", "big5", "cp932", "cp1258"):
        with suppress(UnicodeError):
            fields = re.split(r"[,;\t|\n]| {2}", foreign.decode(name))
            native = "[\u0300-\u0323ăđơưĐ]" if name == "cp1258" else "[\u4e00-\u9fff]"
            hits = (f for f in fields if re.search(native, f) and known(f))
            if any(name == "cp1258" or known(re.sub("[ -~]", "", hit)) for hit in hits):
                return name
    return None


def _guess(data: bytes) -> str:
    foreign = _foreign(data)
    with suppress(UnicodeError):
        text = foreign.decode("shift_jis")
        japanese = re.search("[\u3040-\u9fff]{2}", text) and not re.search("[\uff61-\uff9f]", text)
        if japanese and re.search(rb"[\x81-\x9f]", foreign):
            return "cp932"
    # Western text has its accents one at a time, where other scripts have runs of such bytes.
    pages = ["gb18030", "big5", "cp1251"]
    if re.search(rb"[\x80-\xff]{4}", foreign):
        guess = from_bytes(foreign, cp_isolation=pages).best()
        return guess.encoding if guess else "gb18030"
    if re.search(rb"(?i)[aeiouy\xe2\xea\xf4\xe3\xf5\xfd][\xcc\xec\xd2\xf2\xde]", foreign):
        return "cp1258"  # a vowel, then a Vietnamese tone mark
    return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"
