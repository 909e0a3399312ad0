"""What is coming due for one person, and the e-mail that tells them."""

import logging
from dataclasses import dataclass
from datetime import date, timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.models import Recommendation, Role, SiteMember, SiteRole, Study
from hazop.services.carried import each_once, families
from hazop.services.dates import day_text
from hazop.services.turns import a_turn
from sites.models import DigestChoice, SentReminder
from sites.services.statuses import STATUS_FIELDS, statuses_of

logger = logging.getLogger(__name__)

ACTION_NOTICE = timedelta(days=14)
REVALIDATION_NOTICE = timedelta(days=180)


@dataclass(frozen=True)
class Reminder:
    kind: str
    study: int
    study_title: str
    text: str
    due: date
    overdue: bool
    url: str
    # The same for every copy of an action.
    subject: str

    @property
    def key(self) -> str:
        """A new date, or passing the date, makes a new reminder."""
        return f"{self.subject} {self.due} {'overdue' if self.overdue else 'soon'}"


def reminders_of(user: User) -> list[Reminder]:
    """The earliest first. Only of studies that the user may read."""
    today = timezone.localdate()
    return sorted(
        (*_actions(user, today), *_revalidations(user, today)), key=lambda each: (each.due, each.key)
    )


def _actions(user: User, today: date) -> list[Reminder]:
    own = Recommendation.objects.filter(
        study__in=Study.objects.visible_to(user).values("id"),
        assignee=user.username,
        status__in=Recommendation.UNFINISHED,
        due__lte=today + ACTION_NOTICE,
    )
    if not own.exists():
        return []
    first = families()
    return [
        Reminder(
            *("action", each.study_id, each.study.title, f"{each.shown_number} {each.text}"),
            *(each.due, each.due < today),
            f"{reverse('recommendations', args=[each.study_id])}?answer={each.key}",
            f"action {first.get(each.study_id, each.study_id)} {each.key}",
        )
        for each in each_once(own).select_related("study")
        if each.due
    ]


def _revalidations(user: User, today: date) -> list[Reminder]:
    """For a study's facilitators, and for the managers of its site who are members of it."""
    studies = Study.objects.visible_to(user)
    if not studies.filter(revalidation_due__lte=today + REVALIDATION_NOTICE).exists():
        return []
    managed = set(SiteMember.objects.filter(user=user, role=SiteRole.MANAGER).values_list("site", flat=True))
    statuses = statuses_of(list(studies.values_list(*STATUS_FIELDS, "role", "site_id", named=True)), today)
    return [
        Reminder(
            *("revalidation", study.id, study.title, _("Revalidation")),
            *(study.revalidation_due, due == "overdue", reverse("revisions", args=[study.id])),
            f"revalidation {study.id}",
        )
        for study, _status, due in statuses
        if due in ("overdue", "soon")
        and study.revalidation_due <= today + REVALIDATION_NOTICE
        and (study.role == Role.FACILITATOR or study.site_id in managed)
    ]


def send_digests() -> None:
    """At most one a day to each person, with the reminders that no server has sent them yet."""
    if not settings.SENDS_MAIL:
        return
    today = timezone.localdate()
    done = SentReminder.objects.filter(day=today).values("user")
    unwilling = DigestChoice.objects.filter(wanted=False).values("user")
    people = (
        User.objects.filter(is_active=True).exclude(email="").exclude(pk__in=done).exclude(pk__in=unwilling)
    )
    for user in list(people):
        language = DigestChoice.objects.filter(user=user).values_list("language", flat=True).first()
        with translation.override(language or settings.LANGUAGE_CODE):
            if news := _claim(user, reminders_of(user), today):
                _send(user, news)


def _claim(user: User, reminders: list[Reminder], today: date) -> list[Reminder]:
    sent = SentReminder.objects.filter(user=user)
    known = set(sent.values_list("key", flat=True)) if reminders else set()
    if all(each.key in known for each in reminders):
        return []
    with a_turn():
        User.objects.select_for_update(no_key=True).get(pk=user.pk)
        if sent.filter(day=today).exists():
            return []
        known = set(sent.values_list("key", flat=True))
        news = [each for each in reminders if each.key not in known]
        SentReminder.objects.bulk_create(
            SentReminder(user=user, key=key, day=today) for key in {each.key for each in news}
        )
    return news


def _send(user: User, reminders: list[Reminder]) -> None:
    address, parts = settings.PUBLIC_URL, []
    for each in reminders:
        due = (_("Overdue since %(day)s") if each.overdue else _("Due on %(day)s")) % {
            "day": day_text(each.due)
        }
        parts.append(f"{each.study_title}: {each.text}\n{due}\n{address}{each.url}")
    choices = _("To stop these messages, or change their language: %(link)s")
    text = "\n\n".join([*parts, choices % {"link": address + reverse("reminders")}])
    try:
        send_mail(_("Guideword: actions and revalidations that are due"), text, None, [user.email])
    except (OSError, ValueError) as error:
        logger.warning("The reminders for %s were not sent: %r", user.username, error)
        with a_turn():
            SentReminder.objects.filter(user=user, key__in=[each.key for each in reminders]).delete()
