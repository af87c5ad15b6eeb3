"""`twistbench validate`."""

import contextlib
import io
import json
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from .._errors import InputError
from .._report.files import REPORT_SUFFIXES, check_report_path, write_document
from . import options, output


@click.command()
@click.option(
    "--record",
    type=click.Path(path_type=Path),
    help="The record to write (.pdf, .html, .xlsx). Default: twistbench-validation-DATE-TIME.pdf "
    "in this folder, or none with --json.",
)
@click.option("--operator", default="", help="Who ran it, for the record.")
@options.json_option
@click.pass_context
def validate(context: click.Context, record: Path | None, operator: str, as_json: bool) -> None:
    """Rerun the reference cases on this copy, and write a record.

    The answers come from the standards and from R. Keep the record with the lab's evidence for
    ISO/IEC 17025, and run it again after each upgrade. The exit status is 1 if a case fails.
    """
    from .._validation import checks
    from .._validation.record import build_record

    now = datetime.now().astimezone()
    if record is None and not as_json:
        record = Path(f"twistbench-validation-{now:%Y%m%d-%H%M%S}.pdf")
    if record is not None:
        if record.suffix.lower() not in REPORT_SUFFIXES:
            raise InputError(f"Cannot write {record}: end the name with .pdf, .html or .xlsx.")
        check_report_path(record)

    def run(arguments: list[str]) -> dict[str, Any]:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            context.find_root().command.main([*arguments, "--json"], standalone_mode=False)
        return dict(json.loads(printed.getvalue()))

    validation = checks.validate(run, now, operator)
    if record is not None:
        write_document(build_record(validation), record)
    if as_json:
        output.print_json(validation.as_json())
    else:
        output.say(validation.statement, "bold")
        output.say()
        output.print_pairs(("ok" if c.passed else "FAILED", c.title) for c in validation.cases)
        output.print_written([record] if record else [])
    context.exit(0 if validation.passed else 1)


COMMANDS = [validate]
