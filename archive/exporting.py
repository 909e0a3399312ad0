"""From a study to its JSON document."""

from base64 import b64encode
from collections import defaultdict
from typing import Any

from archive.layout import COUNTER, FORMAT, LOCAL, VERSION, archived_kinds
from hazop.models import StoredFile, Study
from hazop.services.kinds import Kind, Values, kind_of
from hazop.services.turns import one_moment

# By kind, the key of each id, in the order of the file.
Keys = dict[str, dict[int, str]]


def export_archive(study: Study, *, with_files: bool = True) -> dict[str, Any]:
    """Without its files, the document can be imported only beside a study that has them."""
    kinds = archived_kinds()
    keys: Keys = {}
    records: dict[str, list[Values]] = {}
    with one_moment():
        study = Study.objects.get(pk=study.id)
        for kind in kinds:
            found = _read(kind, study, keys)
            keys[kind.name] = {id_: record["key"] for id_, record in found}
            records[kind.name] = [record for _id, record in found]
    for kind in kinds:
        _name_by_key(kind, records[kind.name], keys)
    digests = {each for kind in kinds for record in records[kind.name] for each in kind.digests(record)}
    files = StoredFile.objects.filter(study=study, digest__in=digests if with_files else ())
    return {
        "format": FORMAT,
        "version": VERSION,
        "study": _values(kind_of(Study), study) | {COUNTER: study.last_recommendation_number},
        "records": records,
        "files": {file.digest: b64encode(file.content).decode() for file in files.order_by("digest")},
    }


def _read(kind: Kind[Any], study: Study, keys: Keys) -> list[tuple[int, Values]]:
    stored = kind.objects.filter(study=study).only("key", *kind.columns).order_by("id")
    found = [(record.id, {"key": record.key} | _values(kind, record)) for record in stored.iterator()]
    for name in kind.links:
        through, owner, target = kind.link_table(name)
        pairs = through.objects.filter(**{f"{kind.fields[name].m2m_field_name()}__study": study})
        linked = defaultdict(list)
        for owner_id, target_id in pairs.order_by("id").values_list(owner, target):
            linked[owner_id].append(target_id)
        for id_, record in found:
            record[name] = linked[id_]
    if kind.ordered:
        parents = keys.get(kind.references[kind.parent].name, {}) if kind.parent else {}
        rank = {id_: index for index, id_ in enumerate(parents)}
        found.sort(key=lambda each: (rank.get(each[1].get(kind.parent or "", 0), 0), each[1]["position"]))
    return found


def _values(kind: Kind[Any], record: Any) -> Values:
    values = kind.values(record)
    for name in LOCAL.get(kind.name, ()):
        del values[name]
    return values


def _name_by_key(kind: Kind[Any], records: list[Values], keys: Keys) -> None:
    """A reference to something that is not archived, such as a member, is left out."""
    for name, target in kind.references.items():
        known = keys.get(target.name, {})
        for record in records:
            record[name] = known.get(record[name])
    for name, target in kind.links.items():
        known = keys.get(target.name, {})
        for record in records:
            record[name] = [known[each] for each in record[name] if each in known]
    for path, target_name in kind.ids_in_results.items():
        for record in records:
            record |= _with_keys(record, path.split("."), keys[target_name])


def _with_keys(value: Any, path: list[str], known: dict[int, str]) -> Any:
    if isinstance(value, list):
        return [_with_keys(each, path, known) for each in value]
    if not path:
        return known.get(value)
    if isinstance(value, dict) and path[0] in value:
        return value | {path[0]: _with_keys(value[path[0]], path[1:], known)}
    return value
