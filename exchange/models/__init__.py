from exchange.models.jobs import Job
from exchange.models.letterheads import Letterhead

__all__ = ["Job", "Letterhead"]
