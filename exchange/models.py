from importing.models import ImportMapping, ImportRecord, Upload
from jobs.models import Job
from reports.models import Letterhead

__all__ = ["ImportMapping", "ImportRecord", "Job", "Letterhead", "Upload"]
