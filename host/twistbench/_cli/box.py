"""Commands that talk to a box."""

from pathlib import Path

import click
from rich.markup import escape
from rich.progress import Progress

from .._errors import StationError
from .._lab.database import open_lab
from .._link import sync as syncing
from .._link.ports import connect
from . import options, output


@click.command()
@options.port_option
@click.option("--only", multiple=True, metavar="NAME", help="Send no other new campaign.")
@click.option(
    "--take-over",
    multiple=True,
    metavar="NAME",
    help="Move a campaign here from a box that is wiped or gone.",
)
@click.option("--force-clock", is_flag=True, help="Set the clock even if it is over a day off.")
@options.lab_option
@options.json_option
def sync(
    port: str | None,
    only: tuple[str, ...],
    take_over: tuple[str, ...],
    force_clock: bool,
    lab_folder: Path,
    as_json: bool,
) -> None:
    """Send schedules to the box and pull its results. Safe to repeat."""
    terminal = output.console(stderr=True)
    bar = Progress(console=terminal, transient=True, disable=not terminal.is_terminal)
    with connect(port) as box, open_lab(lab_folder, create=True) as lab, bar:
        task = bar.add_task(escape(f"Calling {box.name}"), total=None)

        def show(stage: str, done: int, total: int) -> None:
            bar.update(task, description=escape(stage), completed=done, total=total)

        choices = syncing.SyncOptions(only, take_over, force_clock)
        result = syncing.sync(lab, box, options.now_utc, choices, show)
    if as_json:
        output.print_json(result.as_json())
        return
    output.print_pairs(
        [
            ("Box", f"{result.box} on {box.name}, firmware {result.firmware}"),
            ("Records", f"{result.pulled} pulled, {result.sent} sent"),
            ("Clock", "set" if result.clock_set else "not changed"),
            ("Same results", ", ".join(result.agreed) or "no campaign to compare"),
        ]
    )
    output.print_findings(result.findings)


@click.command()
@options.port_option
@options.json_option
def stop(port: str | None, as_json: bool) -> None:
    """End a run after its present shot. This is no emergency stop."""
    with connect(port) as box:
        if not box.ask("stop"):
            raise StationError("The box cannot confirm that the voltage is off. Unplug its mains.")
    if as_json:
        output.print_json({"stopped": True})
    else:
        output.say("The box has stopped, and measures no voltage.")


COMMANDS = [sync, stop]
