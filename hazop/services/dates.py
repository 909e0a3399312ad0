"""Dates as the reader's language writes them. static/js/core/dates.js does the same."""

from datetime import date, datetime

from django.utils.timezone import localtime
from django.utils.translation import get_language

from hazop.methods.languages import language_of


def day_text(value: date | str | None) -> str:
    """Text is an ISO date, as records hold it. A moment counts for its day in the server's time zone."""
    if not value:
        return ""
    if isinstance(value, datetime):
        value = localtime(value)
    day = date.fromisoformat(value) if isinstance(value, str) else value
    return day.strftime(language_of(get_language()).date_format)


def moment_text(value: datetime | str | None) -> str:
    if not value:
        return ""
    moment = localtime(datetime.fromisoformat(value) if isinstance(value, str) else value)
    return f"{day_text(moment)} {moment:%H:%M %Z}"
