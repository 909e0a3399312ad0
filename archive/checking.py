"""Checking a document that anyone may have edited. Each refusal names its record and field."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from accounts.models import User
from archive.building.tables import Table, as_tables
from archive.building.worksheet import BULK_KINDS
from archive.layout import COUNTER, FORMAT, VERSION, archived_kinds
from archive.upgrading import upgraded
from hazop.methods.numbering import Numbering
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.models import Role, Study
from hazop.services.cleaning import KEY, check_json, clean_text, clean_value, is_sound_json
from hazop.services.errors import Invalid
from hazop.services.kinds import KINDS, Kind, Values
from hazop.services.own_columns import clean_extra
from hazop.services.writer import Writer

_LARGEST_NUMBER = 999_999_999


class BadArchive(Invalid):
    def __init__(self, message: str) -> None:
        super().__init__({"file": message})


@contextmanager
def located(*place: str) -> Iterator[None]:
    try:
        yield
    except BadArchive:
        raise
    except Invalid as error:
        _refuse(place, error.errors)
    except ValidationError as error:
        _refuse(place, error.messages)


def in_todays_format(data: Any) -> Values:
    if not isinstance(data, dict) or data.get("format") != FORMAT or type(data.get("version")) is not int:
        raise BadArchive(_("This is not a study exported by Guideword."))
    if data["version"] > VERSION:
        raise BadArchive(_("This file was written by a newer Guideword. Upgrade to import it."))
    for part, default in (("study", None), ("records", None), ("files", {})):
        if not isinstance(data.get(part, default), dict):
            _refuse([part], _("This must be an object."))
    return upgraded(data, whole=False)


def check_layout(data: Any) -> None:
    """The outline of the document, its keys, and all that cites them."""
    data = in_todays_format(data)
    _check_fields(["study"], data["study"], {*KINDS["study"].fields, COUNTER})
    counter = data["study"].get(COUNTER, 0)
    if type(counter) is not int or not 0 <= counter <= _LARGEST_NUMBER:
        _refuse(["study", COUNTER], _("This must be a whole number."))
    kinds = {kind.name: kind for kind in archived_kinds()}
    keys = {name: _keys_of(name, records, kinds) for name, records in data["records"].items()}
    for name, records in data["records"].items():
        _check_citations(kinds[name], records, keys)
    _check_numbers(data["records"].get("recommendation", []))


def clean_worksheet(data: Any) -> tuple[Values, dict[str, Table]]:
    """The study and its bulk kinds as an import would take them, with no use of the database."""
    data = in_todays_format(data)
    check_layout(data)
    study, kind = Study(matrix_definition=PRESETS[DEFAULT_PRESET]()), KINDS["study"]
    study.role = Role.FACILITATOR
    writer = Writer(study, User())
    writer.imports = True
    for name in filter(data["study"].__contains__, kind.inputs):
        with located("study", name):
            setattr(study, name, kind.clean(writer, study, name, data["study"][name]))
            kind.prepare(writer, study, [name])
        if name == "method" and study.study_method.needs_its_matrix:
            study.matrix = study.study_method.matrix
            kind.prepare(writer, study, ["matrix"])
    records = {name: clean_in_bulk(writer, KINDS[name], data["records"].get(name, [])) for name in BULK_KINDS}
    _check_cross_references(records["row"])
    _check_labels(study, records)
    for name in BULK_KINDS:
        _give_positions(KINDS[name], records[name])
    return kind.values(study), as_tables(records)


def _give_positions(kind: Kind[Any], records: list[Values]) -> None:
    """By the order of the file."""
    taken: dict[str | None, int] = {}
    for record in records if kind.ordered else ():
        parent = record[kind.parent] if kind.parent else None
        record["position"] = taken[parent] = taken.get(parent, 0) + 1


def clean_in_bulk(writer: Writer, kind: Kind[Any], records: list[Values]) -> list[Values]:
    cleaners = {name: _cleaner(writer, kind, name) for name in (*kind.inputs, *kind.recorded)}
    blank = kind.model()
    defaults: Values = {name: [] if name in kind.links else kind.read(blank, name) for name in cleaners}
    cleaned = []
    for record in records:
        values = {"key": record["key"]}
        for name, clean in cleaners.items():
            try:
                values[name] = clean(record.get(name, defaults[name]))
            except ValidationError as error:
                _refuse([kind.name, record["key"], name], error.messages)
            except Invalid as error:
                _refuse([kind.name, record["key"], name], error.errors)
        cleaned.append(values)
    return cleaned


def clean_recorded(kind: Kind[Any], record: Values) -> Values:
    """The results that are facts, by attribute. A stored file's digest is always one."""
    kept = {}
    for name in {*kind.recorded, *kind.files} & {*kind.results} & record.keys():
        try:
            kept[name] = _clean_fact(kind, name, record[name])
        except ValidationError as error:
            raise Invalid({name: error.messages}) from None
    return kept


def _clean_fact(kind: Kind[Any], name: str, value: Any) -> Any:
    field = kind.fields[name]
    default = field.get_default()
    if value == default and type(value) is type(default):
        return default
    if not isinstance(field, models.JSONField):
        return clean_value(field, value, kind.model())
    if default is not None and type(value) is not type(default):
        raise ValidationError(_("This must be an object.") if default == {} else _("This must be a list."))
    check_json(value)
    return value


