"""The screens before and after a run, and the quick test."""

from twistbench_core.events import HIGHEST_VOLTS, LOWEST_VOLTS, NO_CAMPAIGN, POSITIONS

from .. import _controls as controls
from .._hv import reasons, states
from .._hv.reasons import Abort
from .._sequence import Run, perform
from .._station import Station
from .text import numbers


def await_start(station: Station, title: str, instruction: str) -> bool:
    """True at the press of START with the lid closed; False if the technician leaves."""
    while station.console.ask(title, [instruction], "START: voltage on", accept=controls.START):
        if not station.controls.poll() & controls.LID:
            return True
        station.console.beep(3)
        instruction = "The lid is open. Close it, then press START."
    return False


def proof(station: Station, run: Run, instruction: str, discard: str = "Discard") -> None:
    console = station.console
    if not station.records.has_room_for_a_run():
        console.tell("Memory full", ["Sync the box with the PC before the next proof."])
        return
    as_of = station.records.journal.last
    if not await_start(station, run.title, f"{instruction} Close the lid. {run.volts} V."):
        return
    if run.campaign and station.records.journal.last != as_of:
        console.tell(run.title, ["The PC has just changed the records. Choose again."])
        return
    perform(station, run)
    console.beep(3 if run.reason else 1, 150)
    if station.source.machine.state == states.FAULT:
        raise Abort(run.reason)
    lines = [f"{len(run.passed)} passed, {len(run.failed)} failed"]
    if run.failed:
        lines.append(f"{discard}: {numbers(run.failed)}")
    if run.reason:
        lines.append(f"VOID {run.void}: {run.reason}" if run.void else "Ended: " + run.reason)
        lines.append(reasons.REMEDIES[run.reason])
    console.tell(run.title, lines)


def quick_test(station: Station) -> None:
    """The same proof for specimens that belong to no campaign."""
    console, title = station.console, "Quick test"
    volts = console.number(title, "Voltage, V rms", 500, range(LOWEST_VOLTS, HIGHEST_VOLTS + 1, 25))
    count = volts and console.number(title, "Positions from 1 to", 1, range(1, POSITIONS + 1))
    if volts and count:
        run = Run(title, NO_CAMPAIGN, 0, 0, list(range(1, count + 1)), volts)
        proof(station, run, "Clip the specimens in.", discard="Failed")
