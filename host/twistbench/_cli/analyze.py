"""`twistbench analyze`."""

import os.path
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from twistbench_core import validity
from twistbench_core.endurance import TI_HOURS, Endurance
from twistbench_core.lifetimes import GROUP_TIMES, MEDIAN, Group

from .._analysis import Analysis
from .._errors import InputError
from .._lab import history, review, schedule
from .._lab.database import open_lab
from .._report import check_report_path, write_report
from .._tables import FailureTable, ReadOptions, read_table_file
from . import options, output
from .options import Positive, Several

_HOURS_RANGE = (1, 10_000_000)


@click.command()
@click.argument("source", metavar="FILE|CAMPAIGN")
@click.option("--method", type=click.Choice(["iec60172"]), default="iec60172", show_default=True)
@click.option(
    "--group-time", type=click.Choice(GROUP_TIMES), help="Default: median, or as planned."
)
@click.option("--hours", type=Positive(), default=TI_HOURS, show_default=True, help="Read TI here.")
@click.option(
    "--added",
    type=Several(click.FLOAT),
    default=(),
    metavar="°C",
    help="A table's groups that were added below the lowest because r was under 0.95.",
)
@click.option(
    "--report",
    "reports",
    type=click.Path(path_type=Path),
    multiple=True,
    help="Write a report (.pdf, .html) or the graph (.png, .svg).",
)
@options.material_options
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="The file's decimal mark.")
@click.option("--encoding", help="The file's encoding, such as cp1252.")
@click.option("--sheet", help="The workbook's sheet.")
@click.option(
    "--status-one", type=click.Choice(["failed", "survived"]), help="What 1 means as a status."
)
@options.lab_option
@options.json_option
def analyze(
    source: str,
    method: str,
    group_time: str | None,
    hours: float,
    added: tuple[float, ...],
    reports: tuple[Path, ...],
    lab_folder: Path,
    as_json: bool,
    **given: Any,
) -> None:
    """Work out the temperature index from a table or a campaign."""
    if not _HOURS_RANGE[0] <= hours <= _HOURS_RANGE[1]:
        raise InputError("--hours takes {} to {}.".format(*_HOURS_RANGE))
    for path in reports:
        check_report_path(path)
    material = options.take_material(given)
    schedule.check_material(material)
    if os.path.exists(source) and not os.path.isdir(source):
        analysis = _analyse_file(Path(source), ReadOptions(**given), group_time, hours, added)
    else:
        analysis = _analyse_campaign(source, lab_folder, group_time, hours, added)
    stated = {name: text for name, text in asdict(material).items() if text}
    analysis = replace(analysis, material=replace(analysis.material, **stated))
    for path in reports:
        write_report(analysis, path)
    if as_json:
        output.print_json(analysis.as_json())
        return
    output.print_analysis(analysis)
    if reports:
        output.say("\nWritten: " + ", ".join(map(str, reports)))


def _analyse_campaign(
    name: str, folder: Path, group_time: str | None, hours: float, added: tuple[float, ...]
) -> Analysis:
    with open_lab(folder) as lab:
        if not history.find_name(lab, name):
            known = ", ".join(history.campaign_names(lab)) or "none"
            raise InputError(
                f"'{name}' is neither a file nor a campaign in {folder} (campaigns: {known})."
            )
        if added:
            raise InputError("--added is for tables. A campaign knows which groups were added.")
        return review.analyse_campaign(lab, history.load(lab, name), group_time, hours)


def _analyse_file(
    path: Path, how: ReadOptions, group_time: str | None, hours: float, added: tuple[float, ...]
) -> Analysis:
    table = read_table_file(path, how)
    if not isinstance(table, FailureTable):
        raise InputError(f"{path} holds property values, and IEC 60172 needs failure times.")
    _mark_added(table.groups, added)
    result = Endurance(table.groups, group_time or MEDIAN, hours)
    return Analysis(path.name, result, validity.check_result(result), read_as=table.read_as)


def _mark_added(groups: list[Group], added: tuple[float, ...]) -> None:
    lowest = sorted(groups, key=lambda group: group.temperature_c)[: len(added)]
    if [round(group.temperature_c, 1) for group in lowest] != sorted(round(t, 1) for t in added):
        listed = ", ".join(f"{group.temperature_c:g}" for group in lowest)
        raise InputError(f"--added has to name the table's lowest temperatures: {listed}.")
    for group in lowest:
        group.added = True


COMMANDS = [analyze]