def _cleaner(writer: Writer, kind: Kind[Any], name: str) -> Callable[[Any], Any]:
    field = kind.fields[name]
    if name in kind.links:
        return lambda keys: list(dict.fromkeys(keys))
    if name in kind.references:
        return lambda key: key
    if name == "extra":
        return partial(_clean_extra, writer.study, kind)
    known: dict[str, Any] = {}

    def clean(value: Any) -> Any:
        """Values such as ratings and statuses come again and again."""
        spelling = repr(value)
        if spelling not in known:
            if not is_sound_json(value):
                raise ValidationError(_("The text holds a character that cannot be stored."))
            record = kind.model()
            is_input = name in kind.inputs
            value = kind.clean(writer, record, name, value) if is_input else _clean_fact(kind, name, value)
            if isinstance(field, models.JSONField):
                check_json(value)
            setattr(record, name, value)
            known[spelling] = kind.read(record, name)
        return known[spelling]

    if isinstance(field, models.TextField):
        return lambda value: clean_text(value) or clean("")
    return clean


def _clean_extra(study: Study, kind: Kind[Any], values: Any) -> Values:
    """These seldom come twice, so there is nothing to remember. One that does not fit its column is kept."""
    if not values and isinstance(values, dict | None):
        return {}
    if not isinstance(values, dict):
        raise ValidationError(_("This must be an object."))
    check_json(values)
    return clean_extra(study, kind.name, values, {}, as_it_was=True)


def _check_cross_references(rows: list[Values]) -> None:
    referring = {row["key"]: row for row in rows if row["same_as"]}
    sound: set[str] = set()
    for key, row in referring.items():
        if row["ratings"]:
            message = _(
                "A cross-reference takes its rating from the row that it refers to, and has none of its own."
            )
            _refuse(["row", key, "ratings"], message)
        chain: dict[str, None] = {}
        while key in referring and key not in sound:
            if key in chain:
                loop = _("These references would make a loop: %(rows)s.") % {
                    "rows": " → ".join([*chain, key])[:300]
                }
                _refuse(["row", key, "same_as"], loop)
            chain[key] = None
            key = referring[key]["same_as"]
        sound.update(chain)


def _check_labels(study: Study, records: Mapping[str, list[Values]]) -> None:
    """Plain numbers have no labels, whatever the file says. Any others are worked out once it is stored."""
    if study.numbering == Numbering():
        for name, each in records.items():
            fields = KINDS[name].fields
            blank: Values = {
                field: fields[field].get_default() for field in ("label", "serial") if field in fields
            }
            for record in each:
                record |= blank
    for record in records["recommendation"]:
        place = record["place"]
        if place and not (isinstance(place.get("node"), str) and type(place.get("n")) is int):
            _refuse(
                ["recommendation", record["key"], "place"], _("This key is malformed, or already in use.")
            )


def _keys_of(name: str, records: Any, kinds: Mapping[str, Kind[Any]]) -> set[str]:
    if name not in kinds:
        _refuse(["records", name], _("There is no such kind of record."))
    if not isinstance(records, list):
        _refuse(["records", name], _("This must be a list."))
    keys, fields = set(), {"key", *kinds[name].fields}
    for number, record in enumerate(records, start=1):
        if not isinstance(record, dict):
            _refuse([name, str(number)], _("This must be an object."))
        key = record.get("key")
        if not isinstance(key, str) or not KEY.fullmatch(key) or key in keys:
            _refuse([name, str(number), "key"], _("This key is malformed, or already in use."))
        keys.add(key)
        if name not in _SHALLOW or not record.keys() <= fields:
            _check_fields([name, key], record, fields)
    return keys


# Their JSON fields are checked when they are cleaned, once for each distinct value.
_SHALLOW = {"deviation", "cause", "row"}


def _check_fields(place: list[str], record: Values, known: set[str]) -> None:
    for name, value in record.items():
        if name not in known:
            _refuse([*place, name], _("There is no such field to write."))
        if not is_sound_json(value):
            _refuse([*place, name], _("The text holds a character that cannot be stored."))


def _check_citations(kind: Kind[Any], records: list[Values], keys: Mapping[str, set[str]]) -> None:
    for name, target in (kind.references | kind.links).items():
        known, is_link = keys.get(target.name, set()), name in kind.links
        is_optional = kind.fields[name].null
        for record in records:
            cited = record.get(name, []) if is_link else [record.get(name)]
            if not isinstance(cited, list):
                _refuse([kind.name, record["key"], name], _("This must be a list."))
            for key in cited:
                if not (key in known if isinstance(key, str) else key is None and is_optional):
                    message = _("The file has no %(kind)s with the key %(key)s.")
                    details = {"kind": target.model._meta.verbose_name, "key": ascii(key)[:60]}
                    _refuse([kind.name, record["key"], name], message % details)


def _check_numbers(recommendations: list[Values]) -> None:
    taken: Counter[int] = Counter()
    for record in recommendations:
        number = record.get("number", 0)
        if type(number) is not int or not 0 <= number <= _LARGEST_NUMBER:
            _refuse(["recommendation", record["key"], "number"], _("This must be a whole number."))
        taken[number] += 1
        if number and taken[number] > 1:
            _refuse(["recommendation", record["key"], "number"], _("This number is used twice."))


def _refuse(place: Any, errors: Any) -> NoReturn:
    """Follows nested errors down to the first message."""
    place = list(place)
    while not isinstance(errors, str):
        if isinstance(errors, Mapping):
            name, errors = next(iter(errors.items()))
            place.append(name)
        else:
            errors = next(filter(None, errors))
    path = " › ".join(part[:70] for part in place if part)
    raise BadArchive(f"{path.encode(errors='replace').decode()}: {errors}")
