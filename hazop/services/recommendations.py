from collections.abc import Collection

from hazop.models import Recommendation
from hazop.services.bulk import update_all
from hazop.services.kinds import Kind, register
from hazop.services.writer import Writer


@register
class RecommendationKind(Kind[Recommendation]):
    name = "recommendation"
    model = Recommendation
    inputs = ("text", "owner", "due", "status", "response")
    results = ("number",)
    searched = ("text", "owner")

    def prepare(self, writer: Writer, record: Recommendation, changed: Collection[str]) -> None:
        if not record.number:
            writer.study.last_recommendation_number += 1
            update_all([writer.study], ["last_recommendation_number"])
            record.number = writer.study.last_recommendation_number
