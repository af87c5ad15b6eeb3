"""From a data logger's file to one channel's readings."""

import re
import statistics
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import tzinfo

from ..._errors import InputError
from ..._tables.files import read_grids
from ..._tables.grid import Cell, Value, column_letters, quote, tidy
from ..._tables.limits import HOTTEST_C
from ..._tables.numbers import NumberColumn, decimal_mark, is_number, parse_number, read_number
from ..._tables.options import POINT, ReadOptions
from ..._tables.units import CELSIUS, TEMPERATURE_UNITS, Unit, exact_unit, unit_among, words_of
from ..times import find_zone, fixed_zone
from . import timestamps
from .layout import Layout, cell_value, find_layout
from .store import Samples
from .timestamps import DATE_ORDERS, Stamp, StampError

MOST_ROWS = 1_200_000
UNITS = ("C", "F", "K")

# Outside these, a number is a logger's code for a broken sensor.
_COLDEST_C = -80
# Half the usual distance between two ovens.
_NEAR_K = 5
_NEAR_SHARE = 0.2
_ONE_SENSOR_CENTI_K = 100
_NOT_MEASURED = re.compile(
    r"\b(set ?(point|value|temp\w*|ting)?|sp|sv|soll\w*|target|consigne|limit|alarm)\b"
    r"|\b(no|nr|index|rh|ms)\b|humid|feucht"
)
# A logger's serial number, as in "Temp, °C (No: 2041)", does not make a column an index.
_SERIAL_NUMBER = re.compile(r"\([^()]*\d[^()]*\)")
_ZONE_IN_HEADING = re.compile(r"\b(UTC|GMT)( ?[+-][\d:]+)?")
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass(frozen=True)
class LogOptions:
    """None means: work it out from the file, or for `zone`, take this PC's."""

    zone: str | None = None
    date_order: str | None = None
    # A heading, or a column's letter.
    column: str | None = None
    unit: str | None = None
    file: ReadOptions = field(default_factory=ReadOptions)

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise InputError(f"--date-order is one of {', '.join(DATE_ORDERS)}.")
        if self.unit not in (None, *UNITS):
            raise InputError(f"--unit is one of {', '.join(UNITS)}.")


def read_log(data: bytes, name: str, set_c: int, options: LogOptions) -> tuple[Samples, str]:
    """The readings of the oven that is set to `set_c`, and a sentence on how they were read."""
    layout = _only_layout(data, name, options.file)
    channel = _choose_channel(layout, set_c, options)
    rows, stamps, readings = _rows(layout, channel)
    too_few = InputError(f"{name} has fewer than two readings in {layout.label(channel.column)}.")
    if not rows:
        raise too_few
    zone = _zone(layout, options.zone)
    try:
        days, order = timestamps.read_days(stamps, options.date_order)
        if timestamps.runs_backwards(stamps, days):
            rows, stamps, readings = rows[::-1], stamps[::-1], readings[::-1]
        times = timestamps.to_utc(stamps, days, zone)
    except StampError as error:
        raise layout.cell(rows[error.index], layout.clock.column).error(error.problem) from None
    if not any(time for _, time in stamps):
        raise layout.cell(rows[0], layout.clock.column).error(
            "has no time of day, and no column beside it holds one such as 08:15."
        )
    by_time = _one_at_a_time(times, readings, name)
    if len(by_time) < 2:
        raise too_few
    skipped = sum(map(any, layout.grid.rows[layout.first_row :])) - len(rows)
    parts = [
        f"Read {len(by_time)} readings from {layout.grid.saved_as}: "
        f"{layout.label(channel.column)} in {channel.unit.name}",
        "times with their own offsets"
        if timestamps.states_offset(stamps[0])
        else f"times in {zone}",
        _ORDER_NAMES.get(order),
        len(rows) > len(by_time) and "readings with the same time averaged",
        skipped and f"rows without a time or a reading skipped: {skipped}",
    ]
    samples = Samples(list(by_time), list(by_time.values()))
    return samples, "; ".join(str(part) for part in parts if part) + "."


def _one_at_a_time(times: list[int], readings: list[int], name: str) -> dict[int, int]:
    """Times may be cut to the minute. Readings that differ at most of them are of two sensors."""
    by_time = dict(zip(times, readings, strict=True))
    if len(by_time) == len(times):
        return by_time
    shared = defaultdict(list)
    for time, reading in zip(times, readings, strict=True):
        shared[time].append(reading)
    apart = sum(max(each) - min(each) > _ONE_SENSOR_CENTI_K for each in shared.values())
    if apart > _NEAR_SHARE * len(shared):
        raise InputError(
            f"{name} has readings over 1 K apart at the same time, {apart} times, as if from "
            "several sensors. Export one sensor, or a column for each."
        )
    return {time: round(statistics.fmean(each)) for time, each in shared.items()}


