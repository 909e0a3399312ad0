import re
from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods import tags
from hazop.methods.layer_types import likely_layer_type
from hazop.methods.quantities import parse_probability
from hazop.methods.text import fold
from hazop.models import CRITERIA, Safeguard
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.grounds import keep_grounds
from hazop.services.own_columns import FormedKind
from hazop.services.wording import criterion_labels
from hazop.services.writer import Writer

_LONGEST_TAG = 100


class SafeguardKind(FormedKind[Safeguard]):
    name = "safeguard"
    model = Safeguard
    inputs = (
        *("text", "tag", "pfd", "criteria"),
        *("layer_type", "equipment", "pfd_reference", "pfd_justification", "former_design_pfd", "extra"),
    )
    results = ("pfd_linked", "design_tags", "design", "justified_for")
    recorded = ("justified_for",)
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

    def prepare(self, writer: Writer, record: Safeguard, changed: Collection[str]) -> None:
        super().prepare(writer, record, changed)
        keep_grounds(writer, record, changed, "pfd_justification", "pfd")
        if record._state.adding or writer.reverses or writer.imports:
            return
        if any(name in changed and getattr(record, name) for name in ("pfd_justification", "pfd_reference")):
            record.former_design_pfd = None
        if "text" in changed:
            old = self.objects.values_list("text", flat=True).get(pk=record.id)
            for name, value in _after_rewording(record, old, writer.study.tag_pattern).items():
                if name not in changed:
                    setattr(record, name, value)

    def implied_by(self, text: str) -> dict[str, Any]:
        return {"tag": _device(text), "layer_type": likely_layer_type(text)}


def _after_rewording(record: Safeguard, old: str, pattern: str) -> dict[str, Any]:
    """A tag and a type that came from the words follow them. Another thing is not yet a confirmed layer."""
    # The SIL register names a function by its tag alone, until someone describes it.
    if record.design and tags.same(old, record.tag):
        return {}
    new, own = record.text, tags.listed(record.tag, pattern)
    was, reads = likely_layer_type(old), likely_layer_type(new)
    kind = record.layer_type or was
    values: dict[str, Any] = {}
    retyped = reads != was and reads != kind
    another = retyped and kind and (reads or _words(old).isdisjoint(_words(new)))
    if another:
        values["criteria"] = []
    if another or (retyped and reads):
        values["layer_type"] = reads
    tag, from_words = _device(new, pattern), not own or tags.shared(own, tags.find(old, pattern))
    if from_words and tag != _device(old, pattern) and (tag or another):
        values["tag"] = tag
    return values


def _device(text: str, pattern: str = "") -> str:
    return tags.device_tag(text, pattern)[:_LONGEST_TAG]


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w{3,}", fold(text)))
