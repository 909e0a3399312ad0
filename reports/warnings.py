"""What the author should know before a file goes out."""

from collections.abc import Iterator
from itertools import chain

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from archive.layout import archived_kinds
from hazop.models import Study
from reports.contents import own
from reports.contents.control import signatures
from reports.exporting import left_out_of_opha
from reports.kinds import only
from reports.models import Letterhead, ReportSection

_MOST_SHOWN = 20


def warnings_of(study: Study, format_name: str = "pdf") -> Iterator[str]:
    if format_name == "opha":
        yield _("This file follows Open-PHA’s format, but has not been opened in Open-PHA itself.")
        yield from left_out_of_opha(study)
    elif format_name in ("pdf", "docx"):
        yield from _of_the_report(study)


def _of_the_report(study: Study) -> Iterator[str]:
    if missing := missing_characters(study):
        yield _(
            "No font on the server has these characters, so the PDF would show boxes: %(characters)s. "
            "Install a font that has them, such as Noto, and restart Guideword."
        ) % {"characters": " ".join(f"{each} (U+{ord(each):04X})" for each in missing[:_MOST_SHOWN])}
    for section in ReportSection.objects.filter(study=study, hidden=False).order_by("position"):
        markdown = own.markdown_for(study, {})
        markdown.blocks(section.text)
        unread = [_("Starting text: nobody has edited or accepted it yet.")] * section.is_unread
        yield from (f"{section.title}: {each}" for each in (*unread, *markdown.problems))
    last = study.revision_set.order_by("id").last()
    dates = [on for _name, on in signatures(only(Letterhead, study), None).values() if on]
    if last and dates and min(dates) < timezone.localdate(last.issued):
        yield _("A date under “prepared, checked and approved” is from before revision %s.") % last.label


def missing_characters(study: Study) -> str:
    from reports.rendering.fonts import fonts_for

    texts = (
        study.title,
        study.site,
        study.scope,
        study.team,
        study.assumptions,
        study.form,
        study.matrix_definition,
    )
    letters = set(str(texts))
    for kind in archived_kinds():
        fields = {
            name: kind.fields[name] for name in kind.inputs if name in kind.columns and name != "ratings"
        }
        plain = [
            name for name, each in fields.items() if isinstance(each, models.CharField | models.TextField)
        ]
        records = kind.objects.filter(study=study)
        for text in chain.from_iterable(records.values_list(*plain).iterator() if plain else ()):
            if text and not text.isascii():
                letters.update(text)
        if "extra" in fields:
            letters.update(str(list(records.exclude(extra={}).values_list("extra", flat=True))))
    return fonts_for("".join(letters)).missing
