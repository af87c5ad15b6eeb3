"""The content of the endurance graph of IEC 60172, clause 8."""

from twistbench._analysis import Analysis
from twistbench_core.endurance import KELVIN_OFFSET, SECOND_POINT_HOURS, Endurance

from . import text
from .plot import Plot, Reading, Role, Series, Stretch


def build_plot(analysis: Analysis) -> Plot:
    result = analysis.endurance
    readings = _readings(analysis)
    return Plot(
        kelvin_offset=KELVIN_OFFSET,
        series=[series for series in _series(result) if series.points],
        stretches=_stretches(result, readings),
        readings=readings,
        untimed_c=[point.temperature_c for point in result.points if point.hours is None],
        watermark="SIMULATED" if analysis.simulated else "",
    )


def _series(result: Endurance) -> list[Series]:
    # Zero hours have no place on a logarithmic axis.
    groups = [(p.temperature_c, p.hours, p.left_out) for p in result.points if p.hours]
    specimens = [
        (point.temperature_c, specimen.hours, specimen.failed)
        for point in result.points
        for specimen in point.group.specimens
        if specimen.hours
    ]
    return [
        Series(Role.GROUP, "Group time", [(t, h) for t, h, left_out in groups if not left_out]),
        Series(Role.LEFT_OUT, "Group left out", [(t, h) for t, h, left_out in groups if left_out]),
        Series(Role.FAILURE, "Specimen failed", [(t, h) for t, h, failed in specimens if failed]),
        Series(
            Role.SURVIVOR, "Specimen survived", [(t, h) for t, h, failed in specimens if not failed]
        ),
    ]


def _readings(analysis: Analysis) -> list[Reading]:
    result, second_c = analysis.endurance, analysis.temperature_at_2000_h
    if result.ti is None:
        return []
    statement = analysis.statement.replace(" (", "\n(")
    readings = [Reading(result.ti, result.hours, f"{statement}\n{_at(result.ti, result.hours)}")]
    if second_c is not None and result.hours != SECOND_POINT_HOURS:
        readings.append(Reading(second_c, SECOND_POINT_HOURS, _at(second_c, SECOND_POINT_HOURS)))
    return readings


def _at(temperature_c: float, hours: float) -> str:
    return f"{text.fixed(temperature_c, 1)} °C at {text.hours(hours)} h"


def _stretches(result: Endurance, readings: list[Reading]) -> list[Stretch]:
    """The line spans the groups that it was fitted to, and goes further only to reach a reading."""
    if result.line is None:
        return []
    used = result.used()
    coolest_c, hottest_c = used[0].temperature_c, used[-1].temperature_c
    reach_c = [coolest_c, hottest_c, *(reading.temperature_c for reading in readings)]
    stretches = [
        Stretch(result.line, coolest_c, hottest_c, extrapolated=False),
        Stretch(result.line, coolest_c, min(reach_c), extrapolated=True),
        Stretch(result.line, hottest_c, max(reach_c), extrapolated=True),
    ]
    return [stretch for stretch in stretches if stretch.from_c != stretch.to_c]
