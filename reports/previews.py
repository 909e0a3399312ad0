"""An own section as HTML, drawn from the very blocks that the report prints."""

from django.template.loader import render_to_string

from hazop.models import Study
from reports.contents import own
from reports.contents.live_figures import live_figures
from reports.contents.source import Source
from reports.kinds import only
from reports.models import Letterhead
from reports.placeholders import PLACEHOLDER


def preview_of(study: Study, text: str) -> str:
    values = {}
    if PLACEHOLDER.search(text):
        subtitle = str(study.study_method.report_title)
        values = live_figures(Source(study), only(Letterhead, study), None, subtitle)
    markdown = own.markdown_for(study, values)
    return render_to_string(
        "reports/preview.html", {"blocks": markdown.blocks(text), "problems": markdown.problems}
    )
