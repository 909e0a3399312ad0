"""How the figures were reached, for just the methods that this study uses."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from dashboard.pictures import picture_of
from dashboard.studies import figures_of
from hazop.services.wording import fuzzy_option_labels
from hazop.study_methods.rewording import speaking
from lopa.models import EventTree, HumanTask, LopaScenario
from reports.contents import blocks
from reports.contents.source import Source
from reports.contents.summary import MODEL_CHARTS, drawn_charts
from reports.document import Block, Section
from screening.models import Screening
from sil.models import SafetyFunction


def methods_section(source: Source) -> Section:
    methods = list(_methods(source))
    content: list[Block] = []
    for name, text in methods:
        content += [blocks.subheading(name), blocks.paragraph(text)]
        if name == _("Fuzzy risk") and source.for_print and not source.extract:
            figures = figures_of(source.study)
            content += drawn_charts(filter(None, (picture_of(figures, each) for each in MODEL_CHARTS)))
    return blocks.section("methods", content, [(_("Methods"), blocks.facts(methods))])


def _methods(source: Source) -> Iterator[tuple[str, str]]:
    method = source.study.study_method
    with speaking(None):
        about = str(method.label), str(method.description)
    yield about
    yield _("Risk rating"), " ".join(_rating(source))
    if any(":fuzzy_risk" in parts for parts in source.rated.values()):
        yield _("Fuzzy risk"), _fuzzy(source)
    for model, name, describe in (
        (Screening, "FURIA", _furia),
        (LopaScenario, "LOPA", _lopa),
        (HumanTask, _("Human error"), _human_error),
        (EventTree, _("Event trees"), _event_trees),
        (SafetyFunction, _("Safety functions"), _sif),
    ):
        if model.objects.filter(study=source.study).exists():
            yield name, describe()


def _rating(source: Source) -> Iterator[str]:
    if limits := source.study.risk_matrix.action_limits:
        yield _(
            "Action is needed at an RPN of %(rpn)d or more, and at a severity of %(severity)d or more "
            "whatever the RPN. A scenario that lacks a rating is reported as incomplete, unless it needs "
            "action anyway."
        ) % dict(limits)
    else:
        yield _(
            "The risk class is the cell of the matrix for the scenario's likelihood and its worst severity "
            "among the consequence categories. Where only a frequency is given, the likelihood is the band "
            "that holds it, and a frequency on a limit belongs to the higher band. A scenario that lacks "
            "either input is reported as incomplete, never as tolerable."
        )
    if any(source.categories_with(stage, "likelihoods") for stage in source.rated):
        yield _("A category with a likelihood of its own gets its own class, and the worst class governs.")
    if any(source.categories_with(stage, "quantities") for stage in source.rated):
        yield _(
            "A quantity gives the severity whose band holds it. If a typed level differs, the worse holds."
        )
    if any(row.same_as for row in source.rows.values()):
        yield _("A row that only refers to another has no rating of its own, and is not counted again.")


def _fuzzy(source: Source) -> str:
    labels, chosen = fuzzy_option_labels(), source.matrix["fuzzy"]
    return _(
        "The matrix class alone decides whether a risk is tolerable. The fuzzy value puts scenarios in "
        "order, on a scale from 1 for the lowest class to %(classes)d for the highest. Each level of "
        "frequency and severity is a fuzzy set, and each cell of the matrix is a rule. The rules are "
        "combined by min-max inference, after Prado (2018, UNICAMP). Shape of the sets: %(shape)s. "
        "Defuzzifier: %(defuzzifier)s."
    ) % {
        "classes": len(source.classes),
        "shape": labels["shape"][chosen["shape"]].lower(),
        "defuzzifier": labels["defuzzifier"][chosen["defuzzifier"]].lower(),
    }


def _furia() -> str:
    return _(
        "FURIA (Fleming and Garcia) rates an accident from 0 to 10 by fuzzy rules on its frequency and "
        "physical data, to choose the scenarios that need a quantitative analysis: none under 4, a closer "
        "look from 4, and a quantitative analysis from 6. It is for screening, and calculates no dispersion, "
        "radiation or overpressure. Its authors published only a few of its terms and rules. The rest are "
        "Guideword's own design, or this study's where the team edited them."
    )


def _lopa() -> str:
    return _(
        "A layer of protection analysis multiplies the initiating frequency by the enabling conditions, the "
        "conditional modifiers and the PFD of each independent protection layer. The result, divided by the "
        "tolerable frequency, is the risk reduction factor (RRF) that a safety function must still give, and "
        "the highest among the consequence categories governs. An RRF above 10 calls for SIL 1, above 100 "
        "for SIL 2, above 1,000 for SIL 3 and above 10,000 for SIL 4. A layer earns credit only if it is "
        "specific, independent, dependable and auditable. One that breaks a rule of credit is shown with the "
        "reason, and with the team's justification if it keeps its credit."
    )


def _human_error() -> str:
    return _(
        "SPAR-H starts from a nominal probability of error of 0.01 for diagnosis and 0.001 for action, and "
        "multiplies each by eight performance shaping factors. The two parts are added, adjusted for any "
        "dependence on an earlier error, and multiplied by the opportunities a year. Two sets of multipliers "
        "are shown, with their sources. Only the one in use enters other figures."
    )


def _event_trees() -> str:
    return _(
        "The frequency of an outcome is the initiating frequency multiplied by the probability of each "
        "branch on its path. The branches of each fork add up to 1."
    )


def _sif() -> str:
    return _(
        "The required SIL of a safety function comes from LOPA, from the calibrated risk graph, or from "
        "both. The achieved SIL is the least of what its probability of failure, its architecture and the "
        "systematic capability of its devices allow. PFDavg and PFH follow the simplified equations of "
        "IEC 61508-6, annex B, unless a group has a certified figure or a PFD integrated over time. A data "
        "sheet says where capability is not assessed."
    )
