from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.services.kinds import Kind
from hazop.services.writer import Writer
from sites.models import CopiedRow, Provenance


class ProvenanceKind(Kind[Provenance]):
    name = "provenance"
    model = Provenance
    inputs = ("library", "code", "source", "seen")
    wordless = ("code", "seen")


class CopiedRowKind(Kind[CopiedRow]):
    name = "copied_row"
    model = CopiedRow
    inputs = ("row", "source", "flags", "reviewed")
    parent = "row"

    def code_words(self) -> dict[str, Any]:
        return dict(CopiedRow.Flag.choices)

    def clean(self, writer: Writer, record: CopiedRow, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "flags" and not all(each in CopiedRow.Flag.values for each in value):
            raise ValidationError(_("The choices are: %s.") % ", ".join(CopiedRow.Flag.values))
        if name == "row" and value.id != record.row_id:
            if record.row_id:
                raise ValidationError(_("This cannot move to another row."))
            if not writer.copies and self.objects.filter(row=value).exists():
                raise ValidationError(_("This row is already marked as a copy."))
        return value
