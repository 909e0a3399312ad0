"""Checking what an extract asks for, and saying what it holds."""

from django.utils.translation import gettext as _

from hazop.services.errors import Invalid
from reports.contents.source import Source
from reports.options import UNRATED, not_one_of


def described(source: Source) -> str:
    """Blank for the whole study. Raises Invalid for something that the study does not have."""
    if not source.extract:
        return ""
    known = {
        "nodes": {str(each.record.id): each.number for each in source.every_node},
        "classes": {code: source.risk_cell(code)["text"] for code in source.classes}
        | {UNRATED: _("Incomplete")},
        "columns": {each.id: each.title or each.label for each in source.form.columns},
        "recommendations": {str(key): each.shown_number for key, each in source.recommendations.items()},
    }
    labels = (source.nodes_word, _("Risk classes"), _("Columns"), _("Recommendations"))
    parts = [_("This is an extract, and not the whole study.")]
    for (name, choices), label in zip(known.items(), labels, strict=True):
        if problem := not_one_of(wanted := getattr(source.extract, name), choices):
            raise Invalid({name: problem})
        if wanted:
            names = dict.fromkeys(text for key, text in choices.items() if key in wanted)
            parts.append(f"{label}: {', '.join(names)}.")
    return " ".join(parts)
