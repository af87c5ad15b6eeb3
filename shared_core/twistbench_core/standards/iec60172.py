"""IEC 60172's rules as a checklist. The verdicts are those of the findings in `validity`."""

from .. import endurance, validity
from ..endurance import Endurance
from ..findings import Finding
from .rules import NO_DATA, Rule, listed

NAME = "IEC 60172"


def checklist(result: Endurance, findings: list[Finding]) -> list[Rule]:
    used, line = result.used(), result.line
    enough = len(used) >= endurance.FEWEST_TEMPERATURES
    temperatures_c = [point.temperature_c for point in used]
    gaps_k = [high - low for low, high in zip(temperatures_c, temperatures_c[1:])]
    counts = [point.group.tested_count() for point in used if point.group.specimens]
    cycles = [point.cycles for point in used if point.cycles is not None]
    times = [f"{point.hours:.0f} h at {point.temperature_c:g} °C" for point in used]
    broken = {finding.code for finding in findings if finding.breaks_rule}

    def rule(code: str, clause: int, demand: str, found: str) -> Rule:
        met = code not in broken if found else None
        return Rule(code, f"{NAME}, clause {clause}", demand, found or NO_DATA, met)

    return [
        rule(
            "specimen-count",
            5,
            f"Each temperature has at least {validity.FEWEST_SPECIMENS} specimens",
            f"{min(counts)} in the smallest" if used and len(counts) == len(used) else "",
        ),
        rule(
            "too-few-temperatures",
            6,
            f"At least {endurance.FEWEST_TEMPERATURES} temperatures have a time",
            listed(temperatures_c, "°C"),
        ),
        rule(
            "spacing",
            6,
            f"Temperatures are at most {validity.WIDEST_SPACING_K} K apart",
            f"up to {max(gaps_k):.4g} K" if enough else "",
        ),
        rule(
            "lowest-too-short",
            6,
            f"The lowest temperature gives more than {validity.LOWEST_OVER_HOURS} h",
            times[0] if used else "",
        ),
        rule(
            "highest-too-short",
            6,
            f"The highest temperature used gives at least {endurance.SHORTEST_HOURS} h",
            times[-1] if used else "",
        ),
        rule(
            "cycle-count",
            6,
            f"Each group averages {endurance.FEWEST_CYCLES} to {endurance.MOST_CYCLES} cycles",
            f"{min(cycles):.1f} to {max(cycles):.1f}" if used and len(cycles) == len(used) else "",
        ),
        rule(
            "non-linear",
            8,
            f"The data are linear: r is at least {endurance.LINEAR_R}",
            f"r = {line.r:.4f}" if line and enough and line.b > 0 else "",
        ),
        rule(
            "life-not-falling",
            8,
            "Life falls with temperature",
            f"b = {line.b:.0f} K" if line and enough else "",
        ),
    ]
