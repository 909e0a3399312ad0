"""Dates as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from hazop.methods.text import fold
from importing.languages import LANGUAGES

_MONTHS = {
    spelling: month
    for language in reversed(LANGUAGES)
    for month, name in enumerate(language["words"]["months"].split(", "), start=1)
    for spelling in (name, name[:3], name[:4])
    # June or July, in French.
    if spelling != "jui"
}
_TIME = re.compile(r"(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$")
_DECORATION = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|º)|\b(?:de|of|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)\b"
)
_SERIAL_ORIGIN = date(1899, 12, 30)


def readings_of(text: str) -> tuple[date | None, date | None]:
    """The date if the day comes first, and if the month does. They are the same when order is no issue.

    >>> [str(reading) for reading in readings_of("04/03/2027")]
    ['2027-03-04', '2027-04-03']
    """
    text = _DECORATION.sub(" ", _TIME.sub("", fold(text[:60])))
    if re.fullmatch(r"[3-6]\d{4}(?:[.,]\d+)?", text):
        serial = _SERIAL_ORIGIN + timedelta(int(text[:5]))
        return serial, serial
    parts = (
        [text[:4], text[4:6], text[6:]] if re.fullmatch(r"\d{8}", text) else re.findall(r"\d+|[a-z]+", text)
    )
    if len(parts) != 3:
        return None, None
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        sure = _date(first, second, third)
    elif first in _MONTHS:
        sure = _date(third, first, second)
    elif second in _MONTHS:
        sure = _date(third, second, first)
    else:
        return _date(third, second, first), _date(third, first, second)
    return sure, sure


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """What the dates that can be read only one way show. None if there are none, or if they disagree."""
    shown = {
        by_day is not None for by_day, by_month in map(readings_of, texts) if bool(by_day) != bool(by_month)
    }
    return shown.pop() if len(shown) == 1 else None


def _date(year: str, month: str, day: str) -> date | None:
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), _MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if 1900 < found.year < 2200 else None
