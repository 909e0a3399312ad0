"""Templates: making one, starting a study from it, and carrying it in a file."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from accounts.models import User
from archive.checking import BadArchive, located
from hazop.models import SiteRole, Study
from hazop.services.cleaning import KEY, check_json
from hazop.services.dates import day_text
from hazop.services.kinds import Values
from hazop.services.sites import site_for, sites_of
from hazop.services.turns import a_turn
from hazop.services.writer import Writer
from sites.models import Provenance, Template
from sites.services.records import (
    assign,
    found,
    members_of,
    note_removal,
    rehearsal,
    remove,
    store,
    study_for,
)
from sites.services.setups import PARTS, check_outline, digests_of, setup_of, starting_from
from sites.services.taking import take_everything

FORMAT, VERSION = "guideword-template", 1
MOST_MEGABYTES = 50


def templates_of(user: User) -> QuerySet[Template]:
    """The user's own, and those of their sites."""
    mine = Q(site=None, user=user) | Q(site__in=sites_of(user).values("id"))
    return Template.objects.filter(mine).select_related("site").defer("content").order_by("name", "id")


def template_for(user: User, template_id: Any) -> Template:
    return found(templates_of(user), template_id, "template", _("There is no such template among yours."))


def make_template(user: User, values: Mapping[str, Any]) -> Template:
    return _store(user, Template(user=user), {"name": "", "study": None, **values})


def change_template(user: User, template: Template, values: Mapping[str, Any]) -> Template:
    """With `study`, its content is taken anew. Studies that started from it stay as they are."""
    _check_keeper(user, template)
    return _store(user, template, values)


def delete_template(user: User, template: Template) -> None:
    _check_keeper(user, template)
    with a_turn():
        remove(template, _readers(template))


def _check_keeper(user: User, template: Template) -> None:
    if template.site_id:
        site_for(user, template.site_id, SiteRole.MANAGER)


def _readers(template: Template) -> list[int]:
    return members_of(template.site_id) if template.site_id else [template.user_id]


def _store(user: User, template: Template, values: Mapping[str, Any]) -> Template:
    readers = _readers(template)
    if "site" in values:
        site = values["site"]
        template.site = None if site in (None, "") else site_for(user, site, SiteRole.MANAGER, "site")
        template.user = user
    if "study" in values:
        _fill(template, setup_of(study_for(user, values["study"])))
    assign(template, {name: values[name] for name in values.keys() - {"site", "study"}}, ["name"])
    with a_turn():
        note_removal(Template.objects.filter(pk=template.pk), set(readers) - set(_readers(template)))
        store(template)
    return template


def _fill(template: Template, setup: Values) -> None:
    template.content, template.parts, template.method = setup, digests_of(setup), setup["study"]["method"]


@contextmanager
def from_template(user: User, values: Mapping[str, Any]) -> Iterator[Writer]:
    """As `new_study`, with `template` among the values. A site's template puts the study in that site."""
    template = template_for(user, values["template"])
    usual: Values = {"title": f"{template.name}, {day_text(timezone.localdate())}"}
    if template.site:
        usual |= {"site_id": template.site.id, "site": template.site.name}
    sent = {name: value for name, value in values.items() if name != "template"}
    with starting_from(user, template.content, usual | sent) as writer:
        origin = {"code": template.key, "source": template.name, "seen": template.parts}
        writer.create(Provenance, {"library": Provenance.TEMPLATE, **origin})
        take_everything(writer)
        yield writer


def template_origin(study: Study, user: User | None) -> Values | None:
    """The template that the study started from, and which of its parts have changed since."""
    origin = Provenance.objects.filter(study=study, library=Provenance.TEMPLATE).first()
    if origin is None:
        return None
    known = Q(site=study.site_id, site__isnull=False)
    known |= Q(pk__in=templates_of(user).values("id")) if user else Q()
    parts = (
        Template.objects.filter(known, key=origin.code).order_by("-changed").values_list("parts", flat=True)
    )
    now = parts.first() or origin.seen
    changed = [str(PARTS[part][0]) for part in PARTS if now.get(part) != origin.seen.get(part)]
    return {"name": origin.source, "changed": changed}


def template_file(template: Template) -> HttpResponse:
    head = {"format": FORMAT, "version": VERSION, "key": template.key, "name": template.name}
    text = json.dumps(head | template.content, ensure_ascii=False, indent=1)
    name = f"{slugify(template.name)[:80] or 'guideword'}.template.json"
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return HttpResponse(text, "application/json", headers=headers)


def read_template(user: User, upload: IO[bytes] | None, site_id: Any = None) -> Template:
    """A template that is here already, in the same place, is brought up to date."""
    site = None if site_id in (None, "") else site_for(user, site_id, SiteRole.MANAGER, "site")
    data = _document(upload)
    template = templates_of(user).filter(site=site, key=data["key"]).first()
    template = template or Template(user=user, site=site, key=data["key"])
    # Starting a study checks every value as if it were typed, and gives it back in its stored form.
    with located("template"):
        assign(template, {"name": data.get("name")}, ["name"])
        with rehearsal(), starting_from(user, data, {"title": template.name}) as writer:
            _fill(template, setup_of(writer.study))
    with a_turn():
        store(template)
    return template


def _document(upload: IO[bytes] | None) -> Values:
    if upload is None:
        raise BadArchive(_("Choose a file."))
    content = upload.read((MOST_MEGABYTES << 20) + 1)
    if len(content) > MOST_MEGABYTES << 20:
        raise BadArchive(_("A template may have at most %d MB.") % MOST_MEGABYTES)
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("format") != FORMAT or type(data.get("version")) is not int:
        raise BadArchive(_("This is not a template exported by Guideword."))
    if data["version"] > VERSION:
        raise BadArchive(_("This file was written by a newer Guideword. Upgrade to import it."))
    with located("template"):
        check_json({name: value for name, value in data.items() if name != "files"})
    if not isinstance(data.get("key"), str) or not KEY.fullmatch(data["key"]):
        raise BadArchive(_("This is not a template exported by Guideword."))
    check_outline(data)
    return data
