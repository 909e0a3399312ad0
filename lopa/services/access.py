from hazop.models import Role, has_role
from hazop.services.errors import Forbidden
from hazop.services.writer import Writer


def require_editor(writer: Writer) -> None:
    """For an action on many records, which must refuse a viewer even when it finds none to change."""
    if not has_role(writer.role, Role.EDITOR):
        raise Forbidden
