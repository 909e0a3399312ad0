"""Whether a function acts in time."""

import re
from collections.abc import Iterator

from hazop.methods.decimals import exceeds, product
from hazop.methods.quantities import QuantityError, parse_number
from hazop.methods.text import fold
from lopa.methods.findings import Finding, finding

_SECONDS = {
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds", "milissegundo", "milissegundos"), 0.001),
    **dict.fromkeys(("", "s", "sec", "secs", "second", "seconds", "seg", "segundo", "segundos"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes", "minuto", "minutos"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "hora", "horas"), 3600),
}
_AT_MOST = re.compile(r"^(?:<=?|≤|~|max\.?|within|under|less than|up to|about|ate|em ate|menos de) ?")
_PART = re.compile(r"([0-9][0-9.,]*) ?([a-z]*)\.? ?")
_REMARK = re.compile(r" ?\([^0-9()]*\)$")
_LONGEST_TEXT = 100


def seconds_in(text: str) -> float | None:
    """None unless the text is one length of time. A bare number is in seconds.

    >>> [seconds_in(each) for each in ("10 s", "≤ 1,5 min", "1 min 30 s", "500 ms", "5 to 10 s", "fast")]
    [10.0, 90.0, 90.0, 0.5, None, None]
    """
    plain = _REMARK.sub("", _AT_MOST.sub("", fold(text[:_LONGEST_TEXT])))
    parts = _PART.findall(plain)
    if len(text) > _LONGEST_TEXT or not parts or _PART.sub("", plain):
        return None
    units = [_SECONDS.get(unit, 0) for _number, unit in parts]
    if not all(units) or units != sorted(set(units), reverse=True):
        return None
    try:
        return sum(product([float(parse_number(number)), _SECONDS[unit]]) for number, unit in parts)
    except QuantityError:
        return None


def timing_findings(response_time: str, process_safety_time: str) -> Iterator[Finding]:
    """The function must have acted before the process safety time is up. Half of it is the usual aim."""
    if not response_time or not process_safety_time:
        return
    response, allowed = seconds_in(response_time), seconds_in(process_safety_time)
    if response is None or allowed is None:
        yield finding("time_unread", "response_time" if response is None else "process_safety_time")
    elif not exceeds(allowed, response):
        yield finding("too_slow", "response_time", value=response, limit=allowed)
    elif exceeds(2 * response, allowed):
        yield finding("little_time_to_spare", "response_time", value=response, limit=allowed)
