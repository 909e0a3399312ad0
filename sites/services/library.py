"""A site's library of initiating events, layers and device types, as its managers keep it."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import User
from hazop.methods.text import fold
from hazop.models import Role, Site, Study
from hazop.services.errors import Invalid, unknown_fields
from hazop.services.kinds import Kind, Values, kind_of
from hazop.services.writer import Writer
from lopa.models import LibraryEntry
from sil.models import DeviceType
from sil.services import device_types
from sites.models import Library, SiteEntry
from sites.services.membership import managing
from sites.services.records import assign, members_of, remove, store, study_for

FIELDS: dict[str, tuple[str, ...]] = {
    Library.EVENTS: ("name", "value", "unit", "control_system", "source"),
    Library.LAYERS: ("name", "value", "layer_type", "source"),
    Library.DEVICE_TYPES: device_types.COPIED,
}


def kind_for(library: str) -> Kind[Any]:
    return kind_of(DeviceType) if library == Library.DEVICE_TYPES else kind_of(LibraryEntry)


def values_of(library: str, record: Any) -> Values:
    """Of a study's record, what a site's entry holds."""
    return {name: kind_for(library).read(record, name) for name in FIELDS[library]}


def add_entry(user: User, site_id: Any, sent: Mapping[str, Any]) -> SiteEntry:
    with managing(user, site_id) as site:
        entry = SiteEntry(site=site)
        own = {name: value for name, value in sent.items() if name != "values"}
        assign(entry, {"library": "", **own}, ["library", "code"])
        if site.entries.filter(library=entry.library, code=entry.code).exists():
            raise Invalid({"code": _("The site already has an entry with this code.")})
        return _store(entry, sent.get("values"))


def change_entry(user: User, entry: SiteEntry, sent: Mapping[str, Any]) -> SiteEntry:
    """No study changes. Each that has a copy shows that the entry has moved on."""
    with managing(user, entry.site_id):
        assign(entry, {name: value for name, value in sent.items() if name != "values"}, [])
        return _store(entry, sent.get("values", {}))


def delete_entry(user: User, entry: SiteEntry) -> None:
    with managing(user, entry.site_id):
        remove(entry, members_of(entry.site_id))


def publish(user: User, site_id: Any, study_id: Any) -> tuple[int, list[str]]:
    """Adds a study's own entries that the site lacks. Gives their count, and the names of those refused."""
    study, added, refused = study_for(user, study_id), 0, []
    records: list[Any] = [
        *LibraryEntry.objects.filter(study=study, hidden=False).order_by("id"),
        *DeviceType.objects.filter(study=study).order_by("id"),
    ]
    with managing(user, site_id) as site:
        known = {(each.library, mark) for each in site.entries.all() for mark in (each.code, fold(str(each)))}
        for record in records:
            library, code = (
                getattr(record, "library", Library.DEVICE_TYPES),
                getattr(record, "code", record.key),
            )
            if known.isdisjoint({(library, code), (library, fold(record.name))}):
                try:
                    _store(SiteEntry(site=site, library=library, code=code), values_of(library, record))
                    added += 1
                except Invalid:
                    refused.append(record.name or code)
    return added, refused


def _store(entry: SiteEntry, sent: Any) -> SiteEntry:
    if not isinstance(sent, dict):
        raise Invalid({"values": _("This must be an object.")})
    try:
        entry.values = _cleaned(entry, entry.values | sent)
        _check_name(entry.site, entry)
    except Invalid as error:
        raise Invalid({"values": error.errors}) from None
    store(entry)
    return entry


def _check_name(site: Site, entry: SiteEntry) -> None:
    others = site.entries.filter(library=entry.library).exclude(pk=entry.pk)
    if fold(str(entry)) in (fold(str(each)) for each in others):
        raise Invalid({"name": _("The site already has an entry with this name.")})


def _cleaned(entry: SiteEntry, values: Values) -> Values:
    """By the rules of a study's own entries, tried on a study that does not exist."""
    kind, names, study = kind_for(entry.library), FIELDS[entry.library], Study(id=0)
    study.role = Role.FACILITATOR
    writer, record = Writer(study, User()), kind.model(study=study)
    vars(record).update(library=entry.library, code=entry.code)
    errors = unknown_fields(values, names)
    for name in filter(values.__contains__, names):
        try:
            setattr(record, name, kind.clean(writer, record, name, values[name]))
        except ValidationError as error:
            errors[name] = error.messages
    if not errors:
        kind.prepare(writer, record, names)
        needed = {
            "name": _("An entry needs a name."),
            "value": _("An entry needs its figure."),
            "source": _("An entry needs its source."),
        }
        errors = {name: needed[name] for name in needed if getattr(record, name, 0) in (None, "")}
    if errors:
        raise Invalid(errors)
    return values_of(entry.library, record)
