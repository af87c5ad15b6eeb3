"""From groups to the line and TI, under IEC 60216-8 and IEEE 98."""

from ..arrhenius import fit_line
from ..endurance import FEWEST_TEMPERATURES, LINEAR_R, NO_TIME
from ..lifetimes import LOG_MEAN, Group
from . import KELVIN_OFFSET
from .confidence import least_squares_band
from .rules import OWN_LIMIT, Rule, listed

# IEEE 98, for non-destructive tests.
ARITHMETIC_MEAN = "mean"


class Point:
    """A group's time, at the temperature that the method counts it at."""

    def __init__(self, group: Group, temperature_c: float, group_time: str) -> None:
        self.group = group
        self.temperature_c = temperature_c
        self.cycles = group.average_cycles()
        if group_time != ARITHMETIC_MEAN:
            self.hours = group.hours(group_time)
        elif group.specimens and group.hours(LOG_MEAN):
            self.hours = sum(s.hours for s in group.specimens) / len(group.specimens)
        else:
            self.hours = group.stated_hours
        self.left_out = None if self.hours else NO_TIME


class Evaluation:
    """With `singles` the line goes through single specimens, if each on it has a failure time."""

    def __init__(self, points: list[Point], group_time: str, hours: float, singles: bool) -> None:
        self.points = sorted(points, key=lambda point: point.temperature_c)
        self.group_time = group_time
        self.hours = hours
        used = self.used()
        times = [(p.temperature_c, p.hours) for p in used if p.hours]
        self.singles = singles and bool(used) and all(_is_complete(p.group) for p in used)
        lives = [(p.temperature_c, s.hours) for p in used for s in p.group.specimens]
        self.fitted = lives if self.singles else times
        self.line = fit_line(self.fitted, KELVIN_OFFSET)
        self.band = least_squares_band(self.line, self.fitted) if self.line else None
        # Scatter between specimens lowers r too, and is no sign of a bend.
        self.line_of_groups = fit_line(times, KELVIN_OFFSET)
        self.ti = self.temperature_at(hours)
        self.hic = self.line.halving_interval(hours) if self.line and self.ti is not None else None

    def used(self) -> list[Point]:
        """The points on the line, coolest first."""
        return [point for point in self.points if point.left_out is None]

    @property
    def has_enough_temperatures(self) -> bool:
        return len({point.temperature_c for point in self.used()}) >= FEWEST_TEMPERATURES

    def temperature_at(self, hours: float) -> float | None:
        if self.line is None or not self.has_enough_temperatures:
            return None
        return self.line.temperature_at(hours)

    def why_no_ti(self) -> str:
        if self.line is None or not self.has_enough_temperatures:
            return "fewer than three usable temperatures"
        if self.line.b <= 0:
            return "life does not fall with temperature"
        return f"the line never falls to {self.hours:g} h"


def _is_complete(group: Group) -> bool:
    return bool(group.specimens) and all(specimen.failed for specimen in group.specimens)


def line_rules(result: Evaluation, standard: str) -> list[Rule]:
    """What both standards ask of the line."""
    line, of_groups = result.line, result.line_of_groups
    judged = result.has_enough_temperatures
    return [
        Rule(
            "too-few-temperatures",
            standard,
            f"At least {FEWEST_TEMPERATURES} temperatures have a time",
            listed([round(point.temperature_c, 1) for point in result.used()], "°C"),
            judged,
            "Finish the groups that have no time yet, or age a group at another temperature.",
        ),
        Rule(
            "life-not-falling",
            standard,
            f"Life falls with temperature, and the line passes {result.hours:g} h",
            f"a = {line.a:.3f}, b = {line.b:.0f} K" if line else "no line",
            result.ti is not None if judged else None,
            "Check that each time stands with its own temperature, and check the ovens.",
        ),
        Rule(
            "non-linear",
            OWN_LIMIT,
            f"The group times are linear: r² is at least {LINEAR_R**2:.4f}",
            f"r = {of_groups.r:.4f}, r² = {of_groups.r**2:.4f}" if of_groups else "no line",
            abs(of_groups.r) >= LINEAR_R if of_groups and judged else None,
            "The data are non-linear, so do not rely on the extrapolation. Add a cooler group, "
            "and look for a change in the way that the hottest fails.",
        ),
    ]


def reach_rule(result: Evaluation, basis: str, most_k: float, binding: bool) -> Rule:
    below_k = None if result.ti is None else result.used()[0].temperature_c - result.ti
    return Rule(
        "far-extrapolation",
        basis,
        f"TI lies at most {most_k:g} K below the lowest temperature",
        "no TI"
        if below_k is None
        else f"{abs(below_k):.1f} K {'below' if below_k > 0 else 'above'}",
        None if below_k is None else below_k <= most_k,
        "So far out, a small error in the slope moves TI far. Add a cooler group.",
        binding,
    )


def time_text(point: Point | None) -> str:
    return f"{point.hours:.0f} h at {point.temperature_c:g} °C" if point else "no time"
