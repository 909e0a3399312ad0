"""What each placeholder stands for now. The counts are the whole study's, in an extract too."""

from collections import Counter

from django.utils.translation import gettext as _

from hazop.methods.urgency import class_tolerability
from hazop.models import Meeting
from lopa.services.verdicts import worded
from reports.contents import blocks
from reports.contents.control import date_of, signatures
from reports.contents.source import Source
from reports.document import Revision
from reports.models import Letterhead


def live_figures(
    source: Source, letterhead: Letterhead, revision: Revision | None, subtitle: str
) -> dict[str, str]:
    study, today = source.study, date_of(revision)
    texts = {
        "title": study.title,
        "subtitle": subtitle,
        "site": study.site,
        "moc_reference": study.moc_reference,
        **{name: getattr(letterhead, name) for name in ("client", "project", "company", "document_number")},
        "revision": revision["label"] if revision else _("Draft"),
        "date": blocks.day_text(today),
        "status": _("Issued") if revision else _("Draft, not issued"),
        "issued_by": revision["issuer"] if revision else "",
    }
    for role, (name, on) in signatures(letterhead, revision).items():
        texts |= {f"{role}_by": name, f"{role}_on": blocks.day_text(on) if on else ""}
    rows = (row for row in source.rows.values() if not row.same_as)
    classes = Counter(class_tolerability(study.risk_matrix, row.standing_risk) for row in rows)
    verdicts = Counter(worded(each).code for each in source.lopa_results.values())
    unfinished = [each for each in source.recommendations.values() if each.status in each.UNFINISHED]
    counts = {
        "nodes": len(source.every_node),
        "deviations": sum(len(node.deviations) for node in source.every_node),
        "scenarios": classes.total(),
        **{f"{name}_scenarios": classes[name] for name in ("intolerable", "moderate", "tolerable")},
        "unrated_scenarios": classes[None],
        "safeguards": len(source.safeguards),
        "recommendations": len(source.recommendations),
        "open_recommendations": len(unfinished),
        "closed_recommendations": len(source.recommendations) - len(unfinished),
        "overdue_recommendations": sum(bool(each.due and each.due < today) for each in unfinished),
        "lopa_scenarios": verdicts.total(),
        "lopa_met": verdicts["met"],
        "lopa_gaps": verdicts["gap"],
        "meetings": Meeting.objects.filter(study=study).count(),
    }
    return texts | {name: str(count) for name, count in counts.items()}