class _Channel:
    def __init__(self, layout: Layout, sample: list[Cell], options: LogOptions) -> None:
        self.column = sample[0].column
        self.sample = sample
        numbers = NumberColumn(sample, usual_largest=2 * HOTTEST_C)
        self.mark = options.file.decimal or decimal_mark([numbers], layout.grid.separator) or POINT
        self.unit = _unit(options.unit or "", self.mark, layout, sample[0])

    def centi_c(self, cell: Cell) -> int | None:
        if not is_number(cell.value):
            return None
        celsius = self.unit.convert(read_number(cell, self.mark).value)
        return round(celsius * 100) if _COLDEST_C < celsius < HOTTEST_C else None

    def is_near(self, set_c: int) -> bool:
        """A column that never leaves the set point is the set point, whatever it is called."""
        readings = list(filter(None, map(self.centi_c, self.sample)))
        near = sum(abs(reading / 100 - set_c) <= _NEAR_K for reading in readings)
        return near >= _NEAR_SHARE * len(self.sample) and set(readings) != {100 * set_c}


def _only_layout(data: bytes, name: str, options: ReadOptions) -> Layout:
    layouts = list(filter(None, map(find_layout, read_grids(data, name, options, MOST_ROWS))))
    if not layouts:
        raise InputError(
            f"{name} has no rows with a date, a time and a temperature, such as "
            "2026-03-02 08:15, 170.2. Export the log with dates, not with elapsed time."
        )
    if len(layouts) > 1:
        raise InputError(f"{name} has logs on several sheets. Choose one with --sheet.")
    return layouts[0]


def _choose_channel(layout: Layout, set_c: int, options: LogOptions) -> _Channel:
    columns = layout.number_columns()
    if options.column:
        wanted = tidy(options.column).casefold()
        named = [n for n in columns if layout.heading(n).casefold() == wanted]
        chosen = named or [n for n in columns if column_letters(n).casefold() == wanted]
        channels = [_Channel(layout, columns[n], options) for n in chosen]
        problem = f"has no one column of numbers called {quote(options.column)}"
    else:
        measured = [n for n in columns if _may_be_measured(layout.heading(n))]
        channels = [_Channel(layout, columns[n], options) for n in measured]
        if len(channels) > 1:
            channels = [channel for channel in channels if channel.is_near(set_c)]
        problem = f"has {'several columns' if channels else 'no column'} measured near {set_c} °C"
    if len(channels) != 1:
        listed = ", ".join(map(layout.label, columns))
        raise InputError(f"{layout.grid.source} {problem}. Give --column one of: {listed}.")
    return channels[0]


def _may_be_measured(heading: str) -> bool:
    name = _SERIAL_NUMBER.sub("", heading)
    return not ("%" in name or name.startswith("#") or _NOT_MEASURED.search(words_of(name)))


def _unit(asked: str, mark: str, layout: Layout, cell: Cell) -> Unit:
    number = parse_number(cell.value, mark)
    beside = layout.cell(cell.row - 1, cell.column + 1).text
    scale = re.search(r"[°º] ?([CF])\b", cell.heading)
    # In a heading, "type K" is the thermocouple.
    heading = re.sub(r"\b(type?|tc) k\b", "", words_of(cell.heading))
    return (
        exact_unit(asked.lower(), TEMPERATURE_UNITS)
        or exact_unit(words_of(number.suffix) if number else "", TEMPERATURE_UNITS)
        or exact_unit(scale[1].lower() if scale else "", TEMPERATURE_UNITS)
        or unit_among(heading, TEMPERATURE_UNITS)
        or exact_unit(words_of(beside), TEMPERATURE_UNITS)
        or CELSIUS
    )


def _zone(layout: Layout, asked: str | None) -> tzinfo:
    columns = (layout.clock.column, layout.clock.time_column)
    stated = _ZONE_IN_HEADING.search(" ".join(layout.heading(n) for n in columns if n is not None))
    return (fixed_zone(stated[0]) if stated and not asked else None) or find_zone(asked)


def _rows(layout: Layout, channel: _Channel) -> tuple[list[int], list[Stamp], list[int]]:
    """The index, stamp and reading of each row that has them."""
    rows, stamps, readings = [], [], []
    known: dict[Value, int | None] = {}
    for index in range(layout.first_row, len(layout.grid.rows)):
        row = layout.grid.rows[index]
        value = cell_value(row, channel.column)
        if value not in known:
            known[value] = channel.centi_c(layout.cell(index, channel.column))
        if (reading := known[value]) is None:
            continue
        if stamp := layout.clock.stamp(row):
            rows.append(index)
            stamps.append(stamp)
            readings.append(reading)
        elif (cell := layout.cell(index, layout.clock.column)).text[:1].isdigit():
            raise cell.error("is not a date and time like those above it.")
    return rows, stamps, readings
