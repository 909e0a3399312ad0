import secrets

from django.db import models


def new_key() -> str:
    return secrets.token_hex(10)


class Record(models.Model):
    """Anything that the change log follows. `version` counts people's edits, not recalculations."""

    id = models.BigAutoField(primary_key=True)
    version = models.PositiveIntegerField(default=1)

    key: str
    study_id: int

    class Meta:
        abstract = True


class StudyRecord(Record):
    """`key` names a record before it has an id (a browser makes one up), and in copies of its study."""

    study = models.ForeignKey("hazop.Study", models.CASCADE, related_name="%(class)s_set", db_index=False)
    key = models.CharField(max_length=40, default=new_key)

    class Meta:
        abstract = True
        constraints = [models.UniqueConstraint(fields=["study", "key"], name="%(app_label)s_%(class)s_key")]


class Ordered(StudyRecord):
    """Numbered from 1, with no gaps, among the records of the same parent."""

    position = models.PositiveIntegerField(default=0)

    class Meta(StudyRecord.Meta):
        abstract = True


class Searched(models.Model):
    """`folded` has a line for each searched field, without case or accents."""

    folded = models.TextField(default="")

    class Meta:
        abstract = True
