"""The change log in words."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.db.models import DateField, DateTimeField, JSONField, Q, QuerySet
from django.utils.formats import get_format
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from hazop.methods.notation import written
from hazop.methods.patches import Path, differences
from hazop.models import Cause, Change, Deviation, Edit, Node, Recommendation, Row, Study
from hazop.services.dates import day_text, moment_text
from hazop.services.kinds import KINDS, Kind, dependents_of, kind_of
from hazop.services.wording import in_language, part_labels

_MOST_CHANGES_SHOWN = 12
# Typing one cell can make this many records.
_FEW = 4
_NAMING_FIELDS = ("text", "title", "consequence", "name", "tag", "label", "user", "date", "role", "file_name")


@dataclass(frozen=True)
class Line:
    label: str
    old: str
    new: str


@dataclass(frozen=True)
class Entry:
    change: Change
    noun: str
    # The record's present name, or its last one.
    name: str
    exists: bool
    lines: list[Line]


@dataclass(frozen=True)
class Story:
    edit: Edit
    entries: list[Entry]
    more: int


def row_history(row: Row) -> QuerySet[Change]:
    """Changes to the row, to what is above it, to what it cites and to what hangs from it."""
    kind = kind_of(Row)
    subjects: dict[str, Any] = {
        "row": [row.id],
        "cause": [row.cause_id],
        "deviation": [row.cause.deviation_id],
    }
    for name, target in kind.links.items():
        subjects[target.name] = kind.linked_ids(name, [row.id])[row.id]
    for other, name in dependents_of(kind):
        if other is kind:
            continue
        subjects[other.name] = other.objects.filter(**{name: row}).values("id")
        for child, field in dependents_of(other):
            if field == child.parent:
                subjects[child.name] = child.objects.filter(**{f"{field}__{name}": row}).values("id")
    about = Q.create([Q(kind=name, record_id__in=ids) for name, ids in subjects.items()], Q.OR)
    return Change.objects.filter(about, study=row.study_id)


def stories(study: Study, changes: Iterable[Change]) -> list[Story]:
    """Neighbouring changes of one edit make one story. Recalculations show only where they move a risk."""
    words = _Words(study)
    grouped = []
    for edit, group in groupby(changes, lambda change: change.edit):
        told = [each for each in group if each.kind in KINDS and (not each.derived or _moves_risk(each))]
        grouped.append((edit, sorted(told, key=_outermost_first)))
    shown = [change for _edit, told in grouped for change in told[:_MOST_CHANGES_SHOWN]]
    present = {
        name: _present(name, [change.record_id for change in shown if change.kind == name])
        for name in {change.kind for change in shown}
    }
    return [
        Story(
            edit,
            [words.entry(c, present[c.kind].get(c.record_id)) for c in told[:_MOST_CHANGES_SHOWN]],
            max(len(told) - _MOST_CHANGES_SHOWN, 0),
        )
        for edit, told in grouped
        if told
    ]


def describe(study: Study, edit: Edit) -> tuple[str, list[list[str]]]:
    """An edit in words, and the kinds and keys of its first records. An undo is told as what it undid."""
    changes = edit.changes.filter(derived=False, kind__in=list(KINDS))
    count = changes.values("kind", "record_id").distinct().count()
    is_undo = edit.purpose == Edit.Purpose.UNDO
    main = _main_change(changes, is_undo or count > _FEW)
    if main is None:
        return "", []
    record = _present(main.kind, [main.record_id]).get(main.record_id)
    entry = _Words(study).entry(main, record)
    words = {"kind": entry.noun, "name": _brief(entry.name)}
    if main.action != Change.Action.UPDATE:
        adds = (main.action == Change.Action.CREATE) != is_undo
        said = (_("added the %(kind)s “%(name)s”") if adds else _("deleted the %(kind)s “%(name)s”")) % words
    elif KINDS[main.kind].ordered and set(main.after) & {"position", KINDS[main.kind].parent}:
        said = _("moved the %(kind)s “%(name)s”") % words
    elif entry.lines and main.kind != "study":
        line = entry.lines[0]
        old, new = (line.new, line.old) if is_undo else (line.old, line.new)
        words |= {"field": line.label, "old": _brief(old), "new": _brief(new)}
        words["name"] = _number(record) or words["name"]
        if old:
            said = _("%(field)s, from “%(old)s” to “%(new)s”, in the %(kind)s “%(name)s”") % words
        else:
            said = _("%(field)s, “%(new)s”, in the %(kind)s “%(name)s”") % words
    else:
        fields = KINDS[main.kind].fields
        names = dict.fromkeys(str(fields[name].verbose_name) for name in main.after if name in fields)
        said = _("changed the %(kind)s “%(name)s” (%(fields)s)") % (words | {"fields": ", ".join(names)})
    if count > _FEW:
        said = _("%(edit)s, and %(count)d more records") % {"edit": said, "count": count - 1}
    return said, [[change.kind, change.key] for change in (main, *changes.order_by("sequence")[:_FEW])]


def _main_change(changes: QuerySet[Change], from_the_start: bool) -> Change | None:
    """A deletion is logged from the inside out, and typing follows the records that make room for it."""
    first, last = (list(changes.order_by(order)[:_MOST_CHANGES_SHOWN]) for order in ("sequence", "-sequence"))
    first, last = ([each for each in end if _says_something(each)] or end for end in (first, last))
    if not first or first[0].kind == "study":
        return first[0] if first else None
    if not from_the_start or last[0].after is None:
        return last[0]
    # A paste logs its new safeguards before its lines.
    placed = [name for name, kind in KINDS.items() if kind.ordered]
    return (
        changes.filter(kind__in=placed, action=Change.Action.CREATE).order_by("sequence").first() or first[0]
    )


def _says_something(change: Change) -> bool:
    return change.after is None or not set(change.after) <= set(KINDS[change.kind].wordless)


def _moves_risk(change: Change) -> bool:
    return change.kind == "row" and "ratings" in change.after


def _present(name: str, ids: list[int]) -> dict[int, Any]:
    """With what their numbers are made of."""
    kind, path = KINDS[name], []
    records = kind.objects
    while kind.ordered and kind.parent:
        path.append(kind.parent)
        kind = kind.references[kind.parent]
    return (records.select_related("__".join(path)) if path else records).in_bulk(ids)


def _number(record: Any) -> str:
    if isinstance(record, Recommendation):
        return record.shown_number
    return record.number if isinstance(record, Node | Deviation | Cause | Row) else ""


def _brief(text: str) -> str:
    return Truncator(" ".join(text.split())).chars(60)


def _outermost_first(change: Change) -> int:
    """A deletion is logged from the inside out."""
    return -change.sequence if change.action == Change.Action.DELETE else change.sequence


class _Words:
    def __init__(self, study: Study) -> None:
        definition = study.matrix_definition
        self.classes = {each["code"]: in_language(each["name"]) for each in definition["classes"]}
        self.parts = part_labels(definition)
        self.form = study.current_form()
        self.own = {column.id: column for column in self.form.own()}
        # What the study's form calls each field of the worksheet.
        self.columns = {
            (column.on, column.field): column.label
            for column in reversed(self.form.columns)
            if not (column.is_own or column.stage)
        }

    def entry(self, change: Change, record: Any) -> Entry:
        kind = KINDS[change.kind]
        last = change.after or change.before
        name = f"{_number(record)} {record}".strip() if record else _name(last)
        lines = [] if kind.model is Study and change.action == "create" else list(self._lines(kind, change))
        return Entry(change, str(kind.model._meta.verbose_name), name, record is not None, lines)

    def _lines(self, kind: Kind[Any], change: Change) -> Iterator[Line]:
        for path, old, new in differences(change.before, change.after):
            if path[0] not in kind.writable or path[-1] == "flags" or not (_is_given(old) or _is_given(new)):
                continue
            if path[0] in kind.wordless:
                continue
            field = kind.fields[path[0]]
            if path[0] in ("position", *kind.references):
                if change.action == Change.Action.UPDATE:
                    yield Line(
                        _("Place") if path[0] == "position" else self._label(field, path), "", _("moved")
                    )
            elif path[0] in kind.links:
                cited = (change.cited or {}).get(path[0], [])
                names = [[_name(each) for each in cited if each["id"] in (ids or ())] for ids in (old, new)]
                if cited:
                    yield Line(self._label(field, path), "; ".join(names[0]), "; ".join(names[1]))
            elif path[0] == "extra" and (column := self.own.get(path[-1])):
                dated = column.type == "date"
                texts = [day_text(v) if dated and v and column.fits(v) else _text(v, str) for v in (old, new)]
                yield Line(column.label, *texts)
            elif isinstance(field, DateField):
                text = moment_text if isinstance(field, DateTimeField) else day_text
                yield Line(self._label(field, path), text(old), text(new))
            else:
                codes = kind.code_words() if isinstance(field, JSONField) else dict(field.flatchoices)
                label_of = (self.classes if path[-1] == "risk" else codes).get
                yield Line(self._label(field, path, codes), _text(old, label_of), _text(new, label_of))

    def _label(self, field: Any, path: Path, codes: Mapping[str, Any] | None = None) -> str:
        parts = [str((codes or {}).get(part) or self.parts.get(part, part)) for part in path[1:]]
        if path[0] == "ratings":
            column = self.form.get(".".join(path[1:3]))
            parts[:2] = (
                self.form.stages.get(path[1], parts[0]),
                (column.title or column.label) if column else parts[1],
            )
            return " · ".join(filter(None, map(str, parts)))
        name = self.columns.get((kind_of(field.model).name, field.name)) or capfirst(str(field.verbose_name))
        return " · ".join(filter(None, [name, *parts]))


def worded_parts(value: dict[str, Any]) -> list[Any]:
    """Without the keys that hold a tree's branches together."""
    return [each for name, each in value.items() if name not in ("key", "parent")]


def _is_given(value: Any) -> bool:
    return value is not False and value not in (None, "", [])


def _name(snapshot: dict[str, Any]) -> str:
    field = next((field for field in _NAMING_FIELDS if snapshot.get(field)), "")
    return day_text(snapshot[field]) if field == "date" else str(snapshot.get(field, ""))


def _text(value: Any, label_of: Callable[[str], Any]) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return written(value, get_format("DECIMAL_SEPARATOR"))
    if isinstance(value, list):
        return "; ".join(_text(each, label_of) for each in value)
    if isinstance(value, dict):
        return " ".join(filter(None, (_text(each, label_of) for each in worded_parts(value))))
    return "" if value is None else str(label_of(str(value)) or value)
