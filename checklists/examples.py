"""Writing each method's example into a new study. It is here because an example may hold checklists."""

from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from checklists.models import Incident
from checklists.services import add_checklist
from hazop.extensions import Example
from hazop.models import CRITERIA, Cause, Deviation, Node, Recommendation, Row, Safeguard
from hazop.services.kinds import KINDS, Values, kind_of
from hazop.services.writer import Writer
from hazop.study_methods import METHODS, Method
from hazop.study_methods.example import ExampleRow, Layer, MethodExample

_AFTER_THE_PUBLISHED = 10


def method_examples() -> dict[str, Example]:
    return {
        name.replace("_", "-"): Example(
            example.title,
            example.description,
            partial(_study_values, method, example),
            partial(_fill, example),
            _AFTER_THE_PUBLISHED,
        )
        for name, method in METHODS.items()
        if (example := method.example)
    }


def _study_values(method: Method, example: MethodExample) -> Values:
    caveat = _("A model-written example of an invented plant. Its ratings and figures are illustrations.")
    return {
        "title": _("%(title)s (model-written example)") % {"title": example.title},
        "method": method.name,
        "matrix": method.matrix,
        "assumptions": caveat,
    }


def _fill(example: MethodExample, writer: Writer) -> None:
    for each in example.nodes():
        node = writer.create(Node, {"title": each.title, "design_intent": each.design_intent})
        deviations: dict[str, Deviation] = {}
        for row in each.rows:
            if row.deviation not in deviations:
                words = {"text": row.deviation, "parameter": row.parameter, "guide_word": row.guide_word}
                deviations[row.deviation] = writer.create(Deviation, {"node": node, **words})
            _add_row(writer, deviations[row.deviation], row)
    for library, answers in example.checklists().items():
        questions = add_checklist(writer, {"library": library}).questions.order_by("position")
        for question, (answer, comment) in zip(questions, answers, strict=False):
            writer.update(question, {"answer": answer, "comment": comment})


def _add_row(writer: Writer, deviation: Deviation, example: ExampleRow) -> None:
    source = _("A typical figure, for illustration")
    safeguards = {each: writer.create(Safeguard, _safeguard(each, source)) for each in example.safeguards}
    actions = [
        writer.create(Recommendation, {"text": text}) for text in filter(None, [example.recommendation])
    ]
    row = writer.create(
        Row,
        {
            "cause": writer.create(Cause, {"deviation": deviation, "text": example.cause}),
            "consequence": example.consequence,
            "detection": example.detection,
            "ratings": {"current": example.rating},
            "safeguards": list(safeguards.values()),
            "recommendations": actions,
        },
    )
    if example.initiating_frequency:
        layers = [record for each, record in safeguards.items() if isinstance(each, Layer)]
        initiating = {
            "initiating_frequency": example.initiating_frequency,
            "initiating_justification": source,
        }
        writer.create(KINDS["lopa_scenario"].model, {"row": row, "layers": layers} | initiating)
    if example.incident:
        text, lesson = example.incident
        writer.create(Incident, {"text": text, "lesson": lesson, "rows": [row]})


def _safeguard(safeguard: str | Layer, source: str) -> dict[str, Any]:
    text = safeguard if isinstance(safeguard, str) else safeguard.text
    values = {"text": text} | kind_of(Safeguard).implied_by(text)
    if isinstance(safeguard, str):
        return values
    return values | vars(safeguard) | {"criteria": list(CRITERIA), "pfd_justification": source}
