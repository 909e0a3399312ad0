from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.text import equipment_tag
from hazop.models import CRITERIA, Safeguard
from hazop.services.kinds import Kind, register
from hazop.services.writer import Writer


@register
class SafeguardKind(Kind[Safeguard]):
    name = "safeguard"
    model = Safeguard
    inputs = ("text", "tag", "pfd", "criteria")
    searched = ("text", "tag")

    def clean(self, writer: Writer, record: Safeguard, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "criteria":
            if not all(each in CRITERIA for each in value):
                raise ValidationError(_("The criteria are: %s.") % ", ".join(CRITERIA))
            return [criterion for criterion in CRITERIA if criterion in value]
        return value

    def implied_by(self, text: str) -> dict[str, Any]:
        return {"tag": equipment_tag(text)}
