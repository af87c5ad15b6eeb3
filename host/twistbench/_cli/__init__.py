"""The `twistbench` command."""

import sys
from typing import Any

import click

from .. import __version__
from .._errors import InputError, StationError
from . import analyze, box, campaigns, plan, simulate


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # Click ends quietly.
        except InputError as error:
            raise _BadInput(str(error)) from None
        except (StationError, OSError) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="twistbench")
def cli() -> None:
    """Find the temperature index of winding wire, per IEC 60172.

    Start with `twistbench demo`.
    """


for _module in (analyze, box, campaigns, plan, simulate):
    for _command in _module.COMMANDS:
        cli.add_command(_command)


def main() -> None:
    # A console that cannot show a character must not end the command.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    cli(prog_name="twistbench")
