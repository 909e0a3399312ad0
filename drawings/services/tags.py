"""Storing what a reader found, around what people have added, corrected and dismissed."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any, TypedDict

from django.utils.translation import gettext as _

from drawings.models import LIST, Drawing, DrawingTag
from drawings.reading.found import FoundTag
from hazop.methods import tags
from hazop.models import StoredFile
from hazop.services.errors import Invalid
from hazop.services.kinds import kind_of
from hazop.services.writer import Writer

Source = DrawingTag.Source
Pages = Mapping[int, Sequence[FoundTag]]
MOST_ON_A_PAGE = 5000


class Reading(TypedDict, total=False):
    # The digest of the file that was read.
    file: str
    # The pages that gave no tag, and those that wait for OCR.
    unread: list[int]
    scanning: list[int]
    wants_ocr: bool
    # Why it failed, as the arguments of `problems.describe`.
    problem: list[Any]
    # The tags of the revision before this one, and of all before this one.
    former: list[str]
    earlier: list[str]
    # The digest of that revision's file, and whether an undo is bringing it back.
    former_file: str
    taken_back: bool
    # What people had made of tags that left, by the key that was read, for when they come back.
    set_aside: dict[str, dict[str, Any]]


@contextmanager
def by_the_reader(writer: Writer) -> Iterator[None]:
    """These changes are nobody's edit: they are not undone or told, and a closed study takes them."""
    count, imports = len(writer.changes), writer.imports
    writer.imports = True
    try:
        yield
    finally:
        writer.imports = imports
    for change in writer.changes[count:]:
        change.derived = True


def store_reading(
    writer: Writer,
    drawing: Drawing,
    reader: str,
    pages: Pages,
    scanning: Sequence[int] = (),
    problem: Sequence[Any] = (),
) -> None:
    """A whole file, but for the pages that OCR will read next."""
    is_revision = drawing.reading.get("file", drawing.file) != drawing.file
    reading = _history(drawing, is_revision)

    def has_gone(tag: DrawingTag) -> bool:
        by = tag.as_read.get("by")
        if not by or tag.dismissed or (problem and not is_revision):
            return False
        if tag.source == Source.TYPED:
            # Only a reader that does not guess can say that what a person corrected is no longer there.
            is_past_the_end = tag.page > max(len(drawing.pages), 1)
            return is_revision and (is_past_the_end or (by != Source.OCR and bool(pages.get(tag.page))))
        return tag.page not in scanning and (is_revision or by != Source.OCR)

    reading |= _merge(writer, drawing, reader, pages, list(drawing.tags.all()), has_gone)
    unread = [page for page in range(1, len(drawing.pages) + 1) if not pages.get(page)]
    if not is_revision:
        scanned = set(drawing.tags.filter(as_read__by=Source.OCR).values_list("page", flat=True))
        unread = [page for page in unread if page not in scanned or page in scanning]
    reading |= {"file": drawing.file, "unread": unread, "scanning": list(scanning), "problem": list(problem)}
    _conclude(writer, drawing, reading)


def _history(drawing: Drawing, is_revision: bool) -> dict[str, Any]:
    was = drawing.reading
    if not is_revision:
        return {name: was[name] for name in ("former", "former_file", "earlier") if name in was}
    former = sorted(set(drawing.tags.filter(dismissed=False).values_list("tag", flat=True)))
    history: dict[str, Any] = {"earlier": sorted({*former, *was.get("earlier", ())})}
    # A file that was put there by mistake is no revision to compare with.
    return history if was.get("taken_back") else history | {"former": former, "former_file": was["file"]}


def store_scan(
    writer: Writer, drawing: Drawing, page: int, found: Sequence[FoundTag], problem: Sequence[Any] = ()
) -> None:
    reading = drawing.reading
    has_text = page not in reading["unread"]
    stored = list(drawing.tags.filter(page=page))
    known = {tags.key(t.as_read["tag"]) for t in stored if has_text and t.as_read.get("by") == Source.TEXT}

    def has_gone(tag: DrawingTag) -> bool:
        is_kept = tag.source == Source.TYPED or tag.dismissed or (has_text and tag.source == Source.TEXT)
        return not (is_kept or problem)

    fresh = [each for each in found if tags.key(each.tag) not in known]
    news = _merge(writer, drawing, Source.OCR, {page: fresh}, stored, has_gone) | {
        "scanning": [each for each in reading["scanning"] if each != page],
        "unread": [each for each in reading["unread"] if each != page or not found],
        "problem": list(problem) or reading["problem"],
    }
    _conclude(writer, drawing, reading | news)


