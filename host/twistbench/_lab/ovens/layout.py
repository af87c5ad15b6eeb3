"""Where a logger's file has its times and its temperatures."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ..._tables.grid import Cell, Grid, Value, as_text, column_letters, quote
from ..._tables.limits import MOST_TITLE_ROWS
from ..._tables.numbers import is_number, parse_number
from ..._tables.options import DECIMAL_MARKS
from ..._tables.units import words_of
from .timestamps import Stamp, is_date, is_time_of_day, split_count, split_stamp

_TIME_HEADING = re.compile(r"time|date|stamp|zeit|datum|fecha|hora|heure|epoch|unix|utc|时间|日時")
_SAMPLED_ROWS = 500
_SUMMARY_ROWS = 20


@dataclass(frozen=True)
class Clock:
    """The column of the dates, and that of the times if they stand apart."""

    column: int
    time_column: int | None = None
    # The dates are serial numbers.
    is_count: bool = False

    def stamp(self, row: list[Value]) -> Stamp | None:
        value = cell_value(row, self.column)
        if self.is_count:
            number = next(filter(None, (parse_number(value, m) for m in DECIMAL_MARKS)), None)
            return split_count(number.value) if number else None
        stamp = split_stamp(value) if isinstance(value, str) else None
        if stamp and self.time_column is not None:
            return stamp[0], as_text(cell_value(row, self.time_column))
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
    texts = [as_text(value) for value in row]
    for column, text in enumerate(texts):
        stamp = split_stamp(text)
        if stamp and is_date(stamp[0]):
            times = [n for n, other in enumerate(texts) if n != column and is_time_of_day(other)]
            is_apart = times and stamp[1] in ("", "00:00:00")
            return Clock(column, min(times, key=lambda n: abs(n - column)) if is_apart else None)
    for column, heading in enumerate(headings):
        clock = Clock(column, is_count=True)
        if _TIME_HEADING.search(as_text(heading).casefold()) and clock.stamp(row):
            return clock
    return None


def _number_columns(row: list[Value], clock: Clock) -> list[int]:
    times = (clock.column, clock.time_column)
    return [n for n, value in enumerate(row) if n not in times and is_number(value)]


def _headings(above: list[list[Value]]) -> list[Value]:
    """The last row, joined to the one before if it holds only units."""
    if len(above) < 2 or not any(words_of(as_text(v)) in ("c", "f", "k") for v in above[-1]):
        return list(above[-1]) if above else []
    width = max(map(len, above[-2:]))
    return [
        " ".join(as_text(cell_value(row, column)) for row in above[-2:]).strip()
        for column in range(width)
    ]
