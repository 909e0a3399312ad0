"""Refusing a step that would replace or delete what its author had not seen."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from hazop.models import Change, Edit
from hazop.services.errors import Conflict
from hazop.services.kinds import KINDS
from hazop.services.unseen import changed_cells, changes_since, recoding_since
from hazop.services.writer import Writer


def refuse_unseen(writer: Writer, seen: int, made: Sequence[Change]) -> None:
    """`made` are a step's own changes, and `seen` is the last change that its author knew of."""
    if seen >= writer.study.sequence:
        return
    made = [change for change in made if not change.derived]
    if any(map(_uses_codes, made)) and (edit := recoding_since(writer.study, seen)):
        message = _(
            "%(user)s changed the levels of the risk matrix meanwhile. Check this against the new ones."
        )
        raise Conflict(message % {"user": edit.author}, user=edit.author)
    for mine, theirs in _meetings(writer, seen, made):
        if mine.action == Change.Action.DELETE:
            _refuse_to_delete(writer, mine, theirs)
        else:
            _refuse_to_overwrite(writer, mine, theirs)


def refuse_unseen_rewording(writer: Writer, seen: int, kind: str, record_id: int, text: str) -> None:
    """For an entry of a list that is typed over or cleared: the row's own links do not show its wording."""
    if seen < writer.study.sequence:
        for theirs in changes_since(writer.study, seen, kind, [record_id]):
            if (
                _is_elsewhere(writer, theirs)
                and theirs.before
                and changed_cells(theirs).get(("text",)) == text
            ):
                raise _overwriting(writer, theirs.edit, text)


def _uses_codes(change: Change) -> bool:
    if change.after is None:
        return False
    if change.kind == "study":
        return "matrix_definition" in change.after
    return any(change.after.get(name) for name in KINDS[change.kind].coded)


def _meetings(writer: Writer, seen: int, made: Sequence[Change]) -> Iterator[tuple[Change, Change]]:
    """Each of the step's changes, with each unseen change to the same record."""
    by_kind: dict[str, dict[int, list[Change]]] = defaultdict(lambda: defaultdict(list))
    for change in made:
        if change.action != Change.Action.CREATE:
            by_kind[change.kind][change.record_id].append(change)
    for kind, mine in by_kind.items():
        for theirs in changes_since(writer.study, seen, kind, list(mine)):
            if theirs.after and _is_elsewhere(writer, theirs):
                yield from ((change, theirs) for change in mine[theirs.record_id])


def _is_elsewhere(writer: Writer, change: Change) -> bool:
    return change.edit.client != writer.edit.client and not change.edit.is_repair


def _refuse_to_overwrite(writer: Writer, mine: Change, theirs: Change) -> None:
    if theirs.action != Change.Action.UPDATE:
        return
    kind, written = KINDS[mine.kind], changed_cells(theirs)
    for path, old, new in kind.input_differences(mine.before, mine.after):
        if path[0] in kind.links and path in written:
            # Two people may add to one list. Only going back on what the other has just done loses anything.
            if (set(written[path]) ^ set(theirs.before[path[0]])) & (set(old) ^ set(new)):
                names = kind.links[path[0]].objects.filter(pk__in=old)
                raise _overwriting(writer, theirs.edit, "; ".join(map(str, names)))
        elif path in written and written[path] == old:
            raise _overwriting(writer, theirs.edit, old)


def _refuse_to_delete(writer: Writer, mine: Change, theirs: Change) -> None:
    kind = KINDS[mine.kind]
    if any(value and path[0] not in kind.references for path, value in changed_cells(theirs).items()):
        message = _("%(user)s has just changed the %(kind)s “%(text)s”, so nothing was deleted.")
        words = {"kind": kind.model._meta.verbose_name, "text": str(mine.record)[:200]}
        raise Conflict(message % (words | {"user": theirs.edit.author}), user=theirs.edit.author)


def _overwriting(writer: Writer, edit: Edit, value: object) -> Conflict:
    if edit.user_id == writer.user.id:
        message = _("You changed this elsewhere while you were editing it here.")
    else:
        message = _("%(user)s changed this while you were editing it.") % {"user": edit.author}
    return Conflict(message, user=edit.author, theirs=value)
