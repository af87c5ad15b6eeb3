"""The content of the report of IEC 60172, clause 9."""

from datetime import date

from twistbench._analysis import Analysis, Material
from twistbench_core import VERSION
from twistbench_core import endurance as rules
from twistbench_core.arrhenius import Line
from twistbench_core.endurance import Endurance, Point
from twistbench_core.lifetimes import LOG_MEAN, MEDIAN, Specimen

from . import text
from .document import (
    Block,
    Column,
    Document,
    Facts,
    Figure,
    Listing,
    Paragraph,
    Remark,
    Section,
    Signatures,
    Table,
)
from .iec60172_plot import build_plot
from .plot import Role

_UNKNOWN = "–"
_CLAUSE_8 = "IEC 60172, clause\N{NO-BREAK SPACE}8"
_ANNEXES = "IEC 60172, Annexes A and B"
_GROUP_TIMES = {MEDIAN: "median", LOG_MEAN: "logarithmic mean"}
_USE_OF_GROUP = {
    None: "Used",
    rules.NO_TIME: "Left out: no time yet",
    rules.TOO_SHORT: f"Left out: under {rules.SHORTEST_HOURS} h",
    rules.CYCLES_OUT_OF_RANGE: (
        f"Left out: outside {rules.FEWEST_CYCLES} to {rules.MOST_CYCLES} cycles"
    ),
    rules.REPLACED: "Left out: replaced by a cooler group",
}


def build_document(analysis: Analysis, issued: date) -> Document:
    sections = [
        Section("Result", _result(analysis)),
        Section("Thermal endurance graph", _graph(analysis)),
        Section("Material", _material(analysis.material)),
        Section("Conditions", _conditions(analysis)),
        Section("Groups", _groups(analysis.endurance)),
        Section("Findings", _findings(analysis)),
        Section("Specimens", _specimens(analysis.endurance)),
        Section("Approval", _approval()),
    ]
    return Document(
        subject="Temperature index of winding wire, IEC 60172",
        title=text.printable(analysis.title) or "Test report",
        verdict=Remark(analysis.statement, _summary(analysis), alarming=not analysis.conforms),
        sections=[section for section in sections if section.blocks],
        imprint=f"twistbench {VERSION} · {issued.isoformat()}",
        stamp="SIMULATED DATA: not a test of real wire" if analysis.simulated else "",
    )


def _summary(analysis: Analysis) -> str:
    if not analysis.conforms:
        return "The data do not meet every rule of IEC 60172. See Findings."
    if analysis.unchecked:
        return "No breach of IEC 60172 was found, but some rules were not checked. See Findings."
    return "No breach of IEC 60172 was found in the data."


def _result(analysis: Analysis) -> list[Block]:
    result, line = analysis.endurance, analysis.endurance.line
    ti_basis = _CLAUSE_8
    if result.hours != rules.TI_HOURS:
        ti_basis = f"Additional: clause 8 reads TI at {rules.TI_HOURS} h"
    rows: list[tuple[str, ...]] = [
        (f"Temperature at {text.hours(result.hours)} h (TI)", _tenths(result.ti, "°C"), ti_basis),
        (
            f"Temperature at {rules.SECOND_POINT_HOURS} h",
            _tenths(analysis.temperature_at_2000_h, "°C"),
            _CLAUSE_8,
        ),
        ("Halving interval (HIC)", _tenths(result.hic, "K"), "Additional: not part of IEC 60172"),
    ]
    if line:
        rows += [
            (
                "Correlation coefficient r",
                text.fixed(line.r, 4),
                f"{_CLAUSE_8}: at least {rules.LINEAR_R}",
            ),
            ("Intercept a", text.fixed(line.a, 4), _ANNEXES),
            ("Slope b", f"{text.fixed(line.b, 1)} K", _ANNEXES),
        ]
    columns = [Column("Quantity"), Column("Value", numeric=True), Column("Basis")]
    return [Table(columns, rows), Paragraph(_equation(line))]


def _tenths(value: float | None, unit: str) -> str:
    return "none" if value is None else f"{text.fixed(value, 1)} {unit}"


def _equation(line: Line | None) -> str:
    if line is None:
        return "No line can be fitted to fewer than two usable temperatures."
    slope = f"{'−' if line.b < 0 else '+'} {text.fixed(abs(line.b), 1)}"
    return (
        f"The least-squares line is log₁₀ L = {text.fixed(line.a, 4)} {slope} / "
        f"(θ + {line.kelvin_offset:g}), with L in hours and θ in °C. "
        "TI and the figures above are each rounded from the exact value."
    )


