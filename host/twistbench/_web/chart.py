"""Lays lines out on a small chart, which a template draws as SVG."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

Point = tuple[float, float]

WIDTH, HEIGHT = 560, 250
LEFT, RIGHT, TOP, BOTTOM = 48, WIDTH - 18, 10, HEIGHT - 42

_MOST_STEPS = 6


@dataclass(frozen=True)
class Chart:
    """Places are in the drawing's own units. A tick is a place and its label."""

    lines: dict[int, list[Point]]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]


def lay_out(lines: Mapping[int, Sequence[Point]]) -> Chart | None:
    points = [point for line in lines.values() for point in line]
    if not points:
        return None
    across = _Axis([x for x, _ in points], LEFT, RIGHT)
    up = _Axis([y for _, y in points], BOTTOM, TOP)
    placed = {key: [(across.place(x), up.place(y)) for x, y in line] for key, line in lines.items()}
    return Chart(placed, across.ticks(), up.ticks())


class _Axis:
    """Covers the values in round steps."""

    def __init__(self, values: list[float], start: float, end: float) -> None:
        rough_step = (max(values) - min(values) or max(values) or _MOST_STEPS) / _MOST_STEPS
        decade = math.pow(10, math.floor(math.log10(rough_step)))
        self._step = next(n * decade for n in (1, 2, 5, 10, 20) if n * decade >= rough_step)
        self._first = math.floor(min(values) / self._step)
        self._steps = max(math.ceil(max(values) / self._step) - self._first, 1)
        self._start, self._end = start, end

    def place(self, value: float) -> float:
        share = (value / self._step - self._first) / self._steps
        return round(self._start + share * (self._end - self._start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        values = [(self._first + n) * self._step for n in range(self._steps + 1)]
        return [(self.place(value), f"{value:g}") for value in values]
