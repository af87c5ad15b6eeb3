"""The one result object that the terminal, the JSON output and the reports all show."""

from dataclasses import dataclass, field
from typing import Any

from twistbench_core import validity
from twistbench_core.endurance import SECOND_POINT_HOURS, Endurance, Point
from twistbench_core.findings import Finding, conforms


@dataclass(frozen=True)
class Material:
    """What clause 9 asks a report to say of the wire, in the user's own words."""

    enamel: str = ""
    grade: str = ""
    conductor: str = ""
    varnish: str = ""
    varnish_process: str = ""


@dataclass(frozen=True)
class AuditRow:
    """A correction or a void shot, as a report lists it."""

    when: str
    what: str
    who: str
    why: str


@dataclass(frozen=True)
class Analysis:
    title: str
    endurance: Endurance
    findings: list[Finding]
    material: Material = Material()
    # Label and text: where the data came from and how the test was run.
    conditions: list[tuple[str, str]] = field(default_factory=list)
    # How a file's encoding, units and layout were understood.
    read_as: str = ""
    simulated: bool = False
    audit: list[AuditRow] = field(default_factory=list)

    @property
    def statement(self) -> str:
        return validity.statement(self.endurance, self.findings)

    @property
    def conforms(self) -> bool:
        return conforms(self.findings)

    @property
    def temperature_at_2000_h(self) -> float | None:
        return self.endurance.temperature_at(SECOND_POINT_HOURS)

    @property
    def unchecked(self) -> list[str]:
        """The rules that the data say nothing about."""
        used = self.endurance.used()
        rules = {
            "specimen count": any(not point.group.specimens for point in used),
            "cycles to failure": any(point.cycles is None for point in used),
        }
        return [rule for rule, unknown in rules.items() if unknown]

    def as_json(self) -> dict[str, Any]:
        result, line = self.endurance, self.endurance.line
        return {
            "method": "iec60172",
            "ti": result.ti,
            "statement": self.statement,
            "hours": result.hours,
            "hic": result.hic,
            "temperature_at_2000_h": self.temperature_at_2000_h,
            "lower_limit": None,
            "fit": line
            and {"a": line.a, "b": line.b, "r": line.r, "kelvin_offset": line.kelvin_offset},
            "group_time": result.group_time,
            "groups": [_point_as_json(point) for point in result.points],
            "conforms": self.conforms,
            "findings": findings_as_json(self.findings),
            "unchecked": self.unchecked,
            "read_as": self.read_as or None,
            "simulated": self.simulated,
        }


def findings_as_json(findings: list[Finding]) -> list[dict[str, Any]]:
    return [{"code": f.code, "message": f.message, "breaks_rule": f.breaks_rule} for f in findings]


def _point_as_json(point: Point) -> dict[str, Any]:
    return {
        "temperature_c": point.temperature_c,
        "hours": point.hours,
        "average_cycles": point.cycles,
        "left_out": point.left_out,
        "specimens": [
            {"name": s.name, "hours": s.hours, "failed": s.failed, "cycles": s.cycles}
            for s in point.group.specimens
        ],
    }
