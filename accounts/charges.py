"""Studies that have nobody in charge but one person. The app that holds studies answers for them."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from accounts.signals import charge_handed_over, charges_asked_for


@dataclass(frozen=True)
class Charge:
    study: int
    title: str
    # The names of its other members who may sign in.
    successors: list[str]


def sole_charges(user: User) -> list[Charge]:
    answers: Any = charges_asked_for.send(None, user=user)
    return [charge for _receiver, charges in answers for charge in charges]


def charge_warnings(user: User) -> list[str]:
    """For an account that is switched off."""
    message = _(
        "“%(study)s” has no facilitator who can sign in. Hand it to another member, on %(name)s’s page."
    )
    charges = [] if user.is_active else sole_charges(user)
    return [message % {"study": charge.title, "name": user.username} for charge in charges]


def hand_over(administrator: User, user: User, study: int, successor: str) -> bool:
    """Only from an account that is switched off, and only to someone whom the study has let in already."""
    charges = [] if user.is_active else sole_charges(user)
    if not any(charge.study == study and successor in charge.successors for charge in charges):
        return False
    charge_handed_over.send(None, administrator=administrator, study=study, successor=successor)
    return True
