from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods import tags
from hazop.methods.layer_types import likely_layer_type
from hazop.methods.quantities import parse_probability
from hazop.models import CRITERIA, Safeguard
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.own_columns import FormedKind
from hazop.services.wording import criterion_labels
from hazop.services.writer import Writer

_LONGEST_TAG = 100


class SafeguardKind(FormedKind[Safeguard]):
    name = "safeguard"
    model = Safeguard
    inputs = (
        *("text", "tag", "pfd", "criteria"),
        *("layer_type", "equipment", "pfd_reference", "pfd_justification", "extra"),
    )
    results = ("pfd_linked", "design_tags", "design")
    searched = ("text", "tag", "extra")

    def code_words(self) -> dict[str, str]:
        return criterion_labels()

    def clean(self, writer: Writer, record: Safeguard, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        if name == "criteria":
            if not all(each in CRITERIA for each in value):
                raise ValidationError(_("The criteria are: %s.") % ", ".join(CRITERIA))
            return [criterion for criterion in CRITERIA if criterion in value]
        if name == "pfd_reference" and value:
            if not set(value) <= {"name", "pfd", "source"}:
                raise ValidationError(_("A library entry has only: %s.") % "name, pfd, source")
            texts = {part: clean_text(value.get(part)) for part in ("name", "source")}
            return texts | {"pfd": read_quantity(parse_probability, value.get("pfd"))}
        return value

    def implied_by(self, text: str) -> dict[str, Any]:
        return {"tag": tags.device_tag(text)[:_LONGEST_TAG], "layer_type": likely_layer_type(text)}
