"""Error budgets. Each term is a bound in percent; the totals add them straight, not in squares."""

import math
from typing import NamedTuple

from schematics.spice.converter import NOISE_CODES, SAMPLES_PER_SECOND
from schematics.spice.worst_case import Range
from schematics.studies import scales
from schematics.studies.regulation import FAILURE_AMPS

WARMING_K = 15
METER_PERCENT = {"current": 0.3, "voltage": 0.5}
NONLINEARITY_CODES = 4  # half of one of the RP2040's wide codes

_HALF_CYCLE_SAMPLES = SAMPLES_PER_SECOND // 120
_ZERO_SAMPLES = SAMPLES_PER_SECOND // 50
_SIGMAS = 4
_THIN_FILM_PPM_PER_K = 25
_REFERENCE_PPM_PER_K = 100
_DIVIDER_PPM_PER_K = 80


class Term(NamedTuple):
    cause: str
    as_built: float
    calibrated: float


def current() -> list[Term]:
    """For the half-cycle rms that decides a shot."""
    scale = scales.high_range_and_current()["amps_per_code"]
    codes = FAILURE_AMPS / scale.nominal
    # The shunt, and half of the mismatch between the two lifting resistors.
    drift = _REFERENCE_PPM_PER_K + 2 * _THIN_FILM_PPM_PER_K
    # Over half a cycle a wrong zero does not cancel: up to 0.9 of it adds to the rms.
    zero = 100 * 0.9 * (0.5 + _SIGMAS * NOISE_CODES / math.sqrt(_ZERO_SAMPLES)) / codes
    return [
        *_shared_terms(scale, codes, drift, _HALF_CYCLE_SAMPLES, METER_PERCENT["current"]),
        Term("Zero, measured before each shot", zero, zero),
    ]


def voltage(volts: int, low_range: bool) -> list[Term]:
    """For the rms of a whole shot."""
    ranges = scales.low_range_and_fine() if low_range else scales.high_range_and_current()
    scale = ranges["volts_per_code"]
    drift = (
        _REFERENCE_PPM_PER_K + _DIVIDER_PPM_PER_K + (4 if low_range else 2) * _THIN_FILM_PPM_PER_K
    )
    codes = volts / scale.nominal
    terms = _shared_terms(scale, codes, drift, SAMPLES_PER_SECOND, METER_PERCENT["voltage"])
    # A range is calibrated at one voltage and used at others, so the bends do not cancel.
    return [t._replace(calibrated=t.as_built) if "linearity" in t.cause else t for t in terms]


def _shared_terms(
    scale: Range, codes: float, ppm_per_k: float, samples: int, meter: float
) -> list[Term]:
    drift = ppm_per_k * WARMING_K / 1e4
    noise = 100 * _SIGMAS * NOISE_CODES / math.sqrt(samples) / codes
    return [
        Term("Part tolerances", 100 * scale.deviation / scale.nominal, 0),
        Term("ADC non-linearity", 100 * NONLINEARITY_CODES / codes, 0),
        Term("Reference meter", 0, meter),
        Term(f"Drift over {WARMING_K} K", drift, drift),
        Term("ADC noise", noise, noise),
    ]
