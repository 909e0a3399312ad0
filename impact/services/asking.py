"""The tags and hours of a question, as they were typed."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from hazop.methods.decimals import HOURS_A_YEAR
from hazop.methods.quantities import parse_number
from hazop.methods.tags import Tag
from hazop.models.fields import read_quantity
from hazop.services.cleaning import clean_text
from hazop.services.errors import Invalid
from impact.index.keeping import Indexed
from impact.methods.terms import items_of, tags_of

MOST_TAGS, _LONGEST_ITEM = 100, 200
MOST_HOURS = 10 * HOURS_A_YEAR


def clean_site(value: Any) -> str:
    if not (str(value).isascii() and str(value).isdigit()):
        raise Invalid({"site": _("Give the id of a site.")})
    return str(value)


def clean_tags(value: Any, field: str = "tags") -> list[str]:
    """From a list of texts, or from one text with commas."""
    given = [value] if isinstance(value, str) else value
    if not isinstance(given, list) or not all(isinstance(each, str) for each in given):
        raise Invalid({field: _("Give one or more tags, such as PSV-101, LT-102A.")})
    too_many = Invalid({field: _("Give at most %d tags, with commas between them.") % MOST_TAGS})
    if sum(map(len, given)) > MOST_TAGS * 40:
        raise too_many
    try:
        items = items_of(map(clean_text, given))
    except ValidationError as error:
        raise Invalid({field: error.messages}) from None
    if not items:
        raise Invalid({field: _("Give one or more tags, such as PSV-101, LT-102A.")})
    if len(items) > MOST_TAGS or max(map(len, items)) > _LONGEST_ITEM:
        raise too_many
    return items


def clean_hours(value: Any) -> float:
    try:
        hours = None if isinstance(value, bool | list | dict) else read_quantity(parse_number, _bare(value))
    except ValidationError as error:
        raise Invalid({"hours": error.messages}) from None
    if hours is None or not 0 < hours <= MOST_HOURS:
        raise Invalid(
            {"hours": _("Give the hours out of service: more than 0, and at most %d.") % MOST_HOURS}
        )
    return hours


def _bare(value: Any) -> Any:
    return value.strip().removesuffix("h") if isinstance(value, str) else value


class Asked:
    """Each item is read under every tag pattern among the studies, and all of those readings count."""

    def __init__(self, items: Sequence[str], studies: Iterable[Indexed]) -> None:
        patterns = dict.fromkeys(("", *(study.tag_pattern for study in studies)))
        self._readings = {item: [tags_of(item, pattern) for pattern in patterns] for item in items}
        self.tags = list(
            dict.fromkeys(tag for each in self._readings.values() for one in each for tag in one)
        )

    def covers(self, tag: Tag) -> bool:
        return any(map(tag.may_be, self.tags))

    def names_exactly(self, tag: Tag) -> bool:
        return any(each.key == tag.key for each in self.tags)

    def missing_from(self, found: Iterable[Tag]) -> list[str]:
        """As typed, unless the item was a list."""
        known, missing = set(found), list[str]()
        for item, readings in self._readings.items():
            options = [([tag for tag in one if not any(map(tag.may_be, known))], one) for one in readings]
            unfound, whole = min(options, key=lambda option: len(option[0]))
            missing += [item] if unfound and len(whole) == 1 else map(str, unfound)
        return list(dict.fromkeys(missing))
