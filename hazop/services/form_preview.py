"""What a change of the form would do, before it is made."""

from copy import copy
from typing import Any

from django.core.exceptions import ValidationError

from hazop.methods.numbering import COUNTERS, Numbering
from hazop.models import Study
from hazop.services.errors import Invalid
from hazop.services.form_rules import follow_form, patched_form
from hazop.services.kinds import KINDS, Values
from hazop.services.own_columns import effects_of

_EXAMPLES = ((1, 1, 1, 1, 1, 1), (1, 1, 1, 2, 2, 2), (2, 1, 1, 1, 1, 3))


def preview_form(study: Study, patch: Any) -> Values:
    """Raises Invalid, as saving it would."""
    changed = copy(study)
    try:
        changed.form = patched_form(study, patch)
    except ValidationError as error:
        raise Invalid({"form": error.messages}) from None
    except Invalid as error:
        raise Invalid({"form": error.errors}) from None
    follow_form(changed)
    old, new = study.current_form(), changed.current_form()
    released = (KINDS[name].objects.filter(study=study) for name in old.numbering.released_by(new.numbering))
    return {
        "form": new.as_json(),
        "effects": effects_of(study, old, new),
        "examples": {name: _examples(new.numbering, name) for name in COUNTERS},
        "renumbered": sum(records.exclude(kept_number="").count() for records in released),
    }


def _examples(numbering: Numbering, name: str) -> list[str]:
    pattern = numbering.pattern(name)
    places = [dict(zip((*COUNTERS["row"], "number"), each, strict=True)) for each in _EXAMPLES]
    if not pattern.depth:
        places = [place | {"n": place["number"]} for place in places]
    return list(dict.fromkeys(map(pattern.filled, places)))
