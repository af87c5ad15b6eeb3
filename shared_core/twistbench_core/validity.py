"""The rules of IEC 60172 that decide whether a result stands, each as a finding."""

from . import endurance as rules
from .endurance import Endurance, Point
from .findings import Finding, breach, conforms, note
from .lifetimes import LOG_MEAN, MEDIAN

FEWEST_SPECIMENS = 10
WIDEST_SPACING_K = 20
LOWEST_OVER_HOURS = 5000
AIMED_CYCLES = 10
ADDED_BELOW_K = 10
# IEC 60172 sets no such limit. This one is IEC 60216-8's, and gives only a note.
FAR_EXTRAPOLATION_K = 25


def check_result(result: Endurance) -> list[Finding]:
    """Breaches first. A group that is left out of the line gives notes and breaks no rule."""
    used = result.used()
    findings = check_temperatures([point.temperature_c for point in used])
    findings += _check_line(result) + _check_lowest(result) + _check_reach(result)
    for point in used:
        if point.group.specimens:
            findings += check_specimen_count(point.temperature_c, point.group.tested_count())
        if not point.cycles_in_range:
            findings.append(breach("cycle-count", _cycle_count(point, "should not be used")))
    findings += [_left_out(p, result.group_time) for p in result.points if p.left_out]
    if result.hours != rules.TI_HOURS:
        message = (
            f"IEC 60172 reads TI at {rules.TI_HOURS} h, and this figure is read at "
            f"{result.hours:g} h. Always quote it with its time."
        )
        findings.append(note("other-time", message))
    return findings


def statement(result: Endurance, findings: list[Finding]) -> str:
    """TI has no unit and is written as a whole number."""
    if result.ti is None:
        return "No TI: " + _why_no_ti(result)
    time = "" if result.hours == rules.TI_HOURS else f"{result.hours / 1000:g}kh/"
    text = f"TI {time}{int((result.ti + 0.5) // 1)}"
    return text if conforms(findings) else text + " (does not conform to IEC 60172)"


def check_temperatures(temperatures_c: list[float]) -> list[Finding]:
    """Clause 6: three at least, at most 20 K apart. They are given coolest first."""
    if len(temperatures_c) < rules.FEWEST_TEMPERATURES:
        listed = ", ".join(f"{t:g} °C" for t in temperatures_c) or "none"
        message = (
            f"A TI needs {rules.FEWEST_TEMPERATURES} usable temperatures, and the count is "
            f"{len(temperatures_c)} ({listed}). Finish the groups that have no time yet, "
            "or age a group at another temperature."
        )
        return [breach("too-few-temperatures", message)]
    return [
        breach(
            "spacing",
            f"{low:g} and {high:g} °C are {high - low:g} K apart, and the limit is "
            f"{WIDEST_SPACING_K} K. Age a group between them.",
        )
        for low, high in zip(temperatures_c, temperatures_c[1:])
        # Rounded, because temperatures converted from °F are inexact.
        if round(high - low, 3) > WIDEST_SPACING_K
    ]


def check_specimen_count(temperature_c: float, count: int) -> list[Finding]:
    if count >= FEWEST_SPECIMENS:
        return []
    message = (
        f"The {temperature_c:g} °C group has {count} of the {FEWEST_SPECIMENS} specimens that "
        f"clause 5 asks for. Age at least {FEWEST_SPECIMENS - count} more at that temperature."
    )
    return [breach("specimen-count", message)]


def _why_no_ti(result: Endurance) -> str:
    if result.line is None or len(result.used()) < rules.FEWEST_TEMPERATURES:
        return "fewer than three usable temperatures"
    if result.line.b <= 0:
        return "life does not fall with temperature"
    if result.line.r < rules.LINEAR_R:
        return "the data are not linear"
    return f"the line never falls to {result.hours:g} h"


def _check_line(result: Endurance) -> list[Finding]:
    used, line = result.used(), result.line
    if result.ti is not None or line is None or len(used) < rules.FEWEST_TEMPERATURES:
        return []
    if line.b > 0 and line.r < rules.LINEAR_R:
        message = (
            f"r is {line.r:.4f}, under {rules.LINEAR_R}, so the line may not be extrapolated. "
            f"Add a group at {used[0].temperature_c - ADDED_BELOW_K:g} °C, below the lowest "
            f"temperature. For each group added so, the highest (now {used[-1].temperature_c:g} "
            "°C) may be dropped."
        )
        return [breach("non-linear", message)]
    message = (
        f"There is no TI because {_why_no_ti(result)} (a = {line.a:.3f}, b = {line.b:.0f}). "
        "Check that each time stands with its own temperature, and check the ovens."
    )
    return [breach("life-not-falling", message)]


