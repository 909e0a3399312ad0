"""A study's drawings set against its worksheet."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from drawings.methods import equipment
from drawings.methods.matching import NearMisses, one_tag
from drawings.methods.placing import takes_in
from drawings.models import LIST, Drawing, DrawingTag, Mark
from drawings.services.citing import Citations, Line, Use
from hazop.methods import tags
from hazop.methods.tags import Tag
from hazop.models import Safeguard, Study


@dataclass(eq=False)
class Item:
    """One tag, on however many sheets."""

    tag: Tag
    places: list[DrawingTag] = field(default_factory=list)

    @cached_property
    def description(self) -> str:
        return next((each.description for each in self.places if each.description), "")

    @cached_property
    def is_instrument(self) -> bool:
        guesses = (e.as_read.get("is_instrument") for e in self.places if e.as_read.get("tag") == e.tag)
        return bool(next(guesses, self.tag.is_instrument))


class Difference(NamedTuple):
    """Between a drawing's file and the one that it replaced."""

    drawing: Drawing
    came: list[Tag]
    went: list[Tag]
    # Put there by hand, so no reader can say whether the new file has them.
    to_check: list[Tag]


class Orphan(NamedTuple):
    """A layer that relies on tags which have left a drawing."""

    safeguard: Safeguard
    gone: list[Tag]
    drawing: Drawing
    lines: list[Line]


