"""Where a logger's file has its times and its temperatures."""

import math
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from ..._tables.grid import Cell, Grid, Value, as_text, column_letters, quote
from ..._tables.limits import MOST_TITLE_ROWS
from ..._tables.numbers import is_number, parse_number
from ..._tables.options import DECIMAL_MARKS
from ..._tables.units import words_of
from .timestamps import Stamp, is_date, is_time_of_day, split_count, split_stamp, time_of_share

_TIME_HEADING = re.compile(r"time|date|stamp|zeit|datum|fecha|hora|heure|epoch|unix|utc|时间|日時")
_SAMPLED_ROWS = 500
_SUMMARY_ROWS = 20


@dataclass(frozen=True)
class Clock:
    """The column of the dates, and that of the times if they stand apart."""

    column: int
    time_column: int | None = None
    # As a spreadsheet keeps them: dates as serial numbers, times as shares of a day.
    is_count: bool = False
    is_share: bool = False

    def stamp(self, row: list[Value]) -> Stamp | None:
        value = cell_value(row, self.column)
        if self.is_count:
            stamp = split_count(_count(value))
        else:
            stamp = split_stamp(value) if isinstance(value, str) else None
        if stamp and self.time_column is not None:
            time = cell_value(row, self.time_column)
            return stamp[0], time_of_share(_count(time)) if self.is_share else as_text(time)
        return stamp


@dataclass(frozen=True)
class Layout:
    grid: Grid
    first_row: int
    headings: list[Value]
    clock: Clock

    def heading(self, column: int) -> str:
        return as_text(cell_value(self.headings, column))

    def label(self, column: int) -> str:
        heading = self.heading(column)
        return f"column {column_letters(column)}" + f" ({quote(heading)})" * bool(heading)

    def cell(self, row: int, column: int) -> Cell:
        value = cell_value(self.grid.rows[row], column)
        return Cell(self.grid.source, row + 1, column, self.heading(column), value)

    def number_columns(self) -> dict[int, list[Cell]]:
        """Each with its numbers in a sample of the rows."""
        rows = range(self.first_row, len(self.grid.rows))
        found: dict[int, list[Cell]] = {}
        for row in rows[:: len(rows) // _SAMPLED_ROWS + 1]:
            if self.clock.stamp(self.grid.rows[row]):
                for column in _number_columns(self.grid.rows[row], self.clock):
                    found.setdefault(column, []).append(self.cell(row, column))
        return dict(sorted(found.items()))


def cell_value(row: list[Value], column: int) -> Value:
    return row[column] if column < len(row) else ""


def find_layout(grid: Grid) -> Layout | None:
    """The readings begin at the first two rows in a row that have a time and a number."""
    filled = [n for n, row in enumerate(grid.rows[: 2 * MOST_TITLE_ROWS]) if any(row)]
    rows = [grid.rows[n] for n in filled]
    for at, row in enumerate(rows[:-1]):
        clock = _clock(row, _headings(rows[:at]))
        if not clock or not clock.stamp(rows[at + 1]) or not _number_columns(row, clock):
            continue
        if _has_new_header(rows[at : at + _SUMMARY_ROWS], rows[:at]):
            continue  # These rows only sum the log up.
        # Rows may have a time but no reading yet.
        headings = _headings([each for each in rows[:at] if not clock.stamp(each)])
        if clock.time_column and grid.separator == " " and len(headings) < len(row):
            headings.insert(clock.column, "")  # One heading stands over date and time.
        return Layout(grid, filled[at], headings, clock)
    return None


def _has_new_header(rows: list[list[Value]], above: list[list[Value]]) -> bool:
    def is_header(row: list[Value]) -> bool:
        words = [as_text(value) for value in row if value != ""]
        return len(words) > 1 and not any(is_number(w) or split_stamp(w) for w in words)

    return any(
        is_header(row) and row not in above and _clock(following, row)
        for row, following in pairwise(rows)
    )


def _clock(row: list[Value], headings: list[Value]) -> Clock | None:
    timed = [n for n, h in enumerate(headings) if _TIME_HEADING.search(as_text(h).casefold())]
    written = [Clock(column) for column in range(len(row))]
    for clock in written + [Clock(column, is_count=True) for column in timed]:
        stamp = clock.stamp(row)
        if stamp and is_date(stamp[0]):
            return _with_time_column(clock, row, timed) if stamp[1] in ("", "00:00:00") else clock
    return None


def _with_time_column(clock: Clock, row: list[Value], timed: list[int]) -> Clock:
    """A date at midnight may have its time in another column; the nearest counts."""
    for column in sorted(range(len(row)), key=lambda n: abs(n - clock.column))[1:]:
        is_share = column in timed and 0 <= _count(row[column]) < 1
        if is_share or is_time_of_day(as_text(row[column]), is_expected=column in timed):
            return replace(clock, time_column=column, is_share=is_share)
    return clock


def _count(value: Value) -> float:
    numbers = (parse_number(value, mark) for mark in DECIMAL_MARKS)
    return next((number.value for number in numbers if number), math.nan)


def _number_columns(row: list[Value], clock: Clock) -> list[int]:
    times = (clock.column, clock.time_column)
    return [n for n, value in enumerate(row) if n not in times and is_number(value)]


def _is_unit(value: Value) -> bool:
    return value == "-" or words_of(as_text(value)) in ("c", "f", "k")


def _headings(above: list[list[Value]]) -> list[Value]:
    """The last row, joined to the one before if it holds only units."""
    if len(above) < 2 or not any(map(_is_unit, above[-1])):
        return list(above[-1]) if above else []
    width = max(map(len, above[-2:]))
    return [
        " ".join(as_text(cell_value(row, column)) for row in above[-2:]).strip(" -")
        for column in range(width)
    ]
