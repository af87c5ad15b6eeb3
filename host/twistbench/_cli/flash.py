"""The command that puts the firmware on a Pico."""

from dataclasses import asdict
from importlib.resources import files

import click

from . import options, output


@click.command()
@options.port_option
@click.option("--udev-rule", is_flag=True, help="Only print the rule for /etc/udev/rules.d.")
@options.json_option
def flash(port: str | None, udev_rule: bool, as_json: bool) -> None:
    """Install or upgrade the firmware on a Pico. Keeps the journal; safe to interrupt."""
    if udev_rule:
        rule = (files("twistbench._flash") / "70-twistbench.rules").read_text()
        if as_json:
            output.print_json({"udev_rule": rule})
        else:
            click.echo(rule, nl=False)
        return

    from rich.progress import Progress

    from .._flash.install import install
    from .._link.ports import find_port

    terminal = output.console(stderr=True)
    with Progress(console=terminal, transient=True, disable=not terminal.is_terminal) as bar:
        task = bar.add_task("Flashing", total=None)
        result = install(
            port or find_port(), lambda done, total: bar.update(task, completed=done, total=total)
        )
    if as_json:
        output.print_json(asdict(result))
        return
    written = result.written
    action = "written and verified" if written.changed else "verified, and up to date already"
    output.print_pairs(
        [
            ("Pico", f"{result.port}, MicroPython {written.micropython}"),
            ("Firmware", f"{result.firmware}, running"),
            ("Modules", f"{written.files} {action}, {written.compiled} of them as .mpy"),
            ("Journal", f"{result.journal}, up to record {result.records}"),
            *(("Set aside", path) for path in written.set_aside),
        ]
    )


COMMANDS = [flash]