class Coverage:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.drawings = {each.id: each for each in Drawing.objects.filter(study=study).order_by("position")}
        stored = DrawingTag.objects.filter(study=study).order_by("drawing__position", "page", "tag")
        self.stored = [each for each in stored if each.drawing_id in self.drawings] if self.drawings else []
        self.items: dict[str, Item] = {}
        self._kinds: dict[str, str] = {}
        for each in self.stored:
            if not each.dismissed:
                tag = self.tag_of(each.tag)
                self.items.setdefault(tag.key, Item(tag)).places.append(each)

    def tag_of(self, text: str) -> Tag:
        return one_tag(text, self.study.tag_pattern)

    @cached_property
    def cited(self) -> Citations:
        return Citations(self.study, {key: item.tag for key, item in self.items.items()})

    def uses(self, tag: Tag) -> list[Use]:
        return self.cited.uses.get(tag.key, [])

    def kind_of(self, tag: Tag) -> str:
        """By the drawing's description, or else what the causes call it, or else its letters."""
        if tag.key not in self._kinds:
            item, pattern = self.items.get(tag.key), self.study.tag_pattern
            texts = dict.fromkeys(use.text for use in self.uses(tag) if use.column == "cause")
            words = (item and item.description) or next(
                filter(None, (equipment.called(text, tag, pattern) for text in texts)), ""
            )
            self._kinds[tag.key] = equipment.kind_of(tag, words, item.is_instrument if item else None)
        return self._kinds[tag.key]

    def lines_with(self, tag: Tag) -> list[Line]:
        return list(dict.fromkeys(use.line for use in self.uses(tag)))

    def lines_touched(self, tag: Tag) -> list[Line]:
        """Also where a tag is named that may be the same."""
        alike = tags.shared(self._cited_by_stem.get(tag.stem, ()), [tag])
        return list(dict.fromkeys(line for each in alike for line in self.lines_with(each)))

    @cached_property
    def _cited_by_stem(self) -> dict[str, list[Tag]]:
        found = defaultdict(list)
        for first, *_others in self.cited.uses.values():
            found[first.tag.stem].append(first.tag)
        return found

    @cached_property
    def not_examined(self) -> list[Item]:
        return [item for item in self.items.values() if not self.uses(item.tag)]

    @cached_property
    def not_on_drawing(self) -> list[Tag]:
        """A recommendation may well name a device that is yet to be built."""
        return [
            uses[0].tag
            for key, uses in self.cited.uses.items()
            if key not in self.items and any(use.column != "recommendations" for use in uses)
        ]

    @cached_property
    def slips(self) -> dict[str, list[Tag]]:
        """By the key of a tag on either of those lists, what the other side has that is nearly the same."""
        near, found = NearMisses(item.tag for item in self.items.values()), defaultdict(list)
        departed = {tags.key(name) for name, *_present in self.study.departed_tags}
        for tag in self.not_on_drawing:
            # What has left the drawing was spelt right. It may have been given a suffix.
            alike = near.of(tag, self.cited.uses)
            for other in tags.shared(alike, [tag]) if tag.key in departed else alike:
                found[tag.key].append(other)
                found[other.key].append(tag)
        return dict(found)

    @cached_property
    def _marks(self) -> dict[tuple[int, int], list[Mark]]:
        found = defaultdict(list)
        for mark in Mark.objects.filter(study=self.study).order_by("id"):
            found[mark.drawing_id, mark.page].append(mark)
        return found

    def nodes_at(self, place: DrawingTag) -> list[int]:
        """The node that the team named, or else those whose marks take it in."""
        if place.node_id:
            return [place.node_id]
        pages = self.drawings[place.drawing_id].pages
        marks = self._marks.get((place.drawing_id, place.page), ()) if place.page <= len(pages) else ()
        taking = (
            mark.node_id
            for mark in marks
            if any(takes_in(mark.shape, mark.points, box, pages[place.page - 1]) for box in place.boxes)
        )
        return list(dict.fromkeys(taking))

    @cached_property
    def nodes_of(self) -> dict[str, list[int]]:
        """By a tag's key. One that no mark takes in belongs where it is cited."""
        found = {}
        for key, item in self.items.items():
            named = [each.node_id for each in item.places if each.node_id]
            nodes = named or [node for each in item.places for node in self.nodes_at(each)]
            nodes = nodes or [use.line.node for use in self.uses(item.tag)]
            found[key] = [node for node in dict.fromkeys(nodes) if node in self.cited.nodes]
        return found

    @cached_property
    def unread(self) -> list[tuple[Drawing, list[int]]]:
        """The pages that no reader has given a tag for, or not yet."""
        found = []
        for each in self.drawings.values():
            is_current = each.reading.get("file") == each.file
            pages = each.reading.get("unread", []) if is_current else list(range(1, len(each.pages) + 1))
            found += [(each, pages)] if pages else []
        return found

    @cached_property
    def _revised(self) -> list[Drawing]:
        """Also while one is being read again: what had left it stays away until a reader finds it."""
        return [each for each in self.drawings.values() if "earlier" in each.reading]

    def _is_shown(self, tag: Tag, drawing: Drawing) -> bool:
        """There or on another drawing. A list that still names a device does not put it back."""
        places = self.items[tag.key].places if tag.key in self.items else ()
        return any(e.drawing_id == drawing.id or self.drawings[e.drawing_id].format != LIST for e in places)

    def differences(self) -> Iterator[Difference]:
        for drawing in self._revised:
            if drawing.tags_state == Drawing.TagsState.READING or "former" not in drawing.reading:
                continue
            former = dict.fromkeys(map(self.tag_of, drawing.reading["former"]))
            now = [each for each in self.stored if each.drawing_id == drawing.id and not each.dismissed]
            present = dict.fromkeys(self.tag_of(each.tag) for each in now)
            # A tag that was corrected since has not gone.
            spellings = {tags.key(text) for e in now for text in (e.tag, e.as_read.get("tag", ""))}
            has_text = {each.page for each in now if each.source not in (each.Source.TYPED, each.Source.OCR)}
            by_hand = {
                self.tag_of(e.tag)
                for e in now
                if e.source == e.Source.TYPED
                and (e.as_read.get("by", "ocr") == "ocr" or e.page not in has_text)
            }
            yield Difference(
                drawing,
                [tag for tag in present if tag not in former],
                [tag for tag in former if tag.key not in spellings],
                [tag for tag in former if tag in by_hand],
            )

    def _gone_from(self, drawing: Drawing) -> list[Tag]:
        earlier = map(self.tag_of, drawing.reading.get("earlier", ()))
        return [tag for tag in earlier if not self._is_shown(tag, drawing)]

    def departed(self) -> list[list[str]]:
        """As `Study.departed_tags` holds them."""
        gone = sorted({tag for each in self._revised for tag in self._gone_from(each)}, key=str)
        present = defaultdict(list)
        for key, item in self.items.items() if gone else ():
            present[item.tag.stem].append(key)
        return [[str(tag), *sorted(set(present[tag.stem]) - {tag.key})] for tag in gone]

    @cached_property
    def orphans(self) -> list[Orphan]:
        """However many revisions ago the device left. A safeguard with a PFD is taken as credited too."""
        found: list[Orphan] = []
        for drawing in self._revised:
            gone = self._gone_from(drawing)
            for pk, safeguard in self.cited.safeguards.items() if gone else ():
                is_credited = pk in self.cited.layers or safeguard.pfd is not None
                needed = self.cited.needed_by(safeguard) if is_credited else []
                if lost := tags.shared(gone, [t for t in needed if not self._is_shown(t, drawing)]):
                    rows = set(self.cited.layers.get(pk, ()))
                    lines = [line for line in self.cited.lines if line.kind == "row" and line.id in rows]
                    found.append(Orphan(safeguard, lost, drawing, lines))
        return found


def state_of(study: Study) -> tuple[Any, ...]:
    """Equal until the study is changed."""
    return study.id, study.created, study.sequence, study.changed


def coverage_of(study: Study) -> Coverage:
    """Every screen of a meeting asks after each edit, and they share one answer. Not inside an edit."""
    return _remembered(study, state_of(study))


@lru_cache(maxsize=4)
def _remembered(study: Study, state: tuple[Any, ...]) -> Coverage:
    return Coverage(study)
