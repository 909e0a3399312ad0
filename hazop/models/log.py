"""The change log: the one source of history, undo and live updates."""

from typing import Any, NoReturn

from django.db import models
from django.db.models.base import ModelState
from django.utils import timezone

from accounts.models import User
from hazop.models.records import Record
from hazop.models.studies import Study

_BLANK_CHANGE = {"id": None, "sequence": None, "edit_id": None, "derived": False, "cited": None}


class Edit(models.Model):
    """One thing that a person did, however many records it changed: the unit of undo."""

    class Purpose(models.TextChoices):
        DO = "do"
        UNDO = "undo"
        REDO = "redo"
        # Guideword's own correction after an upgrade. `user` did not make it.
        REPAIR = "repair"

    study = models.ForeignKey(Study, models.CASCADE, related_name="edits", db_index=False)
    user = models.ForeignKey(User, models.PROTECT, db_index=False)
    time = models.DateTimeField(default=timezone.now)
    # The browser tab. Two edits from one tab never conflict.
    client = models.CharField(max_length=40, blank=True)
    # Where in the study it was made. An undo on another page asks first.
    page = models.CharField(max_length=100, blank=True, default="")
    purpose = models.CharField(max_length=6, choices=Purpose, default=Purpose.DO)
    revertible = models.BooleanField(default=False)
    # Chosen by the sender. An edit sent again gets the stored answer, and is not applied again.
    receipt = models.CharField(max_length=64, null=True, blank=True)  # noqa: DJ001 (unique unless absent)
    answer = models.JSONField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "receipt"], name="one_edit_for_a_receipt")]
        indexes = [models.Index(fields=["study", "user", "id"])]

    def __str__(self) -> str:
        return f"edit {self.pk}"

    @property
    def is_repair(self) -> bool:
        return self.purpose == self.Purpose.REPAIR

    @property
    def author(self) -> str:
        return "Guideword" if self.is_repair else self.user.display_name


class Change(models.Model):
    """One record's part in an edit. An update holds only the fields that changed."""

    class Action(models.TextChoices):
        CREATE = "create"
        UPDATE = "update"
        DELETE = "delete"

    study = models.ForeignKey(Study, models.CASCADE, related_name="changes", db_index=False)
    # From 1 with no gaps, in commit order.
    sequence = models.PositiveBigIntegerField()
    edit = models.ForeignKey(Edit, models.CASCADE, related_name="changes")
    kind = models.CharField(max_length=40)
    record_id = models.PositiveBigIntegerField()
    key = models.CharField(max_length=40)
    version = models.PositiveIntegerField()
    action = models.CharField(max_length=6, choices=Action)
    before = models.JSONField(null=True, blank=True)
    after = models.JSONField(null=True, blank=True)
    # Worked out from other changes, so undo leaves it to be worked out again.
    derived = models.BooleanField(default=False)
    # By link field, the records that this change linked or unlinked, as they stood.
    cited = models.JSONField(null=True, blank=True)

    # Present only while the change is being made, for recalculations.
    record: Record

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "sequence"], name="one_change_in_sequence")]
        indexes = [models.Index(fields=["record_id", "kind"])]

    def __str__(self) -> str:
        return f"{self.action} {self.kind} {self.record_id}"

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("The change log goes only with its study.")

    @classmethod
    def of(
        cls, record: Record, kind: str, study_id: int, action: str, before: Any, after: Any, **more: Any
    ) -> "Change":
        """Without `Model.__init__`, which would take a third of a long recalculation."""
        change = cls.__new__(cls)
        vars(change).update(_BLANK_CHANGE, **more)
        vars(change).update(
            _state=ModelState(), study_id=study_id, kind=kind, action=action, before=before, after=after
        )
        vars(change).update(record=record, record_id=record.id, key=record.key, version=record.version)
        return change

    def place(self, sequence: int, edit: Edit) -> None:
        vars(self).update(sequence=sequence, edit_id=edit.id)
        self._state.fields_cache["edit"] = edit

    def touches(self, *fields: str) -> bool:
        """Creating or deleting a record touches all of its fields."""
        return self.action != self.Action.UPDATE or any(field in self.after for field in fields)

    def values_of(self, field: str) -> set[Any]:
        """What a reference pointed at, before and after."""
        values = {side[field] for side in (self.before, self.after) if side and field in side}
        return (values or {getattr(self.record, f"{field}_id")}) - {None}

    def as_json(self) -> dict[str, Any]:
        return {
            "sequence": self.sequence,
            "study": self.study_id,
            "edit": self.edit_id,
            "purpose": self.edit.purpose,
            "user": "" if self.edit.is_repair else self.edit.user.username,
            "time": self.edit.time.isoformat(),
            "kind": self.kind,
            "id": self.record_id,
            "key": self.key,
            "version": self.version,
            "action": self.action,
            "derived": self.derived,
            "before": self.before,
            "after": self.after,
            "cited": self.cited,
        }


class Repair(models.Model):
    """A correction that every study of this database has had."""

    name = models.CharField(max_length=100, unique=True)

    def __str__(self) -> str:
        return self.name


class DeletedStudy(models.Model):
    """One for each member. A study's log goes with it, so this is how their programs learn that it went."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    study_id = models.PositiveBigIntegerField()
    time = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"study {self.study_id}"
