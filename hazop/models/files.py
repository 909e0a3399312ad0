import hashlib

from django.db import models

from hazop.models.studies import Study


class StoredFile(models.Model):
    """An upload, named by its content and never changed.

    It lives in the database, so every server has it, and a backup or an undo finds it beside its record.
    """

    study = models.ForeignKey(Study, models.CASCADE, related_name="files", db_index=False)
    digest = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "digest"], name="one_copy_of_a_file")]

    def __str__(self) -> str:
        return self.digest

    @classmethod
    def keep(cls, study: Study, content: bytes) -> str:
        """Returns the digest for a record to hold."""
        digest = hashlib.sha256(content).hexdigest()
        if not cls.objects.filter(study=study, digest=digest).exists():
            cls.objects.create(study=study, digest=digest, content=content)
        return digest

    @classmethod
    def read(cls, study_id: int, digest: str) -> bytes:
        return bytes(cls.objects.get(study=study_id, digest=digest).content)
