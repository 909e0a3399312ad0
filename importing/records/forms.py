"""The study's form, from the columns of another company's sheet or from what a Guideword file carries."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.form import Column, Form
from hazop.methods.text import fold
from hazop.models import Study
from hazop.services.cleaning import is_sound_json
from hazop.services.errors import Invalid
from hazop.services.form_rules import LONGEST_LABEL, MOST_CHOICES, patched_form
from hazop.services.kinds import Values
from importing.names import column_id
from importing.reading import study as read

_RESULTS = ("rpn", "risk", "risks", "fuzzy")
# Their columns show something else than the file's did, so its heading would mislead.
_NOT_RENAMED = ("period", "layer_pfd", "initiating_frequency")


def form_of(study: read.Study, method: str) -> Values:
    """As a study stores it. A carried form that is not valid is dropped, and its columns come as text."""
    blank = Study(method=method)
    if study.form is not None and is_sound_json(study.form):
        with suppress(Invalid, ValidationError):
            return patched_form(blank, study.form)
    usual = blank.current_form()
    columns = [*_columns(study, usual)] if study.columns else []
    holders = {"node": study.nodes, "safeguard": study.safeguards, "recommendation": study.recommendations}
    for on, records in holders.items():
        names = {name: None for record in records for name in record.extra}  # type: ignore[attr-defined]
        columns += [{"id": name, "on": on, "type": "text"} for name in names if name not in usual.built_in]
    if columns and not study.columns:
        columns[:0] = [{"id": name} for name in usual.built_in]
    stages = {
        each.meaning.stage: _label(each.group)
        for each in reversed(study.columns)
        if _names_its_stage(each, study)
    }
    return patched_form(blank, {"columns": columns, "stages": stages, "numbering": study.numbering})


def _names_its_stage(column: read.FormColumn, study: read.Study) -> bool:
    groups = {
        each.group for each in study.columns if each.meaning.stage == column.meaning.stage and each.label
    }
    return bool(column.meaning.stage and column.group) and len(groups) == 1


def _columns(study: read.Study, usual: Form) -> Iterator[Values]:
    """The file's, in its order. A built-in one that it lacks stays beside its usual neighbour."""
    listed: dict[tuple[str, bool], Values] = {}
    for each in study.columns:
        known = usual.built_in.get(column_id(each.meaning))
        is_own = each.name in study.extra_columns and each.name not in usual.built_in
        if known:
            is_first = (known.id, False) not in listed
            listed[known.id, False] = (
                _built_in(each, known) if is_first else {"id": known.id, "hidden": False, "when_used": False}
            )
        if is_own:
            listed.setdefault((each.name, True), _own(each, is_leftover=known is not None))
    present = {name for name, is_own in listed if not is_own}
    placed = [*listed.values()]
    for column in usual.columns:
        # A result follows all of its inputs, in whichever order the file has them.
        stage = column.stage or ("current" if column.id == "lopa" else "")
        inputs = [
            at for at, each in enumerate(placed) if "type" not in each and each["id"].startswith(f"{stage}.")
        ]
        if inputs and column.id not in present and (column.part in _RESULTS or column.id == "lopa"):
            placed.insert(inputs[-1] + 1, {"id": column.id})
    unused = dict(_unused(study, usual, present))
    for column in Form(usual.columns, {"columns": placed}).columns:
        yield listed.get((column.id, column.is_own)) or {"id": column.id, **unused.get(column.id, {})}


def _built_in(column: read.FormColumn, usual: Column) -> Values:
    settings = {"id": usual.id, "hidden": False, "when_used": column.hidden}
    label = _label(column.label)
    is_the_same = fold(label) == fold(usual.label) and (column.label.isupper() or column.label.islower())
    is_renamed = label and not is_the_same and column.meaning.field not in _NOT_RENAMED
    return settings | {"label": label} if is_renamed and not usual.by_category else settings


def _own(column: read.FormColumn, *, is_leftover: bool) -> Values:
    """A leftover holds what a built-in column could not, such as "next stop" for a date."""
    values: dict[str, Any] = {
        "id": column.name,
        "label": _leftover_label(column)
        if is_leftover or column.meaning.field == "score"
        else _label(column.name),
        "type": "text",
        "hidden": column.hidden,
    }
    choices = {fold(text): text for text in reversed(column.choices) if len(text) <= LONGEST_LABEL}
    if not is_leftover and column.meaning.field == "extra" and 0 < len(choices) <= MOST_CHOICES:
        values |= {"type": "choice", "choices": [*choices.values()][::-1]}
    return values


def _leftover_label(column: read.FormColumn) -> str:
    """It must not pass for the column beside it: it counts for nothing, and does not follow an edit."""
    label = (
        _("%(name)s (not in place)") if column.meaning.field == "safeguard" else _("%(name)s (as imported)")
    )
    return label % {"name": _label(column.name)[: LONGEST_LABEL - len(label)]}


def _unused(study: read.Study, usual: Form, present: set[str]) -> Iterator[tuple[str, Values]]:
    """What to put out of sight, so that the worksheet has no more columns than the client's sheet."""
    stages = {name.partition(".")[0] for name in present if "." in name}
    for column in usual.columns:
        if column.id in present or column.hidden:
            continue
        if column.stage in stages and column.part in ("risk", "rpn"):
            yield column.id, {"when_used": False}
        elif column.id == "detection" or (column.id == "furia" and not study.preset):
            yield column.id, {"when_used": True}
        elif column.part == "severity" and f"{column.stage}.severities" in present:
            yield column.id, {"hidden": True}
        elif (
            column.stage
            and stages
            and not (column.stage in stages and column.part in ("likelihood", "severity"))
        ) or (
            column.id == "deviation"
            and not present & {"guide_word", "parameter"}
            and not _has_deviations(study)
        ):
            yield column.id, {"when_used": True}


def _has_deviations(study: read.Study) -> bool:
    return any(deviation.text for node in study.nodes for deviation in node.deviations)


def _label(heading: str) -> str:
    """A program's "due_date" becomes "Due date"."""
    text = heading.replace("_", " ").strip() if " " not in heading else heading
    return (text.capitalize() if text.islower() else text)[:LONGEST_LABEL].strip() or heading[:LONGEST_LABEL]
