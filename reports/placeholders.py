"""The names that own text and a Word template may cite in double braces. They are only ever looked up."""

import re
from collections.abc import Iterable, Mapping

from django.utils.translation import gettext as _

PLACEHOLDER = re.compile(r"\{\{([^{}]{0,80})\}\}")
BODY, CONTENTS = "report", "contents"


def name_of(found: re.Match[str]) -> str:
    return found[1].strip().lower()


def filled_in(text: str, values: Mapping[str, str]) -> str:
    """An unknown name stays as it was typed."""
    return PLACEHOLDER.sub(lambda found: values.get(name_of(found), found[0]), text)


def unknown(names: Iterable[str], *, in_template: bool = False) -> list[str]:
    known = descriptions() | (template_descriptions() if in_template else {})
    return [f"{{{{{name}}}}}" for name in dict.fromkeys(names) if name not in known]


def descriptions() -> dict[str, str]:
    return {
        "title": _("The study’s title"),
        "subtitle": _("The kind of report"),
        "site": _("Site"),
        "client": _("Client"),
        "project": _("Project"),
        "company": _("Company"),
        "document_number": _("Document number"),
        "revision": _("Revision"),
        "date": _("Date"),
        "status": _("Issued, or a draft"),
        "issued_by": _("Issued by"),
        "prepared_by": _("Prepared by"),
        "prepared_on": _("Prepared on"),
        "checked_by": _("Checked by"),
        "checked_on": _("Checked on"),
        "approved_by": _("Approved by"),
        "approved_on": _("Approved on"),
        "moc_reference": _("Management of change"),
        "nodes": _("Nodes"),
        "deviations": _("Deviations"),
        "scenarios": _("Scenarios"),
        "intolerable_scenarios": _("Scenarios of intolerable risk"),
        "moderate_scenarios": _("Scenarios that are tolerable only if ALARP"),
        "tolerable_scenarios": _("Scenarios of tolerable risk"),
        "unrated_scenarios": _("Scenarios not yet rated"),
        "safeguards": _("Safeguards"),
        "recommendations": _("Recommendations"),
        "open_recommendations": _("Recommendations still open"),
        "closed_recommendations": _("Closed recommendations"),
        "overdue_recommendations": _("Overdue recommendations"),
        "lopa_scenarios": _("LOPA scenarios"),
        "lopa_met": _("LOPA scenarios that meet their target"),
        "lopa_gaps": _("LOPA scenarios that fall short"),
        "meetings": _("Meetings"),
    }


def template_descriptions() -> dict[str, str]:
    return {
        BODY: _("Where the body goes"),
        CONTENTS: _("Where the contents go, if not before the body"),
        "logo": _("Your logo"),
        "client_logo": _("The client’s logo"),
    }
