"""The records that dress a report. They change none of its findings, so a closed study still takes them."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.models import Change, StoredFile, Study
from hazop.services.cleaning import clean_text
from hazop.services.errors import Forbidden, Invalid
from hazop.services.kinds import Kind, R, kind_of
from hazop.services.writer import Writer
from reports import uploads
from reports.models import (
    Abbreviation,
    IssuedFile,
    Letterhead,
    ReferenceDocument,
    ReportAttachment,
    ReportPicture,
    ReportSection,
    ReportSettings,
)
from reports.options import END, LANGUAGES, MOVABLE, SECTIONS, not_one_of
from reports.starters import starting_text

_LONGEST_TITLE = 200


class Dressing(Kind[R]):
    # By field, what a stored file must pass before a record cites it.
    file_checks: Mapping[str, Callable[[bytes], object]] = {}

    def allows_when_closed(self, change: Change) -> bool:
        return True

    def clean(self, writer: Writer, record: R, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name in self.file_checks and value and value != getattr(record, name):
            stored = StoredFile.objects.filter(study=writer.study, digest=value).first()
            if stored is None:
                raise ValidationError(_("Upload the file first."))
            self.file_checks[name](bytes(stored.content))
        return value


class OnePerStudy(Dressing[R]):
    """Its key is the kind's name, so a page can write to one that nobody has made yet."""

    def prepare(self, writer: Writer, record: R, changed: Collection[str]) -> None:
        if self.objects.filter(study=writer.study).exclude(pk=record.id).exists():
            name = self.model._meta.verbose_name
            raise Invalid({"study": _("This study already has its %(name)s.") % {"name": name}})
        if not (record.id or writer.imports or writer.reverses):
            record.key = self.name


def only(model: type[R], study: Study) -> R:
    """The study's one record of this model, or a blank that is not saved."""
    kind = kind_of(model)
    return kind.objects.filter(study=study).first() or model(study=study, key=kind.name)


def set_only(writer: Writer, model: type[R], values: Mapping[str, Any]) -> R:
    record = only(model, writer.study)
    return writer.update(record, values) if record.id else writer.create(model, values)


class LetterheadKind(OnePerStudy[Letterhead]):
    name = "letterhead"
    model = Letterhead
    files = ("logo", "client_logo")
    inputs = (
        *("company", "client", "project", "document_number", *files),
        *("prepared_by", "prepared_on", "checked_by", "checked_on", "approved_by", "approved_on"),
    )
    file_checks = dict.fromkeys(files, uploads.as_logo)


def _check_template(content: bytes) -> None:
    from reports.rendering.word.template import check_template

    check_template(content)


def _check_pdf(content: bytes) -> None:
    if not content.startswith(b"%PDF-"):
        raise ValidationError(_("This is not a PDF, or it is damaged or needs a password."))


class SettingsKind(OnePerStudy[ReportSettings]):
    name = "report_settings"
    model = ReportSettings
    inputs = (
        *("language", "paper", "worksheet_paper", "order", "sections", "extract"),
        *("template", "template_name"),
    )
    files = ("template",)
    wordless = ("extract", "template")
    file_checks = {"template": _check_template}

    def clean(self, writer: Writer, record: ReportSettings, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "language":
            _among([value.lower()] if value else [], LANGUAGES)
            return value.lower()
        if name == "order":
            return list(dict.fromkeys(_among(value, MOVABLE)))
        if name == "sections":
            return {each: _section_settings(value[each]) for each in _among(value, SECTIONS)}
        if name == "extract":
            for part in _among(value, ("nodes", "classes", "columns")):
                if not isinstance(value[part], list) or not all(type(each) is str for each in value[part]):
                    raise ValidationError(_("This must be a list."))
        return value

    def code_words(self) -> Mapping[str, Any]:
        return SECTIONS | {"title": _("Title"), "included": _("Included"), "appendix": _("Appendix")}


def _among(values: Any, choices: Collection[str]) -> Any:
    if message := not_one_of(values, choices):
        raise ValidationError(message)
    return values


def _section_settings(sent: Any) -> dict[str, Any]:
    if not isinstance(sent, dict):
        raise ValidationError(_("This must be an object."))
    _among(sent, ("title", "included", "appendix"))
    if not all(isinstance(sent.get(name, False), bool) for name in ("included", "appendix")):
        raise ValidationError(_("This must be true or false."))
    title = " ".join(clean_text(sent.get("title")).split())
    if len(title) > _LONGEST_TITLE:
        raise ValidationError(_("The text is longer than %(limit)d characters.") % {"limit": _LONGEST_TITLE})
    return sent | {"title": title} if "title" in sent else sent


class SectionKind(Dressing[ReportSection]):
    name = "report_section"
    model = ReportSection
    inputs = ("title", "text", "before", "hidden", "appendix", "starter", "accepted")

    def clean(self, writer: Writer, record: ReportSection, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "before" and value:
            _among([value], (*MOVABLE, END))
        return value

    def prepare(self, writer: Writer, record: ReportSection, changed: Collection[str]) -> None:
        if writer.imports or writer.reverses:
            return
        if record._state.adding and record.starter and not record.text:
            record.text, before = starting_text(record.starter, writer.study)
            record.title = record.title or record.get_starter_display()
            record.before = record.before or before
        elif record.starter and "text" in changed and not record._state.adding:
            record.accepted = True
        if not record.title:
            raise Invalid({"title": _("This is required.")})


class PictureKind(Dressing[ReportPicture]):
    name = "report_picture"
    model = ReportPicture
    inputs = ("name", "file")
    files = wordless = ("file",)
    file_checks = {"file": uploads.as_picture}


class AttachmentKind(Dressing[ReportAttachment]):
    name = "report_attachment"
    model = ReportAttachment
    inputs = ("title", "file")
    results = recorded = ("pages",)
    files = wordless = ("file",)
    file_checks = {"file": _check_pdf}


class ReferenceKind(Dressing[ReferenceDocument]):
    name = "report_reference"
    model = ReferenceDocument
    inputs = ("number", "title", "revision", "date")


class AbbreviationKind(Dressing[Abbreviation]):
    name = "report_abbreviation"
    model = Abbreviation
    inputs = ("term", "meaning")


class IssuedFileKind(Dressing[IssuedFile]):
    """A kind, so that it travels with its study. Only `issued.keep` and an import make one."""

    name = "issued_file"
    model = IssuedFile
    inputs = ()
    results = recorded = ("source", "variant", "name", "sha256", "size")
    files = ("sha256",)
    undoable = False

    def allows(self, writer: Writer, record: IssuedFile, fields: Collection[str] | None) -> bool:
        if not writer.imports:
            raise Forbidden(_("This is a permanent record. It cannot be changed or deleted."))
        return True
