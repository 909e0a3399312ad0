"""A study's copies of its site's library: how each stands, and taking an entry or its change."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods.text import fold
from hazop.models import Safeguard, Study
from hazop.services.errors import Missing, Stale
from hazop.services.kinds import Values
from hazop.services.writer import Writer
from lopa.models import LibraryEntry, LopaScenario
from lopa.services.libraries import layer_values, shipped
from sil.models import DeviceType
from sil.services.device_types import copy_into
from sites.models import Library, Provenance, SiteEntry
from sites.services.library import values_of

AVAILABLE, CURRENT, CHANGED, OWN = "available", "current", "changed", "own"


@dataclass(frozen=True)
class Standing:
    """An entry of the site, with the study's copy of it."""

    entry: SiteEntry
    copy: Any
    origin: Provenance | None

    @property
    def ours(self) -> Values | None:
        return values_of(self.entry.library, self.copy) if self.copy else None

    @property
    def state(self) -> str:
        """`own` differs from the site's because the team chose so."""
        if self.copy is None:
            return AVAILABLE
        if self.ours == self.entry.values:
            return CURRENT
        return OWN if self.origin and self.origin.seen == self.entry.values else CHANGED


def standings(study: Study) -> list[Standing]:
    entries = (
        list(SiteEntry.objects.filter(site=study.site_id).select_related("site")) if study.site_id else []
    )
    if not entries:
        return []
    copies: dict[tuple[str, str], Any] = {}
    for each in DeviceType.objects.filter(study=study):
        copies |= {
            (Library.DEVICE_TYPES, mark): each for mark in (fold(each.name), str(each.origin.get("code")))
        }
    copies |= {(each.library, each.code): each for each in LibraryEntry.objects.filter(study=study)}
    origins = {(each.library, each.code): each for each in Provenance.objects.filter(study=study)}
    found = (
        Standing(
            entry,
            copies.get((entry.library, entry.code)) or copies.get((entry.library, fold(str(entry)))),
            origins.get((entry.library, entry.code)),
        )
        for entry in entries
    )
    return sorted(found, key=lambda each: (Library.values.index(each.entry.library), fold(str(each.entry))))


def standing_of(study: Study, entry_id: Any, version: Any = None) -> Standing:
    """With `version`, the entry must still be as the user saw it."""
    standing = next((each for each in standings(study) if str(each.entry.id) == str(entry_id)), None)
    if standing is None:
        raise Missing(_("The site's library has no such entry."), "entry")
    if version is not None and str(version) != str(standing.entry.version):
        raise Stale(_("The site's entry has changed again. Look at it once more."))
    return standing


def take(writer: Writer, standing: Standing) -> None:
    """What used the study's earlier copy follows. A figure that someone typed over stays."""
    entry, site = standing.entry, standing.entry.site
    if entry.library == Library.DEVICE_TYPES:
        origin = {"name": site.name, "code": entry.code}
        if standing.copy:
            writer.update(standing.copy, {"name": entry.values["name"]})
        copy_into(writer, entry.values, origin)
    else:
        usual = (each for each in shipped() if (each["library"], each["code"]) == (entry.library, entry.code))
        earlier = (standing.ours, standing.origin and standing.origin.seen, *usual)
        figures = [(each.get("name"), each.get("value")) for each in earlier if each]
        if standing.copy:
            writer.update(standing.copy, entry.values)
        else:
            writer.create(LibraryEntry, {"library": entry.library, "code": entry.code, **entry.values})
        if not (standing.copy and standing.copy.hidden):
            (_follow_event if entry.library == Library.EVENTS else _follow_layer)(writer, entry.code, figures)
    keep_own(writer, standing)


def take_all_new(writer: Writer) -> int:
    """Those that change no figure: the study lacks them, and they replace no shipped entry."""
    replaced = {(each["library"], each["code"]) for each in shipped()}
    new = [
        each
        for each in standings(writer.study)
        if each.state == AVAILABLE and (each.entry.library, each.entry.code) not in replaced
    ]
    for standing in new:
        take(writer, standing)
    return len(new)


def take_everything(writer: Writer) -> None:
    """For a new study, which has no figures yet. Its template may be older than the site's library."""
    for standing in standings(writer.study):
        take(writer, standing)


def keep_own(writer: Writer, standing: Standing) -> None:
    """Notes that the team has seen the entry as it stands."""
    entry = standing.entry
    noted = {"source": entry.site.name, "seen": entry.values}
    if standing.origin:
        writer.delete(standing.origin)
    writer.create(Provenance, {"library": entry.library, "code": entry.code, **noted})


def _follow_event(writer: Writer, code: str, figures: list[tuple[Any, Any]]) -> None:
    for scenario in LopaScenario.objects.filter(study=writer.study).exclude(initiating_event={}):
        if (scenario.initiating_event.get("name"), scenario.initiating_event.get("rate")) in figures:
            writer.update(scenario, {"initiating_event": code})


def _follow_layer(writer: Writer, code: str, figures: list[tuple[Any, Any]]) -> None:
    values = layer_values(writer.study, code)
    for safeguard in Safeguard.objects.filter(study=writer.study, pfd_linked=False).exclude(pfd_reference={}):
        reference = safeguard.pfd_reference
        if (reference.get("name"), safeguard.pfd) in figures and reference.get("pfd") == safeguard.pfd:
            writer.update(safeguard, values)
