"""The ADC between the simulated pins and the firmware."""

import numpy as np

from schematics.spice.runner import Run
from schematics.spice.trace import Samples, Trace
from twistbench_box.boards import wiring

CHANNELS = ("VOLTAGE", "CURRENT", "FINE")
SAMPLES_PER_SECOND = 12_000
EFFECTIVE_BITS = 8.7  # the RP2040's; the MCP3208 is quieter
NOISE_CODES: float = wiring.ADC_CODES / 2**EFFECTIVE_BITS / 12**0.5


def ideal_codes(run: Run, channel: str) -> Trace:
    """Codes from mid-scale, before noise, rounding and clipping."""
    pin, reference = run.volts(channel), run.volts("VREF")
    return Trace(pin.seconds, pin.values / reference.values * wiring.ADC_CODES - wiring.ADC_ZERO)


def sample(run: Run, channel: str, seconds: Samples, noise: np.random.Generator) -> Samples:
    codes = ideal_codes(run, channel).at(seconds) + noise.normal(0, NOISE_CODES, len(seconds))
    return np.clip(np.round(codes + wiring.ADC_ZERO), 0, wiring.ADC_CODES - 1)
