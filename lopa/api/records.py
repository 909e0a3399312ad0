from hazop.api.base import RecordViewSet
from lopa.api import results
from lopa.models import (
    LopaScenario,
)


class LopaScenarioViewSet(RecordViewSet):
    model = LopaScenario
    order = ("study", *LopaScenario.WORKSHEET_ORDER)
    filtered_by = {"layer": "layers", "node": "row__cause__deviation__node"}
    declared = {"result": results.LopaResultSerializer(read_only=True)}
