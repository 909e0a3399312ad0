"""Starting text for the sections that nearly every report has. It is model-written."""

from django.utils.translation import gettext as _

from hazop.models import Study


def starting_text(starter: str, study: Study) -> tuple[str, str]:
    """The Markdown, and the built-in section that it precedes."""
    if starter == "introduction":
        return _introduction(), "summary"
    return (_method(), "matrix") if starter == "method" else (_conclusions(), "references")


def _introduction() -> str:
    return _(
        "This report records the study “{{title}}”. Its purpose is to find what could go wrong, to judge "
        "whether the safeguards in place are enough, and to recommend what more is needed.\n\n"
        "The findings hold for the design and the procedures shown in the reference documents. A later "
        "change to either should be reviewed against this study."
    )


def _method() -> str:
    return _(
        "The team took one node at a time. For each, it:\n\n"
        "1. agreed on the design intent and the boundaries;\n"
        "2. looked for the causes of each deviation;\n"
        "3. followed each cause to its consequences, as if no safeguard worked;\n"
        "4. listed the safeguards in place, and rated the risk on the matrix of this report;\n"
        "5. made a recommendation where it judged the risk too high, or lacked information.\n\n"
        "The worksheets were written during the meetings, in view of the team."
    )


def _conclusions() -> str:
    return _(
        "| Finding | Count |\n| --- | --- |\n"
        "| Scenarios recorded | {{scenarios}} |\n"
        "| Scenarios of intolerable risk | {{intolerable_scenarios}} |\n"
        "| Scenarios not yet rated | {{unrated_scenarios}} |\n"
        "| Recommendations still open | {{open_recommendations}} |\n\n"
        "The risk after recommendations is reached only once they have been carried out. Each needs an "
        "owner and a date, and its closing should be recorded with evidence."
    )
