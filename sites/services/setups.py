"""A study's set-up as plain data: reading it from one study, and writing it into a new one."""

import binascii
from base64 import b64decode, b64encode
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.models import User
from archive.checking import BadArchive, located
from hazop.methods.fingerprints import digest, without_blanks
from hazop.models import StoredFile, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS, Kind, Values
from hazop.services.studies import new_study
from hazop.services.turns import one_moment
from hazop.services.writer import Writer

# By part: its name, the study's own fields, and the kinds of records.
PARTS: dict[str, tuple[Any, tuple[str, ...], tuple[str, ...]]] = {
    "form": (
        gettext_lazy("Form"),
        ("method", "extra_columns", "form", "tag_pattern", "separate_verifier"),
        (),
    ),
    "matrix": (gettext_lazy("Risk matrix"), ("matrix", "matrix_definition"), ("furia_model",)),
    "library": (gettext_lazy("Library"), ("library",), ()),
    "checklists": (gettext_lazy("Checklists"), (), ("checklist", "checklist_question")),
    "lopa": (
        gettext_lazy("LOPA and SIL rules and data"),
        (),
        ("library_entry", "calibration", "srs_defaults", "device_type"),
    ),
    "report": (
        gettext_lazy("Report settings"),
        (),
        ("letterhead", "report_settings", "report_section", "report_picture", "report_abbreviation"),
    ),
}
_FIELDS = [name for _label, fields, _kinds in PARTS.values() for name in fields]
_KINDS = [name for _label, _fields, kinds in PARTS.values() for name in kinds]
# What one team answered or signed.
_LEFT_OUT = {
    "checklist_question": ("answer", "comment", "recommendations"),
    "letterhead": (
        *("project", "document_number", "prepared_by", "prepared_on"),
        *("checked_by", "checked_on", "approved_by", "approved_on"),
    ),
    "report_settings": ("extract",),
    "report_section": ("accepted",),
}
_MOST_RECORDS = 5000


def setup_of(study: Study) -> Values:
    with one_moment():
        study = Study.objects.get(pk=study.id)
        records = {name: _records(KINDS[name], study) for name in _KINDS}
    for section in records["report_section"]:
        # An introduction or a conclusion is about one study, so the next starts its own.
        if section["starter"] not in ("", "method"):
            section["text"] = ""
    texts = "\n".join(section["text"] for section in records["report_section"])
    records["report_picture"] = [each for each in records["report_picture"] if each["name"] in texts]
    values = {name: getattr(study, name) for name in _FIELDS}
    if "numbering" in study.form:
        numbering = {name: value for name, value in study.form["numbering"].items() if name != "frozen"}
        values["form"] = study.form | {"numbering": numbering}
    cited = {each for name in _KINDS for record in records[name] for each in KINDS[name].digests(record)}
    files = {each: b64encode(StoredFile.read(study.id, each)).decode() for each in sorted(cited)}
    return {"study": values, "records": records, "files": files}


def _records(kind: Kind[Any], study: Study) -> list[Values]:
    names = [name for name in kind.inputs if name not in _LEFT_OUT.get(kind.name, ())]
    stored = kind.objects.filter(study=study).order_by(*(["position"] if kind.ordered else []), "id")
    return [
        {"key": record.key}
        | {
            name: getattr(record, name).key if name == kind.parent else kind.read(record, name)
            for name in names
        }
        for record in (stored.select_related(kind.parent) if kind.parent else stored)
    ]


def digests_of(setup: Values) -> dict[str, str]:
    return {
        part: digest(
            without_blanks(
                {name: setup["study"][name] for name in fields}
                | {name: setup["records"][name] for name in kinds}
            )
        )
        for part, (_label, fields, kinds) in PARTS.items()
    }


def check_outline(setup: Values) -> None:
    """Of a set-up from a file. `starting_from` checks the values."""
    study, records, files = setup.get("study"), setup.get("records"), setup.get("files", {})
    if not all(isinstance(each, dict) for each in (study, records, files)):
        raise BadArchive(_("This is not a template exported by Guideword."))
    if unknown := (setup["study"].keys() - _FIELDS) | (setup["records"].keys() - _KINDS):
        raise BadArchive(_("A template cannot hold “%(name)s”.") % {"name": ascii(min(unknown))[1:-1][:80]})
    for name, listed in setup["records"].items():
        with located(name):
            if not isinstance(listed, list) or not all(isinstance(each, dict) for each in listed):
                raise Invalid({"": _("This must be a list.")})
    if sum(map(len, setup["records"].values())) > _MOST_RECORDS:
        raise BadArchive(_("A template holds at most %d records.") % _MOST_RECORDS)


@contextmanager
def starting_from(user: User, setup: Values, values: Mapping[str, Any]) -> Iterator[Writer]:
    """As `new_study`. `values` take the place of the set-up's."""
    own = dict(setup["study"])
    if values.get("method", own.get("method")) != own.get("method"):
        raise Invalid({"method": _("The template is for another method. Leave the method out.")})
    if values.get("matrix", own.get("matrix")) != own.get("matrix"):
        own.pop("matrix_definition", None)
    with new_study(user, own | dict(values)) as writer:
        for name, content in setup.get("files", {}).items():
            _keep_file(writer.study, name, content)
        for name in _KINDS:
            for record in setup["records"].get(name, ()):
                inputs = {field: value for field, value in record.items() if field != "key"}
                with located(name, str(record.get("key"))[:40]):
                    writer.create(KINDS[name].model, inputs, record.get("key"))
        yield writer


def _keep_file(study: Study, name: str, content: Any) -> None:
    try:
        is_whole = StoredFile.keep(study, b64decode(content)) == name
    except (TypeError, ValueError, binascii.Error):
        is_whole = False
    with located("files", name[:64]):
        if not is_whole:
            raise Invalid({"": _("This file is missing or damaged.")})
