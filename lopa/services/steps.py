"""The edits that LOPA's pages send, besides creating, updating and deleting."""

from collections.abc import Callable

from hazop.models import Row
from hazop.services.errors import Refused
from hazop.services.kinds import Values, kind_of
from hazop.services.steps import Step
from lopa.services.groups import group_by_consequence
from lopa.services.libraries import copy_libraries
from lopa.services.links import link_frequency
from lopa.services.refusals import no_lopa_of_its_own
from lopa.services.sending import rows_from, send_rows
from lopa.services.waiting import discard_refused


def _send(step: Step) -> Values:
    """One `row`, or all from a `risk` class or a `severity` up."""
    writer, values = step.writer, step.values
    if "row" in values:
        row = writer.get(kind_of(Row), values["row"])
        if row.same_as_id:
            raise Refused(no_lopa_of_its_own())
        return {"count": len(send_rows(writer, [row]))}
    return {"count": len(send_rows(writer, rows_from(writer, values.get("risk"), values.get("severity"))))}


def _link(step: Step) -> None:
    link_frequency(step.writer, step.values)


LOPA_OPERATIONS: dict[str, Callable[[Step], Values | None]] = {
    "send_to_lopa": _send,
    "discard_refused": discard_refused,
    "link_frequency": _link,
    "group_by_consequence": lambda step: {"count": len(group_by_consequence(step.writer))},
    "copy_lopa_libraries": lambda step: {"count": copy_libraries(step.writer, step.values.get("source"))},
}
