"""What an endurance graph shows, in °C and hours, with nothing about how it is drawn."""

from dataclasses import dataclass
from enum import Enum, auto

from twistbench_core.arrhenius import Line


class Role(Enum):
    GROUP = auto()
    LEFT_OUT = auto()
    FAILURE = auto()
    SURVIVOR = auto()


@dataclass(frozen=True)
class Series:
    role: Role
    label: str
    # °C and hours.
    points: list[tuple[float, float]]


@dataclass(frozen=True)
class Stretch:
    """The part of a line between two temperatures."""

    line: Line
    from_c: float
    to_c: float
    extrapolated: bool


@dataclass(frozen=True)
class Reading:
    """A labelled point that is read off the line."""

    temperature_c: float
    hours: float
    label: str


@dataclass(frozen=True)
class Plot:
    kelvin_offset: float
    series: list[Series]
    stretches: list[Stretch]
    readings: list[Reading]
    # The temperatures of groups that have no time to plot.
    untimed_c: list[float]
    watermark: str
