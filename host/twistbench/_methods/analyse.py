"""The way in: a table and options give a result."""

from collections.abc import Sequence
from pathlib import Path

from twistbench_core import validity
from twistbench_core.endurance import Endurance
from twistbench_core.lifetimes import MEDIAN, Group

from .._analysis import Analysis
from .._errors import InputError
from .._tables import FailureTable, read_table, read_table_file
from .options import Options

_NO_OPTIONS = Options()


def analyse_table(
    source: bytes | Path, options: Options = _NO_OPTIONS, name: str = "table"
) -> Analysis:
    """`name` stands for the file's name where only its bytes are given."""
    if isinstance(source, bytes):
        table = read_table(source, name, options.read)
    else:
        table, name = read_table_file(source, options.read), source.name
    if not isinstance(table, FailureTable):
        raise InputError(f"{name} holds property values, and IEC 60172 needs failure times.")
    _mark_added(table.groups, options.added)
    result = Endurance(table.groups, options.group_time or MEDIAN, options.hours)
    findings = validity.check_result(result)
    return Analysis(name, result, findings, material=options.material, read_as=table.read_as)


def _mark_added(groups: list[Group], added: Sequence[float]) -> None:
    lowest = sorted(groups, key=lambda group: group.temperature_c)[: len(added)]
    if [round(group.temperature_c, 1) for group in lowest] != sorted(round(t, 1) for t in added):
        listed = ", ".join(f"{group.temperature_c:g}" for group in lowest)
        raise InputError(f"--added has to name the table's lowest temperatures: {listed}.")
    for group in lowest:
        group.added = True
