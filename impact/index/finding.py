"""Questions to the index. Each starts from the words or tags, so its cost follows the hits."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from django.db import connection

from hazop.methods.tags import Tag
from impact.index.keeping import LONGEST_STEM, Indexed
from impact.methods.terms import Reading, is_a_beginning

Statement = tuple[str, list[Any]]


class Hit(NamedTuple):
    study_id: int
    kind: str
    record_id: int


class Place(NamedTuple):
    """Where a tag is named: in `kind` `record_id`, which the row shows if there is one."""

    study_id: int
    row_id: int | None
    part: str
    kind: str
    record_id: int
    tag: Tag


class Hits:
    """A sequence for a paginator: the newest study first, and in each its rows first."""

    def __init__(self, studies: Sequence[Indexed], readings: Iterable[Reading]) -> None:
        either = [_of_reading(each) for each in readings]
        self._is_empty = not (either and studies)
        matching = " UNION ".join(f"SELECT id FROM ({sql}) AS one" for sql, _values in either)
        self._values = [value for _sql, values in either for value in values]
        # CROSS JOIN keeps this order in SQLite, and "+ 0" keeps both databases off the index on the study.
        self._from = (
            f"FROM ({matching}) AS found CROSS JOIN impact_entry AS entry "
            f"WHERE entry.id = found.id AND entry.study_id + 0 IN ({_listed(studies)})"
        )

    def __len__(self) -> int:
        return 0 if self._is_empty else int(_rows(f"SELECT count(*) {self._from}", self._values)[0][0])

    def __getitem__(self, part: slice) -> list[Hit]:
        order = "ORDER BY study_id DESC, kind <> 'row', kind, record_id"
        return self._hits(f"{order} LIMIT {part.stop - part.start:d} OFFSET {part.start:d}")

    def some(self, most: int) -> list[Hit]:
        """In no order, which is quicker."""
        return self._hits(f"LIMIT {most:d}")

    def _hits(self, ending: str) -> list[Hit]:
        sql = f"SELECT study_id, kind, record_id {self._from} {ending}"
        return [] if self._is_empty else [Hit(*each) for each in _rows(sql, self._values)]


def places_of(studies: Sequence[Indexed], tags: Collection[Tag]) -> list[Place]:
    """Everywhere that a tag is named which may be one of these."""
    if not (studies and tags):
        return []
    stems = sorted({tag.stem[:LONGEST_STEM] for tag in tags})
    sql = (
        "SELECT mention.study_id, CASE WHEN entry.kind = 'row' THEN entry.record_id END, part, mention.kind, "
        "mention.record_id, prefix, letters, number, suffix, text "
        "FROM impact_mention AS mention CROSS JOIN impact_entry AS entry WHERE entry.id = entry_id "
        f"AND stem IN ({', '.join(['%s'] * len(stems))}) AND mention.study_id + 0 IN ({_listed(studies)}) "
        "ORDER BY 1, 2, 5"
    )
    places = (Place._make((*each[:5], Tag(*each[5:]))) for each in _rows(sql, stems))
    return [place for place in places if any(map(place.tag.may_be, tags))]


def _listed(studies: Iterable[Indexed]) -> str:
    return ",".join(f"{study.id:d}" for study in studies)


def _rows(sql: str, values: Sequence[Any]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
        return list(cursor.fetchall())


def _of_reading(reading: Reading) -> Statement:
    parts = [*map(_of_tags, reading.tags), *([_of_words(reading.words)] if reading.words else [])]
    sql = " INTERSECT ".join(each for each, _values in parts)
    values = [each for _sql, some in parts for each in some]
    if reading.cause_letters:
        named = "SELECT 1 FROM impact_mention WHERE entry_id = worded.id AND part = 'cause' AND letters = %s"
        return f"SELECT id FROM ({sql}) AS worded WHERE EXISTS ({named})", [*values, reading.cause_letters]
    return sql, values


def _of_words(words: Sequence[str]) -> Statement:
    """A word has only letters and digits, so it cannot leave its quotes."""
    if connection.vendor == "sqlite":
        query = " ".join(f'"{word}"{"*" * is_a_beginning(word)}' for word in words)
        return "SELECT rowid AS id FROM impact_words WHERE impact_words MATCH %s", [query]
    query = " & ".join(f"'{word}'{':*' * is_a_beginning(word)}" for word in words)
    return "SELECT id FROM impact_entry WHERE lexemes @@ %s::tsquery", [query]


def _of_tags(tags: Sequence[Tag]) -> Statement:
    """As `Tag.may_be`."""
    conditions, values = [], []
    for tag in tags:
        stated = {name: getattr(tag, name) for name in ("prefix", "suffix") if getattr(tag, name)}
        conditions.append(" AND ".join(["stem = %s", *(f"{name} IN ('', %s)" for name in stated)]))
        values += [tag.stem[:LONGEST_STEM], *stated.values()]
    return f"SELECT DISTINCT entry_id AS id FROM impact_mention WHERE {' OR '.join(conditions)}", values
