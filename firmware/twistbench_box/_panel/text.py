"""Short wordings for a display of 21 characters by 8 lines."""

from ..boards.calendar import to_calendar
from ..font import COLUMNS


def wrap(text: str) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and len(lines[-1]) + 1 + len(word) > COLUMNS:
            lines.append("")
        lines[-1] += " " + word if lines[-1] else word
    return lines


def spread(left: str, right: str) -> str:
    """One line with a text at each edge; the left one gives way."""
    room = COLUMNS - len(right)
    return (left[: room - 1] + " " * room)[:room] + right


def numbers(positions: list[int]) -> str:
    return " ".join(str(position) for position in sorted(positions))


def duration(seconds: int) -> str:
    """Rounded up to a minute, in its two largest units."""
    hours, minutes = divmod((abs(seconds) + 59) // 60, 60)
    days, hours = divmod(hours, 24)
    if days:
        return f"{days}d {hours}h"
    return f"{hours}h {minutes}m" if hours else f"{minutes}m"


def date_and_time(utc: int) -> str:
    year, month, day, hour, minute, _ = to_calendar(utc)
    return f"{year}-{month:02d}-{day:02d} {hour:02d}:{minute:02d} UTC"