def store_list(
    writer: Writer, name: str, content: bytes, found: Sequence[FoundTag], drawing: Drawing | None = None
) -> Drawing:
    """An instrument or equipment list, or with `drawing` a later revision of one."""
    if len(found) > MOST_ON_A_PAGE:
        raise Invalid({"file": _("A list has at most %(limit)d tags.") % {"limit": MOST_ON_A_PAGE}})
    if drawing and drawing.format != LIST:
        raise Invalid({"drawing": _("This is a drawing, and not a list of tags.")})
    values = {"file": StoredFile.keep(writer.study, content), "file_name": name[-255:]}
    if drawing:
        writer.update(drawing, values)
    else:
        drawing = writer.create(
            Drawing, values | {"number": PurePath(name).stem[:200]}, kept={"format": LIST}
        )
    # Part of the person's edit, so that an undo takes the list and its tags back together.
    count = len(writer.changes)
    store_reading(writer, drawing, Source.LIST, {1: found})
    for change in writer.changes[count:]:
        change.derived = False
    return drawing


def _conclude(writer: Writer, drawing: Drawing, reading: dict[str, Any]) -> None:
    state = Drawing.TagsState.READ
    if reading["scanning"]:
        state = Drawing.TagsState.READING
    elif drawing.pages and len(reading["unread"]) == len(drawing.pages):
        state = Drawing.TagsState.NO_TEXT
    writer.derive([(drawing, {"tags_state": state.value, "reading": reading})])


def _merge(
    writer: Writer,
    drawing: Drawing,
    reader: str,
    pages: Pages,
    stored: list[DrawingTag],
    has_gone: Callable[[DrawingTag], bool],
) -> dict[str, Any]:
    """Gives what the drawing's `reading` has to keep."""
    found = {(page, key): places for page in pages for key, places in _by_key(pages[page]).items()}
    left, pairs = dict.fromkeys(stored), {}
    # A tag is known by what was read, then by what it was corrected to, then on another page.
    names: list[Callable[[DrawingTag], str]] = [lambda tag: tag.as_read.get("tag", ""), lambda tag: tag.tag]
    for name in names:
        for tag in list(left):
            if (place := (tag.page, tags.key(name(tag)))) in found and place not in pairs:
                pairs[place] = tag
                del left[tag]
    moved = {tags.key(tag.as_read["tag"]): tag for tag in left if tag.as_read and pages.get(tag.page)}
    for place in found:
        if place not in pairs and (other := moved.pop(place[1], None)):
            pairs[place] = other
            del left[other]
    gone, aside = [tag for tag in left if has_gone(tag)], dict(drawing.reading.get("set_aside", {}))
    nodes = {node.key: node for node in writer.study.node_set.all()} if gone or aside else {}
    node_keys = {node.id: key for key, node in nodes.items()}
    aside |= {tags.key(tag.as_read["tag"]): work for tag in gone if (work := _work_on(tag, node_keys))}
    with by_the_reader(writer):
        writer.delete_all(kind_of(DrawingTag), gone)
        with writer.buffered():
            for place, places in found.items():
                work = {} if place in pairs else dict(aside.pop(place[1], {}))
                if "node" in work:
                    work["node"] = nodes.get(work["node"])
                _store(writer, drawing, place[0], str(reader), places, pairs.get(place), work)
    return {"set_aside": aside} if aside or "set_aside" in drawing.reading else {}


def _work_on(tag: DrawingTag, node_keys: Mapping[int, str]) -> dict[str, Any]:
    corrected = (name for name in ("tag", "description") if getattr(tag, name) != tag.as_read.get(name))
    work = {name: getattr(tag, name) for name in corrected}
    return work | ({"node": node_keys[tag.node_id]} if tag.node_id else {})


def _by_key(found: Iterable[FoundTag]) -> dict[str, list[FoundTag]]:
    places: dict[str, list[FoundTag]] = {}
    for each in found:
        if 0 < len(key := tags.key(each.tag)) <= 80 and (key in places or len(places) < MOST_ON_A_PAGE):
            places.setdefault(key, []).append(each)
    return places


def _store(
    writer: Writer,
    drawing: Drawing,
    page: int,
    reader: str,
    places: list[FoundTag],
    tag: DrawingTag | None,
    work: Mapping[str, Any],
) -> None:
    box, *others = [list(each.box) for each in places[:20] if each.box] or [[]]
    description = next((each.description for each in places if each.description), "")
    values = {"tag": _plain(places[0].tag, 100), "box": box, "description": _plain(description, 300)}
    as_read = values | {"by": reader, "is_instrument": any(each.is_instrument for each in places)}
    kept = {"as_read": as_read, "other_boxes": others}
    if tag is None:
        writer.create(DrawingTag, {**values, **work, "drawing": drawing, "page": page}, kept=kept)
    elif tag.as_read:
        untouched = {
            name: value for name, value in values.items() if getattr(tag, name) == tag.as_read.get(name)
        }
        if tag.source == Source.TYPED:
            untouched.pop("tag", None)
            kept["as_read"] = as_read | {"tag": tag.as_read["tag"]}
        writer.update(tag, untouched | {"page": page}, kept)


def _plain(text: str, longest: int) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())[:longest].strip()
