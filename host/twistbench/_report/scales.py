"""The endurance graph's two scales, on which a line of log10(hours) = a + b/T is straight."""

import math
from dataclasses import dataclass
from itertools import pairwise

from . import text

_MARGIN = 0.07
_LEAST_SPAN_K = 20
_LEAST_DECADES = 1.0
_MOST_TIME_TICKS = 10
_STEPS_K = (5, 10, 20, 50, 100)


@dataclass(frozen=True)
class TemperatureScale:
    """Reciprocal kelvins, which fall from `left` to `right` so that °C rise."""

    kelvin_offset: float
    left: float
    right: float

    @classmethod
    def around(cls, temperatures_c: list[float], kelvin_offset: float) -> "TemperatureScale":
        coolest_k = min(temperatures_c) + kelvin_offset
        hottest_k = max(temperatures_c) + kelvin_offset
        widening_k = max(0, _LEAST_SPAN_K - (hottest_k - coolest_k)) / 2
        left, right = 1 / max(coolest_k - widening_k, coolest_k / 2), 1 / (hottest_k + widening_k)
        margin = (left - right) * _MARGIN
        # The scale ends at zero, where the temperature is infinite.
        return cls(kelvin_offset, left + margin, max(right - margin, right / 2))

    def position(self, temperature_c: float) -> float:
        return 1 / (temperature_c + self.kelvin_offset)

    def ticks(self, most: int) -> dict[float, str]:
        """Round temperatures, no closer together than `most` evenly spread ones would be."""
        gap = (self.left - self.right) / most
        coolest_c, hottest_c = self._celsius(self.left), self._celsius(self.right)
        for step in _STEPS_K:
            multiples = range(math.ceil(coolest_c / step), math.floor(hottest_c / step) + 1)
            if 3 <= multiples.stop - multiples.start <= most:
                ticks = self._labelled([multiple * step for multiple in multiples])
                if all(left - right >= gap for left, right in pairwise(ticks)):
                    return ticks
        # Over a very wide range no one step suits both ends.
        spread_c = [self._celsius(self.left - gap * index) for index in range(1, most, 2)]
        return self._labelled([round(t) for t in spread_c if coolest_c <= round(t) <= hottest_c])

    def _celsius(self, position: float) -> float:
        return 1 / position - self.kelvin_offset

    def _labelled(self, temperatures_c: list[int]) -> dict[float, str]:
        return {self.position(t): text.celsius(t) for t in temperatures_c}


@dataclass(frozen=True)
class TimeScale:
    """log10(hours)."""

    bottom: float
    top: float

    @classmethod
    def around(cls, log_hours: list[float]) -> "TimeScale":
        low, high = min(log_hours), max(log_hours)
        # Labels of readings need more room than marks do.
        margin = max((high - low) * 2 * _MARGIN, (_LEAST_DECADES - (high - low)) / 2)
        return cls(low - margin, high + margin)

    def ticks(self) -> dict[float, str]:
        hours = self._multiples((1, 2, 5))
        if len(hours) > _MOST_TIME_TICKS:
            decades = self._multiples((1,))
            hours = decades[:: math.ceil(len(decades) / _MOST_TIME_TICKS)]
        return {math.log10(value): text.hours(value) for value in hours}

    def minor_ticks(self) -> list[float]:
        """The rulings of logarithmic paper, unless they would run together."""
        if self.top - self.bottom > 6:
            return []
        return [math.log10(value) for value in self._multiples(tuple(range(1, 10)))]

    def _multiples(self, digits: tuple[int, ...]) -> list[float]:
        decades = range(math.floor(self.bottom), math.ceil(self.top))
        # Parsed, because a power beyond the range of floats would raise.
        values = (float(f"{digit}e{decade}") for decade in decades for digit in digits)
        return [value for value in values if value and self.bottom <= math.log10(value) <= self.top]
