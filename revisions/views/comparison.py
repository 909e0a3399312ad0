"""A comparison in words."""

from contextlib import suppress
from typing import Any

from django.core.paginator import Paginator
from django.db.models import DateField, JSONField
from django.http import HttpRequest, HttpResponse
from django.utils.formats import get_format
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from hazop.form import Form
from hazop.methods.notation import written
from hazop.models import Role, Row, Study
from hazop.services.dates import day_text
from hazop.services.errors import Refused
from hazop.services.history import worded_parts
from hazop.services.kinds import KINDS, Values
from hazop.services.wording import in_language, matrix_in_language, part_labels
from hazop.views.access import in_study
from hazop.views.pages import study_page
from revisions.methods.wording import marked_words
from revisions.services.comparing import PRESENT, compare, moments, usual_pair

_PARTS = ("risks", "changed", "added", "removed", "records")
_PAGE = 200


@require_safe
@in_study(Role.VIEWER)
def comparison(request: HttpRequest, study: Study) -> HttpResponse:
    known = list(moments(study).values())
    first, second = (request.GET["from"], PRESENT) if "from" in request.GET else usual_pair(known)
    second = request.GET.get("to", second)
    context: dict[str, Any] = {"moments": known, "first": first, "second": second}
    try:
        found = compare(study, first, second)
    except Refused as refusal:
        context["problem"] = str(refusal)
    else:
        words = _Words(study)
        pages = {part: Paginator(found[part], _PAGE).get_page(request.GET.get(part)) for part in _PARTS}
        for entry in (*pages["changed"], *pages["records"]):
            words.add_to(entry)
        for row in (row for part in ("risks", "added", "removed") for row in pages[part]):
            row |= {side: words.risk(row[side]) for side in ("risk", "old", "new") if row.get(side)}
        rows = [row for part in ("risks", "changed", "added") for row in pages[part]]
        ids = dict(
            Row.objects.filter(study=study, key__in=[row["key"] for row in rows]).values_list("key", "id")
        )
        for row in rows:
            row["id"] = ids.get(row["key"])
        context["pair"] = urlencode({"from": first, "to": second})
        context |= pages | {"same": not any(found[part] for part in _PARTS), "stages": words.parts}
    return study_page(request, study, "revisions/comparison.html", context, tab="revisions")


class _Words:
    def __init__(self, study: Study) -> None:
        matrix, self.study, self.form = (
            matrix_in_language(study.matrix_definition),
            study,
            study.current_form(),
        )
        self.classes = {each["code"]: each["name"] or each["code"] for each in matrix["classes"]}
        pairs = zip(study.matrix_definition["classes"], matrix["classes"], strict=True)
        self._class_names = {stored["name"]: shown["name"] for stored, shown in pairs}
        self.parts = part_labels(study.matrix_definition) | _more_parts() | self.form.stages

    def risk(self, risk_class: dict[str, str]) -> dict[str, str]:
        """It may be a class of an earlier matrix."""
        name = risk_class["name"]
        return risk_class | {"name": self._class_names.get(name) or in_language(name)}

    def add_to(self, entry: Values) -> None:
        kind = KINDS[entry.get("kind", "row")]
        entry["noun"] = capfirst(kind.model._meta.verbose_name)
        if "date" in kind.fields and "name" in entry:
            # A meeting, for one, has only its date for a name.
            with suppress(ValueError):
                entry["name"] = day_text(entry["name"])
        if any(cell["path"] == ["form", "columns"] for cell in entry["cells"]):
            # That list only mirrors the form.
            entry["cells"] = [cell for cell in entry["cells"] if cell["path"] != ["extra_columns"]]
        for cell in entry["cells"]:
            name, *inner = cell["path"]
            field = kind.fields.get(name)
            codes = dict(kind.code_words()) if isinstance(field, JSONField) else {}
            labels = [str(codes.get(part) or self.parts.get(part, part.replace("_", " "))) for part in inner]
            if not (inner and name in ("ratings", *kind.results)):
                # A row also shows what it lives under.
                own = field or (KINDS[name].model._meta if name in KINDS else None)
                labels.insert(0, str(own.verbose_name) if own else name)
            cell["label"] = self._column(kind.name, name, inner) or capfirst(" · ".join(filter(None, labels)))
            if cell["path"] == ["form", "columns"]:
                cell |= {side: self._columns(cell[side]) for side in ("old", "new")}
            if name in kind.files or name in kind.wordless:
                earlier, later = _in_place_of_code(is_file=name in kind.files)
                cell["was"] = [(earlier, True)] if cell["old"] else []
                cell["now"] = [(later, True)] if cell["new"] else []
                continue
            choices = dict(field.flatchoices) | codes if field and not field.is_relation else {}
            choices = self.classes if name == "ratings" and inner[-1] == "risk" else choices
            if type(field) is DateField:
                # An imported revision may hold anything.
                with suppress(ValueError, AttributeError):
                    cell |= {side: day_text(cell[side]) for side in ("old", "new") if cell[side]}
            was, now = (_text(cell[side], choices) for side in ("old", "new"))
            if was == now:
                # They differ by less than the figures that are usually shown.
                was, now = str(cell["old"]), str(cell["new"])
            cell["was"], cell["now"] = marked_words(was, now)

    def _column(self, kind: str, field: str, inner: list[str]) -> str:
        """What the form calls this cell, where it has a column for it."""
        if field == "extra" and inner:
            return next((each.label for each in self.form.own(kind) if each.id == inner[0]), inner[0])
        column = self.form.get(field) if kind == "row" and not inner else None
        return column.label if column and not column.is_own else ""

    def _columns(self, stored: Any) -> str:
        """The headings that the worksheet shows, with what a team's own column takes."""
        try:
            form = Form(self.study.study_method.columns(), {"columns": stored or []})
        except (TypeError, KeyError):
            return str(stored)
        types = {"text": _("Text"), "number": _("Number"), "date": _("Date"), "boolean": _("Yes or no")}
        return " · ".join(
            f"{each.label} ({', '.join(each.choices) or types.get(each.type, '')})"
            if each.is_own
            else each.label
            for each in form.shown
            if not each.when_used
        )


def _more_parts() -> dict[str, str]:
    return {
        "columns": _("Columns"),
        "stages": "",
        "numbering": _("Numbering"),
        "frozen": _("Frozen"),
        "likelihoods": _("Likelihood"),
        "quantities": _("Quantity"),
        "detection": _("Detection"),
        "rpn": _("RPN"),
        **{
            name: capfirst(str(KINDS[name].model._meta.verbose_name))
            for name in ("node", "row", "recommendation")
        },
    }


def _in_place_of_code(*, is_file: bool) -> tuple[str, str]:
    """A digest, or a list of coordinates, tells a reader nothing but that it changed."""
    return (_("The earlier file"), _("A new file")) if is_file else (_("As it was"), _("Changed"))


def _text(value: Any, choices: dict[Any, Any]) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return written(value, get_format("DECIMAL_SEPARATOR"))
    if isinstance(value, list | dict):
        parts = [_text(each, choices) for each in (worded_parts(value) if isinstance(value, dict) else value)]
        is_flat = isinstance(value, dict) or all(len(each) < 12 for each in parts)
        return (" · " if is_flat else "\n").join(filter(None, parts))
    return "" if value is None else str(choices.get(value, value))
