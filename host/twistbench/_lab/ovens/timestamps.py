"""A logger's dates and times, in UTC. Each distinct date and time of day is parsed only once."""

import re
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cache

from ..times import fixed_zone

DATE_ORDERS = ("dmy", "mdy", "ymd")

_DAY_S = 86_400
_HOUR_S = 3600
_QUARTER_S = 900
_EPOCH = date(1970, 1, 1)
_YEARS = range(1990, 2100)
# One order of day and month has to keep the log this many times shorter than any other does.
_CLEARLY_SHORTER = 10
_DATE = r"(?:\d{1,4}|[^\W\d_]{3,9}\.?)[-/.年 ] ?(?:\d{1,2}|[^\W\d_]{3,9})[-/.,月 ]{1,2}\d{1,4}日?"
_WEEKDAY = r"(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?"
_DATE_FIRST = re.compile(rf"{_WEEKDAY}({_DATE}|\d{{8}}(?=[ T]))\.?(?:[ T_,]+(\d\d?[:.]?\d\d.*))?")
_TIME_FIRST = re.compile(rf"(\d\d?:[\d:]+(?: ?[AP]M)?),? ({_DATE})")
_TIME = re.compile(
    r"(\d\d?)[:.h]?([0-5]\d)(?:[:.]?([0-5]\d(?:[.,:]\d+)?))? ?(?:([ap])\.? ?m\.?)? ?(.*)",
    re.IGNORECASE,
)
_MONTHS = (
    *("jan|jän|ene|gen", "feb|fév|fev", "mar|mär|mrz", "apr|avr|abr", "may|mai|mag"),
    *("jun|juin|giu", "jul|juil|lug", "aug|aoû|ago", "sep|set", "oct|okt|ott", "nov"),
    "dec|dez|déc|dic",
)
# Only those that mean one thing. CST, IST and BST do not.
_ZONE_HOURS = {"CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9}
_ZONE_HOURS |= {"EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
# A spreadsheet's days, and Unix seconds and milliseconds: where each range begins and ends.
_SERIAL_DAYS = (32_874, 73_051)
_UNIX_S = (631_152_000, 4_102_444_800)
_SERIAL_EPOCH = 25_569

# A date as written, and its time of day.
Stamp = tuple[str, str]


class StampError(Exception):
    """`problem` continues a sentence whose subject is the stamp at `index`."""

    def __init__(self, index: int, problem: str) -> None:
        self.index = index
        self.problem = problem


def split_stamp(text: str) -> Stamp | None:
    """A spreadsheet leaves out the time at midnight."""
    if parts := _DATE_FIRST.fullmatch(text):
        return parts[1], parts[2] or ""
    parts = _TIME_FIRST.fullmatch(text)
    return parts and (parts[2], parts[1])


def split_count(count: float) -> Stamp | None:
    """From a spreadsheet's serial date, or a Unix time."""
    if _SERIAL_DAYS[0] <= count < _SERIAL_DAYS[1]:
        seconds, zone = (count - _SERIAL_EPOCH) * _DAY_S, ""
    else:
        seconds, zone = count / 1000 if count >= _UNIX_S[1] else count, "Z"
    if not _UNIX_S[0] <= seconds < _UNIX_S[1]:
        return None
    day, time = datetime.fromtimestamp(round(seconds), UTC).isoformat()[:19].split("T")
    return day, time + zone


def time_of_share(share: float) -> str:
    """From a spreadsheet's time of day; something unreadable if it is none."""
    return str(timedelta(seconds=round(share * _DAY_S))) if 0 <= share < 1 else "?"


def is_time_of_day(text: str, is_expected: bool) -> bool:
    """Without a colon, as in 08.10 or 08h10, it is one only where the heading says so."""
    return bool(":" in text or (is_expected and text)) and _time_of_day(text) is not None


def is_date(text: str) -> bool:
    return any(_day(text, order) is not None for order in DATE_ORDERS)


def read_days(stamps: list[Stamp], order: str | None) -> tuple[dict[str, int], str]:
    """Each written date as days since 1970, and the order that was used if it mattered."""
    written = list(dict.fromkeys(day for day, _ in stamps))
    readings = {o: [_day(day, o) for day in written] for o in ([order] if order else DATE_ORDERS)}
    valid = {o: _whole(days) for o, days in readings.items() if None not in days}
    if not valid:
        bad = written[max(days.index(None) for days in readings.values())]
        index = next(n for n, (day, _) in enumerate(stamps) if day == bad)
        raise StampError(index, "is not a date like those above it. Check it, or --date-order.")
    if len(valid) > 1 and len({tuple(days) for days in valid.values()}) == 1:
        return dict(zip(written, next(iter(valid.values())), strict=True)), ""
    chosen = _likeliest_order(valid, written[0])
    return dict(zip(written, valid[chosen], strict=True)), chosen


def to_utc(stamps: list[Stamp], days: dict[str, int], zone: tzinfo) -> list[int]:
    """For stamps that run forwards. `zone` is for those that give no offset of their own."""
    time_of_day, offsets = cache(_time_of_day), _offsets(zone)
    times: list[int] = []
    latest = step = 0
    for index, (day, time) in enumerate(stamps):
        parsed = time_of_day(time)
        if parsed is None:
            raise StampError(index, "has no time of day that can be read.")
        local, stated = days[day] * _DAY_S + parsed[0], parsed[1]
        first, second = offsets(local // _QUARTER_S) if stated is None else (stated, stated)
        if first < second:
            raise StampError(
                index,
                f"did not exist in {zone}, where the clocks went forward. If the logger keeps "
                "one time all year, give its offset, such as --zone +01:00.",
            )
        utc = local - first
        # In the hour that is repeated, only the order of the rows tells the two apart.
        if utc < latest or (utc == latest and step >= _HOUR_S):
            utc = local - second
        if utc < latest:
            raise StampError(
                index,
                "is earlier than the row before it. If the clocks went back then, give the "
                "logger's --zone, such as Europe/Berlin. Otherwise sort or split the file.",
            )
        latest, step = utc, utc - latest if times else 0
        times.append(utc)
    return times


def states_offset(stamp: Stamp) -> bool:
    parsed = _time_of_day(stamp[1])
    return parsed is not None and parsed[1] is not None


def runs_backwards(stamps: list[Stamp], days: dict[str, int]) -> bool:
    ends = (stamps[0], stamps[-1])
    first, last = ((days[day], (_time_of_day(time) or (0,))[0]) for day, time in ends)
    return first > last


def _whole(days: Iterable[int | None]) -> list[int]:
    return [day for day in days if day is not None]


def _likeliest_order(valid: dict[str, list[int]], example: str) -> str:
    spans = {order: max(days) - min(days) for order, days in valid.items()}
    shortest = min(spans.values())
    likely = [order for order in valid if spans[order] < max(_CLEARLY_SHORTER * shortest, 1)]
    if len(likely) == 1:
        return likely[0]
    if "dmy" in likely and "." in example:
        return "dmy"  # Nobody writes the month first with points.
    choices = " or ".join(f"--date-order {order}" for order in likely)
    raise StampError(0, f"can be read as more than one date. Say which with {choices}.")


def _day(text: str, order: str) -> int | None:
    parts = re.findall(r"[0-9]+|[^\W\d_年月日]+", text)
    if len(parts) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) != 3:
        return None
    # A name is a month and four digits are a year, whatever the order asked for.
    if parts[0].isalpha():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif parts[1].isalpha():
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    try:
        found = date(int(year) + 2000 * (len(year) == 2), _month(month), int(day))
    except ValueError:
        return None
    return (found - _EPOCH).days if found.year in _YEARS else None


def _month(text: str) -> int:
    named = (n for n, names in enumerate(_MONTHS, 1) if re.match(names, text.casefold()))
    return next(named, 0) if text.isalpha() else int(text)


def _time_of_day(text: str) -> tuple[int, int | None] | None:
    """Seconds since midnight, and the offset from UTC if the text gives one."""
    parts = _TIME.fullmatch(text or "0:00")
    if not parts:
        return None
    hour, half, suffix = int(parts[1]), (parts[4] or "").lower(), parts[5].upper()
    if hour > (12 if half else 24):
        return None
    if half:
        hour = hour % 12 + 12 * (half == "p")
    second = round(float((parts[3] or "0").replace(",", ".").replace(":", ".")))
    seconds = hour * _HOUR_S + int(parts[2]) * 60 + second
    if suffix in ("", "UHR"):
        return seconds, None
    if suffix in _ZONE_HOURS:
        return seconds, _ZONE_HOURS[suffix] * _HOUR_S
    zone = fixed_zone(suffix)
    return (seconds, _seconds(zone.utcoffset(None))) if zone else None


def _offsets(zone: tzinfo) -> Callable[[int], tuple[int, int]]:
    """For a local quarter of an hour, its offsets before and after any change of the clocks."""

    @cache
    def offsets(quarter: int) -> tuple[int, int]:
        local = datetime.fromtimestamp(quarter * _QUARTER_S, UTC).replace(tzinfo=zone)
        return _seconds(local.utcoffset()), _seconds(local.replace(fold=1).utcoffset())

    return offsets


def _seconds(offset: timedelta | None) -> int:
    return int(offset.total_seconds()) if offset else 0
