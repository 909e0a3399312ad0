"""Bringing the index up to each study's log. Every write is logged, so none can be missed or slowed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter
from threading import Lock
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from hazop.models import Change, Row, Study
from hazop.services.bulk import execute_many
from hazop.services.discarding import HIDDEN
from hazop.services.kinds import KINDS
from hazop.services.turns import a_turn, giving_way
from hazop.services.writer import Writer
from impact.index.sources import SOURCES, Content, contents
from impact.models import Bookmark, Entry, Mention

# Some 30 ms of SQLite's write lock.
_AT_ONCE = 200
# Past this, reading the study is quicker than reading its log.
_MOST_CHANGES = 3000
_NEW_ENTRY = "INSERT INTO impact_entry (study_id, kind, record_id, words) VALUES (%s, %s, %s, %s)"
_NEW_MENTION = (
    "INSERT INTO impact_mention (entry_id, study_id, part, kind, record_id, stem, prefix, letters, number, "
    f"suffix, text) VALUES ({', '.join(['%s'] * 11)})"
)
_PARTS_OF_A_TAG = attrgetter("prefix", "letters", "number", "suffix", "text")
LONGEST_STEM = 100

# Only so that two threads do not both do the work. The second then finds it done.
_catching_up: "dict[int, Lock]" = defaultdict(Lock)

Due = dict[str, set[int]]


class Indexed(NamedTuple):
    """A study whose index is known to be whole."""

    id: int
    tag_pattern: str
    sequence: int


def caught_up(studies: QuerySet[Study]) -> list[Indexed]:
    """The only way to the index. It takes one query while no study has changed."""
    found = []
    fields = studies.exclude(version=HIDDEN).values_list(
        "id", "tag_pattern", "sequence", "bookmark__sequence"
    )
    for study_id, pattern, sequence, indexed in fields.order_by():
        if indexed is None or indexed < sequence:
            with _catching_up[study_id]:
                _catch_up(study_id, indexed, sequence)
        found.append(Indexed(study_id, pattern, sequence))
    return found


def keep_up() -> None:
    """Ahead of any question, so that few have to wait."""
    caught_up(Study.objects.filter(Q(bookmark__sequence=None) | Q(bookmark__sequence__lt=F("sequence"))))
    for study_id in list(Bookmark.objects.filter(study=None).values_list("id", flat=True)):
        entries = Entry.objects.filter(study_id=study_id).values_list("id", flat=True)
        while ids := list(entries[:_AT_ONCE]):
            with giving_way():
                _remove(ids)
        Bookmark.objects.filter(pk=study_id, study=None).delete()


def index_study(writer: Writer) -> None:
    caught_up(Study.objects.filter(pk=writer.study.id))


def _catch_up(study_id: int, indexed: int | None, sequence: int) -> None:
    """It may be cut short or run twice at once: each batch reads its records under the bookmark's lock."""
    if indexed is None:
        with a_turn():
            if not Study.objects.select_for_update(no_key=True).filter(pk=study_id).exists():
                return
            Bookmark.objects.filter(pk=study_id, study=None).delete()
            Bookmark.objects.get_or_create(pk=study_id, study_id=study_id)
    due = None if indexed is None else _changed(study_id, indexed, sequence)
    batches = [
        (kind, ids[start : start + _AT_ONCE])
        for kind, every in (_everything(study_id) if due is None else due).items()
        for ids in [sorted(every)]
        for start in range(0, len(ids), _AT_ONCE)
    ]
    behind = Bookmark.objects.filter(Q(sequence=None) | Q(sequence__lt=sequence), study=study_id)
    for kind, ids in batches:
        with giving_way() if len(ids) == _AT_ONCE else a_turn():
            if not behind.select_for_update(no_key=True).exists():
                return
            for pattern in Study.objects.filter(pk=study_id).values_list("tag_pattern", flat=True):
                _replace(study_id, kind, ids, contents(study_id, pattern, kind, ids))
    with a_turn():
        behind.update(sequence=sequence)


def _everything(study_id: int) -> Due:
    due: Due = defaultdict(set)
    for kind, pk in Entry.objects.filter(study_id=study_id).values_list("kind", "record_id"):
        due[kind].add(pk)
    for kind, source in SOURCES.items():
        if source.alone:
            records = KINDS[kind].objects.filter(study=study_id)
            unshown = records.filter(rows=None) if source.from_row else records
            due[kind].update(unshown.values_list("id", flat=True))
    return due


def _changed(study_id: int, indexed: int, sequence: int) -> Due | None:
    """The entries that these changes may have outdated, or None for all."""
    if sequence - indexed > _MOST_CHANGES:
        return None
    logged = Change.objects.filter(study=study_id, sequence__range=(indexed + 1, sequence))
    changed: Due = defaultdict(set)
    due: Due = defaultdict(set)
    for kind, pk, before, after in logged.filter(kind__in=["study", *SOURCES]).values_list(
        "kind", "record_id", "before", "after"
    ):
        names = (before or after or {}).keys()
        if kind == "study":
            if "tag_pattern" in names:
                return None
        elif not names.isdisjoint((*SOURCES[kind].texts, *SOURCES[kind].reads)):
            changed[kind].add(pk)
            # What it points at has gained or lost a row, or is the row that shows it.
            for name, target in (KINDS[kind].references | KINDS[kind].links).items():
                if name in SOURCES[kind].reads:
                    due[target.name].update(*(_ids(side.get(name)) for side in (before, after) if side))
    for kind, ids in changed.items():
        due[kind] |= ids
        if path := SOURCES[kind].from_row:
            due["row"].update(Row.objects.filter(**{f"{path}__in": ids}).values_list("id", flat=True))
    return {kind: ids for kind, ids in due.items() if SOURCES[kind].alone}


def _ids(value: int | list[int] | None) -> Iterable[int]:
    return [value] if isinstance(value, int) else value or ()


def _replace(study_id: int, kind: str, ids: Sequence[int], found: dict[int, Content]) -> None:
    def stored() -> dict[int, int]:
        # The study is left out of the query, which must go by the ids and not through all of its entries.
        entries = Entry.objects.filter(kind=kind, record_id__in=ids).values_list(
            "record_id", "id", "study_id"
        )
        return {record: entry for record, entry, study in entries if study == study_id}

    _remove(list(stored().values()))
    if not found:
        return
    texts = [(study_id, kind, pk, " ".join(dict.fromkeys(each.words))) for pk, each in found.items()]
    execute_many(_NEW_ENTRY, texts)
    mentions = [
        (entry, study_id, part, of, pk, tag.stem[:LONGEST_STEM], *_PARTS_OF_A_TAG(tag))
        for record, entry in stored().items()
        for part, of, pk, tag in found[record].namings
    ]
    execute_many(_NEW_MENTION, mentions)


def _remove(entry_ids: Sequence[int]) -> None:
    if entry_ids:
        Mention.objects.filter(entry__in=entry_ids).delete()
        Entry.objects.filter(pk__in=entry_ids).delete()
