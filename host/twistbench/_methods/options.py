"""The choices that an analysis leaves to the user."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from twistbench_core.endurance import TI_HOURS
from twistbench_core.lifetimes import GROUP_TIMES

from .._analysis import Material
from .._errors import InputError
from .._tables import ReadOptions

IEC_60172, IEC_60216, IEEE_98 = METHODS = ("iec60172", "iec60216", "ieee98")
LEAST_SQUARES, LOGNORMAL, WEIBULL = FITS = ("least-squares", "lognormal", "weibull")
CURVES = ("interpolate", "polynomial")

_HOURS_RANGE = (1, 10_000_000)


@dataclass(frozen=True)
class Options:
    """Named as the command's flags are. None leaves the choice to the method and the data."""

    method: str | None = None
    group_time: str | None = None
    hours: float = TI_HOURS
    end_point: str | float | None = None
    curve: str | None = None
    fit: str | None = None
    added: Sequence[float] = ()
    destructive: bool = False
    fixed_time_frame: bool = False
    material: Material = Material()
    # Label and text, for the report.
    conditions: Sequence[tuple[str, str]] = ()
    read: ReadOptions = ReadOptions()

    def __post_init__(self) -> None:
        for flag, value, choices in (
            ("--method", self.method, METHODS),
            ("--group-time", self.group_time, GROUP_TIMES),
            ("--curve", self.curve, CURVES),
            ("--fit", self.fit, FITS),
        ):
            if value is not None and value not in choices:
                raise InputError(f"{flag} is one of {', '.join(choices)}, not {value!r}.")
        check_hours(self.hours)


def check_hours(hours: float) -> None:
    if not _HOURS_RANGE[0] <= hours <= _HOURS_RANGE[1]:
        raise InputError("--hours takes {} to {}.".format(*_HOURS_RANGE))


def parse_end_point(given: str | float) -> tuple[float, bool]:
    """The number, and whether it is a percentage of the initial value."""
    text = str(given).strip()
    try:
        number = float(text.removesuffix("%"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(
            "--end-point is a share of the initial value, such as 50%, or a value in the "
            f"table's unit, such as 2.5. It cannot be {text!r}."
        )
    return number, text.endswith("%")
