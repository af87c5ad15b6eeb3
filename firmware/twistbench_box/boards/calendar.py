"""Dates from 1970 to 2099, without `time`, whose epoch and zone differ from board to board."""

_DAY_S = 86400


def days_in_month(year: int, month: int) -> int:
    if month == 2:
        return 29 if year % 4 == 0 else 28
    return 30 if month in (4, 6, 9, 11) else 31


def from_calendar(year: int, month: int, day: int, hour: int, minute: int, second: int = 0) -> int:
    days = 365 * (year - 1970) + (year - 1969) // 4 + day - 1
    days += sum(days_in_month(year, earlier) for earlier in range(1, month))
    return days * _DAY_S + hour * 3600 + minute * 60 + second


def to_calendar(utc: int) -> tuple[int, int, int, int, int, int]:
    days, seconds = divmod(utc, _DAY_S)
    leap_cycles, days = divmod(days, 4 * 365 + 1)
    year, month = 1970 + 4 * leap_cycles, 1
    while days >= days_in_month(year, month):
        days -= days_in_month(year, month)
        year, month = (year, month + 1) if month < 12 else (year + 1, 1)
    return year, month, days + 1, seconds // 3600, seconds // 60 % 60, seconds % 60
