"""How numbers and the user's words are written, the same in tables and graphs."""

import math
import unicodedata

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Controls, and the surrogates that stand for undecodable bytes in a file name.
_UNPRINTABLE = ("Cc", "Cs")


class Number(str):
    """A figure's text, which keeps the exact value and its format for a spreadsheet."""

    value: float
    pattern: str

    def __new__(cls, words: str, value: float, pattern: str = "General") -> "Number":
        number = super().__new__(cls, words)
        number.value, number.pattern = value, pattern
        return number


def quantity(value: float | None, decimals: int, unit: str = "") -> str:
    if value is None:
        return "none"
    pattern = f"{0:.{decimals}f}" + (f' "{unit}"' if unit else "")
    return Number(f"{fixed(value, decimals)} {unit}".strip(), value, pattern)


def aligned(values: list[float]) -> list[str]:
    """For a column: the same decimals throughout, and four figures in the largest."""
    sizes = [abs(value) for value in values if value] or [1]
    # A resistance falls through decades, and fixed decimals would show its end as zero.
    if not (max(sizes) / 100 <= min(sizes) and 1e-3 <= max(sizes) < 1e7):
        return [Number(f"{value:.4g}", value) for value in values]
    decimals = max(0, 3 - math.floor(math.log10(max(sizes))))
    return [quantity(value, decimals) for value in values]


def duration(value: float) -> str:
    """`hours`, which a spreadsheet keeps exact and shows alike."""
    words = hours(value)
    decimals = len(words.partition(".")[2])
    return Number(words, value, "0.000E+00" if "×" in words else f"{0:.{decimals}f}")


def fixed(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}".replace("-", "−")


def celsius(temperature_c: float) -> str:
    """A temperature as it was given, with no padding of zeros."""
    return f"{temperature_c:zg}".replace("-", "−")


def hours(value: float) -> str:
    """Four figures or whole hours, and a power of ten where zeros would be hard to count."""
    if value == 0 or 0.001 <= value < 1000:
        return f"{value:.4g}"
    if 1000 <= value < 1e7:
        return f"{value:.0f}"
    mantissa, exponent = f"{value:.3e}".split("e")
    power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"


def printable(words: str) -> str:
    """One line, without the characters that a file format or a font would refuse."""
    kept = (" " if unicodedata.category(char) in _UNPRINTABLE else char for char in words)
    return " ".join("".join(kept).split())
