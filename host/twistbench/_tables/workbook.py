"""From an xlsx, xls or ods workbook to grids."""

import io
from datetime import timedelta
from typing import TYPE_CHECKING

from twistbench._errors import InputError

from .archive import checked_archive
from .grid import Grid, Value, quote, tidy
from .limits import MOST_CELLS, MOST_COLUMNS

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_sheets(data: bytes, name: str, wanted: str | None, most_rows: int) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    try:
        if data.startswith(_ZIP):
            data = checked_archive(data, name)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            titles = _titles(book, name, wanted)
            return [_grid(book.get_sheet_by_name(title), name, most_rows) for title in titles]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # Damage shows as any of a dozen errors, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise InputError(
            f"{name} cannot be opened as a workbook: it is damaged, has a password, or is "
            "another kind of file. Save the table again as xlsx or CSV."
        ) from error


def _titles(book: "CalamineWorkbook", name: str, wanted: str | None) -> list[str]:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    for sheet in sheets:
        if tidy(sheet.name).casefold() == tidy(wanted).casefold():
            return [sheet.name]
    titles = ", ".join(quote(sheet.name) for sheet in sheets)
    raise InputError(f"{name} has no sheet {quote(wanted)}. Give --sheet one of {titles}.")


def _grid(sheet: "CalamineSheet", name: str, most_rows: int) -> Grid:
    source = f"{name}, sheet {quote(sheet.name)}"
    last_row, last_column = sheet.end or (0, 0)
    if last_row >= most_rows or last_column >= MOST_COLUMNS or last_row * last_column > MOST_CELLS:
        raise InputError(
            f"{source} has more than {most_rows} rows, {MOST_COLUMNS} columns or {MOST_CELLS} "
            "cells. Choose another with --sheet, or save the table alone in a new file."
        )
    rows = [[_value(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
    return Grid(source, rows, f"sheet {quote(sheet.name)} of a workbook")


def _value(cell: object) -> Value:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    if isinstance(cell, timedelta) and cell.days:  # The format [h]:mm.
        return f"{cell / timedelta(hours=1):.4f} h"
    return tidy(str(cell))
