"""Keeping an assessment as a bypass, changing it, and ending it. Only a manager of the site may."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import SiteRole, Study
from hazop.services.cleaning import clean_text, clean_value
from hazop.services.errors import MOST_NAMED, Invalid, Refused
from hazop.services.kinds import Values
from hazop.services.sites import site_for
from hazop.services.turns import a_turn
from impact.models import Bypass
from impact.services.asking import clean_hours, clean_site, clean_tags
from impact.services.assessing import assess
from revisions.services.kinds import signature

TERMS = ("reason", "measures", "approver")
_HOUR = timedelta(hours=1)
_BY_STUDY = ("scenarios", "groups", "rows", "elsewhere", "may_be_same")


def bypasses_of(user: User) -> QuerySet[Bypass]:
    return Bypass.objects.filter(site__members__user=user).order_by("id")


def keep_bypass(user: User, site_id: Any, values: Mapping[str, Any]) -> Bypass:
    """It starts now, and lasts `hours`, or until `ends`."""
    site = site_for(user, clean_site(site_id), SiteRole.MANAGER, "site")
    bypass = Bypass(site=site, tags=clean_tags(values.get("tags")), kept_by=signature(user))
    given = {name: value for name, value in values.items() if name != "tags"}
    _assign(bypass, dict.fromkeys(TERMS, "") | ({} if "ends" in given else {"hours": None}) | given)
    hours = (
        round((bypass.ends - bypass.starts) / _HOUR, 2)
        if values.get("ends")
        else clean_hours(values["hours"])
    )
    bypass.assessment = assess(user, site, bypass.tags, hours)
    with a_turn():
        bypass.save()
    return bypass


def change_bypass(user: User, bypass: Bypass, values: Mapping[str, Any]) -> Bypass:
    """What it replaces stays on the record."""
    with _changing(user, bypass) as bypass:
        was = _terms(bypass)
        _assign(bypass, values)
        if before := {name: value for name, value in was.items() if value != _terms(bypass)[name]}:
            bypass.amendments.append(
                {"time": timezone.now().isoformat(), "by": signature(user), "before": before}
            )
    return bypass


def end_bypass(user: User, bypass: Bypass) -> Bypass:
    with _changing(user, bypass) as bypass:
        bypass.ended, bypass.ended_by = timezone.now(), signature(user)
    return bypass


def readable_by(user: User) -> set[int]:
    return set(Study.objects.visible_to(user).values_list("id", flat=True))


def kept_assessment(bypass: Bypass, readable: Collection[int]) -> Values:
    """Without the studies that the reader may not read, which are counted as hidden."""
    kept: Values = bypass.assessment
    studies = [each for each in kept["studies"] if each in readable]
    hidden = kept["hidden_studies"] + len(kept["studies"]) - len(studies)
    shown = {name: [each for each in kept[name] if each["study"] in readable] for name in _BY_STUDY}
    if studies != kept["studies"]:
        # Which tags those studies know is theirs too.
        shown |= {"unknown_tags": [], "unassessed_tags": []}
    return kept | shown | {"studies": studies, "hidden_studies": hidden}


@contextmanager
def _changing(user: User, bypass: Bypass) -> Iterator[Bypass]:
    site_for(user, bypass.site_id, SiteRole.MANAGER)
    with a_turn():
        locked = Bypass.objects.select_for_update(no_key=True).get(pk=bypass.id)
        if locked.ended:
            raise Refused(_("This bypass has ended, so it can no longer be changed."))
        yield locked
        locked.version, locked.changed = locked.version + 1, timezone.now()
        locked.save()


def _terms(bypass: Bypass) -> Values:
    return {name: getattr(bypass, name) for name in TERMS} | {"ends": bypass.ends.isoformat()}


def _assign(bypass: Bypass, values: Mapping[str, Any]) -> None:
    """`hours` count from now."""
    errors: dict[str, Any] = {}
    for name, value in values.items():
        try:
            if name == "hours" and not values.get("ends"):
                start = timezone.now() if bypass.pk else bypass.starts
                bypass.ends = start + clean_hours(value) * _HOUR
            elif name == "ends" and (value or "hours" not in values):
                _set_end(bypass, value)
            elif name in TERMS:
                field: Any = Bypass._meta.get_field(name)
                setattr(bypass, name, clean_value(field, value, bypass))
            elif name not in ("hours", "ends") and len(errors) < MOST_NAMED:
                errors[str(name)[:80]] = _("There is no such field to write.")
        except ValidationError as error:
            errors[name] = error.messages
        except Invalid as error:
            errors |= error.errors
    if errors:
        raise Invalid(errors)


def _set_end(bypass: Bypass, value: Any) -> None:
    field: Any = Bypass._meta.get_field("ends")
    ends = clean_value(field, clean_text(value), bypass)
    if ends != bypass.ends and ends < timezone.now() + timedelta(minutes=1):
        raise ValidationError(_("The end time must be in the future."))
    bypass.ends = ends
