"""What reaches the ADC: the waves of one steady stretch of time, with noise and quantisation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from twistbench_box.boards import wiring

# The RP2040 has 8.7 effective bits, and four codes that are each several codes wide.
_NOISE_CODES = 2.8
_WIDE_CODES = (512, 1536, 2560, 3584)
_EXTRA_WIDTH = 8
_OFFSET_CODES = np.array([11.0, -7.0, 16.0])


@dataclass(frozen=True)
class Wave:
    """Rms phasors against the mains, and the direct tail that the cores leave at switch-off."""

    start_s: float
    hertz: float
    volts: complex
    amps: complex
    is_live: bool
    tail_volts: float
    tail_amps: float
    third_harmonic: float
    low_range: bool
    # By channel; a stuck one gives its code whatever the input.
    gains: tuple[float, ...]
    stuck_codes: tuple[int | None, ...]

    def tail_volts_at(self, time_s: float) -> float:
        return self.tail_volts * math.exp((self.start_s - time_s) * 1000 / wiring.OFF_DECAY_MS)


class Converter:
    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self._transfer = _transfer_curve()

    def convert(self, wave: Wave, times_s: NDArray[np.float64]) -> NDArray[np.uint16]:
        """`times_s` has a column for each channel: voltage, current and fine current."""
        volts_per_code = (
            wiring.LOW_RANGE_VOLTS_PER_CODE if wave.low_range else wiring.HIGH_RANGE_VOLTS_PER_CODE
        )
        codes_per_unit = np.array(wave.gains) / (
            volts_per_code,
            wiring.MICROAMPS_PER_CODE / 1e6,
            wiring.FINE_NANOAMPS_PER_CODE / 1e9,
        )
        phasors = np.array((wave.volts, wave.amps, wave.amps))
        angles = 2 * math.pi * (wave.hertz * times_s % 1) + np.angle(phasors)
        shape = np.sin(angles)
        if wave.third_harmonic:
            shape += wave.third_harmonic * np.sin(3 * angles)
            shape /= math.hypot(1, wave.third_harmonic)
        levels = math.sqrt(2) * np.abs(phasors) * shape
        if not wave.is_live:
            since_s = np.maximum(times_s[:, 0] - wave.start_s, 0)
            levels[:, 0] += wave.tail_volts * np.exp(-since_s * 1000 / wiring.OFF_DECAY_MS)
            levels[:, 1:] += wave.tail_amps
        levels = levels * codes_per_unit + (wiring.ADC_ZERO + _OFFSET_CODES)
        levels += self._random.normal(0, _NOISE_CODES, times_s.shape)
        steps = np.clip(levels.round(), 0, wiring.ADC_CODES - 1).astype(int)
        codes: NDArray[np.uint16] = self._transfer[steps]
        for channel, code in enumerate(wave.stuck_codes):
            if code is not None:
                codes[:, channel] = code
        return codes


def _transfer_curve() -> NDArray[np.uint16]:
    curve = np.arange(wiring.ADC_CODES, dtype=np.uint16)
    for code in _WIDE_CODES:
        curve[code - _EXTRA_WIDTH // 2 : code + _EXTRA_WIDTH // 2 + 1] = code
    return curve
