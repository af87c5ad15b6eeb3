"""IEC 60172, clauses 6 and 8: which groups count, the line through them, and TI."""

from .arrhenius import Line, fit_line
from .lifetimes import MEDIAN, Group

KELVIN_OFFSET = 273
TI_HOURS = 20000
SECOND_POINT_HOURS = 2000
FEWEST_TEMPERATURES = 3
SHORTEST_HOURS = 100
FEWEST_CYCLES = 8
MOST_CYCLES = 20
LINEAR_R = 0.95

# Why a group is left out of the line.
NO_TIME = "no-time"
TOO_SHORT = "too-short"
CYCLES_OUT_OF_RANGE = "cycles-out-of-range"
REPLACED = "replaced"


class Point:
    """A group's time, and why it is left out of the line if it is."""

    def __init__(self, group: Group, group_time: str) -> None:
        self.group = group
        self.temperature_c = group.temperature_c
        self.hours = group.hours(group_time)
        self.cycles = group.average_cycles()
        self.left_out: str | None = None
        if self.hours is None:
            self.left_out = NO_TIME
        elif self.hours < SHORTEST_HOURS:
            self.left_out = TOO_SHORT

    @property
    def cycles_in_range(self) -> bool:
        return self.cycles is None or FEWEST_CYCLES <= self.cycles <= MOST_CYCLES


class Endurance:
    """The evaluation of a set of groups. `ti` is None where the standard forbids a value."""

    def __init__(
        self, groups: list[Group], group_time: str = MEDIAN, hours: float = TI_HOURS
    ) -> None:
        self.group_time = group_time
        self.hours = hours
        self.points = [Point(g, group_time) for g in sorted(groups, key=lambda g: g.temperature_c)]
        _leave_out_for_cycles(self.used())
        _leave_out_replaced(self.used())
        self.line = _fit(self.used())
        self.ti = self.temperature_at(hours)
        self.hic = self.line.halving_interval(hours) if self.line and self.ti is not None else None

    def used(self) -> list[Point]:
        """The points on the line, coolest first."""
        return [point for point in self.points if point.left_out is None]

    def temperature_at(self, hours: float) -> float | None:
        if self.line is None or self.line.r < LINEAR_R or len(self.used()) < FEWEST_TEMPERATURES:
            return None
        return self.line.temperature_at(hours)


def _fit(points: list[Point]) -> Line | None:
    return fit_line([(p.temperature_c, p.hours) for p in points if p.hours], KELVIN_OFFSET)


def _leave_out_for_cycles(points: list[Point]) -> None:
    """Such groups "should not be used". Where no line is left without them they stay."""
    outside = [point for point in points if not point.cycles_in_range]
    if len(points) - len(outside) >= FEWEST_TEMPERATURES:
        for point in outside:
            point.left_out = CYCLES_OUT_OF_RANGE


def _leave_out_replaced(points: list[Point]) -> None:
    """Each group added below may replace the hottest; drop as few as make the rest linear."""
    added = sum(point.group.added for point in points)
    for dropped in range(min(added, len(points) - FEWEST_TEMPERATURES) + 1):
        kept = len(points) - dropped
        line = _fit(points[:kept])
        if line and line.r >= LINEAR_R:
            for point in points[kept:]:
                point.left_out = REPLACED
            return
