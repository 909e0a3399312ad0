"""A study's own terms and rules."""

import json
from collections.abc import Collection
from functools import lru_cache

from django.utils.translation import gettext as _

from fuzzyrisk.furia import Furia, FuriaError, default_model
from fuzzyrisk.furia.edits import edited_definition, rule_key
from hazop.models import Role, Study
from hazop.services.errors import Invalid
from hazop.services.kinds import Kind, Values, register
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


@register
class FuriaModelKind(Kind[FuriaModel]):
    name = "furia_model"
    model = FuriaModel
    inputs = ("variables", "rules")
    results = ("flags",)
    role = Role.FACILITATOR

    def prepare(self, writer: Writer, record: FuriaModel, changed: Collection[str]) -> None:
        if FuriaModel.objects.filter(study=writer.study).exclude(pk=record.id).exists():
            raise Invalid({"study": _("This study already has its own terms and rules. Edit those.")})
        try:
            record.flags = flags_of(model_with(record.variables, record.rules))
        except FuriaError as error:
            field = str(error.params["place"]).partition(".")[0]
            raise Invalid({field: refusal_in_words(error)}) from None
