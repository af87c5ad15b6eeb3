"""Results on the terminal. Users' text is never read as markup."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from twistbench_core.findings import Finding

from .._analysis import Analysis


def console(stderr: bool = False) -> Console:
    # Piped output keeps each message on one line, for grep.
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 1000
    return Console(markup=False, highlight=False, emoji=False, stderr=stderr, width=width)


def say(text: str = "", style: str = "") -> None:
    console().print(Text(text, style))


def print_json(result: dict[str, Any]) -> None:
    click.echo(json.dumps(result, indent=2, allow_nan=False))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for header in headers:
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    console().print(table)


def print_pairs(pairs: Iterable[tuple[str | Text, str]]) -> None:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in pairs:
        grid.add_row(label, Text(text))
    lines = console().render_lines(grid, pad=False)
    for line in lines:
        row = Text.assemble(*((segment.text, segment.style or "") for segment in line))
        row.rstrip()
        console().print(row)


def print_findings(findings: list[Finding]) -> None:
    if findings:
        say()
        print_pairs(
            (Text("Breach", "bold red") if f.breaks_rule else Text("Note", "yellow"), f.message)
            for f in sorted(findings, key=lambda f: not f.breaks_rule)
        )


def print_analysis(analysis: Analysis) -> None:
    result = analysis.endurance
    say(f"{analysis.title}: {analysis.statement}" + " (simulated)" * analysis.simulated, "bold")
    say()
    print_table(
        ("°C", f"Hours ({result.group_time})", "Failed", "Cycles", "On the line"),
        (
            (
                f"{point.temperature_c:g}",
                f"{point.hours:.1f}" if point.hours else "-",
                f"{len(point.group.failures())} of {len(point.group.specimens)}"
                if point.group.specimens
                else "-",
                f"{point.cycles:.1f}" if point.cycles else "-",
                "no" if point.left_out else "yes",
            )
            for point in result.points
        ),
    )
    say()
    print_pairs(_figures(analysis))
    print_findings(analysis.findings)


def _figures(analysis: Analysis) -> Iterable[tuple[str, str]]:
    result, line = analysis.endurance, analysis.endurance.line
    if result.ti is not None:
        yield f"At {result.hours:g} h", f"{result.ti:.2f} °C"
    if analysis.temperature_at_2000_h is not None:
        yield "At 2000 h", f"{analysis.temperature_at_2000_h:.2f} °C"
    if result.hic is not None:
        yield "HIC", f"{result.hic:.2f} K"
    if line:
        equation = f"log10(hours) = {line.a:.5f} {line.b:+.2f}/(°C + {line.kelvin_offset:g})"
        yield "Line", f"{equation}, r = {line.r:.5f}"
    if analysis.unchecked:
        yield "Not in the data", ", ".join(analysis.unchecked)
    if analysis.read_as:
        yield "File", analysis.read_as
