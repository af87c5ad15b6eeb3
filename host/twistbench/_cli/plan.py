"""`twistbench plan`."""

from pathlib import Path
from typing import Any

import click

from twistbench_core.lifetimes import GROUP_TIMES, MEDIAN
from twistbench_core.tables import ENAMELLED_ROUND, WIRES

from .._lab import schedule
from .._lab.database import open_lab
from .._plan import Plan, PlanRequest, describe_specimen, make_plan
from . import options, output
from .options import Positive, Several


@click.command()
@click.option("--diameter", "diameter_mm", type=Positive(), metavar="MM", help="Of the conductor.")
@click.option(
    "--build",
    "build_mm",
    type=Positive(),
    metavar="MM",
    required=True,
    help="What the insulation adds to the diameter or dimension.",
)
@click.option("--class", "thermal_class", type=int, required=True, help="The TI aimed at.")
@click.option("--wire", type=click.Choice(WIRES), default=ENAMELLED_ROUND, show_default=True)
@click.option("--save", "name", metavar="NAME", help="Save the plan in the lab as a campaign.")
@click.option("--temperatures", "temperatures_c", type=Several(click.INT), default=(), help="°C.")
@click.option("--cycle-days", type=Several(Positive()), default=(), help="One, or one a group.")
@click.option("--specimens", type=Several(click.INT), default=(), help="One, or one a group.")
@click.option("--proof-volts", type=int)
@click.option("--screening-volts", type=int, help="0 for no screening.")
@click.option("--twists", type=click.IntRange(1))
@click.option("--force", "force_n", type=Positive(), metavar="NEWTONS")
@click.option("--cooling-minutes", type=int, default=PlanRequest.cooling_minutes, show_default=True)
@click.option("--group-time", type=click.Choice(GROUP_TIMES), default=MEDIAN, show_default=True)
@options.material_options
@options.lab_option
@options.json_option
def plan(name: str | None, lab_folder: Path, as_json: bool, **given: Any) -> None:
    """Plan a test: specimens, voltages, temperatures and cycles.

    Each option replaces the standard's value. Lists have commas: 170,190,210.
    """
    material = options.take_material(given)
    varnished = material.varnish.strip().lower() not in ("", "no", "none")
    result = make_plan(PlanRequest(varnished=varnished, **given))
    label = None
    if name is not None:
        with open_lab(lab_folder, create=True) as lab:
            label = schedule.save_campaign(lab, name, result, material, options.now_utc()).label
    if as_json:
        output.print_json(result.as_json() | {"campaign": name, "label": label})
        return
    _print_plan(result)
    output.say()
    if label:
        output.say(f"Saved in {lab_folder}. The box will call it '{label}'. Next: twistbench sync")
    else:
        output.say("Add --save NAME to keep this as a campaign.")


def _print_plan(result: Plan) -> None:
    recipe, days = result.recipe, result.expected_days
    screening = recipe["screening_volts"]
    output.print_pairs(
        [
            ("Specimen", describe_specimen(recipe)),
            ("Screening", f"{screening} V rms for 1 s" if screening else "none"),
            ("Proof", f"{recipe['proof_volts']} V rms for 1 s after each cycle"),
            (
                "Duration",
                f"about {days:.0f} days ({days / 30.4:.0f} months), at ten cycles a group",
            ),
        ]
    )
    output.say()
    output.print_table(
        ("°C", "Cycle, days", "Specimens", "Expected hours"),
        (
            (g.temperature_c, f"{g.cycle_hours / 24:g}", g.specimens, g.expected_hours)
            for g in result.groups
        ),
    )
    output.print_findings(result.findings)


COMMANDS = [plan]
