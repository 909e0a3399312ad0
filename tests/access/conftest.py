from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client

from accounts.first_account import _secret
from accounts.models import ApiToken, User
from tests.access.furnishing import furnish
from tests.clients import Api, DjangoTransport

MEMBERS = ["viewer", "editor", "facilitator"]
# Of the study's site, and of no study. The facilitator manages the site too.
SITE_MEMBERS = ["reader", "manager"]
OURS, THEIRS = "Confidential", "Elsewhere"


@contextmanager
def undone_afterwards():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture(scope="module")
def plant(django_db_setup, django_db_blocker):
    """Two studies. The facilitator leads both, and the other members know only the first."""
    with django_db_blocker.unblock(), undone_afterwards():
        users = {
            name: User.objects.create_user(name, password=name, is_superuser=name == "outsider")
            for name in ("outsider", "bystander", *MEMBERS, *SITE_MEMBERS)
        }
        apis = {name: Api(DjangoTransport(user), user) for name, user in users.items()}
        theirs = furnish(apis["facilitator"], THEIRS)
        ours = furnish(apis["facilitator"], OURS, [("editor", "editor"), ("viewer", "viewer")])
        for name in SITE_MEMBERS:
            apis["facilitator"].create("site-members", site=ours["site"], user=name, role=name)
        for name in MEMBERS:  # something to undo, and something to redo
            for text in ("First", "Second"):
                apis[name].create("comments", row=ours["row"], text=text)
            apis[name].post(f"studies/{ours['study']}/undo/")
        guest = Client()
        guest.get(f"/join/{ours['invitation_secret']}/")
        signed_in = ("outsider", *MEMBERS, *SITE_MEMBERS)
        yield SimpleNamespace(
            ours=ours | {"user": users["bystander"].id, "first_secret": _secret()},
            theirs=theirs,
            apis=apis,
            cookies={"guest": guest.cookies} | {name: apis[name].pages().cookies for name in signed_in},
            tokens={name: apis[name].transport.token for name in signed_in}
            | {"read-only": ApiToken.issue(users["facilitator"], "Reader", read_only=True)},
        )
