"""A study's own terms and rules."""

import json
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from fuzzyrisk.furia import Furia, FuriaError, default_model
from fuzzyrisk.furia.edits import edited_definition, rule_key
from hazop.methods.quantities import parse_number
from hazop.models import Role, Study
from hazop.models.fields import read_quantity
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values
from hazop.services.writer import Writer
from screening.models import FuriaModel
from screening.services.refusals import refusal_in_words


def model_of(study: Study) -> Furia:
    edits = FuriaModel.objects.filter(study=study).first()
    return model_with(edits.variables, edits.rules) if edits else default_model()


def model_with(variables: Values, rules: Values) -> Furia:
    return _shared_model(json.dumps([variables, rules], sort_keys=True))


@lru_cache(maxsize=32)
def _shared_model(edits: str) -> Furia:
    return Furia(edited_definition(*json.loads(edits)))


def flags_of(model: Furia) -> list[Values]:
    """Each pair of rules in which the worse case concludes less, by their keys."""
    rules = model.definition["rules"]
    return [
        {
            "module": flag.module,
            "variable": flag.variable,
            "milder": rule_key(flag.module, rules[flag.module][flag.milder_rule]),
            "worse": rule_key(flag.module, rules[flag.module][flag.worse_rule]),
        }
        for flag in model.flags
    ]


def _with_numbers_read(value: Any, name: str = "") -> Any:
    """Limits and peaks may be typed as in any cell."""
    if isinstance(value, dict):
        return {key: _with_numbers_read(inner, key) for key, inner in value.items()}
    if isinstance(value, list):
        return [_with_numbers_read(each) for each in value]
    is_typed = isinstance(value, str) and name in ("minimum", "maximum", "peak")
    return read_quantity(parse_number, value) if is_typed else value


class FuriaModelKind(Kind[FuriaModel]):
    name = "furia_model"
    model = FuriaModel
    inputs = ("variables", "rules")
    results = ("flags",)
    role = Role.FACILITATOR

    def clean(self, writer: Writer, record: FuriaModel, name: str, value: Any) -> Any:
        value = super().clean(writer, record, name, value)
        return _with_numbers_read(value) if name == "variables" else value

    def prepare(self, writer: Writer, record: FuriaModel, changed: Collection[str]) -> None:
        if FuriaModel.objects.filter(study=writer.study).exclude(pk=record.id).exists():
            raise Invalid({"study": _("This study already has its own terms and rules. Edit those.")})
        try:
            record.flags = flags_of(model_with(record.variables, record.rules))
        except FuriaError as error:
            field = str(error.params["place"]).partition(".")[0]
            raise Invalid({field: refusal_in_words(error)}) from None
