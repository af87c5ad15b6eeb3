"""When a property reaches its end point. No crossing is sought beyond the last reading."""

import math

INTERPOLATE = "interpolate"
POLYNOMIAL = "polynomial"
CURVES = (INTERPOLATE, POLYNOMIAL)

_HIGHEST_DEGREE = 3
_SEARCH_STEPS = 500
_BISECTIONS = 45


class EndPoint:
    def __init__(self, value: float, falling: bool) -> None:
        self.value = value
        self.falling = falling

    def is_reached(self, value: float) -> bool:
        return value <= self.value if self.falling else value >= self.value


class Polynomial:
    """Least squares by orthogonal polynomials, which need no system of equations."""

    def __init__(self, points: list[tuple[float, float]], degree: int) -> None:
        self._span = max(abs(x) for x, _ in points) or 1.0
        xs = [x / self._span for x, _ in points]
        # For each degree: its weight, and the two constants of the recurrence for the next.
        self._terms: list[tuple[float, float, float]] = []
        previous, current = [0.0] * len(xs), [1.0] * len(xs)
        previous_norm = 1.0
        for _ in range(degree + 1):
            norm = sum(p * p for p in current)
            if not norm:
                break
            weight = sum(p * y for p, (_, y) in zip(current, points)) / norm
            shift = sum(x * p * p for x, p in zip(xs, current)) / norm
            ratio = norm / previous_norm
            self._terms.append((weight, shift, ratio))
            following = [(x - shift) * p - ratio * q for x, p, q in zip(xs, current, previous)]
            previous, current, previous_norm = current, following, norm

    def at(self, x: float) -> float:
        total, previous, current = 0.0, 0.0, 1.0
        for weight, shift, ratio in self._terms:
            total += weight * current
            previous, current = current, (x / self._span - shift) * current - ratio * previous
        return total

    def first_reaching(self, end: EndPoint, first: float, last: float) -> float | None:
        if end.is_reached(self.at(first)):
            return None
        step = (last - first) / _SEARCH_STEPS
        for count in range(_SEARCH_STEPS):
            before, after = first + count * step, first + (count + 1) * step
            if end.is_reached(self.at(after)):
                for _ in range(_BISECTIONS):
                    middle = (before + after) / 2
                    reached = end.is_reached(self.at(middle))
                    before, after = (before, middle) if reached else (middle, after)
                return after
        return None


class Curve:
    """One specimen's values or one oven's means, as (hours, value) in order of time.

    `hours` is the first crossing. It is None if there is none, or if it came `too_early` to be
    bracketed: the very first value was already past the end point.
    """

    def __init__(
        self,
        temperature_c: float,
        specimen: str | None,
        points: list[tuple[float, float]],
        end: EndPoint,
        shape: str,
    ) -> None:
        self.temperature_c = temperature_c
        self.specimen = specimen
        self.points = points
        self.end = end
        self.hours: float | None = None
        self.polynomial: Polynomial | None = None
        reached = [end.is_reached(value) for _, value in points]
        first = reached.index(True) if True in reached else len(points)
        self.too_early = first == 0
        self.returns = False in reached[first:]
        if not 0 < first < len(points):
            return
        if shape == POLYNOMIAL and len(points) > 2:
            polynomial = Polynomial(points, min(_HIGHEST_DEGREE, len(points) - 1))
            self.hours = polynomial.first_reaching(end, points[0][0], points[-1][0])
            self.polynomial = polynomial if self.hours else None
        if self.polynomial is None:
            self.hours = _interpolate(points[first - 1], points[first], end.value)

    def pulls(self) -> list[float]:
        return [hours for hours, _ in self.points if hours]

    def pulls_before_crossing(self) -> int:
        return sum(hours < (self.hours or 0) for hours in self.pulls())


def _interpolate(before: tuple[float, float], after: tuple[float, float], value: float) -> float:
    """Straight in log time, or in time where the start is at 0 h."""
    share = (value - before[1]) / (after[1] - before[1])
    if share == 1 or before[0] == 0:
        return share * after[0]
    return before[0] * math.pow(after[0] / before[0], share)