def _check_lowest(result: Endurance) -> list[Finding]:
    used = result.used()
    if not used or used[0].hours is None or used[0].hours > LOWEST_OVER_HOURS:
        return []
    lowest = used[0]
    coolest = result.points[0]
    if coolest.left_out == rules.NO_TIME:
        remedy = f"Keep ageing the {coolest.temperature_c:g} °C group until it has a time."
    else:
        remedy = f"Add a group at {lowest.temperature_c - ADDED_BELOW_K:g} °C or below."
    message = (
        f"The lowest usable temperature, {lowest.temperature_c:g} °C, gave {lowest.hours:.0f} h, "
        f"and clause 6 asks for more than {LOWEST_OVER_HOURS} h. {remedy}"
    )
    return [breach("lowest-too-short", message)]


def _check_reach(result: Endurance) -> list[Finding]:
    if result.ti is None:
        return []
    lowest_c = result.used()[0].temperature_c
    if lowest_c - result.ti <= FAR_EXTRAPOLATION_K:
        return []
    message = (
        f"TI lies {lowest_c - result.ti:.0f} K below the lowest temperature, {lowest_c:g} °C. "
        f"Beyond {FAR_EXTRAPOLATION_K} K a small error in the slope moves it far. "
        "Add a cooler group before you rely on it."
    )
    return [note("far-extrapolation", message)]


def _left_out(point: Point, group_time: str) -> Finding:
    name = f"The {point.temperature_c:g} °C group"
    if point.left_out == rules.NO_TIME:
        return note("no-group-time", f"{name} {_why_no_time(point, group_time)}")
    if point.left_out == rules.CYCLES_OUT_OF_RANGE:
        return note("cycle-count", _cycle_count(point, "is left out of the line"))
    if point.left_out == rules.TOO_SHORT:
        message = (
            f"{name} gave {point.hours:.4g} h. Under {rules.SHORTEST_HOURS} h a group does not "
            "count, so it is left out of the line. Use a lower temperature in its place."
        )
        return note("highest-too-short", message)
    message = (
        f"{name} is left out of the line: with it r is under {rules.LINEAR_R}, and clause 8 lets "
        "a group added below the lowest temperature replace the highest. Say so with the result."
    )
    return note("highest-dropped", message)


def _why_no_time(point: Point, group_time: str) -> str:
    group = point.group
    count, failed = group.tested_count(), len(group.failures())
    if not group.specimens:
        return "has no aged specimens yet. Put its holder into the oven."
    if not count:
        return "has only withdrawn specimens. Age new ones at that temperature."
    needed = group.failures_needed(group_time)
    if group_time == LOG_MEAN:
        other = ", or use the median" if group.hours(MEDIAN) else ""
        return (
            f"has no logarithmic mean: {failed} of {count} specimens failed, and all must. "
            f"Keep ageing it{other}."
        )
    if failed < needed:
        return (
            f"has no median: {failed} of {count} specimens failed, and the median needs failure "
            f"number {needed}. Keep ageing it until that one fails."
        )
    ageing = (s for s in group.specimens if not s.failed and not s.withdrawn)
    youngest = min(ageing, key=lambda s: s.hours)
    return (
        f"has no median: specimen {youngest.name} has passed only {youngest.hours:.0f} h and "
        "could still fail before it. Keep ageing that specimen, or leave it out if it was "
        "withdrawn."
    )


def _cycle_count(point: Point, consequence: str) -> str:
    days = (point.hours or 0) / AIMED_CYCLES / 24
    length = f"{days:.0f} d" if days >= 1 else f"{days * 24:.0f} h"
    return (
        f"The {point.temperature_c:g} °C group averaged {point.cycles:.3g} cycles to failure, "
        f"outside {rules.FEWEST_CYCLES} to {rules.MOST_CYCLES}, and {consequence}. "
        f"Age a new group with cycles of about {length}."
    )
