"""A campaign's analysis: the standard's result, and what its records say of how it was run."""

from collections import Counter
from datetime import UTC, datetime

from twistbench_core import planning, validity
from twistbench_core.campaign import Campaign
from twistbench_core.endurance import TI_HOURS, Endurance
from twistbench_core.events import SCREENING_CYCLE, VOID
from twistbench_core.findings import Finding, breach, note

from .._analysis import Analysis
from .._plan import describe_specimen
from . import journals
from .database import Database
from .history import History

# Late by a weekend is usual. More than this, in either direction, looks like a wrong stamp.
_ODD_CYCLE_FACTOR = 2
_ODD_CYCLE_SLACK_H = 72


def analyse_campaign(
    lab: Database, history: History, group_time: str | None = None, hours: float = TI_HOURS
) -> Analysis:
    campaign = history.campaign
    result = Endurance(campaign.groups(), group_time or campaign.plan["group_time"], hours)
    return Analysis(
        title=history.name,
        endurance=result,
        findings=validity.check_result(result) + check_conduct(lab, history),
        material=history.material,
        conditions=_conditions(history),
        simulated=history.simulated,
    )


def check_conduct(lab: Database, history: History) -> list[Finding]:
    return (
        planning.check_recipe(history.campaign.plan)
        + _check_records(lab, history)
        + _check_timing(history)
        + _check_runs(history)
    )


def date_text(utc: int) -> str:
    return datetime.fromtimestamp(utc, UTC).strftime("%Y-%m-%d %H:%M UTC")


def _check_records(lab: Database, history: History) -> list[Finding]:
    findings = []
    refused = [entry for entry in history.entries if entry.refusal]
    if refused:
        message = (
            f"Events that do not fit the campaign have no effect on it: {len(refused)} in all. The "
            f"first is {refused[0].id} ({refused[0].event['kind']}: {refused[0].refusal}). "
            "Read them with `twistbench log` before you rely on the result."
        )
        findings.append(breach("events-refused", message))
    for journal in history.journals:
        for first, last in journals.gaps(lab, journal):
            message = (
                f"Records {first} to {last} of box {journal} are damaged or went to another PC, "
                "and may belong to this campaign. Compare its cycles with the bench's own notes."
            )
            findings.append(note("records-missing", message))
    return findings


def _check_timing(history: History) -> list[Finding]:
    """Replay the campaign, to see each stamp and clock step against the state at its time."""
    campaign = Campaign(history.campaign.plan)
    odd_cycles: dict[tuple[int, int], Finding] = {}
    clock_steps = []
    for entry in history.entries:
        event = entry.event
        if entry.refusal or event["kind"] == "plan":
            continue
        campaign.apply(event)
        if event["kind"] in ("out", "undo"):
            odd_cycles.pop((event["holder"], event["cycle"]), None)
        if event["kind"] == "out" and (finding := _odd_cycle(campaign, event["holder"])):
            odd_cycles[event["holder"], event["cycle"]] = finding
        in_oven = [holder.letter for holder in campaign.holders if holder.in_oven]
        if event["kind"] == "clock" and in_oven:
            message = (
                f"On {date_text(event['utc'])} the box's clock was set by "
                f"{(event['utc'] - event['was_utc']) / 3600:+.2f} h with {', '.join(in_oven)} in "
                "the oven. The step is not counted as ageing. Check that cycle's hours."
            )
            clock_steps.append(note("clock-step", message))
    return clock_steps + list(odd_cycles.values())


def _odd_cycle(campaign: Campaign, index: int) -> Finding | None:
    holder = campaign.holders[index]
    in_utc, out_utc = holder.stamps[-2:]
    real_h, planned_h = (out_utc - in_utc) / 3600, (holder.due_utc - in_utc) / 3600
    longest_h = max(planned_h * _ODD_CYCLE_FACTOR, planned_h + _ODD_CYCLE_SLACK_H)
    if planned_h / _ODD_CYCLE_FACTOR <= real_h <= longest_h:
        return None
    message = (
        f"Cycle {holder.cycle} of holder {holder.letter} lasted {real_h:.1f} h by its stamps, "
        f"against {planned_h:g} h planned. The stamped hours count. Check that they are true."
    )
    return note("odd-cycle", message)


def _check_runs(history: History) -> list[Finding]:
    runs = history.events("run")
    unchecked = sum(not run["contact_check"] for run in runs)
    uncalibrated = sum(not run["calibrated_utc"] for run in runs)
    findings = []
    if unchecked:
        message = (
            f"The contact check was off in {unchecked} of {len(runs)} runs, where an unclipped "
            "specimen would have passed. Look for specimens that outlive their group by far."
        )
        findings.append(note("contact-check-off", message))
    if uncalibrated:
        message = (
            f"The box had never been calibrated in {uncalibrated} of {len(runs)} runs. "
            "Calibrate it under Settings, and check that the corrections are small."
        )
        findings.append(note("uncalibrated", message))
    return findings


def _conditions(history: History) -> list[tuple[str, str]]:
    plan = history.campaign.plan
    diameter = f", diameter {plan['diameter_um'] / 1000:g} mm" if plan["diameter_um"] else ""
    screening = plan["screening_volts"]
    shots = history.events("shot")
    voids = Counter(shot["reason"] for shot in shots if shot["outcome"] == VOID)
    screened = sum(shot["cycle"] == SCREENING_CYCLE for shot in shots)
    stamps = [stamp for holder in history.campaign.holders for stamp in holder.stamps]
    firmware = sorted({run["firmware"] for run in history.events("run")})
    conditions = [
        ("Wire", f"{plan['wire']}{diameter}, build {plan['build_um'] / 1000:g} mm"),
        ("Specimen", describe_specimen(plan)),
        ("Proof test", f"{plan['proof_volts']} V rms for 1 s; 5 mA is a failure"),
        ("Screening", f"{screening} V rms for 1 s" if screening else "none"),
        ("Shots", f"{len(shots)}, of which {screened} in screening"),
        ("Void shots", ", ".join(f"{why} ({n})" for why, n in voids.most_common()) or "none"),
    ]
    if stamps:
        conditions.append(("Ageing", f"{date_text(min(stamps))} to {date_text(max(stamps))}"))
    if firmware:
        conditions.append(("Box", f"{', '.join(history.journals)}; firmware {', '.join(firmware)}"))
    return conditions
