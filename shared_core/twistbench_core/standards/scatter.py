"""Textbook statistics of single specimens' scatter, in ln(hours)."""

import math

from ..arrhenius import Line
from .confidence import residual


class Sample:
    def __init__(self, count: int, mean: float, variance: float) -> None:
        self.count = count
        self.mean = mean
        self.variance = variance


def sample_of(values: list[float]) -> Sample:
    # About the first, so that equal values have no variance at all.
    offsets = [value - values[0] for value in values]
    centre = sum(offsets) / len(offsets)
    squares = sum((offset - centre) ** 2 for offset in offsets)
    return Sample(len(values), values[0] + centre, squares / max(1, len(values) - 1))


def pooled_variance(samples: list[Sample]) -> float:
    freedom = sum(sample.count - 1 for sample in samples)
    return sum((s.count - 1) * s.variance for s in samples) / freedom if freedom else 0.0


def residuals_by_temperature(line: Line, lives: list[tuple[float, float]]) -> list[Sample]:
    return [
        sample_of([residual(line, t, hours) for t, hours in lives if t == temperature_c])
        for temperature_c in sorted({t for t, _ in lives})
    ]


def bartlett(samples: list[Sample]) -> tuple[float, int] | None:
    """χ² and its degrees of freedom; None if a sample has no scatter, whose logarithm it needs."""
    if len(samples) < 2 or not all(sample.variance > 0 for sample in samples):
        return None
    freedom = sum(sample.count - 1 for sample in samples)
    statistic = freedom * math.log(pooled_variance(samples)) - sum(
        (sample.count - 1) * math.log(sample.variance) for sample in samples
    )
    reciprocals = sum(1 / (sample.count - 1) for sample in samples) - 1 / freedom
    return max(0.0, statistic / (1 + reciprocals / (3 * (len(samples) - 1)))), len(samples) - 1


def lack_of_fit(residuals: list[Sample]) -> tuple[float, int, int] | None:
    """F and its degrees of freedom: the groups' distance from the line against their scatter."""
    within, between_freedom = pooled_variance(residuals), len(residuals) - 2
    if within <= 0 or between_freedom < 1:
        return None
    between = sum(sample.count * sample.mean**2 for sample in residuals) / between_freedom
    return between / within, between_freedom, sum(sample.count - 1 for sample in residuals)
