"""What one ADC code is worth on each channel, and how far tolerances move that."""

import cmath
import math
from functools import cache, partial

from schematics.spice import bench
from schematics.spice.converter import ideal_codes
from schematics.spice.deck import Deck
from schematics.spice.runner import Run
from schematics.spice.worst_case import Range, worst_case

_HERTZ = 60
_CYCLE = (0.001, 0.001 + 1 / _HERTZ)


def deck(volts: float, amps: float, low_range: bool) -> Deck:
    lines = (
        *bench.ideal_bus(volts, _HERTZ),
        *bench.rails(),
        bench.drive("LOW_RANGE", low_range),
        *bench.load("HV_BUS", volts / amps, 1e-5),
    )
    title = f"Scale factors at {volts} V and {amps * 1e6:g} uA"
    return Deck(title, (2, 5), lines, _CYCLE[1], 50e-6, removed=bench.SOURCE_PARTS)


def _measure(current_channel: str, run: Run) -> dict[str, float]:
    volts = run.volts("HV_BUS").between(*_CYCLE).phasor(_HERTZ)
    amps = run.amps("Vload").between(*_CYCLE).phasor(_HERTZ)
    voltage = ideal_codes(run, "VOLTAGE").between(*_CYCLE).phasor(_HERTZ)
    current = ideal_codes(run, current_channel).between(*_CYCLE)
    return {
        "volts_per_code": abs(volts / voltage),
        "amps_per_code": abs(amps / current.phasor(_HERTZ)),
        "lag_degrees": math.degrees(cmath.phase(voltage / current.phasor(_HERTZ))),
        "zero_codes": current.integral * _HERTZ,
    }


@cache
def high_range_and_current() -> dict[str, Range]:
    return worst_case(deck(1200, 5e-3, low_range=False), partial(_measure, "CURRENT"))


@cache
def low_range_and_fine() -> dict[str, Range]:
    return worst_case(deck(300, 30e-6, low_range=True), partial(_measure, "FINE"))
