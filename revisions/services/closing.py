from collections.abc import Sequence

from hazop.models import Change
from hazop.services.writer import Writer
from revisions.models import Closure


def follow_closures(writer: Writer, changes: Sequence[Change]) -> None:
    """The writer itself then refuses what a closed study does not allow."""
    actions = [change.after["action"] for change in changes if change.kind == "closure"]
    if actions:
        writer.derive([(writer.study, {"closed": actions[-1] == Closure.Action.CLOSE})])