def _graph(analysis: Analysis) -> list[Block]:
    plot = build_plot(analysis)
    caption = "Time on a logarithmic scale against the reciprocal of absolute temperature."
    if analysis.endurance.ti is None:
        caption += " There is no TI, so nothing is extrapolated."
    if any(series.role in (Role.FAILURE, Role.SURVIVOR) for series in plot.series):
        caption += " Specimens with equal times share a mark."
    return [Figure(plot, caption)]


def _material(material: Material) -> list[Block]:
    rows = [
        ("Enamel", material.enamel),
        ("Grade", material.grade),
        ("Conductor", material.conductor),
        ("Varnish", material.varnish),
        ("Varnish process", material.varnish_process),
    ]
    return [_facts(rows)]


def _conditions(analysis: Analysis) -> list[Block]:
    rows = analysis.conditions + ([("Data read as", analysis.read_as)] if analysis.read_as else [])
    return [_facts(rows)] if rows else []


def _facts(rows: list[tuple[str, str]]) -> Facts:
    return Facts(
        [(text.printable(label), text.printable(words) or "not stated") for label, words in rows]
    )


def _groups(result: Endurance) -> list[Block]:
    if not result.points:
        return [Paragraph("There are no groups.")]
    headings = ["Aged at, °C", "Time, h", "Failed / total", "Average cycles"]
    columns = [*(Column(heading, numeric=True) for heading in headings), Column("In the line")]
    sentences = []
    if any(point.group.specimens for point in result.points):
        name = _GROUP_TIMES[result.group_time]
        sentences.append(f"A group’s time is the {name} of its specimens’ times (clause 8).")
    if any(point.group.stated_hours and not point.group.specimens for point in result.points):
        sentences.append("A time without specimens is taken as it was given.")
    if any(point.cycles and not _all_failed(point) for point in result.points):
        sentences.append("While some specimens survive, the average of cycles is the median.")
    table = Table(columns, [_group_row(point) for point in result.points])
    return [table, Paragraph(" ".join(sentences))] if sentences else [table]


def _all_failed(point: Point) -> bool:
    return all(specimen.failed for specimen in point.group.specimens)


def _group_row(point: Point) -> tuple[str, ...]:
    group = point.group
    return (
        text.celsius(point.temperature_c),
        _UNKNOWN if point.hours is None else text.hours(point.hours),
        f"{len(group.failures())} / {len(group.specimens)}" if group.specimens else _UNKNOWN,
        _UNKNOWN if point.cycles is None else text.fixed(point.cycles, 1),
        _USE_OF_GROUP[point.left_out],
    )


def _findings(analysis: Analysis) -> list[Block]:
    breaches_first = sorted(analysis.findings, key=lambda finding: not finding.breaks_rule)
    blocks: list[Block] = [
        Remark("Breach" if f.breaks_rule else "Note", text.printable(f.message), f.breaks_rule)
        for f in breaches_first
    ]
    if analysis.unchecked:
        unchecked = ", ".join(analysis.unchecked)
        message = f"The data do not show whether these rules were met: {unchecked}."
        blocks.append(Remark("Not checked", message))
    return blocks or [Paragraph("None.")]


def _specimens(result: Endurance) -> list[Block]:
    groups = [point.group for point in result.points if point.group.specimens]
    if not groups:
        return []
    key = (
        "Each specimen’s name and time in hours. Where its cycles are known they follow in "
        "brackets, and a failure is timed at the middle of the last one. The sign > marks a "
        "survivor, with the hours that it has passed."
    )
    listings = [
        Listing(f"{text.celsius(group.temperature_c)} °C", [_entry(s) for s in group.specimens])
        for group in groups
    ]
    return [Paragraph(key), *listings]


def _entry(specimen: Specimen) -> tuple[str, str]:
    sign = "" if specimen.failed else "> "
    cycles = "" if specimen.cycles is None else f" ({specimen.cycles})"
    return text.printable(specimen.name), f"{sign}{text.hours(specimen.hours)}{cycles}"


def _approval() -> list[Block]:
    scope = (
        "The results apply only to the specimens tested. The software checks the recorded data, "
        "not how the specimens were made or aged. This report is not a certificate."
    )
    return [Paragraph(scope), Signatures(["Tested by", "Approved by", "Date"])]
