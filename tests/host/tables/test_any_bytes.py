"""Whatever the bytes, the reader gives a sound result or an InputError."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st

from twistbench._errors import InputError
from twistbench._tables import PropertyTable, read_table

HEADERS = [
    ["temp", "hours"],
    ["Temp (°F)", "days", "status", "count"],
    ["temp", "specimen", "cycle_hours", "failed_cycle", "cycles_survived"],
    ["temp", "last_pass_hours", "fail_hours"],
    ["temp", "hours", "value", "specimen"],
    ["hours", "170 °C", "190 °C"],
    ["170", "185", "200"],
]
ODD_CELLS = ["", "-", "0", "-1", "5.600", "5,6", "9+", ">9", "1e308", "nan", "failed", '"', "h"]
cells = st.integers(1, 300).map(str) | st.sampled_from(ODD_CELLS) | st.text(max_size=4)


@st.composite
def damaged_tables(draw):
    header = draw(st.sampled_from(HEADERS))
    row = st.lists(st.integers(1, 300).map(str), min_size=len(header), max_size=len(header))
    rows = [list(header), *draw(st.lists(row, max_size=4))]
    for _ in range(draw(st.integers(0, 3))):
        draw(st.sampled_from(rows))[draw(st.integers(0, len(header) - 1))] = draw(cells)
    text = "\n".join(map(draw(st.sampled_from(",;\t| ")).join, rows))
    return text.encode(draw(st.sampled_from(["utf-8", "utf-16", "cp1252", "gbk"])), "replace")


starts = st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"sep="])
junk = st.builds(bytes.__add__, starts, st.binary())


def outcome(data):
    try:
        return read_table(data, "wire.csv")
    except InputError as error:
        return str(error)


@settings(max_examples=400)
@given(damaged_tables() | junk)
def test_no_bytes_give_anything_but_a_result_or_a_message(data):
    result = outcome(data)
    if isinstance(result, str):
        assert result.startswith("wire.csv")
    elif isinstance(result, PropertyTable):
        assert result.readings
        assert all(r.hours >= 0 and math.isfinite(r.value) for r in result.readings)
    else:
        assert result.groups
        assert all(group.temperature_c > -273 for group in result.groups)
        assert all(0 < s.hours <= 1e6 for group in result.groups for s in group.specimens)
