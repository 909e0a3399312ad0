from exchange.models.imports import ImportMapping, ImportRecord, Upload
from exchange.models.jobs import Job
from exchange.models.letterheads import Letterhead

__all__ = ["ImportMapping", "ImportRecord", "Job", "Letterhead", "Upload"]
