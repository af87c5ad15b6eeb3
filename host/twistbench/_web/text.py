"""The templates' filters: times, spans and messages as a person reads them."""

import re
from datetime import UTC, datetime

from markupsafe import Markup

from .._lab.status import action
from .._lab.times import local_time
from .._plan import describe_specimen

_UNITS_S = (("d", 86400), ("h", 3600), ("min", 60))
_COMMAND = re.compile(r"`(twistbench [^`]+)`")


def time(utc: int) -> Markup:
    moment = datetime.fromtimestamp(utc, UTC).isoformat()
    return Markup('<time datetime="{}">{}</time>').format(moment, local_time(utc))


def date(utc: int) -> str:
    return datetime.fromtimestamp(utc, UTC).astimezone().date().isoformat()


def zone(utc: int) -> str:
    return datetime.fromtimestamp(utc, UTC).astimezone().strftime("%Z")


def duration(seconds: float) -> str:
    """The largest unit and the next, such as `3 d 4 h`."""
    parts: list[str] = []
    for unit, size_s in _UNITS_S:
        count, seconds = divmod(seconds, size_s)
        if count or parts:
            parts.append(f"{count:.0f} {unit}" if count else "")
    return " ".join(parts[:2]).strip() or "under 1 min"


def with_code(message: str) -> Markup:
    """Set the commands that a message quotes as code. All else is escaped."""
    pieces = _COMMAND.split(message)
    return Markup().join(
        Markup("<code>{}</code>").format(piece) if index % 2 else piece
        for index, piece in enumerate(pieces)
    )


FILTERS = {
    "action": action,
    "date": date,
    "duration": duration,
    "specimen": describe_specimen,
    "time": time,
    "with_code": with_code,
    "zone": zone,
}
