"""Where the other apps plug into hazop's pages. Each states its part in a `Contribution`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet
from django.http import QueryDict

from hazop.models import GUEST, Row, Study
from hazop.services.writer import Writer

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Tab:
    """A page of a study. Tabs with the same `section` number go together, named after the first."""

    section: int
    url_name: str
    label: "StrOrPromise"
    order: int = 0
    section_label: "StrOrPromise" = ""
    shown: Callable[[Study], bool] = lambda study: True


def for_members(study: Study) -> bool:
    return study.role != GUEST


@dataclass(frozen=True)
class PageData:
    """What a page's store starts from. `notes` is any JSON that is not a record."""

    records: Iterable[QuerySet[Any]] = ()
    notes: Mapping[str, Any] = field(default_factory=dict)
    # The filters pick a few records out of many, so they must lead the query, and not the study.
    selective: bool = False


@dataclass(frozen=True)
class WorksheetExtension:
    """`module` is a static file whose default export extends the worksheet; see worksheet/page.js."""

    module: str
    records: Callable[[Study, QuerySet[Row]], Iterable[QuerySet[Any]]] = lambda study, rows: ()


@dataclass(frozen=True)
class Example:
    """`values` gives the new study's own fields, and `fill` writes the rest."""

    title: "StrOrPromise"
    description: "StrOrPromise"
    values: Callable[[], Mapping[str, Any]]
    fill: Callable[[Writer], None]
    order: int = 0


TABS: list[Tab] = []
LOADERS: dict[str, Callable[[Study, QueryDict], PageData]] = {}
WORKSHEET_EXTENSIONS: list[WorksheetExtension] = []
# By kind, the URL name of the page that lists it. What lives under a row is found in the worksheet.
RECORD_PAGES: dict[str, str] = {}
EXAMPLES: dict[str, Example] = {}
# Templates to include, by place: "start" (a way to start a study), "home" (a card),
# "account" (the user's menu), "study" (under the tabs),
# "sized" (under a LOPA scenario that sizes the safeguard `sif`).
SLOTS: dict[str, list[str]] = {"start": [], "home": [], "account": [], "study": [], "sized": []}
