"""Units in titles and labels. In running text most such words are none: class F, a second run."""

import re

from .grid import quote
from .headings import Role, read_heading
from .table import Table
from .units import HOURS, TEMPERATURE_UNITS, TIME_UNITS, Unit, exact_unit, words_of

_QUANTITY = re.compile(r"(?<!\d)\d+[ -]?°?(?!in\b)[^\W\d]+")
_SCALE = re.compile(
    r"(?:[°º]|\bdeg\w*\.? ?|(?:\btemp\w*|\boven|^t|^) ?[(\[/,_] ?)([cfk])\b"
    r"|([℃℉]|celsius|centigrade|fahrenheit|kelvin)",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]+")
_SET_OFF = re.compile(r"(?:[(\[/,:_]|\bin) ?$", re.IGNORECASE)
_ONE_OF_THEM = re.compile(r"day|week|year|second|minute|min|hour|jour|dia|jahr|woche|stunde")
_CYCLE = r"(cycl|zykl|cicl)\w*"
_CYCLE_LENGTH = re.compile(
    rf"{_CYCLE}( length| time)?[ (\[,/]+(in )?\w+|\w+ ?(per|a|pro|je|/) ?{_CYCLE}", re.IGNORECASE
)


def temperature_unit(labels: list[str]) -> Unit | None:
    for label in labels:
        if found := _SCALE.search(_QUANTITY.sub("", label)):
            return exact_unit(words_of(found[1] or found[2]), TEMPERATURE_UNITS)
    return None


def time_unit(labels: list[str], table: Table) -> Unit | None:
    """The first that is stated. One that is only mentioned is asked about, not guessed."""
    mentions = []
    for label in labels:
        text = _CYCLE_LENGTH.sub("", _QUANTITY.sub("", label))
        for word in _WORD.finditer(text):
            spelling = words_of(word[0])
            if not (unit := exact_unit(spelling, TIME_UNITS)):
                continue
            if _is_stated(text, word):
                return unit
            if unit is not HOURS and len(spelling) > 1 and not _ONE_OF_THEM.fullmatch(spelling):
                mentions.append((label, unit))
    for label, unit in mentions[:1]:
        raise table.error(
            f"{quote(label)} may mean that the lives are in {unit.name}. Say so, or not, with a "
            'title such as "Life (hours)".'
        )
    return None


def _is_stated(text: str, word: re.Match[str]) -> bool:
    before, after = text[: word.start()], text[word.end() :]
    if not _WORD.search(before + after):
        return True
    is_about_time = read_heading(before + after).role is Role.TIME or before.strip(" ([/") == "t"
    is_set_off = bool(_SET_OFF.search(before)) and not re.match(r" ?\w", after)
    if len(word[0]) == 1 and word[0].isascii():
        return is_about_time and is_set_off
    if _ONE_OF_THEM.fullmatch(words_of(word[0])):
        return is_set_off
    return is_about_time or is_set_off
