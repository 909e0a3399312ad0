"""Why a service refused. Pages, the API and commands each turn these into their own answers."""

import errno
import logging
from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

# A body may hold any number of wrong fields, and a few of them say enough.
MOST_NAMED = 20


class Refused(Exception):
    status = 400
    code = "refused"

    def details(self) -> dict[str, Any]:
        return {"detail": str(self)}


class Invalid(Refused):
    """`errors` maps a field to its messages, or to the errors of the fields inside it."""

    code = "invalid"

    def __init__(self, errors: Mapping[str, Any]) -> None:
        self.errors = _listed(errors)
        super().__init__(" ".join(dict.fromkeys(_messages(self.errors))))

    def details(self) -> dict[str, Any]:
        return dict(self.errors)


class Forbidden(Refused):
    status = 403
    code = "forbidden"

    def __init__(self, message: str = "") -> None:
        super().__init__(message or _("Your role in this study does not allow this."))


class Closed(Refused):
    status = 403
    code = "closed"

    def __init__(self) -> None:
        super().__init__(_("This study is closed. A facilitator can reopen it, with a reason."))


class Missing(Refused):
    status = 404
    code = "missing"

    def __init__(self, message: str = "", field: str | None = None) -> None:
        super().__init__(message or _("This record does not exist. Someone may have deleted it."))
        self.field = field

    def details(self) -> dict[str, Any]:
        return super().details() | ({self.field: [str(self)]} if self.field else {})


class Conflict(Refused):
    """Going on would overwrite what someone else has done since."""

    status = 409
    code = "conflict"

    def __init__(self, message: str, **facts: Any) -> None:
        super().__init__(message)
        self.facts = facts

    def details(self) -> dict[str, Any]:
        return super().details() | self.facts


class Stale(Refused):
    status = 412
    code = "stale"


class Unavailable(Refused):
    """The disk is full, or the database is away. The same request may succeed later."""

    status = 503
    code = "unavailable"

    def __init__(self, error: BaseException) -> None:
        if _is_full(error):
            super().__init__(_("The server’s disk is full, so nothing was stored. Tell its administrator."))
        else:
            super().__init__(_("The database cannot be used just now. Try again in a moment."))


def unknown_fields(sent: Iterable[Any], known: Container[str]) -> dict[str, Any]:
    """As errors for `Invalid`."""
    unknown = islice((name for name in sent if name not in known), MOST_NAMED)
    return {str(name)[:80]: _("There is no such field to write.") for name in unknown}


def is_outage(error: BaseException) -> bool:
    return isinstance(error, OperationalError | InterfaceError) or _is_full(error)


@contextmanager
def out_of_storage() -> Iterator[None]:
    """Turns an outage into its refusal."""
    try:
        yield
    except Exception as error:
        if not is_outage(error):
            raise
        logging.getLogger(__name__).error("Could not store: %s", error)
        raise Unavailable(error) from error


def _is_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    words = ("disk is full", "No space left", "disk I/O error")
    return isinstance(error, OperationalError) and any(each in str(error) for each in words)


def _listed(errors: Any) -> Any:
    if isinstance(errors, Mapping):
        return {str(field): _listed(inner) for field, inner in errors.items()}
    if isinstance(errors, list):
        return [_listed(item) if isinstance(item, Mapping | list) else str(item) for item in errors]
    return [str(errors)]


def _messages(errors: Any) -> Iterator[str]:
    if isinstance(errors, str):
        yield errors
    else:
        for inner in errors.values() if isinstance(errors, Mapping) else errors:
            yield from _messages(inner)
