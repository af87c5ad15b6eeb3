"""The list of holders, and what can be done with one."""

from twistbench_core import agenda
from twistbench_core.agenda import Task
from twistbench_core.events import SCREENING_CYCLE, EventError

from .._sequence import Run
from .._station import Station
from .proofing import proof
from .text import duration, numbers, spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .console import Menu

_STEPS = {
    agenda.SCREEN: "screen",
    agenda.LOAD: "to oven",
    agenda.UNLOAD: "take out",
    agenda.PROOF: "proof",
    agenda.DONE: "done",
}


def task_line(task: Task, now: int) -> str:
    wait = ("cool " if task.step == agenda.COOLING else "") + duration(task.utc - now)
    return spread(f"{task.holder.letter} {task.campaign.label}", _STEPS.get(task.step, wait))


def holders_menu(station: Station) -> "Menu | None":
    now = station.records.now()
    if now is None:
        return None

    def opener(task: Task) -> "Callable[[], None]":
        campaign_id, index = task.campaign.id, task.holder.index
        return lambda: station.console.menu(lambda: _holder_menu(station, campaign_id, index))

    choices = [(task_line(task, now), opener(task)) for task in station.tasks()]
    return (
        "Holders",
        [spread("Holder", "Next")]
        if choices
        else ["No campaign yet.", "Plan one on the PC", "and sync."],
        choices,
    )


def _holder_menu(station: Station, campaign_id: str, index: int) -> "Menu | None":
    # Looked up each time, since a sync may close the campaign while this screen is up.
    campaign, now = station.records.campaigns.get(campaign_id), station.records.now()
    if campaign is None or now is None:
        return None
    return _HolderScreen(station, Task(campaign, campaign.holders[index], now), now).menu()


class _HolderScreen:
    def __init__(self, station: Station, task: Task, now: int) -> None:
        self._station = station
        self._task = task
        self._holder = task.holder
        self._now = now
        self._title = spread(
            f"{task.holder.letter} {task.campaign.label}", f"{task.holder.temperature_c}°C"
        )

    def menu(self) -> "Menu":
        holder = self._holder
        cycle = f"Cycle {holder.cycle}" if holder.cycle else "New"
        alive = spread(cycle, f"{len(holder.survivors())}/{holder.size} alive")
        return self._title, [alive, self._situation()], self._choices()

    def _situation(self) -> str:
        step, wait = self._task.step, duration(self._task.utc - self._now)
        if self._holder.excluded:
            return "Excluded on the PC"
        if step == agenda.PROOF and self._holder.voids():
            return "Void: " + numbers(self._holder.voids())
        return {
            agenda.SCREEN: "To be screened",
            agenda.LOAD: "Ready for the oven",
            agenda.AGEING: "Due out in " + wait,
            agenda.UNLOAD: "Due out, " + wait + " ago",
            agenda.COOLING: "Cooling, " + wait + " left",
            agenda.PROOF: "Cool: ready to proof",
            agenda.DONE: "Done" + (": time is known" if self._holder.survivors() else ""),
        }[step]

    def _choices(self) -> "list[tuple[str, Callable[[], object]]]":
        holder, step = self._holder, self._task.step
        failed = holder.failed_in(holder.cycle)
        choices: list[tuple[str, Callable[[], object]]] = []
        if step in (agenda.SCREEN, agenda.PROOF) and holder.untested():
            only_voids = len(holder.voids()) == len(holder.untested())
            label = "Screen" if step == agenda.SCREEN else "Proof"
            choices.append(("Repeat void" if only_voids else label, self._proof))
        elif step == agenda.COOLING:
            # The first choice is the one that a stray OK takes, so it must not be the undo.
            choices.append(("Proof when cool", self._explain_cooling))
        elif holder.in_oven:
            choices.append(("Out of oven", self._stamp_out))
        elif step in (agenda.LOAD, agenda.DONE) and holder.survivors() and not holder.excluded:
            choices.append(
                ("Into oven" if step == agenda.LOAD else "Age on anyway", self._stamp_in)
            )
        if failed and holder.cycle == SCREENING_CYCLE:
            choices.append(("Screen replacements", self._screen_replacements))
        if len(holder.survivors()) < holder.size:
            choices.append(("Discard list", self._show_discards))
        if holder.undoable_stamp():
            choices.append((f"Undo stamp {holder.undoable_stamp()}", self._undo))
        return choices

    def _proof(self) -> None:
        self._run(self._holder.untested(), "Put the holder in the fixture.")

    def _explain_cooling(self) -> None:
        self._station.console.tell(self._title, ["Proof at 20 to 30°C. It beeps when time is up."])

    def _screen_replacements(self) -> None:
        positions = self._holder.failed_in(SCREENING_CYCLE)
        self._run(positions, f"Clip new specimens in at {numbers(positions)}.")

    def _run(self, positions: list[int], instruction: str) -> None:
        campaign, holder = self._task.campaign, self._holder
        is_screening = holder.cycle == SCREENING_CYCLE
        volts = campaign.plan["screening_volts" if is_screening else "proof_volts"]
        run = Run(self._title, campaign.id, holder.index, holder.cycle, positions, volts)
        proof(self._station, run, instruction, "Replace" if is_screening else "Discard")

    def _show_discards(self) -> None:
        holder = self._holder
        latest = holder.failed_in(holder.cycle)
        gone = [p for p in range(1, holder.size + 1) if p not in holder.survivors() + latest]
        lines = ["Now: " + (numbers(latest) or "none"), "Earlier: " + (numbers(gone) or "none")]
        self._station.console.tell(self._title, ["Discard positions"] + lines)

    def _stamp_in(self) -> None:
        holder = self._holder
        lines = [
            f"Put holder {holder.letter} into the {holder.temperature_c}°C oven now.",
            f"Cycle {holder.cycle + 1} lasts {duration(holder.cycle_hours * 3600)}.",
        ]
        if holder.failed_in(holder.cycle):
            lines.append("Without " + numbers(holder.failed_in(holder.cycle)))
        self._stamp(lines, "in", holder.cycle + 1)

    def _stamp_out(self) -> None:
        holder = self._holder
        lines = [
            f"Take holder {holder.letter} out of the {holder.temperature_c}°C oven now.",
            f"In for {(self._now - holder.stamps[-1]) / 3600:.1f} h.",
        ]
        if self._task.step == agenda.AGEING:
            lines.append(f"EARLY by {duration(holder.due_utc - self._now)}.")
        self._stamp(lines, "out", holder.cycle)

    def _undo(self) -> None:
        holder, stamp = self._holder, self._holder.undoable_stamp()
        ago = duration(self._now - holder.stamps[-1])
        result = "never gone in" if stamp == "in" else "never come out"
        lines = [f"Undo the stamp of {ago} ago?", f"The holder counts as having {result}."]
        self._stamp(lines, "undo", holder.cycle, stamp=stamp)

    def _stamp(self, question: list[str], kind: str, cycle: int, **fields: object) -> None:
        station = self._station
        if not station.console.ask(self._title, question, "OK: yes   BACK: no"):
            return
        try:
            campaign = self._task.campaign.id
            station.records.stamp(kind, campaign, holder=self._holder.index, cycle=cycle, **fields)
        except EventError as error:
            station.console.beep(3)
            station.console.tell("Not stamped", [f"Nothing was saved: {error}."])
        else:
            station.console.beep()
