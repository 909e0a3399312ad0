from collections.abc import Collection

from audit.models import Waiver
from hazop.services.kinds import Kind, register
from hazop.services.writer import Writer


@register
class WaiverKind(Kind[Waiver]):
    name = "waiver"
    model = Waiver
    inputs = ("finding", "facts", "text", "reason")
    results = ("author", "written")

    def allows(self, writer: Writer, record: Waiver, fields: Collection[str] | None) -> bool:
        """A waiver is signed, so it is given or withdrawn, never changed."""
        return (fields is None or record._state.adding) and super().allows(writer, record, fields)

    def prepare(self, writer: Writer, record: Waiver, changed: Collection[str]) -> None:
        record.author = record.author or writer.user.username
