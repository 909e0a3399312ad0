"""Options for a function's design, each worked out in full. Nothing is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.services.cleaning import clean_text, clean_value
from hazop.services.errors import Invalid
from hazop.services.kinds import Values, kind_of
from lopa.methods.findings import Key
from sil.methods.assessment import Json, assess_option, requirement_of
from sil.methods.options import ALTERABLE, Option, suggestions, with_option
from sil.methods.pfd import parse_voting
from sil.models import VotingGroup
from sil.services.design import Design
from sil.services.kinds import refused_by_field

MOST_OPTIONS = 6


@dataclass(frozen=True)
class Tried:
    """`changes` has, by the id of a group, the inputs that differ. `result` is as a function's."""

    name: str
    changes: Option
    result: Json


def suggested(result: Json, design: Design) -> list[Tried]:
    names = {
        "voting": _("One more channel"),
        "interval": _("Test more often"),
        "strokes": _("Partial-stroke tests"),
    }
    found = suggestions(design.groups, requirement_of(result))
    return [try_option(result, design, names[code], option) for code, option in found.items()]


def try_option(result: Json, design: Design, name: str, typed: Mapping[Any, Mapping[str, Any]]) -> Tried:
    """`typed` has inputs in any spelling, by the id of a group. Raises Invalid, naming the input."""
    own = {str(group.key): group.key for group in design.groups if not group.certified}
    if any(str(key) not in own for key in typed):
        raise Invalid({"group": _("Choose one of this function's groups that has no certified figure.")})
    option: dict[Key, Values] = {own[str(key)]: _cleaned(values) for key, values in typed.items()}
    with refused_by_field({name for values in option.values() for name in values}):
        groups = with_option(design.groups, option)
    return Tried(name, option, assess_option(groups, result))


def _cleaned(typed: Mapping[str, Any]) -> Values:
    fields, values = kind_of(VotingGroup).fields, {}
    for name, value in typed.items():
        try:
            if name not in ALTERABLE:
                raise ValidationError(_("The choices are: %s.") % ", ".join(ALTERABLE))
            if name == "voting":
                with refused_by_field():
                    values[name] = "{}oo{}".format(*parse_voting(clean_text(value)))
            else:
                values[name] = clean_value(fields[name], value, VotingGroup())
        except ValidationError as error:
            raise Invalid({name: error.messages}) from None
    return values
