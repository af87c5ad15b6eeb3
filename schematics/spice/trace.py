"""A waveform on uneven time steps, and what an oscilloscope would measure on it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]


@dataclass(frozen=True)
class Trace:
    seconds: Samples
    values: Samples

    def at(self, seconds: Samples) -> Samples:
        return np.asarray(np.interp(seconds, self.seconds, self.values))

    def value_at(self, second: float) -> float:
        return float(np.interp(second, self.seconds, self.values))

    def between(self, start: float, end: float) -> "Trace":
        inside = self.seconds[(self.seconds > start) & (self.seconds < end)]
        seconds = np.concatenate(([start], inside, [end]))
        return Trace(seconds, self.at(seconds))

    def times(self, other: "Trace") -> "Trace":
        return Trace(self.seconds, self.values * other.values)

    @property
    def peak(self) -> float:
        return float(np.abs(self.values).max())

    @property
    def integral(self) -> float:
        return float(np.diff(self.seconds) @ (self.values[1:] + self.values[:-1]) / 2)

    @property
    def rms(self) -> float:
        return float(np.sqrt(self.times(self).integral / np.ptp(self.seconds)))

    def phasor(self, hertz: float) -> complex:
        """The rms fundamental. The trace must span whole cycles."""
        seconds = np.linspace(self.seconds[0], self.seconds[-1], 1000, endpoint=False)
        turns = np.exp(-2j * np.pi * hertz * seconds)
        return complex(np.sqrt(2) * np.mean(self.at(seconds) * turns))

    def first_above(self, level: float) -> float:
        """When the magnitude first passes the level; infinity if it never does."""
        size = np.abs(self.values)
        if not (size > level).any():
            return float("inf")
        after = int(np.argmax(size > level))
        pair = slice(max(after - 1, 0), after + 1)
        return float(np.interp(level, size[pair], self.seconds[pair]))

    def last_above(self, level: float) -> float:
        """When the magnitude is last above the level; infinity if it still is at the end."""
        backwards = Trace(-self.seconds[::-1], self.values[::-1])
        if abs(self.values[-1]) > level:
            return float("inf")
        return -backwards.first_above(level)
