"""The one reader of users' tables.

Data moves one way: bytes to grids of cells (`files`), a grid to columns under a header
(`header`), cells to quantities (`values`), and rows to a result (`failures`, `properties`).
`files` and `numbers` know nothing of thermal endurance and serve any kind of table.
"""

from .options import ReadOptions
from .reader import read_table, read_table_file
from .results import FailureTable, PropertyTable, Reading

__all__ = [
    "FailureTable",
    "PropertyTable",
    "ReadOptions",
    "Reading",
    "read_table",
    "read_table_file",
]
