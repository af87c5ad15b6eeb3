"""Where each campaign stands: what is due, who has failed, and what to do next."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from twistbench_core import agenda, validity
from twistbench_core.agenda import Task
from twistbench_core.findings import Finding

from .._analysis import Analysis, findings_as_json
from .database import Database
from .history import History
from .review import analyse_campaign, check_conduct

_EARLY_WARNINGS = ("cycle-count", "highest-too-short", "non-linear", "life-not-falling")
_ACTIONS = {
    agenda.SCREEN: "Screen the new specimens",
    agenda.LOAD: "Put into the oven",
    agenda.AGEING: "Take out of the oven",
    agenda.UNLOAD: "Take out of the oven",
    agenda.COOLING: "Proof once cool",
    agenda.PROOF: "Proof",
    agenda.DONE: "Done",
}


@dataclass(frozen=True)
class Status:
    history: History
    tasks: list[Task]
    analysis: Analysis
    findings: list[Finding]
    next_action: str

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.history.name,
            "label": self.history.campaign.label,
            "box": self.history.journal,
            "closed": self.history.campaign.closed,
            "simulated": self.history.simulated,
            "ti": self.analysis.endurance.ti,
            "next": self.next_action,
            "holders": [_task_as_json(task) for task in self.tasks],
            "findings": findings_as_json(self.findings),
        }


def campaign_status(lab: Database, history: History, wall_utc: int) -> Status:
    tasks = agenda.agenda([history.campaign], history.now_utc(wall_utc))
    analysis = analyse_campaign(lab, history)
    # While groups are ageing, the rules that only their end can meet are no news.
    finished = all(task.step == agenda.DONE for task in tasks)
    early = [f for f in validity.check_result(analysis.endurance) if f.code in _EARLY_WARNINGS]
    findings = analysis.findings if finished else early + check_conduct(lab, history)
    by_letter = sorted(tasks, key=lambda task: task.holder.index)
    return Status(history, by_letter, analysis, findings, _next_action(history, tasks, analysis))


def action(task: Task) -> str:
    voids = task.holder.voids()
    if task.step in (agenda.SCREEN, agenda.PROOF) and voids:
        return f"{_ACTIONS[task.step]}, repeating void {', '.join(map(str, voids))}"
    return _ACTIONS[task.step]


def local_time(utc: int) -> str:
    return datetime.fromtimestamp(utc, UTC).astimezone().strftime("%a %Y-%m-%d %H:%M")


def _next_action(history: History, tasks: list[Task], analysis: Analysis) -> str:
    if history.missing_from(history.journal) and (history.journal or not history.campaign.closed):
        return "Run `twistbench sync`: the box lacks this schedule or a change to it."
    if not tasks or tasks[0].step == agenda.DONE:
        if history.campaign.closed:
            return "Nothing: the campaign is closed."
        if analysis.conforms:
            return "Write the report with `twistbench analyze`, then `twistbench close`."
        return "Every group has its time. See the findings for what the result still needs."
    task = tasks[0]
    when = "now" if task.is_due else "on " + local_time(task.utc)
    return f"Holder {task.holder.letter}: {action(task).lower()}, {when}."


def _task_as_json(task: Task) -> dict[str, Any]:
    holder = task.holder
    return {
        "holder": holder.letter,
        "temperature_c": holder.temperature_c,
        "cycle": holder.cycle,
        "cycle_days": holder.cycle_hours / 24,
        "oven_hours": holder.oven_seconds(len(holder.stamps) // 2) / 3600,
        "step": task.step,
        "due": task.is_due,
        "due_utc": task.utc or None,
        "survivors": holder.survivors(),
        "void": holder.voids(),
        "failed": [
            {"specimen": s.name, "cycle": s.cycles, "hours": s.hours}
            for s in holder.specimens()
            if s.failed
        ],
    }
