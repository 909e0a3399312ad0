"""From a form as it was sent to the form that a study stores: only what differs from its method's."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.form import HOLDERS, TYPES, Column, Form
from hazop.form.columns import stage_labels
from hazop.form.form import OWN_SETTINGS, SETTINGS
from hazop.methods.numbering import COUNTERS, LONGEST_PATTERN, Numbering, Pattern, PatternError
from hazop.methods.patches import merge
from hazop.methods.text import fold
from hazop.models import Study
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid

MOST_OWN_COLUMNS = 200
MOST_CHOICES = 200
LONGEST_LABEL = 200


def patched_form(study: Study, patch: Any) -> dict[str, Any]:
    if not isinstance(patch, dict | None):
        raise ValidationError(_("This must be an object."))
    now, sent = study.current_form(), {} if patch is None else merge(study.form, patch)
    if unknown := sent.keys() - {"columns", "stages", "numbering"}:
        raise Invalid({min(unknown)[:80]: _("There is no such field to write.")})
    with _at("columns"):
        columns = _columns(now, sent.get("columns", []))
    with _at("stages"):
        stages = _stages(_object(sent.get("stages", {}), stage_labels()))
    with _at("numbering"):
        numbering = _numbering(_object(sent.get("numbering", {}), Numbering().as_json()))
    parts = {"columns": columns, "stages": stages, "numbering": numbering}
    return {name: part for name, part in parts.items() if part}


def follow_form(study: Study) -> None:
    """`extra_columns` lists the text columns on rows, for programs that know no form."""
    if "columns" in study.form:
        study.extra_columns = [each["id"] for each in study.form["columns"] if _is_extra_column(each)]


def follow_extra_columns(study: Study) -> None:
    if "columns" in study.form:
        names = study.extra_columns
        columns = [
            each for each in study.form["columns"] if not _is_extra_column(each) or each["id"] in names
        ]
        known = {each["id"] for each in columns if "type" in each}
        added = [_own_column({"id": name}, None) for name in names if name not in known]
        study.form = study.form | {"columns": columns + added}


def _is_extra_column(stored: Mapping[str, Any]) -> bool:
    return (stored.get("on"), stored.get("type")) == ("row", "text")


@contextmanager
def _at(name: object) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise Invalid({str(name): error.messages}) from None
    except Invalid as error:
        raise Invalid({str(name): error.errors}) from None


def _object(value: Any, names: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValidationError(_("This must be an object."))
    if unknown := value.keys() - set(names):
        raise Invalid({min(unknown)[:80]: _("There is no such field to write.")})
    return {name: each for name, each in value.items() if each is not None}


def _label(value: Any) -> str:
    text = clean_text(value)
    if len(text) > LONGEST_LABEL:
        raise ValidationError(_("The text is longer than %(limit)d characters.") % {"limit": LONGEST_LABEL})
    return text


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValidationError(_("This must be true or false."))
    return value


def _columns(now: Form, sent: Any) -> list[dict[str, Any]]:
    if not isinstance(sent, list):
        raise ValidationError(_("This must be a list."))
    too_many = ValidationError(_("A study has at most %d extra columns.") % MOST_OWN_COLUMNS)
    if len(sent) > MOST_OWN_COLUMNS + 2 * len(now.built_in):
        raise too_many
    columns: dict[tuple[str, bool], dict[str, Any]] = {}
    for index, each in enumerate(sent):
        with _at(index):
            column = _column(now, _object(each, ("id", *SETTINGS, *OWN_SETTINGS)))
            if columns.setdefault((column["id"], "type" in column), column) is not column:
                raise Invalid({"id": _("Two columns have the id “%(id)s”.") % column})
    if sum("type" in column for column in columns.values()) > MOST_OWN_COLUMNS:
        raise too_many
    as_usual = [{"id": name} for name in now.built_in]
    return [] if list(columns.values()) == as_usual and not now.own() else list(columns.values())


def _column(now: Form, sent: dict[str, Any]) -> dict[str, Any]:
    values = {}
    for name, value in sent.items():
        with _at(name):
            values[name] = _READERS[name](value)
    column_id = values.get("id") or values.get("label")
    if not column_id:
        raise Invalid({"id": _("A column needs an id or a label.")})
    values["id"] = column_id
    known = next((each for each in now.own() if each.id == column_id), None)
    usual = now.built_in.get(column_id)
    if usual and not (known and "type" in values):
        if any(values.get(name) for name in ("type", "choices")):
            raise Invalid({"id": _("“%(id)s” is a built-in column. Give your own another id.") % values})
        changed = {n: values[n] for n in SETTINGS if values.get(n, "") not in ("", getattr(usual, n))}
        return {"id": column_id} | changed
    return _own_column(values, known)


def _own_column(values: dict[str, Any], known: Column | None) -> dict[str, Any]:
    """What is not said stays as it was, so that naming a column is enough to keep it."""
    was = {"label": known.label, "on": known.on, "type": known.type} if known else {}
    column = {"label": values["id"], "on": "row", "type": "text"} | was
    column |= {name: value for name, value in values.items() if value and name != "choices"}
    if column["type"] == "choice":
        column["choices"] = values.get("choices", list(known.choices) if known else [])
        if not column["choices"]:
            raise Invalid({"choices": _("“%(label)s” needs at least one choice.") % column})
    return column


def _choices(sent: Any) -> list[str]:
    if not isinstance(sent, list):
        raise ValidationError(_("This must be a list."))
    if len(sent) > MOST_CHOICES:
        raise ValidationError(_("A column has at most %d choices.") % MOST_CHOICES)
    choices: dict[str, str] = {}
    for choice in filter(None, map(_label, sent)):
        if fold(choice) in choices:
            raise ValidationError(_("The choice “%(text)s” is there twice.") % {"text": choice})
        choices[fold(choice)] = choice
    return list(choices.values())


def _one_of(allowed: tuple[str, ...]) -> Any:
    def read(value: Any) -> str:
        if (text := clean_text(value)) not in allowed:
            words = {"text": text[:80], "choices": ", ".join(allowed)}
            raise ValidationError(_("“%(text)s” is not one of: %(choices)s.") % words)
        return text

    return read


_READERS: dict[str, Any] = {
    "id": clean_text,
    "label": _label,
    "hidden": _flag,
    "when_used": _flag,
    "on": _one_of(HOLDERS),
    "type": _one_of(TYPES),
    "choices": _choices,
}


def _stages(sent: dict[str, Any]) -> dict[str, str]:
    usual, labels = stage_labels(), {stage: _label(label) for stage, label in sent.items()}
    return {stage: label for stage, label in labels.items() if label not in ("", usual[stage])}


def _numbering(sent: dict[str, Any]) -> dict[str, Any]:
    numbering = {}
    for name, value in sent.items():
        with _at(name):
            numbering[name] = _flag(value) if name == "frozen" else _pattern(name, clean_text(value))
    return {name: value for name, value in numbering.items() if value not in ("", getattr(Numbering, name))}


def _pattern(kind: str, text: str) -> str:
    try:
        return text and Pattern(kind, text).text
    except PatternError as error:
        problems = {
            "length": _("A pattern has at most %(limit)d characters."),
            "braces": _("“%(text)s” has a brace out of place. Write a counter like {n} or {n:03}."),
            "unknown": _("“%(text)s” has the counter {%(part)s}. Use: %(counters)s."),
            "repeats": _("“%(text)s” would give two records the same number. Add %(needed)s."),
            "run_together": _(
                "“%(text)s” would give two records the same number, because %(part)s run together. "
                "Put a dot or a dash between them."
            ),
        }
        words = {
            "text": text[:80],
            "part": error.part,
            "limit": LONGEST_PATTERN,
            "counters": ", ".join(f"{{{name}}}" for name in COUNTERS[kind]),
            "needed": "{node}" if kind == "node" else "{n}",
        }
        raise ValidationError(problems[error.problem] % words) from None
