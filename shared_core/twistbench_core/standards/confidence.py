"""How well an endurance line is known (IEC 60216-5), with y = ln(hours) and x = 1/T."""

import math

from ..arrhenius import Line

LN_10 = math.log(10)


class Band:
    """A line whose y has the variance `centre_variance + slope_variance * (x - centre_x)**2`.

    For least squares these are s²/N and s²/(N·μ), about the mean of x.
    """

    def __init__(
        self,
        line: Line,
        centre_x: float,
        centre_variance: float,
        slope_variance: float,
        degrees_of_freedom: int,
    ) -> None:
        self.line = line
        self.centre_x = centre_x
        self.centre_variance = centre_variance
        self.slope_variance = slope_variance
        self.degrees_of_freedom = degrees_of_freedom

    def variance_at(self, temperature_c: float) -> float:
        x = 1 / (temperature_c + self.line.kelvin_offset)
        return self.centre_variance + self.slope_variance * (x - self.centre_x) ** 2

    def temperature_limit(self, hours: float, t: float) -> float | None:
        """The lower limit for a positive Student's t, and the upper one for a negative.

        None if the slope cannot be told from zero: the limit is then at infinity.
        """
        a, b = self.line.a * LN_10, self.line.b * LN_10
        if b <= 0:
            return None
        reduced_b = b - t * t * self.slope_variance / b
        if reduced_b <= 0:
            return None
        rise = math.log(hours) - (a + b * self.centre_x)
        variance = self.centre_variance * reduced_b / b + self.slope_variance * (rise / b) ** 2
        x = self.centre_x + (rise + t * math.sqrt(variance)) / reduced_b
        return 1 / x - self.line.kelvin_offset if x > 0 else None


def least_squares_band(line: Line, points: list[tuple[float, float]]) -> Band | None:
    """The band of a line that was fitted to these (°C, hours); None with no scatter to go by."""
    count = len(points)
    if count <= 2:
        return None
    xs = [1 / (temperature_c + line.kelvin_offset) for temperature_c, _ in points]
    mean_x = sum(xs) / count
    variance = sum(residual(line, *point) ** 2 for point in points) / (count - 2)
    slope_variance = variance / sum((x - mean_x) ** 2 for x in xs)
    return Band(line, mean_x, variance / count, slope_variance, count - 2)


def log_hours_at(line: Line, temperature_c: float) -> float:
    return LN_10 * (line.a + line.b / (temperature_c + line.kelvin_offset))


def residual(line: Line, temperature_c: float, hours: float) -> float:
    return math.log(hours) - log_hours_at(line, temperature_c)
