"""A kind tells the writer, the log, undo and the API all that they need to know of a model."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date, time
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from hazop.methods.patches import Difference, Path, differences, merge
from hazop.methods.text import fold
from hazop.models import Change, Ordered, Record, Role, has_role
from hazop.services.bulk import batches
from hazop.services.cleaning import clean_value

R = TypeVar("R", bound=Record)
Values = dict[str, Any]
# The Writer, which is built on this module. A subclass names it by its own type.
AnyWriter = Any

KINDS: dict[str, "Kind[Any]"] = {}
_BY_MODEL: dict[type[models.Model], "Kind[Any]"] = {}


class Kind(Generic[R]):
    name: str
    model: type[R]
    # What people set, references and links included. An ordered model also takes `position`.
    inputs: tuple[str, ...]
    # What Guideword works out, in `prepare` or in a recalculation.
    results: tuple[str, ...] = ()
    # The results that record a fact (a number given, who, when). A copy keeps them, and works out the others.
    recorded: tuple[str, ...] = ()
    # Where a JSON result holds ids, as "result.groups.id", and of which kind. An export gives their keys.
    ids_in_results: Mapping[str, str] = {}
    # The reference that a record lives under. With none, it lives under the study.
    parent: str | None = None
    searched: tuple[str, ...] = ()
    # Fields that hold the digest of a StoredFile, or a list of them, which must travel with the record.
    files: tuple[str, ...] = ()
    # Inputs that mean nothing in words, such as coordinates. The history leaves them out.
    wordless: tuple[str, ...] = ()
    # Inputs that hold codes of the study's matrix, which mean something else once it is recoded.
    coded: tuple[str, ...] = ("ratings",)
    # Inputs that belong to one record alone. A duplicate starts without them.
    not_copied: tuple[str, ...] = ("kept_number", "external_id")
    role: str = Role.EDITOR
    # False for the settings of access, which are neither undone nor exported.
    content = True
    # False for what is put on the record for good, such as a revision.
    undoable = True

    def allows(self, writer: AnyWriter, record: R, fields: Collection[str] | None) -> bool:
        """`fields` is None for a deletion."""
        return has_role(writer.role, self.role)

    def allows_when_closed(self, change: Change) -> bool:
        """A closed study is read-only, apart from its actions and who may see it."""
        return not self.content

    def clean(self, writer: AnyWriter, record: R, name: str, value: Any) -> Any:
        """The value to store for one input. Raises ValidationError, or Invalid for a nested field."""
        field = self.fields[name]
        if name in self.links:
            if not isinstance(value, list | tuple):
                raise ValidationError(_("This must be a list of ids."))
            return writer.referenced(self.links[name], value)
        if name in self.references:
            if value is None and field.null:
                return None
            target = self.references[name]
            return writer.find(target, value) or writer.referenced(target, [value])[0]
        if isinstance(field, models.JSONField):
            blank = field.get_default()
            if value is not None and blank is not None and not isinstance(value, type(blank)):
                raise ValidationError(
                    _("This must be an object.") if blank == {} else _("This must be a list.")
                )
            return blank if value is None else merge(getattr(record, name), value)
        return clean_value(field, value, record)

    def prepare(self, writer: AnyWriter, record: R, changed: Collection[str]) -> None:
        """Checks the record as a whole and fills in its own results, just before it is saved."""

    def check_deletion(self, writer: AnyWriter, record: R) -> None:
        """Raises Refused for a record that must stay."""

    def implied_by(self, text: str) -> Values:
        """The other inputs of a record that is made by typing only its text into a row."""
        return {}

    def code_words(self) -> Mapping[str, Any]:
        """What to call the codes that its JSON fields hold, as keys or as values."""
        return {}

    def is_input(self, path: Path) -> bool:
        """False for results, those inside a JSON field too."""
        return path[0] in self.inputs

    def read(self, record: R, name: str) -> Any:
        """One field as JSON. A reference is an id."""
        value = getattr(record, self.fields[name].attname)
        return value.isoformat() if isinstance(value, date | time) else value

    @cached_property
    def copied(self) -> bool:
        """Whether a duplicate of its parent gets one too. What someone wrote or signed stays where it is."""
        return self.ordered or not self.recorded

    @cached_property
    def ordered(self) -> bool:
        return issubclass(self.model, Ordered)

    @cached_property
    def writable(self) -> tuple[str, ...]:
        return (*self.inputs, "position") if self.ordered else self.inputs

    @cached_property
    def fields(self) -> dict[str, Any]:
        return {name: self.model._meta.get_field(name) for name in (*self.writable, *self.results)}

    @cached_property
    def columns(self) -> tuple[str, ...]:
        return tuple(name for name, field in self.fields.items() if not field.many_to_many)

    @cached_property
    def links(self) -> dict[str, "Kind[Any]"]:
        return {name: kind for name, kind in self._related.items() if name not in self.columns}

    @cached_property
    def references(self) -> dict[str, "Kind[Any]"]:
        return {name: kind for name, kind in self._related.items() if name in self.columns}

    @property
    def _related(self) -> dict[str, "Kind[Any]"]:
        targets = {name: field.related_model for name, field in self.fields.items()}
        return {name: _BY_MODEL[target] for name, target in targets.items() if target in _BY_MODEL}

    @property
    def objects(self) -> models.QuerySet[R]:
        return self.model._default_manager.all()

    def digests(self, values: Mapping[str, Any]) -> Iterator[str]:
        """The stored files that a record cites."""
        for cited in filter(None, map(values.get, self.files)):
            yield from map(str, cited if isinstance(cited, list) else [cited])

    def folded(self, record: R) -> str:
        lines = []
        for name in self.searched:
            value = getattr(record, name)
            # Sorted, because PostgreSQL does not keep the order of an object's keys.
            text = value if isinstance(value, str) else " ".join(sorted(map(str, value.values())))
            lines.append(f"{fold(text)}\n" if text else "\n")
        return "".join(lines)

    def values(self, record: R) -> Values:
        """Without the links, so without a query."""
        values = dict(zip(self.columns, self._stored_values(record), strict=False))
        for name in self._converted:
            values[name] = self.read(record, name)
        return values

    @cached_property
    def _stored_values(self) -> Callable[[R], Sequence[Any]]:
        return attrgetter(*(self.fields[name].attname for name in self.columns), "id")

    @cached_property
    def _converted(self) -> tuple[str, ...]:
        """The columns that `read` may give in another form."""
        if type(self).read is not Kind.read:
            return self.columns
        moments = (models.DateField, models.TimeField)
        return tuple(name for name in self.columns if isinstance(self.fields[name], moments))

    def snapshots(self, records: Sequence[R]) -> list[Values]:
        """Whole records as JSON, with one query for each link field."""
        linked = {name: self.linked_ids(name, [record.id for record in records]) for name in self.links}
        return [
            {"id": record.id, "key": record.key, "version": record.version}
            | self.values(record)
            | {name: ids[record.id] for name, ids in linked.items()}
            for record in records
        ]

    def linked_ids(self, name: str, owner_ids: Sequence[int]) -> dict[int, list[int]]:
        """Links keep the order in which they were given, which is that of their own ids."""
        through, owner, target = self.link_table(name)
        linked = defaultdict(list)
        for batch in batches(owner_ids):
            pairs = through.objects.filter(**{f"{owner}__in": batch}).order_by("id")
            for owner_id, target_id in pairs.values_list(owner, target):
                linked[owner_id].append(target_id)
        return linked

    def link_table(self, name: str) -> tuple[Any, str, str]:
        """The model that holds a link field, and its two columns."""
        field = self.fields[name]
        return field.remote_field.through, field.m2m_column_name(), field.m2m_reverse_name()

    def input_differences(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[Difference]:
        """The cells that a person changed."""
        return (each for each in differences(before, after) if self.is_input(each.path))


K = TypeVar("K", bound=type[Kind[Any]])


def register(kind_class: K) -> K:
    kind = kind_class()
    KINDS[kind.name] = _BY_MODEL[kind.model] = kind
    return kind_class


def kind_of(model: type[R]) -> Kind[R]:
    return _BY_MODEL[model]


def dependents_of(kind: Kind[Any]) -> Iterator[tuple[Kind[Any], str]]:
    """Each kind and field that can point at a record of `kind`."""
    for other in KINDS.values():
        for name, target in (other.references | other.links).items():
            if target is kind:
                yield other, name
