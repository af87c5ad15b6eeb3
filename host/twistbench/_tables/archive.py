"""What must be done to a zipped workbook (xlsx, ods) before calamine may see it."""

import io
import re
import zipfile
from xml.etree import ElementTree

from twistbench._errors import InputError

from .limits import MEGABYTE, MOST_CELLS, MOST_UNPACKED_BYTES

_XLSX_ADDRESS = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!/)>""")
_XLSX_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_XLSX_BARE_FORMULA = re.compile(rb'<c (r="\w+")(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def checked_archive(data: bytes, name: str) -> bytes:
    """The same workbook, known to fit in memory and to hide no cell."""
    checked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(checked, "w") as copy:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(
                f"{name} unpacks to more than {MOST_UNPACKED_BYTES // MEGABYTE} MB. "
                "Save the table alone in a new file."
            )
        for path in dict.fromkeys(archive.namelist()):
            with archive.open(path) as member:
                content = member.read(archive.getinfo(path).file_size)
            # calamine allocates the whole rectangle up to the farthest cell.
            area = _ods_area(content) if path == "content.xml" else _xlsx_area(content)
            if area > MOST_CELLS:
                raise InputError(
                    f"{name} has a sheet that spans more than {MOST_CELLS} cells. "
                    "Delete stray cells far from the table, or save it alone in a new file."
                )
            copy.writestr(path, _with_errors_as_text(content))
    return checked.getvalue()


def _with_errors_as_text(sheet: bytes) -> bytes:
    """calamine gives #REF!, or a formula without its result, as empty: that can mean a survivor."""
    sheet = _XLSX_ERROR_TYPE.sub(rb"\1str", sheet)
    return _XLSX_BARE_FORMULA.sub(rb'<c \1 t="str"><v>=\2</v></c>', sheet)


def _xlsx_area(sheet: bytes) -> int:
    height, columns = 0, set()
    for address in _XLSX_ADDRESS.finditer(sheet):
        columns.add(address[1])
        height = max(height, int(address[2]))
    return height * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    return _column_number(letters[:-1]) * 26 + letters[-1] - ord("A") + 1 if letters else 0


def _ods_area(content: bytes) -> int:
    """Of all sheets together. An element stands for any number of equal rows or cells."""
    area = height = width = rows = 0
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag == f"{_ODS_TABLE}table-row":
            rows += int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            if filled := _ods_width(element):
                height, width = rows, max(width, filled)
            element.clear()
        elif element.tag == f"{_ODS_TABLE}table":
            area += height * width
            height = width = rows = 0
    return area


def _ods_width(row: ElementTree.Element) -> int:
    width = columns = 0
    for cell in row:
        columns += int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
        if len(cell) or any(
            key.endswith(("value", "value-type", "formula")) for key in cell.attrib
        ):
            width = columns
    return width
