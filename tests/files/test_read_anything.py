"""Any bytes give a result or an InputError."""

import io
import os
from contextlib import suppress

import pytest
import test_read_series
import test_read_units
from hypothesis import given, settings
from hypothesis import strategies as st

import relibook as rb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "error::RuntimeWarning")
many = settings(max_examples=int(os.environ.get("RELIBOOK_FUZZ", 300)))

FILES = [*test_read_series.LAYOUTS.values(), *test_read_units.LAYOUTS]
FILES = [(text if isinstance(text, bytes) else text.encode())[:400] for text in FILES]
WORDS = "load|MW|FOR|time|date|hour|day|month|year|minute|period|speed|count|mttf|mttr|Total|No.|%|λ (1/h)"
WORDS += '||-|"|#|0|1|2|25|0.5|1,5|1.234|-999|1e999|1e99|20240101|24:00|2024-01-31|1/2/03|9999-99-99 99:99'


def read_all(data):
    for reader in (rb.read_units, rb.read_load, rb.read_wind):
        with suppress(rb.InputError):
            assert repr(reader(io.BytesIO(data)).reading)


@many
@given(st.binary(max_size=200) | st.text(max_size=100).map(str.encode))
def test_any_bytes(data):
    read_all(data)


@many
@given(
    st.lists(st.lists(st.sampled_from(WORDS.split("|")), max_size=5), max_size=6),
    st.sampled_from([",", ";", " ", "  "]),
)
def test_any_table(rows, separator):
    read_all("\n".join(map(separator.join, rows)).encode())


@many
@given(
    st.sampled_from(FILES),
    st.integers(0, 400),
    st.integers(0, 40),
    st.sampled_from(WORDS.split("|") + list(",;\n ")),
)
def test_any_damage(data, at, length, patch):
    read_all(data[:at] + patch.encode() + data[at + length :])
